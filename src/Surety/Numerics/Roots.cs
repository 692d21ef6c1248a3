namespace Surety.Numerics;

/// <summary>Roots and minima of a function of one variable.</summary>
internal static class Roots
{
    /// <summary>A root between two points where the function has opposite signs.</summary>
    public static double Find(Func<double, double> f, double a, double b, double tolerance = 0) => Find(f, a, f(a), b, f(b), tolerance);

    /// <summary>
    /// The point where the function turns from negative to not negative, by Chandrupatla's method: inverse quadratic
    /// interpolation where the last three points allow it, otherwise bisection. Jumps and infinite values are safe.
    /// </summary>
    public static double Find(Func<double, double> f, double a, double fa, double b, double fb, double tolerance = 0)
    {
        if (fa == 0 && fb > 0) return a;
        if (fb == 0 && fa > 0) return b;
        if (fa < 0 == fb < 0) throw new ArgumentException("the function has the same sign at both ends", nameof(f));
        double share = 0.5;
        for (int i = 0; i < 300; i++)
        {
            double x = a + share * (b - a), fx = f(x), c, fc;
            if (fx < 0 == fa < 0) (c, fc) = (a, fa);
            else (c, fc, b, fb) = (b, fb, a, fa);
            (a, fa) = (x, fx);
            double least = (4e-16 * Math.Abs(x) + tolerance + 1e-300) / Math.Abs(b - a);
            if (least > 0.5) break;
            double xi = (a - b) / (c - b), phi = (fa - fb) / (fc - fb);
            share = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
                ? fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
                : 0.5;
            share = Math.Clamp(share, least, 1 - least);
        }
        return Math.Abs(fa) < Math.Abs(fb) ? a : b;
    }

    /// <summary>The lowest point of a function with one valley between two ends, by golden section.</summary>
    public static (double X, double Value) Minimum(Func<double, double> f, double a, double b, double tolerance)
    {
        const double Golden = 0.3819660112501051;
        double x = a + Golden * (b - a), fx = f(x);
        for (int i = 0; i < 200 && b - a > tolerance; i++)
        {
            double next = x - a > b - x ? x - Golden * (x - a) : x + Golden * (b - x), value = f(next);
            if (value < fx) (x, fx, next) = (next, value, x);
            if (next < x) a = next;
            else b = next;
        }
        return (x, fx);
    }
}
