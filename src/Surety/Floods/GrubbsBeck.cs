using MathNet.Numerics;
using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Floods;

/// <summary>The Multiple Grubbs-Beck test for potentially influential low floods (Cohn and others).</summary>
internal static class GrubbsBeck
{
    private const double Outward = 0.005, Inward = 0.10, LogOfZero = -88;

    /// <summary>How many of some ascending peaks are low outliers.</summary>
    public static int Count(double[] sorted, CancellationToken cancellationToken)
    {
        double[] logs = Array.ConvertAll(sorted, flow => flow > 0 ? Math.Log10(flow) : LogOfZero);
        int count = sorted.Count(flow => flow == 0);
        bool leading = true;
        for (int r = 1; r <= logs.Length / 2; r++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (mean, sd, _) = MomentFit.Of(logs.AsSpan(r));
            double p = sd > 0 ? PValue(logs.Length, r, (logs[r - 1] - mean) / sd) : 1;
            leading &= p < Inward;
            if (leading || p < Outward) count = Math.Max(count, r);
        }
        return count;
    }

    /// <summary>The chance that the r-th least of n normal values lies this many sd or more below the mean of those above it.</summary>
    public static double PValue(int n, int r, double omega) => Quadrature.Integrate(
        w => StandardNormal.Density(w)
            * Given(StandardNormal.Quantile(IncompleteBeta.At(r, n + 1 - r, StandardNormal.TailsAt(w)).X), n - r, omega),
        [-6, -3, -1, 1.5, 6], 1e-4, maxSplits: 6).Value;

    // The same when that value is z, so that the k above it are a sample of the normal law cut off at z.
    private static double Given(double z, double k, double omega)
    {
        double h = StandardNormal.Density(z) / StandardNormal.Survival(z);
        double e2 = 1 + h * z;
        double e3 = 2 * h + h * z * z;
        double e4 = 3 * e2 + h * z * z * z;
        double c2 = e2 - h * h, c3 = e3 - 3 * e2 * h + 2 * h * h * h, c4 = e4 - 4 * e3 * h + 6 * e2 * h * h - 3 * h * h * h * h;
        double a = c2 * c2 / ((c4 - c2 * c2) / k + 2 * c2 * c2 / (k * (k - 1)));
        double s = Math.Sqrt(c2 / a) * Math.Exp(SpecialFunctions.GammaLn(a + 0.5) - SpecialFunctions.GammaLn(a));
        double covariance = c3 / (2 * s * Math.Sqrt(k * (k - 1)));
        double lambda = covariance / (c2 - s * s);
        double v = Math.Max(1e-12, c2 / k - covariance * lambda);
        double freedom = 2 * a, shift = (h - lambda * s - z) / Math.Sqrt(v), t = -Math.Sqrt(c2 / v) * (omega + lambda);

        // PeakFQ takes the normal approximation beyond 20 degrees of freedom, and the published counts depend on that.
        return freedom > 20 ? StandardNormal.Survival((t * (1 - 1 / (4 * freedom)) - shift) / Math.Sqrt(1 + t * t / (2 * freedom)))
            : StudentLaw.NoncentralSurvival(t, freedom, shift);
    }
}
