using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The exponential law: the wait for an event that occurs at a constant rate.</summary>
public sealed class Exponential : Distribution
{
    private Exponential(double mean) => Mean = Require.Positive(mean);

    /// <inheritdoc/>
    public override double Mean { get; }

    /// <inheritdoc/>
    public override double Sd => Mean;

    /// <inheritdoc/>
    public override Interval Support => new(0, double.PositiveInfinity);

    /// <summary>From a positive mean.</summary>
    public static Exponential FromMean(double mean) => new(mean);

    /// <summary>From a positive rate, the reciprocal of the mean.</summary>
    public static Exponential FromRate(double rate) => new(1 / Require.Positive(rate));

    /// <inheritdoc/>
    public override string ToString() => Describe("exponential", ("mean", Mean));

    internal override void FromUniformsDirectly(Span<double> values) => ToHazards(values, Mean);

    private protected override double LogDensityInside(double x) => -x / Mean - Math.Log(Mean);

    private protected override Tails TailsInside(double x) => Tails.FromLogSurvival(-x / Mean);

    private protected override double Invert(Tails level) => -Mean * level.LogSurvival;
}
