using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The risk over many years from that of one year or one event, when they fail independently.</summary>
public static class ServiceLife
{
    /// <summary>The probability of at least one failure: 1 − (1 − pf)^years, or 1 − exp(−rate·years·pf) when a rate is given.</summary>
    /// <param name="pf">The failure probability in one year; with a rate, in one event.</param>
    /// <param name="years">The length of the life.</param>
    /// <param name="rate">Events a year, arriving at random (a Poisson process).</param>
    public static double Pf(double pf, double years, double? rate = null)
    {
        Require.Probability(pf);
        if (Require.NotNegative(years) == 0) return 0;
        return 0 - Elementary.Expm1(years * (rate is { } events ? -Require.Positive(events, nameof(rate)) * pf : Elementary.Log1p(-pf)));
    }
}
