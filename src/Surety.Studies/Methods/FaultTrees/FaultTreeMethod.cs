using Surety.FaultTrees;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class FaultTreeMethod() : Method("fault_tree", "Fault tree",
    "The logic is turned into a binary decision diagram, which gives the exact probability however events are shared. "
        + "Basic events are taken as independent, outside common-cause groups; point values take each variable at its mean.")
{
    private static readonly Key<Logic> s_top = TreeKeys.Gate.Required("top", "the gate to analyse");
    private static readonly Key<bool> s_cutSets = Shapes.Flag.Default("cut_sets", "false to skip the minimal cut sets", true);
    private static readonly Key<long> s_listed = Shapes.Whole(1, 10_000).Default("listed", "how many of the most probable cut sets to list", 20);
    private static readonly Key<IReadOnlyList<double>?> s_times = Shapes.ListOf(Shapes.NotNegative)
        .Optional("times", "the times at which to give the probability; tenths of the mission by default");

    public override IReadOnlyList<Key> Keys =>
        [s_top, s_cutSets, s_listed, TreeKeys.Importance, TreeKeys.MissionTime, s_times, TreeKeys.Samples, TreeKeys.Memory];

    public override string Question(Fields keys) => keys.Get(s_top).ToString();

    public override void Check(Fields keys) => TreeKeys.Check(keys, [keys.Get(s_top)]);

    public override Outcome Run(Fields keys, RunContext run)
    {
        Logic top = keys.Get(s_top);
        FaultTreeResult result = FaultTree.Run(top, keys.Scope.Model, new()
        {
            CutSets = keys.Get(s_cutSets),
            Listed = (int)keys.Get(s_listed),
            Importance = keys.Get(TreeKeys.Importance),
            MissionTime = keys.Get(TreeKeys.MissionTime),
            Uncertainty = TreeKeys.Sampling(keys, run),
            Memory = (int)keys.Get(TreeKeys.Memory),
        }, run.Progress, run.CancellationToken);

        List<EventImportance> ranked = TreeKeys.Ranked(result.Importance);
        Figures figures = new() { ["probability"] = result.Probability, ["exact"] = result.Probability is not null };
        List<Table> tables = [];
        List<string> warnings = [.. keys.Scope.Plant.Warnings, .. LogicInFormulas.Warnings([(top, [])], keys.Scope), .. result.Warnings];
        if (result.Probability is null) figures["bounds"] = result.Bounds;
        if (result.MissionTime is { } mission) figures["mission_time"] = mission;
        else if (keys.Has(TreeKeys.MissionTime) || keys.Has(s_times))
            warnings.Add("No event of this tree depends on the time, so mission_time and times change nothing; "
                + "give an event a failure law such as {rate: 1e-5}.");
        if (result.Uncertainty is { } spread)
        {
            figures["uncertainty"] = TreeKeys.Describe(spread);
            tables.Add(TreeKeys.Spreads("probability", [(top.ToString(), spread)]));
        }
        if (result.CutSets is { } cutSets) Describe(cutSets, figures, tables);
        if (ranked.Count > 0)
        {
            figures["importance"] = TreeKeys.Describe(ranked);
            tables.Add(new("importance", "Importance of the events", TreeKeys.ImportanceColumns, ranked.ConvertAll(TreeKeys.Row)));
        }
        if (result.OverTime is { } at) Describe(at, keys.Get(s_times), result.MissionTime!.Value, figures, tables);

        return new(Answer(top, result, ranked), figures)
        {
            How = (result.Tree is { } tree ? $"Exact, from a decision diagram of {Prose.Count(tree.Diagram.Count - tree.Diagram.Events - 1, "node")}"
                : "Bounded by truncated decision diagrams")
                + $" over {Prose.Count(top.Events.Length, "basic event")}.{TreeKeys.Replaced(keys.Scope)}",
            Warnings = warnings,
            Summary = result.Probability is { } exact ? [("Probability", Cell.Probability(exact))]
                : [("At most", Cell.Of(result.Bounds.Upper)), ("At least", Cell.Of(result.Bounds.Lower))],
            Tables = tables,
            Plots = () => FaultTreePlots.Of(top, result, ranked, keys),
        };
    }

    /// <summary>Bounds as text, rounded outwards so that they stay true.</summary>
    public static string Between(Numerics.Interval bounds)
    {
        int digits = (int)Math.Clamp(2 - Math.Log10(1 - bounds.Lower / Math.Max(bounds.Upper, double.Epsilon)), 3, 10);
        double step = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(bounds.Upper, 1e-290))) + 1 - digits);
        return $"between {Prose.Number(Math.Floor(bounds.Lower / step) * step, digits)} and "
            + $"{Prose.Number(Math.Min(1, Math.Ceiling(bounds.Upper / step) * step), digits)}";
    }

    private static string Answer(Logic top, FaultTreeResult result, List<EventImportance> ranked)
    {
        string opening = $"The probability of {Prose.Excerpt(top.ToString(), 40)}{(result.MissionTime is { } time ? $" at time {Prose.Number(time, 6)}" : "")}";
        if (result.Probability is not { } probability) return $"{opening} is surely {Between(result.Bounds)}; the tree is too large for an exact value.";
        string answer = $"{opening} is {Cell.Probability(probability).Text}.";
        if (result.Uncertainty is { } spread)
        {
            answer += $" Allowing for uncertainty, its mean is {Prose.Number(spread.Mean)}, "
                + $"and 90 % of draws lie between {Prose.Number(spread.Percentile(5))} and {Prose.Number(spread.Percentile(95))}.";
        }
        if (ranked is [{ FussellVesely: >= 0.001 } first, ..])
            answer += $" Preventing {Prose.Excerpt(first.Event, 40)} would remove the most: {Prose.Percent(first.FussellVesely)} of it.";
        return answer;
    }

    private static Cell Count(double count) => count < 9e15 ? Cell.Count((long)count) : Cell.Of(count);

    private static void Describe(CutSetSummary cutSets, Figures figures, List<Table> tables)
    {
        var byOrder = new Figures();
        List<Cell[]> orders = [];
        foreach (var (order, count) in cutSets.ByOrder)
        {
            byOrder[Prose.Count(order)] = count;
            orders.Add([Cell.Count(order), Count(count)]);
        }
        figures["cut_sets"] = new Figures
        {
            ["count"] = cutSets.Count,
            ["by_order"] = byOrder,
            ["top"] = cutSets.Leading.Select(set => new Figures { ["events"] = set.Events, ["probability"] = set.Probability }).ToList(),
        };
        (figures["rare_event"], figures["mcub"]) = (cutSets.RareEvent, cutSets.Mcub);
        if (cutSets.Leading.Count == 0) return;
        string title = cutSets.Count == cutSets.Leading.Count ? "Minimal cut sets" : $"The most probable of {Count(cutSets.Count).Text} minimal cut sets";
        tables.Add(new("cut-sets", title, ["Events", "Probability", "Share of the sum"],
            [.. cutSets.Leading.Select(set => (Cell[])[FaultTreePlots.Text(set),
                Cell.Probability(set.Probability), Cell.Percent(set.Probability / cutSets.RareEvent)])]));
        tables.Add(new("orders", "Cut sets by their number of events", ["Order", "Cut sets"], orders) { IsDetail = true });
        tables.Add(new("approximations", "Approximations from all the cut sets",
            ["Rare event (their sum)", "Min-cut upper bound"], [[cutSets.RareEvent, cutSets.Mcub]])
        { IsDetail = true });
    }

    private static void Describe(Func<double, double> at, IReadOnlyList<double>? given, double mission, Figures figures, List<Table> tables)
    {
        (double Time, double Probability)[] curve = [.. (given ?? Enumerable.Range(0, 11).Select(tenth => mission * tenth / 10))
            .Select(time => (time, given is null ? FaultTreePlots.OrUndefined(at, time) : at(time)))];
        figures["over_time"] = curve.Select(point => new Figures { ["time"] = point.Time, ["probability"] = point.Probability }).ToList();
        tables.Add(new("over-time", "Probability over time", ["Time", "Probability"],
            [.. curve.Select(point => (Cell[])[Cell.Of(point.Time, 6), Cell.Probability(point.Probability)])])
        { IsDetail = given is null });
    }
}
