using System.Globalization;

namespace Surety.Studies;

/// <summary>Writes an Open-PSA formula as the logic of a gate.</summary>
internal sealed class OpenPsaLogic(OpenPsaNames names, string container, bool fromGate)
{
    public static bool Truth(Element constant) => constant.Tag is not ("constant" or "bool")
        ? throw constant.Unsupported("write <constant value=\"true\"/> or false") : constant.Required("value") switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            var other => throw constant.At.Fault($"expected true or false, but found '{Prose.Excerpt(other)}'"),
        };

    public static int Whole(Element element, string attribute, int least, int most) =>
        int.TryParse(element.Required(attribute), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw element.At.Fault(
            $"'{attribute}' of <{element.Tag}> must be a whole number from {least} to {most}, but is '{Prose.Excerpt(element.Required(attribute))}'");

    /// <summary>Some constructs repeat their arguments, so nesting them can multiply the text.</summary>
    public static string Limited(string text, Element element) =>
        text.Length < 1 << 22 ? text : throw element.At.Fault("this is too large to expand; give its inner parts gates or parameters of their own");

    public string Write(Element formula) => Limited(formula.Tag switch
    {
        "gate" or "basic-event" or "house-event" or "event" when formula.Children.Count == 0 =>
            names.Resolve(formula, formula.Tag == "event" ? formula["type"] ?? "event" : formula.Tag, container, fromGate),
        "constant" => Truth(formula) ? "true" : "false",
        "and" or "or" or "xor" => $"({Join(formula, $" {formula.Tag} ")})",
        "nand" or "nor" => $"(not ({Join(formula, $" {formula.Tag[1..]} ")}))",
        "not" => $"(not {Write(formula.Only())})",
        "iff" => $"({(formula.Take(1).Count % 2 == 0 ? "not " : "")}({Join(formula, " xor ")}))",
        "imply" => $"(not {Write(formula.Take(2, 2)[0])} or {Write(formula.Content[1])})",
        "atleast" => AtLeast(Whole(formula, "min", 0, formula.Take(1).Count), formula.Content.Count, Join(formula, ", ")),
        "cardinality" => Between(formula, Whole(formula, "min", 0, formula.Take(1).Count), Join(formula, ", ")),
        _ => throw formula.Unsupported(),
    }, formula);

    private static string AtLeast(long needed, int count, string arguments) =>
        needed == 0 ? "true" : needed > count ? "false" : $"atleast({needed}, {arguments})";

    private static string Between(Element formula, int least, string arguments) =>
        $"({AtLeast(least, formula.Content.Count, arguments)} and not "
            + $"{AtLeast(Whole(formula, "max", least, int.MaxValue) + 1L, formula.Content.Count, arguments)})";

    private string Join(Element formula, string separator) => string.Join(separator, formula.Take(1).ConvertAll(Write));
}
