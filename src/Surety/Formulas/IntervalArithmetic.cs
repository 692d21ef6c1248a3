using Surety.Numerics;

namespace Surety.Formulas;

/// <summary>
/// Arithmetic on intervals, rounded outward. The rounding error of each end is found exactly, so a result that a double
/// can hold is not widened, and a sum of whole numbers still meets a limit that it equals.
/// </summary>
internal static class IntervalArithmetic
{
    public static readonly Interval Entire = new(double.NegativeInfinity, double.PositiveInfinity), Undefined = new(double.NaN, double.NaN);

    public static Interval Point(double value) => new(value, value);

    public static Interval Hull(Interval a, Interval b) => new(Math.Min(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper));

    /// <summary>Allows for a relative error in each end.</summary>
    public static Interval Widen(Interval x, double error) =>
        new(x.Lower * (x.Lower > 0 ? 1 - error : 1 + error), x.Upper * (x.Upper > 0 ? 1 + error : 1 - error));

    public static Interval Abs(Interval x) => x.Lower >= 0 ? x : x.Upper <= 0 ? -x : new(0, Math.Max(-x.Lower, x.Upper));

    /// <summary>A whole power that is not negative.</summary>
    public static Interval Power(Interval x, int power)
    {
        if (power % 2 == 0) x = Abs(x);
        Interval lower = Point(1), upper = Point(1);
        for (int i = 0; i < power; i++) (lower, upper) = (lower * Point(x.Lower), upper * Point(x.Upper));
        return new(lower.Lower, upper.Upper);
    }

    extension(Interval x)
    {
        public double Width => x.Upper - x.Lower;

        public double Middle => x.Lower == x.Upper ? x.Lower : x.Lower / 2 + x.Upper / 2;

        public bool IsUndefined => double.IsNaN(x.Lower) || double.IsNaN(x.Upper);

        public static Interval operator -(Interval a) => new(-a.Upper, -a.Lower);

        public static Interval operator +(Interval a, Interval b) => new(SumDown(a.Lower, b.Lower), -SumDown(-a.Upper, -b.Upper));

        public static Interval operator -(Interval a, Interval b) => a + -b;

        public static Interval operator *(Interval a, Interval b) => a.Lower >= 0 && b.Lower >= 0
            ? new(ProductDown(a.Lower, b.Lower), -ProductDown(-a.Upper, b.Upper))
            : new(LeastProduct(a, b), -LeastProduct(-a, b));

        public static Interval operator /(Interval a, Interval b) =>
            b.Lower < 0 && b.Upper <= 0 ? -a / -b : b.Lower < 0 || b.Upper == 0
                ? Entire : new(LeastQuotient(a.Lower, b), -LeastQuotient(-a.Upper, b));
    }

    private static double SumDown(double a, double b)
    {
        double sum = a + b, part = sum - a;
        return double.IsNaN(sum) ? double.NegativeInfinity : a - (sum - part) + (b - part) < 0 ? Math.BitDecrement(sum) : sum;
    }

    private static double ProductDown(double a, double b) =>
        a == 0 || b == 0 ? 0 : a * b is var product && Math.FusedMultiplyAdd(a, b, -product) < 0 ? Math.BitDecrement(product) : product;

    private static double LeastProduct(Interval a, Interval b) =>
        Math.Min(Math.Min(ProductDown(a.Lower, b.Lower), ProductDown(a.Lower, b.Upper)),
            Math.Min(ProductDown(a.Upper, b.Lower), ProductDown(a.Upper, b.Upper)));

    // The divisor is not negative.
    private static double LeastQuotient(double a, Interval divisor)
    {
        double b = Math.Abs(a >= 0 ? divisor.Upper : divisor.Lower), quotient = a / b;
        if (a == 0 || double.IsNaN(quotient)) return a >= 0 ? 0 : double.NegativeInfinity;
        return Math.FusedMultiplyAdd(-quotient, b, a) < 0 ? Math.BitDecrement(quotient) : quotient;
    }
}
