using Surety.Numerics;

namespace Surety.Floods;

/// <summary>The Mann-Kendall test for a steady rise or fall.</summary>
/// <param name="Tau">Kendall's rank correlation with time; positive for a rise.</param>
/// <param name="PValue">Two-sided, by the normal approximation with corrections for ties and continuity.</param>
public sealed record TrendTest(double Tau, double PValue)
{
    /// <summary>Tests values in the order of time; null for fewer than eight.</summary>
    public static TrendTest? Of(IReadOnlyList<double> series)
    {
        double n = series.Count, score = 0;
        if (n < 8) return null;
        for (int i = 0; i < n; i++)
            for (int j = 0; j < i; j++) score += Math.Sign(series[i] - series[j]);
        static double Spread(double count) => count * (count - 1) * (2 * count + 5) / 18;
        double variance = Spread(n) - series.CountBy(value => value).Sum(tie => Spread(tie.Value));
        return new(score / (n * (n - 1) / 2), score == 0 ? 1 : 2 * StandardNormal.Survival((Math.Abs(score) - 1) / Math.Sqrt(variance)));
    }
}
