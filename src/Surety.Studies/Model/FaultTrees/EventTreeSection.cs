using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Logic that a path collects, with the house events as they are set at that point, by their names in formulas.</summary>
internal sealed record Collected(YamlScalar Logic, ImmutableDictionary<string, YamlNode> HouseEvents);

/// <summary>A path as it is written, before its names are resolved.</summary>
internal sealed record PathPlan(string Sequence, string? EndState, IReadOnlyList<Collected> Conditions, IReadOnlyList<YamlScalar> Factors);

/// <summary>The paths that end in one sequence.</summary>
internal sealed class SequenceNode(Position at, IReadOnlyList<PathPlan> paths) : YamlNode(at)
{
    public IReadOnlyList<PathPlan> Paths => paths;
}

/// <summary>Event trees. Each sequence and end state gets a name in formulas, such as fire.S1, for its probability given the initiating event.</summary>
internal sealed class EventTreeSection() : NameSection("event_trees", "sequence", "event trees, each under the name of its initiating event")
{
    private static readonly Shape<YamlScalar> s_text = new((node, _) => node.As<YamlScalar>("a formula"), () => Shapes.Typed("string", "number", "boolean"));
    private static readonly Key<YamlScalar?> s_when = s_text.Optional("when", "what fails and what works, such as power and not cooling");
    private static readonly Key<YamlScalar?> s_factor = s_text.Optional("factor", "a number or formula that multiplies its probability");
    private static readonly Key<string?> s_endState = Shapes.Text.Optional("end_state", "the outcome that it is totalled under");

    private static readonly Key<IReadOnlyList<(string Name, YamlScalar Value)>> s_set = Shapes.Named(s_text)
        .Default("set", "house events that are true or false in this sequence", []);

    private static readonly Shape<PathPlan> s_path = Shapes.Either(node => node is YamlMap,
        Shapes.Record([s_when, s_factor, s_endState, s_set], keys => !keys.Has(s_when) && !keys.Has(s_factor)
            ? throw keys.Map.Fault("give 'when', 'factor' or both")
            : keys.Has(s_set) && !keys.Has(s_when)
            ? throw keys.Fault(s_set, "'set' acts on the logic of 'when', which this sequence lacks; write its gates there")
            : new PathPlan("", keys.Get(s_endState),
            keys.Get(s_when) is { } logic
                ? [new(logic, keys.Get(s_set).ToImmutableDictionary(house => OpenPsaNames.Spell(house.Name), YamlNode (house) => house.Value))] : [],
            keys.Get(s_factor) is { } factor ? [factor] : [])),
        s_text.Select(logic => new PathPlan("", null, [new(logic, [])], [])));

    private static readonly Key<YamlScalar?> s_frequency = s_text.Optional("frequency",
        "how often the initiating event occurs: a number, a variable or a formula");
    private static readonly Key<IReadOnlyList<(string Name, PathPlan Value)>> s_sequences = Shapes.Named(s_path)
        .Required("sequences", "each sequence under its name, with its logic");
    private static readonly Key[] s_keys = [s_frequency, s_sequences, DescriptionKey];

    public override Figures Schema() => MapOf(Fields.Schema(s_keys));

    public override IEnumerable<Declared> Declarations(YamlNode node, Scope scope) => scope.Faults.ReadAll(Entries(node, scope), entry =>
    {
        Fields keys = Fields.Read(entry.Value.As<YamlMap>("{frequency: …, sequences: {…}}"), s_keys, scope);
        PathPlan[] paths = [.. keys.Get(s_sequences).Select(sequence => sequence.Value with { Sequence = sequence.Name })];
        return Declare(entry.Key, keys.Get(s_frequency), paths, OpenPsaNames.Spell, isWritten: true, scope.Plant);
    }).SelectMany(names => names);

    /// <summary>Notes an event tree, and gives the names that it defines: its sequences, its end states and its frequency.</summary>
    public static List<Declared> Declare(YamlScalar initiator, YamlScalar? frequency,
        IReadOnlyList<PathPlan> paths, Func<string, string> spell, bool isWritten, Plant plant)
    {
        Declared Name(string part, NameSection section, YamlNode value)
        {
            string shown = $"{initiator.Text}.{part}", name = spell(shown);
            if (!isWritten) plant.Aliases.TryAdd(shown, name);
            return new(name, section, new(new(value.At, name), value)) { Shown = shown };
        }
        Position Place(IEnumerable<PathPlan> some) => isWritten && some.First() is var path
            ? (path.Conditions.Count > 0 ? path.Conditions[0].Logic : path.Factors[0]).At : initiator.At;

        EventTreeSection trees = ModelReader.Section<EventTreeSection>();
        List<Declared> names = [.. paths.GroupBy(path => path.Sequence).Select(group => Name(group.Key, trees, new SequenceNode(Place(group), [.. group])))];
        string[] sequences = [.. names.Select(declared => declared.Name)];
        foreach (var end in paths.Where(path => path.EndState is not null)
            .GroupBy(path => path.EndState!).Where(end => end.Any(path => path.Sequence != end.Key)))
            names.Add(Name(end.Key, trees, new SequenceNode(Place(end), [.. end])));
        if (frequency is not null) names.Add(Name("frequency", ModelReader.Section<FormulaSection>(), frequency));
        return plant.Initiators.TryAdd(initiator.Text, new(sequences, frequency is null ? null : names[^1].Name, isWritten)) ? names
            : throw initiator.Fault($"the initiating event '{Prose.Excerpt(initiator.Text)}' is defined twice; rename one");
    }

