using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>
/// The failure rates of derating analyses as names in formulas, spelt as in the results: board.failure_rate and
/// board.parts.Q1.failure_rate. Just those that the study mentions are defined, as constants.
/// </summary>
internal sealed class PartRateSection() : NameSection("analyses", "failure rate", "the failure rates of derating analyses")
{
    private const string Whole = "failure_rate", Parts = "parts.";

    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<Scope, Dictionary<YamlNode, Dictionary<string, double?>>> s_rates = [];

    public override Figures Schema() => [];

    public override IEnumerable<Declared> Declarations(YamlNode node, Scope scope)
    {
        foreach (YamlEntry analysis in (node as YamlMap)?.Entries ?? [])
        {
            if (((analysis.Value as YamlMap)?["method"] as YamlScalar)?.Text.Trim().ToLowerInvariant() != DeratingMethod.Word) continue;
            string prefix = OpenPsaNames.Spell(analysis.Key.Text) + ".";
            foreach (var (name, at) in scope.Source.Once(this, () => Mentions(scope.Source.Root, scope.Source).ToList()))
            {
                if (name.StartsWith(prefix, StringComparison.Ordinal) && name.EndsWith("." + Whole, StringComparison.Ordinal) && !scope.Names.ContainsKey(name))
                    yield return new(name, this, new(new(at, name[prefix.Length..]), analysis.Value));
            }
        }
    }

    public override IEnumerable<string> Uses(Declared declared, Scope scope) =>
        scope.Source.NamesUnder([declared.Entry.Value]).Where(name => scope.Names.GetValueOrDefault(name)?.Section is ConstantSection or FormulaSection);

    public override void Define(Declared declared, Scope scope)
    {
        var (figure, analysis) = declared.Entry;
        var known = s_rates.GetOrCreateValue(scope);
        if (!known.TryGetValue(analysis, out var rates)) known[analysis] = rates = Rates((YamlMap)analysis, figure, scope);
        if (!rates.TryGetValue(figure.Text, out double? rate))
            throw figure.Fault($"the derating analysis has no figure '{Prose.Excerpt(figure.Text)}'; {Prose.Suggest(figure.Text, rates.Keys)}");
        scope.Builder.Constant(declared.Name, rate ?? throw figure.Fault(
            $"'{Prose.Excerpt(declared.Name)}' is not known; give every part all its cells, "
                + "its kind a failure_rate, and a name that differs in its letters or digits"));
    }

    public override IEnumerable<InputTable> Describe(Scope scope) => [];

    private static IEnumerable<(string Name, Position At)> Mentions(YamlNode node, StudySource source) => node switch
    {
        YamlMap map => map.Entries.SelectMany(entry => Mentions(entry.Value, source)),
        YamlList list => list.Items.SelectMany(item => Mentions(item, source)),
        YamlScalar scalar when scalar.Text.Contains(Whole, StringComparison.Ordinal) =>
            source.TryParse(scalar)?.Names.Select(term => (term.Name, scalar.PlaceOf(term.Start))) ?? [],
        _ => [],
    };

    private static Dictionary<string, double?> Rates(YamlMap analysis, YamlNode asker, Scope scope)
    {
        var own = new YamlMap(analysis.At,
            [.. analysis.Entries.Where(entry => PartsList.Keys.Any(key => key.Name.Equals(entry.Key.Text, StringComparison.OrdinalIgnoreCase)))]);
        var (parts, table) = PartsList.Read(Fields.Read(own, PartsList.Keys, scope));
        try
        {
            // A total that leaves rows out is too low, and the warning about them would not reach what uses it.
            DeratingResult result = Derating.Run(parts);
            Dictionary<string, double?> rates = new() { [Whole] = table.Dropped.Any() ? null : result.FailureRate };
            foreach (PartCheck check in result.Parts)
            {
                string name = OpenPsaNames.Spell($"{Parts}{check.Part.Name}.{Whole}");
                rates[name] = rates.ContainsKey(name) ? null : check.FailureRate;
            }
            return rates;
        }
        catch (AnalysisException failed)
        {
            throw asker.Fault(failed.Message);
        }
    }
}
