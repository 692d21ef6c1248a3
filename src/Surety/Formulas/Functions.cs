using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Surety.Numerics;

namespace Surety.Formulas;

/// <summary>A function of one number, with what each evaluator needs of it.</summary>
/// <param name="Name">Its name in formulas.</param>
/// <param name="Value">The function.</param>
/// <param name="Derivative">The series of its derivative, from the series of its argument x and of its own value y.</param>
internal sealed record UnaryFunction(string Name, Func<double, double> Value, Func<PowerSeries, PowerSeries, PowerSeries> Derivative)
{
    public delegate void BlockForm(Span<double> source, Span<double> target);

    public BlockForm? Vectorised { get; init; }

    public Interval Domain { get; init; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>False for a function with a kink or a jump.</summary>
    public bool IsSmooth { get; init; } = true;

    /// <summary>The Taylor coefficients about x; each one follows from the derivative's series so far.</summary>
    public double[] Taylor(double x, int order)
    {
        var y = new double[order + 1];
        y[0] = Value(x);
        for (int k = 1; k <= order; k++) y[k] = Derivative(PowerSeries.About(x, k), new(y[..k])).Coefficients[k - 1] / k;
        return y;
    }
}

/// <summary>The functions that formulas may call.</summary>
internal static class Functions
{
    public static readonly UnaryFunction Sqrt = new("sqrt", Math.Sqrt, (_, y) => 0.5 * y.Pow(-1)) { Domain = NotNegative, Vectorised = (a, b) => Block.Map(default(VectorSqrt), a, b) };
    public static readonly UnaryFunction Exp = new("exp", Math.Exp, (_, y) => y) { Vectorised = (a, b) => Block.Map(default(VectorExp), a, b) };
    public static readonly UnaryFunction Ln = new("ln", Math.Log, (x, _) => x.Pow(-1)) { Domain = NotNegative, Vectorised = (a, b) => Block.Map(default(VectorLog), a, b) };
    public static readonly UnaryFunction Abs = new("abs", Math.Abs, (x, _) => (x.Coefficients[0] < 0 ? -1 : 1) + 0 * x) { IsSmooth = false, Vectorised = (a, b) => Block.Map(default(VectorAbs), a, b) };
    public static readonly UnaryFunction Atan = new("atan", Math.Atan, (x, _) => (1 + x.Squared()).Pow(-1));

    private static readonly UnaryFunction[] s_unary =
    [
        Sqrt, Exp, Ln, Abs, Atan,
        new("expm1", Elementary.Expm1, (_, y) => 1 + y) { Vectorised = (a, b) => Block.Map(default(VectorExpm1), a, b) },
        new("log10", Math.Log10, (x, _) => 1 / Elementary.Ln10 * x.Pow(-1)) { Domain = NotNegative },
        new("sin", Math.Sin, (x, _) => Wave(x, Math.Cos, v => -Math.Sin(v), -1)) { Vectorised = (a, b) => Block.Map(default(VectorSin), a, b) },
        new("cos", Math.Cos, (x, _) => Wave(x, v => -Math.Sin(v), v => -Math.Cos(v), -1)) { Vectorised = (a, b) => Block.Map(default(VectorCos), a, b) },
        new("tan", Math.Tan, (_, y) => 1 + y.Squared()),
        new("asin", Math.Asin, (x, _) => (1 + -1 * x.Squared()).Pow(-0.5)) { Domain = new(-1, 1) },
        new("acos", Math.Acos, (x, _) => -1 * (1 + -1 * x.Squared()).Pow(-0.5)) { Domain = new(-1, 1) },
        new("sinh", Math.Sinh, (x, _) => Wave(x, Math.Cosh, Math.Sinh, 1)),
        new("cosh", Math.Cosh, (x, _) => Wave(x, Math.Sinh, Math.Cosh, 1)),
        new("tanh", Math.Tanh, (_, y) => 1 + -1 * y.Squared()),
        new("floor", Math.Floor, (x, _) => 0 * x) { IsSmooth = false },
        new("ceil", Math.Ceiling, (x, _) => 0 * x) { IsSmooth = false },
        new("sign", x => double.IsNaN(x) ? x : Math.Sign(x), (x, _) => 0 * x) { IsSmooth = false },
        new("erf", x => SpecialFunctions.Erf(x), (x, _) => 2 / Math.Sqrt(Math.PI) * (-1 * x.Squared()).Exp()),
        new("Phi", StandardNormal.Cdf, (x, _) => (-Elementary.LnSqrt2Pi + -0.5 * x.Squared()).Exp()),
        new("PhiInv", StandardNormal.Quantile, (_, y) => (Elementary.LnSqrt2Pi + 0.5 * y.Squared()).Exp()) { Domain = new(0, 1) },
    ];

