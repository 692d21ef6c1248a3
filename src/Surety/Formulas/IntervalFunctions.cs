using Surety.Numerics;
using static Surety.Formulas.IntervalArithmetic;

namespace Surety.Formulas;

/// <summary>The range of a function of one number over an interval within its domain, and the range of its slope.</summary>
/// <param name="Range">From the argument.</param>
/// <param name="Slope">From the argument and the value. Across a jump it is infinite in the direction of the jump.</param>
internal sealed record IntervalFunction(Func<Interval, Interval> Range, Func<Interval, Interval, Interval> Slope);

/// <summary>The functions of formulas, over intervals.</summary>
internal static class IntervalFunctions
{
    // The relative errors that are allowed for in the runtime's functions, and in the error function and its relatives.
    private const double Rounding = 1e-15, Special = 1e-12;

    private static readonly Interval s_one = Point(1);

    private static readonly Dictionary<string, IntervalFunction> s_all = new()
    {
        ["sqrt"] = new(Sqrt, (_, y) => Point(0.5) / y),
        ["exp"] = new(Exp, (_, y) => y),
        ["expm1"] = new(x => Rising(Elementary.Expm1, x), (x, _) => Exp(x)),
        ["ln"] = new(Ln, (x, _) => s_one / x),
        ["log10"] = new(x => Rising(Math.Log10, x), (x, _) => About(1 / Elementary.Ln10) / x),
        ["abs"] = new(Abs, (x, _) => new(x.Lower >= 0 ? 1 : -1, x.Upper > 0 || x.Lower >= 0 ? 1 : -1)),
        ["sin"] = new(Sin, (x, _) => Cos(x)),
        ["cos"] = new(Cos, (x, _) => -Sin(x)),
        ["tan"] = new(x => Meets(x, Math.PI / 2, Math.PI) ? Entire : Rising(Math.Tan, x), (_, y) => y == Entire ? y : s_one + Power(y, 2)),
        ["asin"] = new(x => Rising(Math.Asin, x), (x, _) => s_one / Sqrt(s_one - Power(x, 2))),
        ["acos"] = new(x => Widen(new(Math.Acos(x.Upper), Math.Acos(x.Lower)), Rounding), (x, _) => -s_one / Sqrt(s_one - Power(x, 2))),
        ["atan"] = new(x => Rising(Math.Atan, x), (x, _) => s_one / (s_one + Power(x, 2))),
        ["sinh"] = new(x => Rising(Math.Sinh, x), (x, _) => Rising(Math.Cosh, Abs(x))),
        ["cosh"] = new(x => Rising(Math.Cosh, Abs(x)), (x, _) => Rising(Math.Sinh, x)),
        ["tanh"] = new(x => Within(Rising(Math.Tanh, x), -1, 1), (_, y) => s_one - Power(y, 2)),
        ["floor"] = Steps("floor"),
        ["ceil"] = Steps("ceil"),
        ["sign"] = Steps("sign"),
        ["erf"] = new(x => Within(Rising(v => MathNet.Numerics.SpecialFunctions.Erf(v), x, Special), -1, 1),
            (x, _) => About(2 / Math.Sqrt(Math.PI)) * Exp(-Power(x, 2))),
        ["Phi"] = new(x => Within(Rising(StandardNormal.Cdf, x, Special), 0, 1), (x, _) => Density(x)),
        ["PhiInv"] = new(x => Rising(StandardNormal.Quantile, x, Special), (_, y) => s_one / Density(y)),
    };

    public static IntervalFunction Of(UnaryFunction function) => s_all[function.Name];

    public static Interval Ln(Interval x) => Rising(Math.Log, x);

    /// <summary>A constant power; unless it is whole, the base must not be negative.</summary>
    public static Interval Raise(Interval x, double power)
    {
        if (power < 0) return s_one / Raise(x, -power);
        if (double.IsInteger(power) && power <= 16) return Power(x, (int)power);
        if (double.IsEvenInteger(power)) x = Abs(x);
        return Widen(new(Math.Pow(x.Lower, power), Math.Pow(x.Upper, power)), Rounding);
    }

