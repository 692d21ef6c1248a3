using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The Pearson type III law: a gamma law shifted, scaled and, for a negative skew, mirrored.</summary>
public sealed class Pearson3 : Distribution
{
    // The gamma shape is 4 / skew²; below this skew, one Cornish-Fisher term is more accurate than a shape so large.
    private const double SlightSkew = 1e-6;

    private Pearson3(double mean, double sd, double skew) => (Mean, Sd, Skew) = (Require.Finite(mean), Require.Positive(sd), Require.Finite(skew));

    /// <inheritdoc/>
    public override double Mean { get; }

    /// <inheritdoc/>
    public override double Sd { get; }

    /// <summary>The coefficient of skewness; zero gives the normal law.</summary>
    public double Skew { get; }

    /// <inheritdoc/>
    public override Interval Support => new(
        Skew >= SlightSkew ? End : double.NegativeInfinity,
        Skew <= -SlightSkew ? End : double.PositiveInfinity);

    private bool NearlyNormal => Math.Abs(Skew) < SlightSkew;
    private double Shape => 4 / (Skew * Skew);
    private double Step => Sd * Skew / 2;
    private double End => Mean - 2 * Sd / Skew;

    /// <summary>From the mean, a positive standard deviation and the skew.</summary>
    public static Pearson3 FromMeanSdSkew(double mean, double sd, double skew) => new(mean, sd, skew);

    /// <inheritdoc/>
    public override string ToString() => Describe("pearson3", ("mean", Mean), ("sd", Sd), ("skew", Skew));

    private protected override double LogDensityInside(double x)
    {
        if (NearlyNormal) return StandardNormal.LogDensity(Normalised(x)) - Math.Log(Sd) - Skew * Normalised(x) / 3;
        double y = (x - End) / Step;
        return (y <= 0 ? PowerLog(Shape - 1, 0) : IncompleteGamma.LogKernel(Shape, y) - Math.Log(y)) - Math.Log(Math.Abs(Step));
    }

    private protected override Tails TailsInside(double x) =>
        NearlyNormal ? StandardNormal.TailsAt(Normalised(x)) : Oriented(IncompleteGamma.TailsAt(Shape, (x - End) / Step));

    private protected override double Invert(Tails level)
    {
        if (!NearlyNormal) return End + Step * IncompleteGamma.At(Shape, Oriented(level));
        double u = StandardNormal.At(level);
        return Mean + Sd * (u + Skew * (u * u - 1) / 6);
    }

    private Tails Oriented(Tails level) => Skew > 0 ? level : level.Mirrored;

    private double Normalised(double x)
    {
        double z = (x - Mean) / Sd;
        return Math.Abs(z) > 1e3 ? z : z - Skew * (z * z - 1) / 6;
    }
}
