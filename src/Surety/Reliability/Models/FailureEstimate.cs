using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>What every method that gives a failure probability reports.</summary>
public abstract record FailureEstimate
{
    private readonly double? _reliability, _beta;

    /// <summary>The failure probability.</summary>
    public required double Pf { get; init; }

    /// <summary>The probability of no failure. It is computed directly where 1 − <see cref="Pf"/> would lose its digits.</summary>
    public double Reliability { get => _reliability ?? 1 - Pf; init => _reliability = value; }

    /// <summary>The reliability index, −Φ⁻¹(<see cref="Pf"/>): negative when failure is the likelier outcome, infinite when Pf is 0 or 1.</summary>
    public double Beta { get => _beta ?? (Pf < 0.5 ? -StandardNormal.Quantile(Pf) : StandardNormal.Quantile(Reliability)); init => _beta = value; }

    /// <summary>Points at which the performance function was computed; a point with its exact derivatives counts once.</summary>
    public required long Evaluations { get; init; }

    /// <summary>Reasons to doubt the figures, each with what to do. Show them wherever the figures are shown.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];
}
