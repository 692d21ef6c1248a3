using Surety.Formulas;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Reads a study's constants, variables, formulas and correlations, each name after those that it uses.</summary>
internal static class ModelReader
{
    public static readonly Key<string?> Unit = Shapes.Text.Optional("unit", "the unit, shown in tables and on axes; nothing is converted");
    public static readonly Key<string?> Description = Shapes.Text.Optional("description", "what it is, in a few words");

    private static readonly Key<YamlNode> s_value = new Shape<YamlNode>((node, _) => node, Shapes.Number.Schema).Required("value", "a number, or a formula of constants");
    private static readonly Key<YamlNode> s_formula = new Shape<YamlNode>((node, _) => node, Shapes.Number.Schema).Required("formula", "the formula or condition");

    public static Figures ConstantSchema => Shapes.AnyOf(Shapes.Number.Schema(), Fields.Schema([s_value, Unit, Description]));

    public static Figures FormulaSchema => Shapes.AnyOf(Shapes.Number.Schema(), Fields.Schema([s_formula, Unit, Description]));

    public static void Read(Scope scope)
    {
        Declare(scope, "constants", NameKind.Constant);
        Declare(scope, "variables", NameKind.Variable);
        Declare(scope, "formulas", NameKind.Formula);
        if (!scope.Names.ContainsKey(Lifetime.Year))
        {
            scope.Builder.Constant(Lifetime.Year, 1);
            scope.Accept(Lifetime.Year, []);
        }

        var uses = scope.Names.Values.ToDictionary(declared => declared.Name, declared => Uses(declared, scope));
        foreach (string name in Dependencies.Order(scope.Names.Keys, name => uses[name].Where(uses.ContainsKey), cycle => scope.Faults.Add(scope.Names[cycle[0]].Entry.Key.At, Dependencies.Describe(cycle))))
            if (scope.Faults.Try(() => Define(scope.Names[name], scope))) scope.Accept(name, uses[name]);
        scope.Finish(CorrelationReader.Complete(scope));
    }

    /// <summary>The text of a constant or formula, whether or not it comes with a unit.</summary>
    public static YamlNode Body(Declared declared) => (declared.Entry.Value as YamlMap)?[BodyKey(declared).Name] ?? declared.Entry.Value;

    private static Key<YamlNode> BodyKey(Declared declared) => declared.Kind == NameKind.Constant ? s_value : s_formula;

    private static void Declare(Scope scope, string section, NameKind kind)
    {
        if (scope.Source.Root[section] is not { IsNull: false } node) return;
        scope.Source.NamesAreIncomplete |= !scope.Faults.Try(() =>
        {
            var entries = node.As<YamlMap>($"the {section}, each as 'name: …'").Entries;
            if (kind == NameKind.Variable && entries.Count > RandomModelBuilder.MaxVariables)
                throw entries[RandomModelBuilder.MaxVariables].Key.Fault($"a study may have at most {Prose.Count(RandomModelBuilder.MaxVariables)} variables, and this has {Prose.Count(entries.Count)}; fix or merge the least important");
            foreach (YamlEntry entry in entries)
            {
                string name = entry.Key.Text;
                if (!Lexer.IsName(name))
                    scope.Faults.Add(entry.Key.At, RandomModelBuilder.BadName(name) + YamlSlips.PunctuationHint(name));
                else if (!scope.Names.TryAdd(name, new(name, kind, entry)))
                    scope.Faults.Add(entry.Key.At, $"'{name}' is already defined on line {scope.Names[name].Entry.Key.At.Line}; rename one");
            }
        });
    }

    // A formula that does not parse uses nothing here; its fault is reported when its turn comes.
    private static List<string> Uses(Declared declared, Scope scope)
    {
        var names = new List<string>();
        foreach (YamlScalar scalar in declared.Kind == NameKind.Variable ? VariableReader.Formulas(declared.Entry.Value) : Body(declared) is YamlScalar body ? [body] : [])
        {
            try
            {
                names.AddRange(scope.Uses(scope.Source.Parse(scalar)));
            }
            catch (FormulaException)
            {
                continue;
            }
        }
        return names;
    }

    private static void Define(Declared declared, Scope scope)
    {
        if (declared.Kind == NameKind.Variable)
        {
            VariableReader.Define(declared, scope);
            return;
        }
        if (declared.Entry.Value is YamlMap) Fields.Read(declared.Entry.Value.As<YamlMap>("keys"), [BodyKey(declared), Unit, Description], scope);
        if (declared.Kind == NameKind.Constant)
        {
            double written = scope.Number(Body(declared));
            scope.Builder.Constant(declared.Name, scope.Overrides.GetValueOrDefault(declared.Name, written));
            return;
        }
        Formula formula = scope.Formula(Body(declared));
        scope.Check(Body(declared), formula);
        scope.Builder.Define(declared.Name, new Definition.Named(formula));
    }
}
