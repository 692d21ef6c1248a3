using MathNet.Numerics;

namespace Surety.Numerics;

/// <summary>The regularised incomplete gamma function and its inverse, in logarithms, for any shape and from both tails.</summary>
internal static class IncompleteGamma
{
    /// <summary>ln(xᵃ·e⁻ˣ / Γ(a)), which is x times the density.</summary>
    public static double LogKernel(double a, double x)
    {
        if (a < 15) return a * Math.Log(x) - x - SpecialFunctions.GammaLn(a);
        double deviance = x < a / 2 ? Math.Log(x / a) + 1 - x / a : Elementary.Log1pMinusX((x - a) / a);
        return a * deviance + 0.5 * Math.Log(a) - Elementary.LnSqrt2Pi - Elementary.StirlingError(a);
    }

    public static Tails TailsAt(double a, double x)
    {
        if (x <= 0) return Tails.Bottom;
        if (double.IsPositiveInfinity(x)) return Tails.Top;
        if (a > 1e4 && Math.Abs(x - a) < 0.3 * a) return Uniform(a, x);
        return x < a + 1
            ? Tails.FromLogCdf(Math.Min(0, LogKernel(a, x) + Math.Log(LowerSeries(a, x))))
            : Tails.FromLogSurvival(LogKernel(a, x) + Math.Log(UpperFraction(a, x)));
    }

    public static double At(double a, Tails level)
    {
        if (double.IsNegativeInfinity(level.LogSurvival)) return double.PositiveInfinity;
        double small = Math.Exp((level.LogCdf + SpecialFunctions.GammaLn(a + 1)) / a);
        if (small < 1e-17) return small;
        double cubeRoot = 1 - 1 / (9 * a) + StandardNormal.At(level) / (3 * Math.Sqrt(a));
        double x = Math.Max(small, a * cubeRoot * cubeRoot * cubeRoot);

        // Both log tails are concave in ln x, so Newton's method converges from the Wilson-Hilferty start.
        for (int i = 0; i < 100; i++)
        {
            Tails here = TailsAt(a, x);
            double step = level.InLowerHalf
                ? (level.LogCdf - here.LogCdf) * Math.Exp(here.LogCdf - LogKernel(a, x))
                : (here.LogSurvival - level.LogSurvival) * Math.Exp(here.LogSurvival - LogKernel(a, x));
            x += x * Elementary.Expm1(Math.Clamp(step, -5, 2));
            if (Math.Abs(step) * Math.Sqrt(a + 1) < 1e-9) break;
        }
        return x;
    }

    private static double LowerSeries(double a, double x)
    {
        double term = 1 / a, sum = term;
        for (int k = 1; term > 1e-17 * sum; k++) sum += term *= x / (a + k);
        return sum;
    }

    // Legendre's continued fraction, by Lentz's method.
    private static double UpperFraction(double a, double x)
    {
        double b = x + 1 - a, c = double.MaxValue, d = 1 / b, value = d, factor = 0;
        for (int k = 1; Math.Abs(factor - 1) > 4e-16 && k < 10_000; k++)
        {
            double numerator = k * (a - k);
            b += 2;
            d = 1 / (b + numerator * d);
            c = b + numerator / c;
            value *= factor = c * d;
        }
        return value;
    }

    // Temme's uniform expansion to two terms; near the mean of a large shape the series would need √a terms.
    private static Tails Uniform(double a, double x)
    {
        double m = (x - a) / a;
        double eta = Math.CopySign(Math.Sqrt(-2 * Elementary.Log1pMinusX(m)), m);
        bool near = Math.Abs(eta) < 0.02;
        double c0 = near ? -1.0 / 3 + eta * (1.0 / 12 + eta * (-2.0 / 135 + eta * (1.0 / 864 + eta / 2835))) : 1 / m - 1 / eta;
        double c1 = near ? -1.0 / 540 + eta * (-1.0 / 288 + eta / 378) : 1 / (eta * eta * eta) - 1 / (m * m * m) - 1 / (m * m) - 1 / (12 * m);
        double u = eta * Math.Sqrt(a), correction = (c0 + c1 / a) / Math.Sqrt(a);
        return u >= 0
            ? Tails.FromLogSurvival(StandardNormal.LogDensity(u) + Math.Log(StandardNormal.MillsRatio(u) + correction))
            : Tails.FromLogCdf(StandardNormal.LogDensity(u) + Math.Log(StandardNormal.MillsRatio(-u) - correction));
    }
}
