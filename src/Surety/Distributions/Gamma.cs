using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The gamma law, with density proportional to x^(shape − 1)·exp(−x / scale).</summary>
public sealed class Gamma : Distribution
{
    private Gamma(double shape, double scale) => (Shape, Scale) = (Require.Positive(shape), Require.Positive(scale));

    /// <summary>The shape; 1 gives the exponential law.</summary>
    public double Shape { get; }

    /// <summary>The scale, the reciprocal of the rate.</summary>
    public double Scale { get; }

    /// <inheritdoc/>
    public override double Mean => Shape * Scale;

    /// <inheritdoc/>
    public override double Sd => Math.Sqrt(Shape) * Scale;

    /// <inheritdoc/>
    public override Interval Support => new(0, double.PositiveInfinity);

    /// <summary>From a positive mean and standard deviation.</summary>
    public static Gamma FromMeanSd(double mean, double sd) => new(Math.Pow(Require.Positive(mean) / Require.Positive(sd), 2), sd / mean * sd);

    /// <summary>From a positive shape and scale.</summary>
    public static Gamma FromShapeScale(double shape, double scale) => new(shape, scale);

    /// <summary>From a positive shape and rate.</summary>
    public static Gamma FromShapeRate(double shape, double rate) => new(shape, 1 / Require.Positive(rate));

    /// <inheritdoc/>
    public override string ToString() => Describe("gamma", ("shape", Shape), ("scale", Scale));

    private protected override double LogDensityInside(double x) =>
        x == 0 ? PowerLog(Shape - 1, 0) - Math.Log(Scale) : IncompleteGamma.LogKernel(Shape, x / Scale) - Math.Log(x);

    private protected override Tails TailsInside(double x) => IncompleteGamma.TailsAt(Shape, x / Scale);

    private protected override double Invert(Tails level) => Scale * IncompleteGamma.At(Shape, level);
}
