namespace Surety;

/// <summary>How far a long analysis has come.</summary>
/// <param name="Evaluations">Points computed so far.</param>
/// <param name="Fraction">The estimated share of the work that is done, from 0 to 1. It may fall when an estimate of the total rises.</param>
public readonly record struct AnalysisProgress(long Evaluations, double Fraction);
