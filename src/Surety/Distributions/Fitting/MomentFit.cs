using MathNet.Numerics;
using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The method of moments.</summary>
internal static class MomentFit
{
    /// <summary>The mean, the sd with n − 1, and the skew with its usual correction for bias.</summary>
    public static (double Mean, double Sd, double Skew) Of(ReadOnlySpan<double> values)
    {
        double n = values.Length, mean = 0, second = 0, third = 0;
        foreach (double value in values) mean += value;
        mean /= n;
        foreach (double value in values) second += (value - mean) * (value - mean);
        double sd = Math.Sqrt(second / (n - 1));
        foreach (double value in values) third += (value - mean) / sd * ((value - mean) / sd) * ((value - mean) / sd);
        return (mean, sd, n * third / ((n - 1) * (n - 2)));
    }

    public static Distribution? Run(DistributionFamily family, double[] values)
    {
        var (mean, sd, skew) = Of(values);
        return !double.IsFinite(sd) ? null : family switch
        {
            DistributionFamily.Normal => Normal.FromMeanSd(mean, sd),
            DistributionFamily.Pearson3 => Pearson3.FromMeanSdSkew(mean, sd, skew),
            DistributionFamily.Gumbel => Gumbel.FromMeanSd(mean, sd),
            DistributionFamily.Gamma => Gamma.FromMeanSd(mean, sd),
            DistributionFamily.Weibull => Weibull.FromMeanSd(mean, sd),
            _ => FitGev(mean, sd, skew),
        };
    }

    private static Gev? FitGev(double mean, double sd, double skew)
    {
        const double Least = -3, Most = 0.3333;
        if (!(skew > GevSkew(Least) && skew < GevSkew(Most))) return null;
        Gev unit = Gev.FromLocationScaleShape(0, 1, Roots.Find(shape => GevSkew(shape) - skew, Least, Most, 1e-10));
        return Gev.FromLocationScaleShape(mean - sd / unit.Sd * unit.Mean, sd / unit.Sd, unit.Shape);
    }

    // The gamma functions cancel near the Gumbel law, so a straight line bridges that gap.
    private static double GevSkew(double shape)
    {
        const double Gap = 2e-3;
        if (Math.Abs(shape) < Gap) return double.Lerp(GevSkew(-Gap), GevSkew(Gap), (shape / Gap + 1) / 2);
        double g1 = SpecialFunctions.Gamma(1 - shape);
        double g2 = SpecialFunctions.Gamma(1 - 2 * shape);
        double g3 = SpecialFunctions.Gamma(1 - 3 * shape);
        return Math.Sign(shape) * (g3 - 3 * g1 * g2 + 2 * g1 * g1 * g1) / Math.Pow(g2 - g1 * g1, 1.5);
    }
}
