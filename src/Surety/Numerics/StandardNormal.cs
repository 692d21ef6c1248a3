using MathNet.Numerics;

namespace Surety.Numerics;

/// <summary>The standard normal law, accurate in both tails.</summary>
public static class StandardNormal
{
    /// <summary>Beyond this many standard deviations a tail probability is too small for a double.</summary>
    internal const double Reach = 38;

    /// <summary>The 97.5th percentile: a 95 % interval spans this many standard errors each way.</summary>
    internal const double Z95 = 1.959963984540054;

    /// <summary>The density φ(u).</summary>
    public static double Density(double u) => Math.Exp(LogDensity(u));

    /// <summary>Φ(u), the probability of a value below u.</summary>
    public static double Cdf(double u) => 0.5 * SpecialFunctions.Erfc(-u / Constants.Sqrt2);

    /// <summary>The probability of a value above u: the failure probability that belongs to a reliability index u.</summary>
    public static double Survival(double u) => Cdf(-u);

    /// <summary>Φ⁻¹(p); infinite at 0 and 1, and NaN outside them.</summary>
    public static double Quantile(double p) => p switch
    {
        >= 0 and <= 0.5 => 0 - Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p),
        > 0.5 and <= 1 => Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * (1 - p)),
        _ => double.NaN,
    };

    internal static double LogDensity(double u) => -0.5 * u * u - Elementary.LnSqrt2Pi;

    internal static Tails TailsAt(double u)
    {
        if (u > 0) return TailsAt(-u).Mirrored;
        return u > -30 ? Tails.FromCdf(Cdf(u)) : Tails.FromLogCdf(LogDensity(u) + Math.Log(MillsRatio(-u)));
    }

    internal static double At(Tails level)
    {
        if (level.LogSurvival < level.LogCdf) return -At(level.Mirrored);
        double log = level.LogCdf;
        if (log > -600 || !double.IsFinite(log)) return Quantile(Math.Exp(log));
        double u = Math.Sqrt(-2 * log);
        for (int i = 0; i < 5; i++) u += (TailsAt(u).LogSurvival - log) * MillsRatio(u);
        return -u;
    }

    /// <summary>Survival(u) / Density(u), also where both underflow.</summary>
    internal static double MillsRatio(double u)
    {
        if (u < 8) return Survival(u) / Density(u);
        double fraction = u;
        for (int k = 20; k >= 1; k--) fraction = u + k / fraction;
        return 1 / fraction;
    }

    /// <summary>The probability between two values, formed in whichever tail keeps its digits.</summary>
    internal static double Between(double lower, double upper) => lower > 0 ? Survival(lower) - Survival(upper) : Cdf(upper) - Cdf(lower);
}
