using System.Runtime.CompilerServices;

namespace Surety;

/// <summary>Argument checks whose messages name the value and the rule, in the words of the study file.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Broken(name, "must be a finite number", value);

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw Broken(name, "must be greater than zero", value);

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw Broken(name, "must be zero or more", value);

    public static double Above(double value, double bound, string what, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > bound && double.IsFinite(value) ? value : throw Broken(name, $"must be greater than {what} ({Prose.Number(bound, 6)})", value);

    public static double Within(double value, double lower, double upper, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= lower && value <= upper ? value : throw Broken(name, $"must be from {Prose.Number(lower, 6)} to {Prose.Number(upper, 6)}", value);

    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") => Within(value, 0, 1, name);

    public static void That(bool holds, string name, string message)
    {
        if (!holds) throw new ArgumentException(message, name);
    }

    /// <summary>The message without the "(Parameter 'x')" that the runtime appends.</summary>
    public static string Reason(this ArgumentException fault) =>
        fault.Message.Replace($" (Parameter '{fault.ParamName}')", "", StringComparison.Ordinal);

    private static ArgumentOutOfRangeException Broken(string name, string rule, double value) =>
        new(name, $"{Prose.SnakeCase(name[(name.LastIndexOf('.') + 1)..])} {rule}, but is {Prose.Number(value, 6)}");
}
