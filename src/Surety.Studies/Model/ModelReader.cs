using Surety.Formulas;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Reads the sections of a study that make its model, each name after those that it uses.</summary>
internal static class ModelReader
{
    public static readonly NameSection[] Sections =
    [
        new VariableSection(),
        new ConstantSection(),
        new FormulaSection(),
        new SimulatorSection(),
    ];

    public static void Read(Scope scope)
    {
        foreach (NameSection section in Sections)
            if (scope.Source.Root[section.Key] is { IsNull: false } node) scope.Source.NamesAreIncomplete |= !scope.Faults.Try(() => Declare(section, node, scope));
        if (!scope.Names.ContainsKey(Lifetime.Year))
        {
            scope.Builder.Constant(Lifetime.Year, 1);
            scope.Accept(Lifetime.Year, []);
        }

        var uses = scope.Names.Values.ToDictionary(declared => declared.Name, declared => declared.Section.Uses(declared, scope).ToList());
        foreach (string name in Dependencies.Order(scope.Names.Keys, name => uses[name].Where(uses.ContainsKey), cycle => scope.Faults.Add(scope.Names[cycle[0]].Entry.Key.At, Dependencies.Describe(cycle))))
            if (scope.Faults.Try(() => scope.Names[name].Section.Define(scope.Names[name], scope))) scope.Accept(name, uses[name]);
        scope.Finish(CorrelationReader.Complete(scope));
    }

    /// <summary>The model's inputs as a report shows them.</summary>
    public static IEnumerable<InputTable> Describe(Scope scope) => Sections.SelectMany(section => section.Describe(scope))
        .Where(input => input.Table.Rows.Count > 0).Select(input => input with { Table = input.Table.WithoutBlankColumns() });

    private static void Declare(NameSection section, YamlNode node, Scope scope)
    {
        foreach (YamlEntry entry in section.Entries(node, scope))
        {
            string name = entry.Key.Text;
            if (!Lexer.IsName(name))
            {
                scope.Faults.Add(entry.Key.At, RandomModelBuilder.BadName(name) + YamlSlips.PunctuationHint(name));
            }
            else if (!scope.Names.TryAdd(name, new(name, section, entry)))
            {
                Position[] both = [.. new[] { entry.Key.At, scope.Names[name].Entry.Key.At }.OrderBy(at => at.Line)];
                scope.Faults.Add(both[1], $"'{name}' is already defined on line {both[0].Line}; rename one");
            }
        }
    }
}