    public override IEnumerable<string> Uses(Declared declared, Scope scope)
    {
        IReadOnlyList<PathPlan> paths = ((SequenceNode)declared.Entry.Value).Paths;
        Collected[] conditions = [.. paths.SelectMany(path => path.Conditions).Distinct()];
        return scope.Plant.WithGroups(NamesIn([.. conditions.Select(condition => condition.Logic), .. paths.SelectMany(path => path.Factors)], scope))
            .Concat(conditions.SelectMany(condition => condition.HouseEvents.Keys));
    }

    public override void Define(Declared declared, Scope scope)
    {
        var read = new Dictionary<Collected, Logic>();
        List<EventPath> paths = scope.Plant.Paths[declared.Name] = scope.Faults.ReadAll(((SequenceNode)declared.Entry.Value).Paths, path =>
            new EventPath(path.Sequence,
                Logic.And(path.Conditions.Select(condition => read.GetValueOrDefault(condition) ?? (read[condition] = Read(condition, scope)))))
            {
                EndState = path.EndState,
                Factors = [.. path.Factors.Select(factor => scope.Fixed(factor) is { } value && !(value >= 0)
                    ? throw factor.Fault($"this factor is {Prose.Number(value, 6)}, and must be zero or more") : scope.Formula(factor).Text)],
            });
        foreach (var (plan, path) in ((SequenceNode)declared.Entry.Value).Paths.Zip(paths)) RefuseLostSettings(plan, path, scope);

        // A lone path is a gate, so that other methods can reach its diagram.
        if (paths is [{ Factors: [] } only])
        {
            scope.Builder.Gate(declared.Name, scope.Plant.Logic[declared.Name] = only.When.Named(declared.Shown));
            return;
        }
        var terms = new List<string>();
        foreach (EventPath path in paths)
        {
            string gate = $"{declared.Name}.path{terms.Count + 1}'";
            scope.Builder.Define(gate, path.When.Inputs.Length == 0 ? new Definition.Constant(1) : new GateFunction(path.When).Definition);
            terms.Add(gate + string.Concat(path.Factors.Select(factor => $" * ({factor})")));
        }
        scope.Builder.Formula(declared.Name, string.Join(" + ", terms));
    }

    public override IEnumerable<InputTable> Describe(Scope scope) =>
        [new(new Table(Key, "Paths of the event trees", ["Sequence", "When", "Factor", "End state"],
    [
        .. scope.Plant.Initiators.Values.SelectMany(tree => tree.Sequences).Select(name => scope.Names[name])
            .SelectMany(declared => ((SequenceNode)declared.Entry.Value).Paths.Select(path => (Cell[])
        [
            declared.Shown, Prose.Excerpt(string.Join(" and ", path.Conditions.Select(condition => condition.Logic.Text)), 300),
            Prose.Excerpt(string.Join(" × ", path.Factors.Select(factor => factor.Text)), 200), path.EndState ?? "",
        ])).Take(EventSection.MostRows),
    ]))];

    // An Open-PSA expression cannot name a house event, but a study's formula can.
    private static void RefuseLostSettings(PathPlan plan, EventPath path, Scope scope)
    {
        if (scope.Plant.IsModelAlone || plan.Conditions.All(condition => condition.HouseEvents.IsEmpty)) return;
        HashSet<string> inFormulas = LogicInFormulas.HouseEvents(path, scope);
        foreach (var (house, value) in plan.Conditions.SelectMany(condition => condition.HouseEvents).DistinctBy(setting => setting.Key))
        {
            if (!inFormulas.Contains(scope.Names[house].Shown)) continue;
            throw value.Fault($"setting '{Prose.Excerpt(house)}' changes only the logic of this sequence, "
                + "but its factor or an event's probability depends on it too; use the house event in gates, and those gates in 'when'");
        }
    }

    private static Logic Read(Collected condition, Scope scope) => Plant.Read(condition.Logic, scope).WithHouseEvents(condition.HouseEvents.ToDictionary(
        house => scope.Plant.Logic.GetValueOrDefault(house.Key) is { Connective: Connective.Constant, Name: { } shown } ? shown
            : throw (scope.Names.ContainsKey(house.Key) && !scope.IsUsable(house.Key) ? new FaultException()
                : house.Value.Fault($"'{Prose.Excerpt(house.Key)}' is not a house event; define it under 'events' as true or false")),
        house => Shapes.Flag.Read(house.Value, scope)));
}
