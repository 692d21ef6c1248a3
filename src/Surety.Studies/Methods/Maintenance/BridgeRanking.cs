using Surety.Maintenance;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>The named bridges of every group, in the order in which they reach the first threshold.</summary>
internal static class BridgeRanking
{
    private const int StaleYears = 6, MostShown = 20;

    public static Outcome AddTo(Outcome outcome, GroupCurve[] curves, int most)
    {
        List<(string Group, BridgeOutlook Bridge)> all = [.. curves.SelectMany(curve => (curve.Result?.Ranking ?? []).Select(bridge => (curve.Name, bridge)))];
        if (all.Count == 0) return outcome;
        double threshold = curves.First(curve => curve.Result is not null).Result!.Options.Thresholds[0];
        var listed = (curves.Length == 1 ? all : Deterioration.InOrder(all, entry => entry.Bridge)).Take(most).ToList();
        int below = all.Count(entry => entry.Bridge.Latest.Score < threshold);
        string title = $"Bridges by when they fall below {Score(threshold)}"
            + (listed.Count < all.Count ? $": the first {Prose.Count(listed.Count)} of {Prose.Count(all.Count)} ('listed' sets how many)" : "");
        var table = new Table("ranking", title, ["Bridge", "Group", "Inspected", "Age", "Score", "Years left", "Due in"],
            [.. listed.Select(entry => Row(entry.Group, entry.Bridge))]);
        return outcome with
        {
            Answer = $"{outcome.Answer} Of {Prose.Count(all.Count, "bridge")}, {(below == 0 ? "none" : Prose.Count(below))} "
                + $"{(below > 1 ? "were" : "was")} below {Score(threshold)} when last inspected.",
            Figures = outcome.Figures.With(new() { ["bridges"] = all.Count, ["ranking"] = listed.Select(entry => FiguresOf(entry.Group, entry.Bridge)) }),
            Warnings = [.. outcome.Warnings, .. Stale([.. all.Select(entry => entry.Bridge.Latest.Year).OfType<double>()])],
            Tables = listed.Count == 0 ? outcome.Tables : [.. outcome.Tables, .. Shown(table.WithoutBlankColumns(), threshold)],
        };
    }

    // A long list would push the plots out of sight, so only its head stands above them.
    private static Table[] Shown(Table whole, double threshold) => whole.Rows.Count <= MostShown ? [whole] :
    [
        new("due-first", $"The first {MostShown} bridges to fall below {Score(threshold)}", whole.Columns, [.. whole.Rows.Take(MostShown)]),
        whole with { IsDetail = true },
    ];

    private static IEnumerable<string> Stale(double[] inspected)
    {
        double newest = inspected.DefaultIfEmpty().Max();
        int stale = inspected.Count(year => year < newest - StaleYears);
        if (stale == 0) yield break;
        yield return $"The ranking holds {Prose.Count(stale, "bridge")} last inspected more than {StaleYears} years before the newest inspection. "
            + "Check whether they have been repaired, renamed or removed since.";
    }

    private static Cell[] Row(string group, BridgeOutlook bridge)
    {
        static Cell Year(double? time) => Cell.Fixed(time is { } known ? Math.Floor(known) : null, 0);
        Inspection latest = bridge.Latest;
        return [latest.Id!, group, Year(latest.Year), Cell.Fixed(latest.Age, 1), Cell.Of(latest.Score, 6), Cell.Fixed(bridge.YearsLeft, 1), Year(bridge.DueYear)];
    }

    private static Figures FiguresOf(string group, BridgeOutlook bridge)
    {
        var figures = new Figures
        {
            ["id"] = bridge.Latest.Id,
            ["inspected"] = bridge.Latest.Year,
            ["age"] = bridge.Latest.Age,
            ["score"] = bridge.Latest.Score,
            ["years_left"] = bridge.YearsLeft,
            ["due"] = bridge.DueYear,
        };
        if (group is not "") figures["group"] = group;
        return figures;
    }
}
