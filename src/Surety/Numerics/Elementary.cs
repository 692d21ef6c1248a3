using MathNet.Numerics;

namespace Surety.Numerics;

/// <summary>Functions that keep their digits where the plain expression cancels. The runtime's LogP1 and ExpM1 do not.</summary>
internal static class Elementary
{
    public const double Ln2 = 0.6931471805599453;
    public const double Ln10 = 2.302585092994046;
    public const double LnSqrt2Pi = 0.9189385332046728;
    public const double EulerGamma = 0.5772156649015329;

    /// <summary>ln(1 + x), by Kahan's correction for the rounding of 1 + x.</summary>
    public static double Log1p(double x)
    {
        double sum = 1 + x;
        if (sum == 1) return x;
        return Math.Abs(x) > 0.5 ? Math.Log(sum) : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>exp(x) − 1.</summary>
    public static double Expm1(double x)
    {
        double power = Math.Exp(x);
        if (power == 1) return x;
        return Math.Abs(x) > 0.5 ? power - 1 : (power - 1) * (x / Math.Log(power));
    }

    /// <summary>ln(1 + x) − x.</summary>
    public static double Log1pMinusX(double x)
    {
        if (!(Math.Abs(x) < 0.2)) return Log1p(x) - x;
        double sum = 0;
        for (int k = 26; k >= 2; k--) sum = 1.0 / k - x * sum;
        return -x * x * sum;
    }

    /// <summary>ln(1 − exp(x)) for x ≤ 0.</summary>
    public static double Log1mExp(double x) => x > -Ln2 ? Math.Log(-Expm1(Math.Min(x, 0))) : Log1p(-Math.Exp(x));

    /// <summary>ln(exp(a) + exp(b)).</summary>
    public static double LogSum(double a, double b) =>
        a == b ? a + Ln2 : Math.Max(a, b) + Log1p(Math.Exp(-Math.Abs(a - b)));

    /// <summary>ln(exp(a) − exp(b)); −∞ when b ≥ a.</summary>
    public static double LogDifference(double a, double b) => b >= a ? double.NegativeInfinity : a + Log1mExp(b - a);

    /// <summary>ln Γ(x) less Stirling's (x − ½)·ln x − x + ln √(2π).</summary>
    public static double StirlingError(double x)
    {
        if (x < 15) return SpecialFunctions.GammaLn(x) - ((x - 0.5) * Math.Log(x) - x + LnSqrt2Pi);
        double r = 1 / (x * x);
        return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / x;
    }

    /// <summary>ln Γ(1 + x) + γ·x, which is of order x² and decides the spread of the extreme-value laws.</summary>
    public static double LogGammaCurvature(double x)
    {
        if (Math.Abs(x) > 0.01) return SpecialFunctions.GammaLn(1 + x) + EulerGamma * x;
        ReadOnlySpan<double> zeta = [1.6449340668482264, 1.2020569031595942, 1.0823232337111381, 1.03692775514337, 1.0173430619844492, 1.008349277381923, 1.0040773561979444];
        double sum = 0;
        for (int k = zeta.Length - 1; k >= 0; k--) sum = zeta[k] / (k + 2) - x * sum;
        return x * x * sum;
    }
}
