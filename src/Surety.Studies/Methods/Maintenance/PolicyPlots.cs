using Surety.Maintenance;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>The plots of the life-cycle search.</summary>
internal static class PolicyPlots
{
    private const int MostRepairsDrawn = 5;

    public static IEnumerable<Plot> Of(PolicySearchResult result, PolicyOptions options)
    {
        PolicyOutcome first = result.Policies[0];
        yield return CostByThreshold(result);

        // The best policy, the same with the lowest and the highest threshold, and the two ways of doing without inspections.
        PolicyOutcome[] siblings = [.. result.Policies.Where(other => other.Policy with { Threshold = first.Policy.Threshold } == first.Policy)
            .OrderBy(other => other.Policy.Threshold)];
        PolicyOutcome[] drawn = [.. new[] { first, result.OnFailure, result.FixedSchedule, siblings[0], siblings[^1] }.Distinct()];
        string Label(PolicyOutcome outcome) => outcome.Policy switch
        {
            { Threshold: { } threshold } => $"below {Score(threshold)}{(outcome != first ? "" : first.MeetsFloor ? " (best)" : " (nearest)")}",
            { Repair: null } => "on failure",
            _ => "fixed schedule",
        };

        var years = new Axis("Year") { Min = 0, Max = options.Horizon };
        yield return new Chart("cumulative-cost", "Cumulative present cost by policy", years, new("Present cost") { Min = 0 },
            [.. drawn.Select(outcome => Series.Of(Label(outcome), Mark.Line, outcome.CumulativeCost.Index(), at => at.Index, at => at.Item))]);
        yield return new Chart("condition", "Condition in one typical life", years, new("Score"),
        [
            .. drawn.Take(3).Select(outcome => Series.Of(Label(outcome), Mark.Line, outcome.Condition, point => point.Year, point => point.Score)),
            CurvePlots.Level("failure", options.FailureScore),
        ]);
    }

    // The policies come best first, so the first of each repair and threshold has the best interval.
    private static Chart CostByThreshold(PolicySearchResult result)
    {
        var repairs = result.Policies.DistinctBy(outcome => (outcome.Policy.Repair, outcome.Policy.Threshold))
            .GroupBy(outcome => outcome.Policy.Repair!).Take(MostRepairsDrawn).ToList();
        static Series Points(string label, Mark mark, IEnumerable<PolicyOutcome> outcomes) =>
            Series.Of(label, mark, outcomes.OrderBy(outcome => outcome.Policy.Threshold), outcome => outcome.Policy.Threshold!.Value, outcome => outcome.Cost.Value);

        List<Series> series = [.. repairs.Select(repair => Points(repair.Key.Name, Mark.LineWithPoints, repair))];
        if (repairs.SelectMany(repair => repair).Where(outcome => !outcome.MeetsFloor).ToList() is { Count: > 0 } missed)
            series.Add(Points("misses the floor", Mark.Highlight, missed) with { Colour = 6 });
        return new("policy-cost", "Present cost against threshold, each at its best inspection interval",
            new("Threshold"), new("Present cost", Scale.LogIfWide), series);
    }
}
