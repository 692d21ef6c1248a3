using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>Three measures of how badly a law fits some values.</summary>
internal readonly record struct FitStatistics(double ChiSquare, double KolmogorovSmirnov, double AndersonDarling)
{
    // An observation outside a law's support counts as this far into its tail.
    private const double LeastLogTail = -30;

    public static FitStatistics Of(Distribution law, double[] sorted)
    {
        int n = sorted.Length;
        var counts = new int[Math.Max(2, Math.Min(n / 5, (int)(2 * Math.Pow(n, 0.4))))];
        double gap = 0, weighted = 0, expected = (double)n / counts.Length;
        for (int i = 0; i < n; i++)
        {
            Tails level = law.TailsAt(sorted[i]);
            double p = Math.Exp(level.LogCdf);
            counts[Math.Min(counts.Length - 1, (int)(p * counts.Length))]++;
            gap = Math.Max(gap, Math.Max(p - (double)i / n, (i + 1.0) / n - p));
            weighted += (2 * i + 1) * Math.Max(level.LogCdf, LeastLogTail) + (2 * (n - i) - 1) * Math.Max(level.LogSurvival, LeastLogTail);
        }
        return new(counts.Sum(count => (count - expected) * (count - expected) / expected), gap, -n - weighted / n);
    }
}
