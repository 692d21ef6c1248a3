using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Reliability;

namespace Surety.Studies;

/// <summary>An event tree of a study.</summary>
/// <param name="Sequences">The names, in formulas, of its sequences.</param>
/// <param name="Frequency">The name of its initiating event's frequency, if it has one.</param>
/// <param name="IsWritten">Whether the user wrote each sequence's logic, so that two may overlap by a slip.</param>
internal sealed record Initiator(IReadOnlyList<string> Sequences, string? Frequency, bool IsWritten);

/// <summary>The events, gates and event trees of a study, by their names in formulas.</summary>
internal sealed class Plant
{
    private static readonly string[] s_truths = ["true", "false", "True", "False", "TRUE", "FALSE"];

    /// <summary>Whether the study has events, and so a mission time.</summary>
    public bool IsInUse { get; private set; }

    /// <summary>The logic of each event and gate. That of a member of a common-cause group is the group's expansion.</summary>
    public Dictionary<string, Logic> Logic { get; } = [];

    public Dictionary<string, string> GroupOf { get; } = [];

    /// <summary>The name in formulas of each event, gate and sequence of the Open-PSA files.</summary>
    public Dictionary<string, string> Aliases { get; } = [];

    /// <summary>By the initiating event's name as it is shown.</summary>
    public OrderedDictionary<string, Initiator> Initiators { get; } = [];

    /// <summary>The paths of each sequence.</summary>
    public Dictionary<string, List<EventPath>> Paths { get; } = [];

    public List<LawParameter> Parameters { get; } = [];

    /// <summary>The parameters that use variables; the first analysis checks their point values.</summary>
    public List<LawParameter> UncheckedParameters { get; } = [];

    /// <summary>Whether an Open-PSA model is run by itself, with no study.</summary>
    public bool IsModelAlone { get; set; }

    /// <summary>Warnings about the model, for every analysis of it.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The names of Open-PSA definitions that the study replaces.</summary>
    public List<string> Replaced { get; } = [];

    /// <summary>Defines the mission time, once every name is declared.</summary>
    public static void Prepare(Scope scope)
    {
        scope.Plant.IsInUse = scope.Names.Values.Any(declared => declared.Section is EventSection or EventTreeSection);
        if (!scope.Plant.IsInUse || scope.Names.ContainsKey(FailureLaw.Time)) return;
        scope.Builder.Constant(FailureLaw.Time, FailureLaw.DefaultTime);
        scope.Accept(FailureLaw.Time, []);
    }

    /// <summary>Checks what needs every name to be defined.</summary>
    public static void Check(Scope scope, List<string> order, Dictionary<string, List<string>> uses)
    {
        if (!scope.Plant.IsInUse) return;
        foreach (LawParameter parameter in scope.Plant.Parameters)
        {
            scope.Faults.Try(() =>
            {
                if (scope.Fixed(parameter.Value) is { } number) parameter.Check(number);
                else scope.Plant.UncheckedParameters.Add(parameter);
            });
        }

        // A constant or a distribution is fixed when it is read, and would not follow the time of an analysis.
        HashSet<string> timed = [FailureLaw.Time], used = [];
        foreach (Declared declared in order.Select(name => scope.Names[name]))
        {
            used.UnionWith(uses[declared.Name]);
            if (!uses[declared.Name].Exists(timed.Contains)) continue;
            if (declared.Section is not (ConstantSection or VariableSection)) timed.Add(declared.Name);
            else scope.Faults.Add(declared.Entry.Key.At,
                $"a {declared.Section.Noun} cannot depend on {FailureLaw.Time}, which each analysis may change; use the time in a formula or an event");
        }
        if (scope.Plant.Aliases.Count > 0) WarnOfIdleNames(scope, used);
    }

    // A name that is meant to replace one of the Open-PSA model, but is spelt otherwise, would change nothing.
    private static void WarnOfIdleNames(Scope scope, HashSet<string> used)
    {
        used.UnionWith([FailureLaw.Time, Lifetime.Year, .. scope.Source.NamesUnder([scope.Source.Root["analyses"]])]);
        used.UnionWith(scope.Plant.Initiators.Values.Select(initiator => initiator.Frequency).OfType<string>());
        Declared[] idle = [.. scope.Names.Values.Where(declared => declared.Entry.Key.At.File == scope.Source.Path && !used.Contains(declared.Name)
            && declared.Section is EventSection or GateSection or ConstantSection or VariableSection or FormulaSection
            && !scope.Plant.Aliases.ContainsKey(declared.Shown) && !scope.Plant.Replaced.Contains(declared.Name))];
        if (idle.Length == 0 || scope.Plant.IsModelAlone) return;
        scope.Plant.Warnings.Add($"No gate or analysis uses {Prose.List(idle.Select(declared => declared.Name), "or", 8)}. "
            + "To replace an event, gate or parameter of the Open-PSA model, spell its name as the model does.");
    }

    /// <summary>The names that some logic needs defined first: those in it, and their common-cause groups.</summary>
    public IEnumerable<string> WithGroups(List<string> names) => GroupOf.Count == 0
        ? names : names.Concat(names.Select(GroupOf.GetValueOrDefault).OfType<string>());

    /// <summary>Reads logic over the events and gates that are defined so far.</summary>
    public static Logic Read(YamlNode node, Scope scope)
    {
        // Just the truths that are written count as names, so that the others are not suggested for a misspelt event.
        string text = (node as YamlScalar)?.Text ?? "";
        Formula formula = scope.Formula(node, Array.FindAll(s_truths, truth => text.Contains(truth, StringComparison.Ordinal)));
        return Scope.Located(node, () => LogicParser.Read(formula, Resolve, Constant));

        Logic? Resolve(string written) => Compiler.Spelling(written, scope.Names.ContainsKey) is not { } name ? LogicParser.Truth(written)
            : scope.Plant.GroupOf.TryGetValue(name, out string? group) && !scope.IsUsable(group)
            ? throw new FaultException() : scope.Plant.Logic.GetValueOrDefault(name);

        double? Constant(string name) => scope.Names.GetValueOrDefault(name)?.Section is ConstantSection
            ? (scope.Builder.Definitions[name] as Definition.Constant)?.Value : null;
    }
}
