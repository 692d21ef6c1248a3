using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The Rayleigh law: survival exp(−x² / (2·scale²)).</summary>
public sealed class Rayleigh : Distribution
{
    private const double MeanPerScale = 1.2533141373155003;

    private Rayleigh(double scale) => Scale = Require.Positive(scale);

    /// <summary>The mode.</summary>
    public double Scale { get; }

    /// <inheritdoc/>
    public override double Mean => MeanPerScale * Scale;

    /// <inheritdoc/>
    public override double Sd => Math.Sqrt(2 - Math.PI / 2) * Scale;

    /// <inheritdoc/>
    public override Interval Support => new(0, double.PositiveInfinity);

    /// <summary>From a positive scale.</summary>
    public static Rayleigh FromScale(double scale) => new(scale);

    /// <summary>From a positive mean.</summary>
    public static Rayleigh FromMean(double mean) => new(Require.Positive(mean) / MeanPerScale);

    /// <inheritdoc/>
    public override string ToString() => Describe("rayleigh", ("scale", Scale));

    private protected override double LogDensityInside(double x) => Math.Log(x / Scale / Scale) - 0.5 * (x / Scale) * (x / Scale);

    private protected override Tails TailsInside(double x) => Tails.FromLogHazard(2 * Math.Log(x / Scale) - Elementary.Ln2);

    private protected override double Invert(Tails level) => Scale * Math.Exp((level.LogHazard + Elementary.Ln2) / 2);
}
