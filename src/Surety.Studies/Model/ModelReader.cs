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
        new EventSection(),
        new GateSection(),
        new CommonCauseSection(),
        new EventTreeSection(),
        new EventDataSection(),
        new OpenPsaSection(),
        new SimulatorSection(),
    ];

    // It draws its names from the analyses, and so is no key of its own.
    private static readonly PartRateSection s_partRates = new();

    public static T Section<T>() where T : NameSection => Sections.OfType<T>().First();

    public static void Read(Scope scope)
    {
        foreach (NameSection section in Sections.Append(s_partRates))
            if (scope.Source.Root[section.Key] is { IsNull: false } node) scope.Source.NamesAreIncomplete |= !scope.Faults.Try(() => Declare(section, node, scope));
        if (!scope.Names.ContainsKey(Lifetime.Year))
        {
            scope.Builder.Constant(Lifetime.Year, 1);
            scope.Accept(Lifetime.Year, []);
        }
        Plant.Prepare(scope);

        var uses = scope.Names.Values.ToDictionary(declared => declared.Name, declared => declared.Section.Uses(declared, scope).ToList());
        List<string> order = Dependencies.Order(scope.Names.Keys, name => uses[name].Where(uses.ContainsKey), cycle => scope.Faults.Add(scope.Names[cycle[0]].Entry.Key.At, Describe(cycle, scope)));
        foreach (string name in order)
            if (scope.Faults.Try(() => scope.Names[name].Section.Define(scope.Names[name], scope))) scope.Accept(name, uses[name]);
        Plant.Check(scope, order, uses);
        scope.Finish(CorrelationReader.Complete(scope));
    }

    /// <summary>The model's inputs as a report shows them.</summary>
    public static IEnumerable<InputTable> Describe(Scope scope) => Sections.SelectMany(section => section.Describe(scope))
        .Where(input => input.Table.Rows.Count > 0).Select(input => input with { Table = input.Table.WithoutBlankColumns() });

    private static string Describe(List<string> cycle, Scope scope) => scope.Names[cycle[0]].Section is not GateSection ? Dependencies.Describe(cycle)
        : $"circular logic: {string.Join(" → ", cycle.Take(200).Select(name => scope.Names[name].Shown))}{(cycle.Count > 200 ? " → …" : "")}; break the loop by giving one gate a version without the others";

    private static void Declare(NameSection section, YamlNode node, Scope scope)
    {
        foreach (Declared declared in section.Declarations(node, scope))
        {
            var (name, _, entry) = declared;
            if (!Lexer.IsName(name))
            {
                scope.Faults.Add(entry.Key.At, RandomModelBuilder.BadName(name) + YamlSlips.PunctuationHint(name));
            }
            else if (!scope.Names.TryAdd(name, declared))
            {
                Position[] both = [.. new[] { entry.Key.At, scope.Names[name].Entry.Key.At }.OrderBy(at => at.Line)];
                scope.Faults.Add(both[1], $"'{name}' is already defined on line {both[0].Line}{(both[0].File == both[1].File ? "" : $" of {both[0].File}")}; rename one");
            }
        }
    }
}
