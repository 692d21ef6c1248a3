using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The log-Pearson type III law: the base-10 logarithm follows <see cref="Pearson3"/>.</summary>
public sealed class LogPearson3 : Distribution
{
    private readonly Pearson3 _log10;

    private LogPearson3(double log10Mean, double log10Sd, double logSkew)
    {
        _log10 = Pearson3.FromMeanSdSkew(Require.Finite(log10Mean), Require.Positive(log10Sd), Require.Finite(logSkew));
        Support = new(Math.Pow(10, _log10.Support.Lower), Math.Pow(10, _log10.Support.Upper));
    }

    /// <summary>The mean of log10 x.</summary>
    public double Log10Mean => _log10.Mean;

    /// <summary>The standard deviation of log10 x.</summary>
    public double Log10Sd => _log10.Sd;

    /// <summary>The skew of the logarithm, the same in any base.</summary>
    public double LogSkew => _log10.Skew;

    /// <inheritdoc/>
    public override double Mean => Math.Exp(Elementary.Ln10 * Log10Mean + Cumulant(Elementary.Ln10 * Log10Sd, LogSkew));

    /// <inheritdoc/>
    public override double Sd => TailIndex <= 2 ? double.PositiveInfinity : Mean * Math.Sqrt(Elementary.Expm1(LogSpread(Elementary.Ln10 * Log10Sd, LogSkew)));

    /// <inheritdoc/>
    public override Interval Support { get; }

    internal override double TailIndex => TailShape.Index(Elementary.Ln10 * Log10Sd * LogSkew / 2);

    /// <summary>From the moments of the base-10 logarithm.</summary>
    public static LogPearson3 FromLog10Moments(double log10Mean, double log10Sd, double logSkew) => new(log10Mean, log10Sd, logSkew);

    /// <summary>From the positive mean and standard deviation of the variable itself, and the skew of its logarithm.</summary>
    public static LogPearson3 FromMeanSd(double mean, double sd, double logSkew)
    {
        double cov = Require.Positive(sd) / Require.Positive(mean), target = Elementary.Log1p(cov * cov);
        double widest = Require.Finite(logSkew) > 0.01 ? (1 - 1e-15) / logSkew : 99;
        Require.That(LogSpread(widest, logSkew) > target, nameof(sd), "sd is too large for this mean and log_skew");
        double sigma = Roots.Find(s => LogSpread(s, logSkew) - target, 0, widest);
        return new((Math.Log(mean) - Cumulant(sigma, logSkew)) / Elementary.Ln10, sigma / Elementary.Ln10, logSkew);
    }

    /// <inheritdoc/>
    public override string ToString() => Describe("log_pearson3", ("log10_mean", Log10Mean), ("log10_sd", Log10Sd), ("log_skew", LogSkew));

    private protected override double LogDensityInside(double x) =>
        x == 0 ? double.NegativeInfinity : _log10.LogDensity(Math.Log10(x)) - Math.Log(Elementary.Ln10 * x);

    private protected override Tails TailsInside(double x) => _log10.TailsAt(Math.Log10(x));

    private protected override double Invert(Tails level) => Math.Pow(10, _log10.At(level));

    // The logarithm of the mean of exp(t·Z), for a standardised Pearson III variable Z.
    private static double Cumulant(double t, double skew) =>
        Math.Abs(skew) < 1e-17 ? t * t / 2 : t * skew >= 2 ? double.PositiveInfinity : -4 / (skew * skew) * Elementary.Log1pMinusX(-t * skew / 2);

    // ln(1 + cov²) when ln x has this standard deviation.
    private static double LogSpread(double sigma, double skew) => Cumulant(2 * sigma, skew) - 2 * Cumulant(sigma, skew);
}
