using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class VariableSection() : NameSection("variables", "variable", "the random variables")
{
    /// <summary>The ways to give a variable; the first that fits is taken, and the last fits all.</summary>
    public static readonly VariableKind[] Kinds =
    [
        new FrequencyVariable(),
        new ImpreciseVariable(),
        new FittedVariable(),
        new LawVariable(),
    ];

    /// <summary>The defined names in those of some values that are formulas.</summary>
    public static List<string> NamesOf(IEnumerable<YamlNode> values, Scope scope) => NamesIn(values, scope);

    public override Figures Schema() => MapOf(Shapes.AnyOf([.. Kinds.Reverse().Select(kind => kind.Schema())]));

    public override IReadOnlyList<YamlEntry> Entries(YamlNode node, Scope scope)
    {
        const int Most = RandomModelBuilder.MaxVariables;
        IReadOnlyList<YamlEntry> entries = base.Entries(node, scope);
        return entries.Count <= Most ? entries
            : throw entries[Most].Key.Fault($"a study may have at most {Prose.Count(Most)} variables, and this has {Prose.Count(entries.Count)}; fix or merge the least important");
    }

    public override IEnumerable<string> Uses(Declared declared, Scope scope) => declared.Entry.Value is YamlMap map ? KindOf(declared).Uses(map, scope) : [];

    public override IEnumerable<InputTable> Describe(Scope scope) => VariableSummary.Of(scope).Append(ImpreciseVariable.Describe(scope)).Append(VariableOrigin.Describe(scope));

    public override void Define(Declared declared, Scope scope) => KindOf(declared).Define(declared, scope);

    private static VariableKind KindOf(Declared declared) => declared.Entry.Value is YamlMap { IsGarbled: false } map ? Kinds.First(kind => kind.Fits(map)) : Kinds[^1];
}
