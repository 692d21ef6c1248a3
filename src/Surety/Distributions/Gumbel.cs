using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The Gumbel law of largest values (extreme value type I): F(x) = exp(−exp(−(x − location) / scale)).</summary>
public sealed class Gumbel : Distribution
{
    private const double SdPerScale = 1.282549830161864;

    private Gumbel(double location, double scale) => (Location, Scale) = (Require.Finite(location), Require.Positive(scale));

    /// <summary>The mode.</summary>
    public double Location { get; }

    /// <summary>The scale, √6/π standard deviations.</summary>
    public double Scale { get; }

    /// <inheritdoc/>
    public override double Mean => Location + Elementary.EulerGamma * Scale;

    /// <inheritdoc/>
    public override double Sd => SdPerScale * Scale;

    /// <summary>The law with this mean and a positive standard deviation.</summary>
    public static Gumbel FromMeanSd(double mean, double sd) =>
        new(Require.Finite(mean) - Elementary.EulerGamma * Require.Positive(sd) / SdPerScale, sd / SdPerScale);

    /// <summary>The law with this mode and a positive scale.</summary>
    public static Gumbel FromLocationScale(double location, double scale) => new(location, scale);

    /// <inheritdoc/>
    public override string ToString() => Describe("gumbel", ("location", Location), ("scale", Scale));

    internal override void FromUniformsDirectly(Span<double> values)
    {
        Block.Log(values);
        Block.Scale(values, 0, -1);
        Block.Log(values);
        Block.Scale(values, Location, -Scale);
    }

    private protected override double LogDensityInside(double x) => (Location - x) / Scale - Math.Exp((Location - x) / Scale) - Math.Log(Scale);

    private protected override Tails TailsInside(double x) => Tails.FromLogHazard((Location - x) / Scale).Mirrored;

    private protected override double Invert(Tails level) => Location - Scale * level.Mirrored.LogHazard;
}
