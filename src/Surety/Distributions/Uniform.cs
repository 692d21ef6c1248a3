using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The law that favours no value between two ends.</summary>
public sealed class Uniform : Distribution
{
    private Uniform(double min, double max) => Support = new(Require.Finite(min), Require.Above(max, min, "min"));

    /// <inheritdoc/>
    public override double Mean => Support.Lower + Width / 2;

    /// <inheritdoc/>
    public override double Sd => Width / Math.Sqrt(12);

    /// <inheritdoc/>
    public override Interval Support { get; }

    private double Width => Support.Upper - Support.Lower;

    /// <summary>From its two ends.</summary>
    public static Uniform FromMinMax(double min, double max) => new(min, max);

    /// <summary>The law with this mean and a positive standard deviation.</summary>
    public static Uniform FromMeanSd(double mean, double sd) =>
        new(Require.Finite(mean) - Math.Sqrt(3) * Require.Positive(sd), mean + Math.Sqrt(3) * sd);

    /// <inheritdoc/>
    public override string ToString() => Describe("uniform", ("min", Support.Lower), ("max", Support.Upper));

    internal override void FromUniforms(Span<double> values) => Block.Scale(values, Support.Lower, Width);

    private protected override double LogDensityInside(double x) => -Math.Log(Width);

    private protected override Tails TailsInside(double x) => Tails.FromBoth((x - Support.Lower) / Width, (Support.Upper - x) / Width);

    private protected override double Invert(Tails level) =>
        level.InLowerHalf ? Support.Lower + Width * Math.Exp(level.LogCdf) : Support.Upper - Width * Math.Exp(level.LogSurvival);
}
