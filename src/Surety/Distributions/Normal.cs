using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The normal (Gaussian) law.</summary>
public sealed class Normal : Distribution
{
    private Normal(double mean, double sd) => (Mean, Sd) = (Require.Finite(mean), Require.Positive(sd));

    /// <inheritdoc/>
    public override double Mean { get; }

    /// <inheritdoc/>
    public override double Sd { get; }

    /// <summary>The law with this mean and a positive standard deviation.</summary>
    public static Normal FromMeanSd(double mean, double sd) => new(mean, sd);

    /// <inheritdoc/>
    public override double FromStandardNormal(double u) => Mean + Sd * u;

    /// <inheritdoc/>
    public override string ToString() => Describe("normal", ("mean", Mean), ("sd", Sd));

    internal override double Slope(double u, double x) => Sd;

    internal override double StandardMoment(int order) => order % 2 == 1 ? 0 : order == 0 ? 1 : (order - 1) * StandardMoment(order - 2);

    internal override void FromNormals(Span<double> values) => Block.Scale(values, Mean, Sd);

    private protected override double LogDensityInside(double x) => StandardNormal.LogDensity((x - Mean) / Sd) - Math.Log(Sd);

    private protected override Tails TailsInside(double x) => StandardNormal.TailsAt((x - Mean) / Sd);

    private protected override double Invert(Tails level) => FromStandardNormal(StandardNormal.At(level));
}
