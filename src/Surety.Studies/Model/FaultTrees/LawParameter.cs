namespace Surety.Studies;

/// <summary>A parameter of a failure law or a common-cause group, with the values that it may take.</summary>
internal sealed record LawParameter(YamlScalar Value, string What, Func<double, bool> Allows, string Range)
{
    public static LawParameter Positive(YamlScalar value, string what) => new(value, what, number => number > 0, "greater than zero");

    public static LawParameter NotNegative(YamlScalar value, string what) => new(value, what, number => number >= 0, "zero or more");

    public static LawParameter Share(YamlScalar value, string what) => new(value, what, number => number is >= 0 and <= 1, "from 0 to 1");

    /// <exception cref="FaultException">The number is out of range.</exception>
    public void Check(double number, string when = "")
    {
        if (!Allows(number)) throw Value.Fault($"{What} must be {Range}, but is {Prose.Number(number, 6)}{when}");
    }
}
