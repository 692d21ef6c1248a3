using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The common kinds of value, and the ways to combine them.</summary>
internal static class Shapes
{
    public static readonly Shape<string> Text = new((node, _) => node.As<YamlScalar>("text").Text, () => Typed("string", "number"));

    /// <summary>Text that only describes something, and so may be left blank.</summary>
    public static Key<string?> Label(string name, string description) =>
        new Shape<string?>((node, scope) => node.IsNull ? null : Text.Read(node, scope), () => Typed("string", "number", "null")).Default(name, description, null);

    /// <summary>A finite number, written as 1e-3, as 15%, or as a formula of constants.</summary>
    public static readonly Shape<double> Number = new((node, scope) => scope.Number(node), () => Typed("number", "string"));

    public static readonly Shape<double> Positive = Number.Where(value => value > 0, "greater than zero", new() { ["exclusiveMinimum"] = 0 });

    public static readonly Shape<double> NotNegative = Number.Where(value => value >= 0, "zero or more", new() { ["minimum"] = 0 });

    /// <summary>A share strictly between 0 and 1.</summary>
    public static readonly Shape<double> Fraction = Number.Where(value => value is > 0 and < 1, "between 0 and 1, such as 0.05 or 5%", new() { ["exclusiveMinimum"] = 0, ["exclusiveMaximum"] = 1 });

    public static readonly Shape<bool> Flag = new((node, _) => node.As<YamlScalar>("true or false").Text.ToLowerInvariant() switch
    {
        "true" or "yes" => true,
        "false" or "no" => false,
        var other => throw node.Fault($"expected true or false, but found '{Prose.Excerpt(other)}'"),
    }, () => Typed("boolean"));

    public static readonly Shape<Interval> Range = ListOf(Number)
        .Where(ends => ends.Count == 2 && ends[0] < ends[1], "[lower, upper], with the lower end below the upper", new() { ["minItems"] = 2, ["maxItems"] = 2 })
        .Select(ends => new Interval(ends[0], ends[1]));

    /// <summary>The name of one of the study's constants.</summary>
    public static readonly Shape<string> ConstantName = new((node, scope) => scope.ConstantName(node), () => Typed("string"));

    /// <summary>A formula of the study's variables.</summary>
    public static readonly Shape<Quantity> Quantity = new((node, scope) => Precise(node, scope.Bind(node, Reliability.Quantity.Of), bound => bound.Function), () => Typed("string", "number"));

    /// <summary>A condition on the study's variables.</summary>
    public static readonly Shape<LimitState> Condition = new((node, scope) => Precise(node, scope.Bind(node, LimitState.Of), bound => bound.Function), () => Typed("string"));

    public static Figures Typed(params string[] types) => new() { ["type"] = types.Length == 1 ? types[0] : types };

    public static Shape<long> Whole(long least, long most) => Number
        .Where(value => value == Math.Floor(value) && value >= least && value <= most, $"a whole number from {Prose.Count(least)} to {Prose.Count(most)}", new() { ["minimum"] = least, ["maximum"] = most })
        .Select(value => (long)value);

    /// <summary>One of some keywords, whatever its case.</summary>
    public static Shape<T> Choice<T>(string what, params (string Word, T Value)[] choices) => new((node, _) =>
    {
        string given = node.As<YamlScalar>($"a {what}").Text.Trim();
        return Array.FindIndex(choices, choice => choice.Word.Equals(given, StringComparison.OrdinalIgnoreCase)) is >= 0 and var found ? choices[found].Value
            : throw node.Fault($"unknown {what} '{Prose.Excerpt(given)}'{(given.Contains('，') ? YamlSlips.PunctuationHint(given) : "; " + Prose.Suggest(given, choices.Select(choice => choice.Word)))}");
    }, () => new() { ["enum"] = choices.Select(choice => choice.Word).ToList() });

    /// <summary>A list that is not empty; a single plain value stands for a list of one.</summary>
    public static Shape<IReadOnlyList<T>> ListOf<T>(Shape<T> item) => new((node, scope) =>
    {
        IReadOnlyList<YamlNode> items = node is YamlScalar { IsNull: false } ? [node] : node.As<YamlList>("a list such as [a, b]").Items;
        return items.Count > 0 ? scope.Faults.ReadAll(items, entry => item.Read(entry, scope)) : throw node.Fault("this list is empty; give at least one value");
    }, () => AnyOf(new() { ["type"] = "array", ["items"] = item.Schema(), ["minItems"] = 1 }, new Figures { ["not"] = Typed("object", "array") }.With(item.Schema())));

    /// <summary>Values under names that the user chooses, in the order written.</summary>
    public static Shape<IReadOnlyList<(string Name, T Value)>> Named<T>(Shape<T> item) => new((node, scope) =>
    {
        var entries = node.As<YamlMap>("names with their values").Entries;
        return entries.Count > 0 ? scope.Faults.ReadAll(entries, entry => (entry.Key.Text, item.Read(entry.Value, scope))) : throw node.Fault("this is empty; give at least one name with its value");
    }, () => new() { ["type"] = "object", ["additionalProperties"] = item.Schema() });

    /// <summary>A fixed set of keys, turned into one value.</summary>
    public static Shape<T> Record<T>(Key[] keys, Func<Fields, T> build) => new Shape<Fields>(
        (node, scope) => Fields.Read(node.As<YamlMap>($"{{{string.Join(", ", keys.Take(4).Select(key => key.Name + ": …"))}}}"), keys, scope), () => Fields.Schema(keys)).Select(build);

    /// <summary>One of two forms, told apart by what the value looks like.</summary>
    public static Shape<T> Either<T>(Func<YamlNode, bool> isFirst, Shape<T> first, Shape<T> second) =>
        new((node, scope) => (isFirst(node) ? first : second).Read(node, scope), () => AnyOf(first.Schema(), second.Schema()));

    public static Figures AnyOf(params Figures[] schemas) => new() { ["anyOf"] = schemas };

    private static T Precise<T>(YamlNode node, T bound, Func<T, ModelFunction> function) => function(bound).Refusal is { } refusal ? throw node.Fault(refusal) : bound;
}
