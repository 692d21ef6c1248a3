using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The generalised Pareto law of peaks over a threshold. A positive shape is the heavy tail; a negative one has an upper end.</summary>
public sealed class Gpd : Distribution
{
    private Gpd(double location, double scale, double shape)
    {
        Location = Require.Finite(location);
        Scale = Require.Positive(scale);
        Shape = Require.Finite(shape);
    }

    /// <summary>The threshold, which is the lower end.</summary>
    public double Location { get; }

    /// <summary>The scale.</summary>
    public double Scale { get; }

    /// <summary>The shape ξ; zero gives the exponential law.</summary>
    public double Shape { get; }

    /// <inheritdoc/>
    public override double Mean => Shape < 1 ? Location + Scale / (1 - Shape) : double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Sd => Shape < 0.5 ? Scale / ((1 - Shape) * Math.Sqrt(1 - 2 * Shape)) : double.PositiveInfinity;

    /// <inheritdoc/>
    public override Interval Support => new(Location, Shape < 0 ? Location - Scale / Shape : double.PositiveInfinity);

    internal override double TailIndex => TailShape.Index(Shape);

    /// <summary>From the threshold, a positive scale and the shape.</summary>
    public static Gpd FromLocationScaleShape(double location, double scale, double shape) => new(location, scale, shape);

    /// <inheritdoc/>
    public override string ToString() => Describe("gpd", ("location", Location), ("scale", Scale), ("shape", Shape));

    private protected override double LogDensityInside(double x) => (Shape == -1 ? 0 : -(1 + Shape) * Hazard(x)) - Math.Log(Scale);

    private protected override Tails TailsInside(double x) => Tails.FromLogSurvival(-Hazard(x));

    private protected override double Invert(Tails level) => Location + Scale * TailShape.Bend(-level.LogSurvival, Shape);

    private double Hazard(double x) => TailShape.Straighten((x - Location) / Scale, Shape);
}
