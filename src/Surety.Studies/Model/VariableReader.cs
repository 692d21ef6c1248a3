using Surety.Reports;

namespace Surety.Studies;

/// <summary>Reads one random variable into the model.</summary>
internal static class VariableReader
{
    private static readonly Key<bool> s_eachYear = Shapes.Flag.Default("each_year", "true if it takes a new, independent value each year, as an annual maximum load does", false);

    private static Key[] OtherKeys => [ModelReader.Unit, ModelReader.Description, s_eachYear];

    public static Figures Schema() => LawRecipe.Schema(OtherKeys);

    /// <summary>The parts of a variable's definition that may be formulas of other names.</summary>
    public static IEnumerable<YamlScalar> Formulas(YamlNode node) => node is not YamlMap map ? []
        : map.Without(["distribution", .. OtherKeys.Select(key => key.Name)]).Entries
            .SelectMany(entry => (entry.Value as YamlList)?.Items ?? [entry.Value]).OfType<YamlScalar>().Where(scalar => !scalar.IsNull);

    public static void Define(Declared variable, Scope scope)
    {
        LawRecipe recipe = LawRecipe.Read(variable.Entry.Value, scope, OtherKeys);
        Fields others = Fields.Read(((YamlMap)variable.Entry.Value).Only([.. OtherKeys.Select(key => key.Name)]), OtherKeys, scope);
        int[] parents = recipe.Parents;
        recipe.Located(() => parents.Length == 0
            ? scope.Builder.Variable(variable.Name, recipe.Create([]), others.Get(s_eachYear))
            : scope.Builder.DependentVariable(variable.Name, Array.ConvertAll(parents, scope.Builder.NameAt), given =>
            {
                var values = new double[parents[^1] + 1];
                for (int i = 0; i < parents.Length; i++) values[parents[i]] = given[i];
                return recipe.Create(values);
            }, others.Get(s_eachYear)));
    }
}
