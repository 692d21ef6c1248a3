using Surety.FaultTrees;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The pictures of a fault tree.</summary>
internal static class FaultTreePlots
{
    private const int MostColumns = 11, MostLevels = 6;

    public static string Text(CutSet set) => set.Events.IsEmpty ? "(none needed)" : Prose.Excerpt(string.Join(" · ", set.Events), 300);

    /// <summary>A formula that holds at the mission time need not hold at every earlier one; the curve then has a gap.</summary>
    public static double OrUndefined(Func<double, double> at, double time)
    {
        try
        {
            return at(time);
        }
        catch (AnalysisException)
        {
            return double.NaN;
        }
    }

    public static IEnumerable<Plot> Of(Logic top, FaultTreeResult result, List<EventImportance> ranked, Fields keys)
    {
        string name = Prose.Excerpt(top.ToString(), 40);
        yield return Drawing(top, result, keys);
        if (result.CutSets is { Leading: [{ Probability: > 0 }, _, ..] leading })
        {
            yield return new BarChart("cut-sets", "The most probable cut sets", new("Probability", Scale.LogIfWide),
                [.. leading.Take(12).Select(Text)], [new(null, [.. leading.Take(12).Select(set => set.Probability)])]);
        }
        if (ranked.Count > 1 && result.Probability > 0) yield return TreeKeys.Bars("importance", $"The share of {name} that goes with each event", ranked);
        if (result is { OverTime: { } at, MissionTime: > 0 and var mission })
        {
            string? unit = keys.Scope.UnitOf(FailureLaw.Time);
            int steps = Math.Clamp(100_000_000 / (result.Tree!.Diagram.Count + 200 * top.Events.Length), 20, 730);
            yield return new Chart("over-time", $"Probability of {name} over time",
                new(unit is null ? "Time" : $"Time ({unit})"), new("Probability") { Min = 0 },
                [Series.Of(null, Mark.Line, Enumerable.Range(0, steps + 1).Select(step => mission * step / steps),
                    time => time, time => OrUndefined(at, time))]);
        }
        foreach (Plot plot in result.Uncertainty is { } spread ? SamplingPlots.Of(spread, $"the probability of {name}", "Probability").Take(1) : [])
            yield return plot;
    }

    // Gates are opened level by level while the picture stays legible. One that is drawn elsewhere, or does not fit, is folded.
    private static TreeDrawing Drawing(Logic top, FaultTreeResult result, Fields keys)
    {
        var point = new PointValues(keys.Scope.Model, keys.Get(TreeKeys.MissionTime));
        var descriptions = keys.Scope.Names.Values.Where(declared => declared.Section is EventSection or GateSection)
            .DistinctBy(declared => declared.Shown).ToDictionary(declared => declared.Shown, declared => declared.Description);
        TreeBox Box(Logic logic) => new(logic.Name, logic.Name is null ? null : descriptions.GetValueOrDefault(logic.Name), logic.Connective switch
        {
            Connective.Event => TreeSymbol.Event,
            Connective.Constant => TreeSymbol.House,
            _ => TreeSymbol.Folded,
        })
        {
            Note = logic.Connective == Connective.Event ? Prose.Number(point.Of(logic.ProbabilityName!))
                : logic.Connective == Connective.Constant ? (logic.Value ? "true" : "false")
                : logic == top && result.Probability is { } probability ? Cell.Probability(probability).Text : null,
        };

        TreeBox root = Box(top);
        var opened = new HashSet<Logic>();
        int columns = 1;
        bool folded = false;
        for (var pending = new Queue<(Logic Logic, TreeBox Box, int Level)>([(top, root, 1)]); pending.TryDequeue(out var next);)
        {
            var (logic, box, level) = next;
            int shown = logic == top ? Math.Min(logic.Inputs.Length, MostColumns) : logic.Inputs.Length, hidden = logic.Inputs.Length - shown;
            if (shown == 0) continue;
            if (level == MostLevels || columns + shown - 1 > MostColumns || !opened.Add(logic))
            {
                folded = true;
                continue;
            }
            columns += shown - 1;
            (box.Symbol, box.Sign) = logic.Connective switch
            {
                Connective.And => (TreeSymbol.And, "AND"),
                Connective.Not => (TreeSymbol.Not, "NOT"),
                _ => (TreeSymbol.Or, logic.Connective == Connective.AtLeast
                    ? $"{logic.Needed}/{logic.Inputs.Length}" : logic.Connective == Connective.Xor ? "XOR" : "OR"),
            };
            foreach (Logic input in logic.Inputs.Take(hidden > 0 ? shown - 1 : shown))
            {
                box.Inputs.Add(Box(input));
                pending.Enqueue((input, box.Inputs[^1], level + 1));
            }
            if (hidden > 0) box.Inputs.Add(new($"{Prose.Count(hidden + 1)} more", null, TreeSymbol.Folded));
            folded |= hidden > 0;
        }
        return new("tree", $"Fault tree of {Prose.Excerpt(top.ToString(), 40)}{(folded ? "; a triangle marks a part that is folded, or drawn elsewhere" : "")}",
            root)
        { IsWide = columns > 4, ShowsQuestion = result.MissionTime is null };
    }
}
