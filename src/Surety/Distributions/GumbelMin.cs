using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The Gumbel law of smallest values, the mirror image of <see cref="Gumbel"/>.</summary>
public sealed class GumbelMin : Distribution
{
    private readonly Gumbel _mirror;

    private GumbelMin(Gumbel mirror) => _mirror = mirror;

    /// <summary>The mode.</summary>
    public double Location => -_mirror.Location;

    /// <summary>The scale, √6/π standard deviations.</summary>
    public double Scale => _mirror.Scale;

    /// <inheritdoc/>
    public override double Mean => -_mirror.Mean;

    /// <inheritdoc/>
    public override double Sd => _mirror.Sd;

    /// <summary>The law with this mean and a positive standard deviation.</summary>
    public static GumbelMin FromMeanSd(double mean, double sd) => new(Gumbel.FromMeanSd(-mean, sd));

    /// <summary>The law with this mode and a positive scale.</summary>
    public static GumbelMin FromLocationScale(double location, double scale) => new(Gumbel.FromLocationScale(-location, scale));

    /// <inheritdoc/>
    public override string ToString() => Describe("gumbel_min", ("location", Location), ("scale", Scale));

    internal override void FromUniformsDirectly(Span<double> values)
    {
        ToHazards(values);
        Block.Log(values);
        Block.Scale(values, Location, Scale);
    }

    private protected override double LogDensityInside(double x) => _mirror.LogDensity(-x);

    private protected override Tails TailsInside(double x) => _mirror.TailsAt(-x).Mirrored;

    private protected override double Invert(Tails level) => -_mirror.At(level.Mirrored);
}
