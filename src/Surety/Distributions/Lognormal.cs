using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The law of a positive variable whose natural logarithm is normal.</summary>
public sealed class Lognormal : Distribution
{
    private Lognormal(double muLog, double sigmaLog) => (MuLog, SigmaLog) = (Require.Finite(muLog), Require.Positive(sigmaLog));

    /// <summary>The mean of ln x.</summary>
    public double MuLog { get; }

    /// <summary>The standard deviation of ln x.</summary>
    public double SigmaLog { get; }

    /// <inheritdoc/>
    public override double Mean => Math.Exp(MuLog + SigmaLog * SigmaLog / 2);

    /// <inheritdoc/>
    public override double Sd => Mean * Math.Sqrt(Elementary.Expm1(SigmaLog * SigmaLog));

    /// <inheritdoc/>
    public override Interval Support => new(0, double.PositiveInfinity);

    /// <summary>From the mean and standard deviation of the variable itself, both positive.</summary>
    public static Lognormal FromMeanSd(double mean, double sd)
    {
        double cov = Require.Positive(sd) / Require.Positive(mean), variance = Elementary.Log1p(cov * cov);
        return new(Math.Log(mean) - variance / 2, Math.Sqrt(variance));
    }

    /// <summary>From the mean and standard deviation of the natural logarithm.</summary>
    public static Lognormal FromLogMoments(double muLog, double sigmaLog) => new(muLog, sigmaLog);

    /// <summary>From the mean and the error factor, as tables of plant data give them.</summary>
    public static Lognormal FromMeanErrorFactor(double mean, double errorFactor)
    {
        double sigma = FromMedianErrorFactor(1, errorFactor).SigmaLog;
        return new(Math.Log(Require.Positive(mean)) - sigma * sigma / 2, sigma);
    }

    /// <summary>From the median and the error factor, the 95th percentile divided by the median.</summary>
    public static Lognormal FromMedianErrorFactor(double median, double errorFactor) =>
        new(Math.Log(Require.Positive(median)), Math.Log(Require.Above(errorFactor, 1, "one")) / StandardNormal.Quantile(0.95));

    /// <inheritdoc/>
    public override double FromStandardNormal(double u) => Math.Min(Math.Exp(MuLog + SigmaLog * u), double.MaxValue);

    /// <inheritdoc/>
    public override string ToString() => Describe("lognormal", ("mu_log", MuLog), ("sigma_log", SigmaLog));

    internal override double Slope(double u, double x) => SigmaLog * x;

    internal override void FromNormals(Span<double> values)
    {
        Block.Scale(values, MuLog, SigmaLog);
        Block.Exp(values);
    }

    private protected override double LogDensityInside(double x) =>
        x == 0 ? double.NegativeInfinity : StandardNormal.LogDensity((Math.Log(x) - MuLog) / SigmaLog) - Math.Log(SigmaLog * x);

    private protected override Tails TailsInside(double x) => StandardNormal.TailsAt((Math.Log(x) - MuLog) / SigmaLog);

    private protected override double Invert(Tails level) => FromStandardNormal(StandardNormal.At(level));
}
