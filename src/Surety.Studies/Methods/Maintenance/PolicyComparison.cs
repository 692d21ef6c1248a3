using Surety.Maintenance;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>The life-cycle search in words, figures and tables.</summary>
internal static class PolicyComparison
{
    public static Outcome Describe(PolicySearchResult result, PolicyOptions options)
    {
        PolicyOutcome first = result.Policies[0];
        var figures = new Figures
        {
            ["policies"] = result.Policies.Select(FiguresOf),
            ["best_policy"] = first.MeetsFloor ? WithCurves(first) : null,
            ["nearest_policy"] = first.MeetsFloor ? null : WithCurves(first),
            ["fixed_schedule"] = WithCurves(result.FixedSchedule),
            ["on_failure"] = WithCurves(result.OnFailure),
            ["saving"] = FiguresOf(result.Saving),
            ["value_of_inspection"] = FiguresOf(result.ValueOfInspection),
        };
        PolicyOutcome[] leaders = [.. new[] { first, result.FixedSchedule, result.OnFailure }.Distinct()];
        return new(Answer(result, options), figures)
        {
            How = $"{Prose.Count(result.Policies.Length)} policies with inspections, the fixed schedules and repair on failure met the same "
                + $"{Prose.Count(options.Samples)} lives of {options.Horizon} years.",
            Warnings = result.Warnings,
            Summary =
            [
                ("Present cost", result.Best is null ? Cell.Of(null) : Money(first.Cost.Value)),
                ("Best policy", result.Best?.Policy.ToString() ?? "none meets the floor"),
            ],
            Tables =
            [
                Listing("alternatives", $"The {(first.MeetsFloor ? "best" : "nearest")} policy, and doing without inspections", leaders, options),
                Listing("policies", "Policies with inspections, best first", result.Policies, options) with { IsDetail = true },
            ],
            Plots = () => PolicyPlots.Of(result, options),
        };
    }

    private static string Answer(PolicySearchResult result, PolicyOptions options)
    {
        PolicyOutcome first = result.Policies[0];
        string cost = $"a present cost of {Money(first.Cost.Value).Text} over {options.Horizon} years";
        if (!first.MeetsFloor)
        {
            return $"No policy with inspections keeps the reliability at {Floor(options.MinReliability!.Value)} in every year. The nearest is to {first.Policy}: "
                + $"{Phrases.Probability(1 - first.WorstPf)} in its worst year, at {cost}.";
        }
        static string Difference(SimulatedAmount saving) => $"{Money(Math.Abs(saving.Value)).Text} {(saving.Value < 0 ? "more" : "less")}";
        return $"The cheapest policy with inspections{(options.MinReliability is { } floor ? $" that keeps {Floor(floor)} reliability" : "")} is to {first.Policy}, "
            + $"at {cost}. That is {Difference(result.Saving!.Value)} than repairing only on failure"
            + (result.ValueOfInspection is { } value ? $", and {Difference(value)} than the best plan without inspections." : ".");
    }

    private static Figures? FiguresOf(SimulatedAmount? amount) => amount is var (value, error) ? new() { ["value"] = value, ["standard_error"] = error } : null;

    private static Figures FiguresOf(PolicyOutcome outcome) => new()
    {
        ["threshold"] = outcome.Policy.Threshold,
        [outcome.Policy.Threshold is null ? "repair_interval" : "inspection_interval"] = outcome.Policy.Every,
        ["repair"] = outcome.Policy.Repair?.Name,
        ["cost"] = outcome.Cost.Value,
        ["standard_error"] = outcome.Cost.StandardError,
        ["repairs"] = outcome.Repairs,
        ["failures"] = outcome.Failures,
        ["worst_pf"] = outcome.WorstPf,
        ["worst_pf_interval"] = outcome.WorstPfInterval,
        ["lowest_beta"] = outcome.LowestBeta,
        ["meets_floor"] = outcome.MeetsFloor,
    };

    private static Figures WithCurves(PolicyOutcome outcome) => FiguresOf(outcome).With(new()
    {
        ["cumulative_cost"] = outcome.CumulativeCost,
        ["condition"] = outcome.Condition.Select(point => new Figures { ["year"] = point.Year, ["score"] = point.Score }),
    });

    private static Table Listing(string name, string title, IEnumerable<PolicyOutcome> outcomes, PolicyOptions options)
    {
        Cell[] Row(PolicyOutcome outcome) =>
        [
            outcome.Policy.Repair?.Name ?? "on failure",
            outcome.Policy.Threshold is { } threshold ? Cell.Of(threshold, 6) : outcome.Policy.Repair is null ? Cell.Blank : "always",
            outcome.Policy.Every is { } years ? Cell.Count(years) : Cell.Blank,
            Money(outcome.Cost.Value),
            outcome.Cost.StandardError < 100 ? Cell.Of(outcome.Cost.StandardError, 2) : Cell.Count((long)outcome.Cost.StandardError),
            Cell.Fixed(outcome.Repairs, 1),
            Cell.Of(outcome.Failures, 3),
            outcome.WorstPf == 0 ? "> " + Cell.Fixed(-Numerics.StandardNormal.Quantile(outcome.WorstPfInterval.Upper), 2).Text : Cell.Fixed(outcome.LowestBeta, 2),
            options.MinReliability is null ? Cell.Blank : outcome.MeetsFloor ? "met" : "missed",
        ];
        string[] columns = ["Repair", "Below", "Every", "Cost", "± SE", "Repairs", "Failures", "Lowest β", "Floor"];
        return new Table(name, title, columns, [.. outcomes.Select(Row)]).WithoutBlankColumns();
    }
}