    private static readonly string[] s_names = [.. s_unary.Select(function => function.Name), "min", "max", "atan2", "if", "atleast", "xor"];

    private static Interval NotNegative => new(0, double.PositiveInfinity);

    public static UnaryFunction Unary(string name) => s_unary.First(function => function.Name == name);

    /// <summary>The proper name of a function called with this many arguments; or null, and why.</summary>
    public static string? Resolve(string given, int count, out string? fault)
    {
        // Case is free, as in a spreadsheet, except that phi is the density in most books and must not pass for Phi.
        string? name = given == "phi" ? null : Array.Find(s_names, known => known.Equals(given, StringComparison.OrdinalIgnoreCase));
        fault = name switch
        {
            null => given.ToLowerInvariant() switch
            {
                "log" => "'log' is ambiguous; write ln for the natural logarithm, or log10 for base 10",
                "pow" or "power" => "write x^y for a power",
                "phi" => "write Phi, with a capital, for the standard normal distribution function",
                _ => $"'{Prose.Excerpt(given)}' is not a function (to multiply, write '*' before the bracket); {Prose.Suggest(given, s_names)}",
            },
            "min" or "max" => null,
            "atan2" => count == 2 ? null : $"atan2(y, x) takes 2 arguments, not {count}",
            "if" => count == 3 ? null : $"if(condition, a, b) takes 3 arguments, not {count}",
            "xor" => count >= 2 ? null : "xor(a, b, ...) takes two or more conditions",
            "atleast" => count >= 2 ? null : "atleast(k, a, b, ...) takes a count and then the conditions",
            _ => count == 1 ? null : $"{name} takes 1 argument, not {count}; a decimal mark must be a point",
        };
        return fault is null ? name : null;
    }

    // The series of a function whose second derivative is sign times itself.
    private static PowerSeries Wave(PowerSeries x, Func<double, double> value, Func<double, double> slope, int sign)
    {
        var terms = new double[x.Coefficients.Length];
        for (int k = 0; k < terms.Length; k++) terms[k] = k < 2 ? (k == 0 ? value : slope)(x.Coefficients[0]) : sign * terms[k - 2] / (k * (k - 1));
        return new(terms);
    }

    private readonly struct VectorSqrt : ILaneFunction
    {
        public Vector512<double> Of(Vector512<double> x) => Vector512.Sqrt(x);

        public double Of(double x) => Math.Sqrt(x);
    }

    // The same correction as Elementary.Expm1.
    private readonly struct VectorExpm1 : ILaneFunction
    {
        public Vector512<double> Of(Vector512<double> x)
        {
            Vector512<double> power = default(VectorExp).Of(x), plain = power - Vector512<double>.One;
            Vector512<double> near = Vector512.ConditionalSelect(Vector512.Equals(power, Vector512<double>.One), x, plain * (x / default(VectorLog).Of(power)));
            return Vector512.ConditionalSelect(Vector512.GreaterThan(Vector512.Abs(x), Vector512.Create(0.5)), plain, near);
        }

        public double Of(double x) => Elementary.Expm1(x);
    }

    private readonly struct VectorAbs : ILaneFunction
    {
        public Vector512<double> Of(Vector512<double> x) => Vector512.Abs(x);

        public double Of(double x) => Math.Abs(x);
    }

    private readonly struct VectorSin : ILaneFunction
    {
        public Vector512<double> Of(Vector512<double> x) => Vector512.Sin(x);

        public double Of(double x) => Math.Sin(x);
    }

    private readonly struct VectorCos : ILaneFunction
    {
        public Vector512<double> Of(Vector512<double> x) => Vector512.Cos(x);

        public double Of(double x) => Math.Cos(x);
    }
}
