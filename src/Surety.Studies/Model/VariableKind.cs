using Surety.Reports;

namespace Surety.Studies;

/// <summary>One way to give a variable. To add one, derive from this and add a row to <see cref="VariableSection.Kinds"/>.</summary>
internal abstract class VariableKind
{
    public static readonly Key<bool> EachYear = Shapes.Flag.Default("each_year", "true if it takes a new, independent value each year, as an annual maximum load does", false);

    /// <summary>The keys that every variable may have.</summary>
    public static Key[] CommonKeys => [NameSection.UnitKey, NameSection.DescriptionKey, EachYear];

    /// <summary>Whether a variable is written in this way.</summary>
    public abstract bool Fits(YamlMap variable);

    /// <summary>The JSON Schema of one variable.</summary>
    public abstract Figures Schema();

    /// <summary>The names that must be defined first. It reports no fault.</summary>
    public abstract IEnumerable<string> Uses(YamlMap variable, Scope scope);

    /// <summary>Checks the variable and adds it to the scope's builder; throws <see cref="FaultException"/>.</summary>
    public abstract void Define(Declared declared, Scope scope);

    /// <summary>The constants in some values, at any depth. Other names there are columns, files or keywords.</summary>
    protected static IEnumerable<string> ConstantsIn(IEnumerable<YamlNode?> nodes, Scope scope) =>
        scope.Source.NamesUnder(nodes).Where(name => scope.Names.GetValueOrDefault(name)?.Section is ConstantSection or FormulaSection && IsFixed(name, scope));

    private static bool IsFixed(string name, Scope scope) => Formulas.Dependencies
        .Order([name], used => scope.Names[used] is { Section: ConstantSection or FormulaSection } declared ? declared.Section.Uses(declared, scope).Where(scope.Names.ContainsKey) : [], _ => { })
        .TrueForAll(used => scope.Names[used].Section is ConstantSection or FormulaSection);
}

/// <summary>A variable given by a law and its parameters, which may use other variables.</summary>
internal sealed class LawVariable : VariableKind
{
    public override bool Fits(YamlMap variable) => true;

    public override Figures Schema() => LawRecipe.Schema(CommonKeys);

    public override IEnumerable<string> Uses(YamlMap variable, Scope scope) =>
        VariableSection.NamesOf(variable.Without(["distribution", .. CommonKeys.Select(key => key.Name)]).Entries.SelectMany(entry => (entry.Value as YamlList)?.Items ?? [entry.Value]), scope);

    public override void Define(Declared declared, Scope scope)
    {
        LawRecipe recipe = LawRecipe.Read(declared.Entry.Value, scope, CommonKeys);
        bool eachYear = Fields.Read(((YamlMap)declared.Entry.Value).Only([.. CommonKeys.Select(key => key.Name)]), CommonKeys, scope).Get(EachYear);
        int[] parents = recipe.Parents;
        recipe.Located(() => parents.Length == 0
            ? scope.Builder.Variable(declared.Name, recipe.Create([]), eachYear)
            : scope.Builder.DependentVariable(declared.Name, Array.ConvertAll(parents, scope.Builder.NameAt), given =>
            {
                var values = new double[parents[^1] + 1];
                for (int i = 0; i < parents.Length; i++) values[parents[i]] = given[i];
                return recipe.Create(values);
            }, eachYear));
    }
}