    /// <summary>A power of a base that is not negative. It is monotone in each argument, so its extremes lie at corners.</summary>
    public static Interval Raise(Interval x, Interval power) => Corners(Math.Pow, x, power);

    /// <summary>Whether a box of (y, x) holds the origin or reaches across the negative x axis, where atan2 jumps.</summary>
    public static bool CrossesCut(Interval y, Interval x) => x.Lower <= 0 && y.Contains(0) && (y.Width > 0 || x.Width > 0);

    public static Interval Atan2(Interval y, Interval x) =>
        CrossesCut(y, x) && y.Lower < 0 ? Widen(new(-Math.PI, Math.PI), Rounding) : Corners((a, b) => Math.Atan2(a + 0.0, b), y, x);

    public static Interval Within(Interval x, double lower, double upper) =>
        new(Math.Clamp(x.Lower, lower, upper), Math.Clamp(x.Upper, lower, upper));

    private static Interval Corners(Func<double, double, double> f, Interval a, Interval b) => Widen(
        Hull(Hull(Point(f(a.Lower, b.Lower)), Point(f(a.Lower, b.Upper))), Hull(Point(f(a.Upper, b.Lower)), Point(f(a.Upper, b.Upper)))), Rounding);

    private static Interval About(double value) => Widen(Point(value), Rounding);

    private static Interval Density(Interval x) => About(1 / Math.Sqrt(2 * Math.PI)) * Exp(Point(-0.5) * Power(x, 2));

    private static Interval Exp(Interval x) => Rising(Math.Exp, x);

    private static Interval Sin(Interval x) => Wave(Math.Sin, x, Math.PI / 2);

    private static Interval Cos(Interval x) => Wave(Math.Cos, x, 0);

    private static Interval Sqrt(Interval x)
    {
        double lower = Math.Sqrt(Math.Max(0, x.Lower)), upper = Math.Sqrt(x.Upper);
        return new(Math.FusedMultiplyAdd(lower, lower, -Math.Max(0, x.Lower)) > 0 ? Math.BitDecrement(lower) : lower,
            Math.FusedMultiplyAdd(upper, upper, -x.Upper) < 0 ? Math.BitIncrement(upper) : upper);
    }

    // Each of these functions is exact at zero.
    private static Interval Rising(Func<double, double> f, Interval x, double error = Rounding)
    {
        Interval plain = new(f(x.Lower), f(x.Upper)), wide = Widen(plain, error);
        return new(x.Lower == 0 ? plain.Lower : wide.Lower, x.Upper == 0 ? plain.Upper : wide.Upper);
    }

    private static Interval Wave(Func<double, double> f, Interval x, double crest)
    {
        if (!(x.Width < 2 * Math.PI)) return new(-1, 1);
        Interval ends = Within(Widen(Hull(Point(f(x.Lower)), Point(f(x.Upper))), Rounding), -1, 1);
        return new(Meets(x, crest + Math.PI, 2 * Math.PI) ? -1 : ends.Lower, Meets(x, crest, 2 * Math.PI) ? 1 : ends.Upper);
    }

    // Whether x may hold offset + k·period for a whole k.
    private static bool Meets(Interval x, double offset, double period)
    {
        double slack = 1e-15 * (1 + Math.Abs(x.Lower) + Math.Abs(x.Upper));
        return !(Math.Floor((x.Upper - offset) / period + slack) < Math.Ceiling((x.Lower - offset) / period - slack));
    }

    private static IntervalFunction Steps(string name)
    {
        Func<double, double> f = Functions.Unary(name).Value;
        return new(x => new(f(x.Lower), f(x.Upper)), (_, y) => new(0, y.Width == 0 ? 0 : double.PositiveInfinity));
    }
}
