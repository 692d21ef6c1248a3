namespace Surety.Numerics;

/// <summary>The regularised incomplete beta function and its inverse. A point is passed as x and y = 1 − x, so both ends keep their digits.</summary>
internal static class IncompleteBeta
{
    /// <summary>ln(xᵃ·yᵇ / B(a, b)), written about the mean so that large shapes do not cancel.</summary>
    public static double LogKernel(double a, double b, double x, double y)
    {
        double n = a + b, excess = x < y ? x * n - a : b - y * n;
        return Deviance(a, x * n, excess) + Deviance(b, y * n, -excess) + 0.5 * Math.Log(a * b / n) - Elementary.LnSqrt2Pi
            + Elementary.StirlingError(n) - Elementary.StirlingError(a) - Elementary.StirlingError(b);

        static double Deviance(double shape, double point, double excess) =>
            point < shape / 2 ? shape * Math.Log(point / shape) - excess : shape * Elementary.Log1pMinusX(excess / shape);
    }

    public static Tails TailsAt(double a, double b, double x, double y)
    {
        if (x <= 0) return Tails.Bottom;
        if (y <= 0) return Tails.Top;
        double kernel = LogKernel(a, b, x, y);
        return x * (b + 1) < y * (a + 1)
            ? Tails.FromLogCdf(Math.Min(0, kernel + Math.Log(Fraction(a, b, x) / a)))
            : Tails.FromLogSurvival(Math.Min(0, kernel + Math.Log(Fraction(b, a, y) / b)));
    }

    public static (double X, double Y) At(double a, double b, Tails level)
    {
        if (level.LogSurvival < level.LogCdf)
        {
            var mirrored = At(b, a, level.Mirrored);
            return (mirrored.Y, mirrored.X);
        }
        if (double.IsNegativeInfinity(level.LogCdf)) return (0, 1);

        // The log CDF is concave in t = logit x, so Newton's method converges from any start.
        const double Edge = 700;
        double spread = Math.Sqrt(1 / a + 1 / b), t = Math.Log(a / b) + StandardNormal.At(level) * spread;
        for (int i = 0; i < 200; i++)
        {
            t = Math.Clamp(t, -Edge, Edge);
            var (x, y) = Logistic(t);
            double log = TailsAt(a, b, x, y).LogCdf;
            double step = Math.Max(-10 * spread - Math.Abs(t), (level.LogCdf - log) * Math.Exp(log - LogKernel(a, b, x, y)));
            if (Math.Abs(t) == Edge && step * t > 0) return t < 0 ? (0, 1) : (1, 0);
            t += step;
            if (Math.Abs(step) < 1e-9 * Math.Min(1, spread)) break;
        }
        return Logistic(t);
    }

    /// <summary>The Clopper-Pearson 95 % interval of a probability, from a count of hits in independent trials.</summary>
    public static Interval Binomial95(long hits, long trials) => new(
        hits == 0 ? 0 : At(hits, trials - hits + 1, Tails.FromCdf(0.025)).X,
        hits == trials ? 1 : At(hits + 1, trials - hits, Tails.FromCdf(0.975)).X);

    private static (double X, double Y) Logistic(double t) => (1 / (1 + Math.Exp(-t)), 1 / (1 + Math.Exp(t)));

    // The even and odd steps of the continued fraction, by Lentz's method.
    private static double Fraction(double a, double b, double x)
    {
        double c = 1, d = 1 / (1 - (a + b) * x / (a + 1)), value = d, factor = 0;
        for (double m = 1; Math.Abs(factor - 1) > 4e-16 && m < 1e6; m++)
        {
            Step(m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m)));
            Step(-(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)));
        }
        return value;

        void Step(double numerator)
        {
            d = 1 / NotZero(1 + numerator * d);
            c = NotZero(1 + numerator / c);
            value *= factor = c * d;
        }

        static double NotZero(double v) => v == 0 ? 1e-300 : v;
    }
}
