using Surety.FaultTrees;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class EventTreeMethod() : Method("event_tree", "Event tree",
    "Each path's failures and successes are joined in one decision diagram, so events that several systems share are treated exactly. "
        + "Probabilities are given the initiating event; point values take each variable at its mean.")
{
    private static readonly Key<string> s_initiator = new Shape<string>(Initiator, () => Shapes.Typed("string"))
        .Required("initiator", "the initiating event whose tree to analyse");

    private static readonly Key<string?> s_frequency = new Shape<string>((node, scope) => scope.Fixed(node) is { } value && !(value >= 0)
        ? throw node.Fault("a frequency must be zero or more") : scope.Formula(node).Text, Shapes.Number.Schema)
        .Optional("frequency", "how often the initiating event occurs; by default as its tree says");

    public override IReadOnlyList<Key> Keys => [s_initiator, s_frequency, TreeKeys.Importance, TreeKeys.MissionTime, TreeKeys.Samples, TreeKeys.Memory];

    public override string Question(Fields keys) => keys.Get(s_initiator);

    public override void Check(Fields keys) => TreeKeys.Check(keys, Paths(keys).Select(path => path.When));

    public override Outcome Run(Fields keys, RunContext run)
    {
        Initiator initiator = keys.Scope.Plant.Initiators[keys.Get(s_initiator)];
        List<EventPath> paths = Paths(keys);
        string? frequency = keys.Get(s_frequency) ?? initiator.Frequency;
        EventTreeResult result = EventTree.Run(paths, keys.Scope.Model, new()
        {
            Frequency = frequency,
            Importance = keys.Get(TreeKeys.Importance),
            MissionTime = keys.Get(TreeKeys.MissionTime),
            Uncertainty = TreeKeys.Sampling(keys, run),
            Memory = (int)keys.Get(TreeKeys.Memory),
        }, run.Progress, run.CancellationToken);

        bool grouped = paths.Exists(path => path.EndState is not null);
        string measure = result.Frequency is null ? "probability" : "frequency";
        var endOf = paths.GroupBy(path => path.Sequence)
            .ToDictionary(group => group.Key, group => string.Join(", ", group.Select(path => path.EndState).OfType<string>().Distinct()));
        Cell[] Figures(PathTotal total) =>
            [total.Probability is null ? FaultTreeMethod.Between(total.Bounds) : Cell.Probability(total.Probability), total.Frequency];
        List<Table> tables = [new Table("sequences", "Sequences", ["Sequence", "End state", "Probability", "Frequency"],
            [.. result.Sequences.Select(total => (Cell[])[total.Name, endOf[total.Name], .. Figures(total)])]).WithoutBlankColumns()];
        if (grouped)
            tables.Insert(0, new Table("end-states", "End states", ["End state", "Probability", "Frequency"],
                [.. result.EndStates.Select(total => (Cell[])[total.Name, .. Figures(total)])]).WithoutBlankColumns());
        if (result.EndStates.Any(total => total.Uncertainty is not null))
            tables.Add(TreeKeys.Spreads(measure,
                result.EndStates.Where(total => total.Uncertainty is not null).Select(total => (total.Name, total.Uncertainty!))));
        if (result.EndStates.Any(total => total.Importance.Count > 0))
        {
            tables.Add(new("importance", "The ten most important events of each end state", ["End state", .. TreeKeys.ImportanceColumns],
                [.. result.EndStates.SelectMany(total => TreeKeys.Ranked(total.Importance).Take(10).Select(own => (Cell[])[total.Name, .. TreeKeys.Row(own)]))])
            { IsDetail = true });
        }

        Figures figures = result.Frequency is null ? [] : new() { ["frequency"] = result.Frequency };
        (figures["sequences"], figures["end_states"]) = (Describe(result.Sequences), Describe(result.EndStates));
        PathTotal[] largest = [.. result.EndStates.OrderByDescending(total => total.Bounds.Upper)];
        string Amount(PathTotal total) => total.Probability is null ? $"a probability {FaultTreeMethod.Between(total.Bounds)}"
            : $"{measure} {Cell.Probability(total.Frequency ?? total.Probability).Text}";
        return new($"{Prose.Excerpt(keys.Get(s_initiator), 40)} leads to "
            + $"{Prose.List(largest.Select(total => $"{Prose.Excerpt(total.Name, 40)} with {Amount(total)}"), most: 4)}.", figures)
        {
            How = $"{Prose.Count(paths.Count, "path")} to {Prose.Count(result.Sequences.Count, "sequence")}.{TreeKeys.Replaced(keys.Scope)}",
            Warnings =
            [
                .. keys.Scope.Plant.Warnings,
                .. LogicInFormulas.Warnings(paths.Select(path => (path.When, frequency is null ? path.Factors : path.Factors.Append(frequency))), keys.Scope),
                .. result.Warnings,
                .. initiator.IsWritten ? Overlaps(paths, keys, run) : [],
            ],
            Summary = [.. result.EndStates.Take(6).Select(total => (total.Name, Cell.Probability(total.Frequency ?? total.Probability)))],
            Tables = tables,
            Plots = () => Plots(result, largest, grouped, measure),
        };
    }

    private static string Initiator(YamlNode node, Scope scope)
    {
        string name = node.As<YamlScalar>("the name of an initiating event").Text;
        if (!scope.Plant.Initiators.TryGetValue(name, out Initiator? tree))
            throw scope.Source.NamesAreIncomplete ? new FaultException()
                : node.Fault($"there is no event tree for '{Prose.Excerpt(name)}'; {Prose.Suggest(name, scope.Plant.Initiators.Keys)}");
        if (!tree.Sequences.All(sequence => scope.IsUsable(sequence) && scope.Plant.Paths.ContainsKey(sequence))) throw new FaultException();
        foreach (string used in tree.Sequences.Append(tree.Frequency).OfType<string>()) scope.RefuseUnsetYear(node, Formulas.Formula.Parse(used));
        return name;
    }

    private static List<EventPath> Paths(Fields keys) =>
        [.. keys.Scope.Plant.Initiators[keys.Get(s_initiator)].Sequences.SelectMany(sequence => keys.Scope.Plant.Paths[sequence])];

    // Sequences that overlap can still add up to 1, when a slip repeats one of two like sequences.
    private static IEnumerable<string> Overlaps(List<EventPath> paths, Fields keys, RunContext run)
    {
        Logic[] plain = [.. paths.Where(path => path.Factors.Count == 0).Select(path => path.When)];
        if (plain.Length < 2) return [];
        var twice = new Compilation(Logic.AtLeast(2, plain), new Budget((int)Math.Min(100, keys.Get(TreeKeys.Memory)), run.CancellationToken));
        if (!twice.IsExact || twice.Diagram.Root == 0) return [];
        return ["Two of the sequences can occur together, so totals count some outcomes twice; write each success as 'not' of its failure."];
    }

    private static Figures Describe(IEnumerable<PathTotal> totals) => Figures.Of(totals, total => total.Name, total =>
    {
        Figures figures = new() { ["probability"] = total.Probability };
        if (total.Probability is null) figures["bounds"] = total.Bounds;
        if (total.Frequency is not null) figures["frequency"] = total.Frequency;
        if (total.Uncertainty is not null) figures["uncertainty"] = TreeKeys.Describe(total.Uncertainty);
        if (total.Importance.Count > 0) figures["importance"] = TreeKeys.Describe(TreeKeys.Ranked(total.Importance));
        return figures;
    });

    private static IEnumerable<Plot> Plots(EventTreeResult result, PathTotal[] largest, bool grouped, string measure)
    {
        string axis = char.ToUpperInvariant(measure[0]) + measure[1..];
        BarChart Bars(string name, string title, IEnumerable<PathTotal> totals) => new(name, title, new(axis, Scale.LogIfWide),
            [.. totals.Select(total => total.Name)], [new(null, [.. totals.Select(total => total.Frequency ?? total.Probability ?? double.NaN)])]);
        yield return Bars("sequences", "The most likely sequences", result.Sequences.OrderByDescending(total => total.Bounds.Upper));
        if (grouped) yield return Bars("end-states", "End states", largest);

        // The most likely end state is nearly always the harmless one, so the next ones are shown.
        foreach (var (index, end) in largest.Skip(largest.Length > 1 ? 1 : 0).Where(total => total.Probability > 0).Take(2).Index())
        {
            string name = Prose.Excerpt(end.Name, 40);
            if (end.Importance.Count > 1)
                yield return TreeKeys.Bars($"importance-{index + 1}", $"The share of {name} that goes with each event", TreeKeys.Ranked(end.Importance));
            foreach (Plot plot in end.Uncertainty is { } spread ? SamplingPlots.Of(spread, $"the {measure} of {name}", axis).Take(1) : [])
                yield return plot with { Name = $"histogram-{index + 1}" };
        }
    }
}
