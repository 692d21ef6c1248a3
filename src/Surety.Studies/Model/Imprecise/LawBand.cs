using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Reads a law whose parameters are constants or intervals: {distribution: normal, mean: [9, 11], sd: 2}.</summary>
internal static class LawBand
{
    private static string[] Parameters { get; } = [.. Laws.Names.SelectMany(Laws.ParametersOf).Distinct()];

    public static bool HasIntervals(YamlMap map) => map["distribution"] is not null && Intervals(map).Length > 0;

    /// <summary>The schema of a law that has an interval, or else the key that is needed.</summary>
    public static Figures Schema(Key needed, Key[] otherKeys) => new()
    {
        ["type"] = "object",
        ["required"] = (string[])["distribution"],
        ["properties"] = Figures.Of(Parameters.Append("truncate"), name => name, _ => Shapes.Typed("number", "string", "array"))
            .With(new() { ["distribution"] = new Figures { ["enum"] = Laws.Names.ToList() } })
            .With(Figures.Of(otherKeys, key => key.Name, key => key.Schema())),
        ["additionalProperties"] = false,
        ["anyOf"] = Parameters.Where(name => !Laws.IsList(name))
            .Select(name => new Figures { ["required"] = (string[])[name], ["properties"] = new Figures { [name] = Shapes.Typed("array") } })
            .Prepend(new Figures { ["required"] = (string[])[needed.Name] }).ToList(),
    };

    /// <summary>A law without intervals.</summary>
    public static Distribution Law(YamlMap map, Scope scope, params Key[] otherKeys)
    {
        LawRecipe recipe = Recipe(map, scope, otherKeys);
        return recipe.Located(() => recipe.Create([]));
    }

    public static ProbabilityBox Read(YamlMap map, Scope scope, params Key[] otherKeys)
    {
        string[] names = Intervals(map);
        if (names.Length == 0) return ProbabilityBox.FromDistribution(Law(map, scope, otherKeys));
        Interval[] ranges = [.. scope.Faults.ReadAll(names, name => BoxRecipe.Ends.Read(map[name]!, scope))];
        YamlMap atLowerEnds = new(map.At,
            [.. map.Entries.Select(entry => names.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase)
            ? entry with { Value = ((YamlList)entry.Value).Items[0] } : entry)]);
        LawRecipe recipe = Recipe(atLowerEnds, scope, otherKeys);
        ProbabilityBox box = recipe.Located(() => ProbabilityBox.FromFamily(values => recipe.Create([], names.Zip(values).ToDictionary()), ranges));
        var spans = names.Zip(ranges, (name, range) => $"{name} {Prose.Number(range.Lower, 5)} to {Prose.Number(range.Upper, 5)}");
        return box.Described($"{box} ({string.Join(", ", spans)})");
    }

    private static string[] Intervals(YamlMap map) => Array.FindAll(Parameters, name => !Laws.IsList(name) && map[name] is YamlList);

    private static LawRecipe Recipe(YamlMap map, Scope scope, Key[] otherKeys) =>
        LawRecipe.Read(map, scope, otherKeys) is { Parents: [] } recipe ? recipe
        : throw map.Fault("a law with intervals or evidence may use only constants in its parameters, not another variable");
}
