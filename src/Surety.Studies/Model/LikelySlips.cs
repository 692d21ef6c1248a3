using Surety.Formulas;

namespace Surety.Studies;

/// <summary>Input that is valid, but far more often a slip than meant. It is taken as written, with a warning on each analysis that uses it.</summary>
internal static class LikelySlips
{
    private const double GreatestLikelyCov = 3;

    public static IEnumerable<string> In(Analysis analysis)
    {
        Scope scope = analysis.Keys.Scope;
        return analysis.Names.Select(name => scope.Names[name].Entry.Value).Append(analysis.Keys.Map)
            .SelectMany(node => scope.Source.Once((node, typeof(LikelySlips)), () => Under(node, scope.Source).ToList())).Distinct().Take(5);
    }

    private static IEnumerable<string> Under(YamlNode node, StudySource source) => node switch
    {
        YamlMap map => Scatter(map).Concat(map.Without("description", "unit").Entries.SelectMany(entry => Under(entry.Value, source))),
        YamlScalar scalar when scalar.Text.Contains('(') && source.TryParse(scalar) is { } formula => Degrees(formula, scalar.At),
        _ => [],
    };

    private static IEnumerable<string> Scatter(YamlMap law)
    {
        if (law["cov"] is YamlScalar cov && Scope.IsPlainNumber(cov.Text, out double share) && share > GreatestLikelyCov)
            yield return $"Line {cov.At.Line}: 'cov: {cov.Text}' makes the sd {cov.Text} times the mean. Write {cov.Text}% if that was meant, or {Prose.Number(100 * share, 6)}% to confirm it.";
        if (law["sd"] is YamlScalar { Text: [.. var number, '%'] } sd && Scope.IsPlainNumber(number, out double percent) && law["mean"] is YamlScalar { Text: [.., not '%'] } mean && mean.Text != "1")
            yield return $"Line {sd.At.Line}: 'sd: {sd.Text}' is an sd of {Prose.Number(percent / 100, 6)}. For a share of the mean, write 'cov: {sd.Text}'.";
    }

    // Terms are in postfix order, so a number that directly precedes a call is its whole argument.
    private static IEnumerable<string> Degrees(Formula formula, Position at) => formula.Terms.Zip(formula.Terms.Skip(1))
        .Where(pair => pair is ({ Kind: TermKind.Number, Value: > 2 * Math.PI }, { Kind: TermKind.Call, Name: "sin" or "cos" or "tan" }))
        .Select(pair => $"Line {at.Line}: {formula.TextOf(pair.Second)} takes its angle in radians. For degrees, write {pair.Second.Name}({formula.TextOf(pair.First)} * pi / 180).");
}
