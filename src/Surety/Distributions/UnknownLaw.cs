using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>Stands in a model for a variable that has no single law. It answers no question, so no method can take it for one.</summary>
internal abstract class UnknownLaw : Distribution
{
    /// <summary>Why a method cannot use the variable, and which method can.</summary>
    public abstract string Refusal { get; }

    public override double Mean => throw new AnalysisException(Refusal);

    public override double Sd => throw new AnalysisException(Refusal);

    public override Interval Support => throw new AnalysisException(Refusal);

    private protected override double LogDensityInside(double x) => throw new AnalysisException(Refusal);

    private protected override Tails TailsInside(double x) => throw new AnalysisException(Refusal);

    private protected override double Invert(Tails level) => throw new AnalysisException(Refusal);
}
