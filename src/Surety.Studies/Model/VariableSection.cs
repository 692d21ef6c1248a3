using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class VariableSection() : NameSection("variables", "variable", "the random variables")
{
    private static readonly Key<bool> s_eachYear = Shapes.Flag.Default("each_year", "true if it takes a new, independent value each year, as an annual maximum load does", false);

    private static Key[] OtherKeys => [UnitKey, DescriptionKey, s_eachYear];

    public override Figures Schema() => MapOf(LawRecipe.Schema(OtherKeys));

    public override IReadOnlyList<YamlEntry> Entries(YamlNode node, Scope scope)
    {
        const int Most = RandomModelBuilder.MaxVariables;
        IReadOnlyList<YamlEntry> entries = base.Entries(node, scope);
        return entries.Count <= Most ? entries
            : throw entries[Most].Key.Fault($"a study may have at most {Prose.Count(Most)} variables, and this has {Prose.Count(entries.Count)}; fix or merge the least important");
    }

    public override IEnumerable<string> Uses(Declared declared, Scope scope) => declared.Entry.Value is not YamlMap map ? []
        : NamesIn(map.Without(["distribution", .. OtherKeys.Select(key => key.Name)]).Entries.SelectMany(entry => (entry.Value as YamlList)?.Items ?? [entry.Value]), scope);

    public override IEnumerable<InputTable> Describe(Scope scope) => VariableSummary.Of(scope);

    public override void Define(Declared declared, Scope scope)
    {
        LawRecipe recipe = LawRecipe.Read(declared.Entry.Value, scope, OtherKeys);
        Fields others = Fields.Read(((YamlMap)declared.Entry.Value).Only([.. OtherKeys.Select(key => key.Name)]), OtherKeys, scope);
        int[] parents = recipe.Parents;
        recipe.Located(() => parents.Length == 0
            ? scope.Builder.Variable(declared.Name, recipe.Create([]), others.Get(s_eachYear))
            : scope.Builder.DependentVariable(declared.Name, Array.ConvertAll(parents, scope.Builder.NameAt), given =>
            {
                var values = new double[parents[^1] + 1];
                for (int i = 0; i < parents.Length; i++) values[parents[i]] = given[i];
                return recipe.Create(values);
            }, others.Get(s_eachYear)));
    }
}
