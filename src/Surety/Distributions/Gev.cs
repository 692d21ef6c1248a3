using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The generalised extreme value law. A positive shape is the heavy upper tail; a negative one has an upper end.</summary>
public sealed class Gev : Distribution
{
    private Gev(double location, double scale, double shape) =>
        (Location, Scale, Shape) = (Require.Finite(location), Require.Positive(scale), Require.Finite(shape));

    /// <summary>The value that is not exceeded with probability 1/e.</summary>
    public double Location { get; }

    /// <summary>The scale.</summary>
    public double Scale { get; }

    /// <summary>The shape ξ; zero gives the Gumbel law. Hosking's k is −ξ.</summary>
    public double Shape { get; }

    /// <inheritdoc/>
    public override double Mean => Location + Scale * (IsGumbel ? Elementary.EulerGamma : Elementary.Expm1(ExponentialPower.LogMean(-Shape)) / Shape);

    /// <inheritdoc/>
    public override double Sd => Scale * (IsGumbel ? Math.PI / Math.Sqrt(6) : Math.Exp(ExponentialPower.LogMean(-Shape)) * ExponentialPower.Cov(-Shape) / Math.Abs(Shape));

    /// <inheritdoc/>
    public override Interval Support => new(
        Shape > 0 ? Location - Scale / Shape : double.NegativeInfinity,
        Shape < 0 ? Location - Scale / Shape : double.PositiveInfinity);

    internal override double TailIndex => TailShape.Index(Shape);

    private bool IsGumbel => Math.Abs(Shape) < 1e-17;

    /// <summary>From the location, a positive scale and the shape.</summary>
    public static Gev FromLocationScaleShape(double location, double scale, double shape) => new(location, scale, shape);

    /// <inheritdoc/>
    public override string ToString() => Describe("gev", ("location", Location), ("scale", Scale), ("shape", Shape));

    private protected override double LogDensityInside(double x)
    {
        double y = Reduced(x);
        return double.IsFinite(y) ? -(1 + Shape) * y - Math.Exp(-y) - Math.Log(Scale) : double.NegativeInfinity;
    }

    private protected override Tails TailsInside(double x) => Tails.FromLogHazard(-Reduced(x)).Mirrored;

    private protected override double Invert(Tails level) => Location + Scale * TailShape.Bend(-level.Mirrored.LogHazard, Shape);

    private double Reduced(double x) => TailShape.Straighten((x - Location) / Scale, Shape);
}
