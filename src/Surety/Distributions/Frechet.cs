using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The Fréchet law of largest values (extreme value type II): F(x) = exp(−((x − location) / scale)^−shape).</summary>
public sealed class Frechet : Distribution
{
    private Frechet(double shape, double scale, double location) =>
        (Shape, Scale, Location) = (Require.Positive(shape), Require.Positive(scale), Require.Finite(location));

    /// <summary>The shape; a larger one gives less scatter.</summary>
    public double Shape { get; }

    /// <summary>The scale.</summary>
    public double Scale { get; }

    /// <summary>The lower end.</summary>
    public double Location { get; }

    /// <inheritdoc/>
    public override double Mean => Location + Scale * Math.Exp(ExponentialPower.LogMean(-1 / Shape));

    /// <inheritdoc/>
    public override double Sd => Scale * Math.Exp(ExponentialPower.LogMean(-1 / Shape)) * ExponentialPower.Cov(-1 / Shape);

    /// <inheritdoc/>
    public override Interval Support => new(Location, double.PositiveInfinity);

    internal override double TailIndex => Shape;

    /// <summary>From a mean above the location and a positive standard deviation.</summary>
    public static Frechet FromMeanSd(double mean, double sd, double location = 0)
    {
        var (shape, scale) = ExponentialPower.Match(mean, sd, location, widest: -0.5);
        return new(shape, scale, location);
    }

    /// <summary>From a positive shape and scale.</summary>
    public static Frechet FromShapeScale(double shape, double scale, double location = 0) => new(shape, scale, location);

    /// <inheritdoc/>
    public override string ToString() => Describe("frechet", ("shape", Shape), ("scale", Scale), ("location", Location));

    internal override void FromUniformsDirectly(Span<double> values)
    {
        Block.Log(values);
        Block.Scale(values, 0, -1);
        ExponentialPower.Raise(values, -1 / Shape, Location, Scale);
    }

    private protected override double LogDensityInside(double x)
    {
        double z = (x - Location) / Scale;
        return z == 0 ? double.NegativeInfinity : Math.Log(Shape / Scale) + PowerLog(-Shape - 1, z) - Math.Pow(z, -Shape);
    }

    private protected override Tails TailsInside(double x) => Tails.FromLogHazard(-Shape * Math.Log((x - Location) / Scale)).Mirrored;

    private protected override double Invert(Tails level) => Location + Scale * Math.Exp(-level.Mirrored.LogHazard / Shape);
}
