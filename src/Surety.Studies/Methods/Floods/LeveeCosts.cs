using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The crest of least present cost, and the costs of the named ones.</summary>
internal sealed class LeveeCosts(LeveeCase study, CheapestCrest cheapest)
{
    private CrestCost Best => cheapest.Best;

    // Benefits are what a crest saves against the lowest one considered.
    private CrestCost Baseline => cheapest.Curve[0];

    public static Outcome? Run(LeveeCase study)
    {
        if (study.Keys.Get(LeveeKeys.Economics) is not var (costs, between)) return null;
        CheapestCrest cheapest = costs.Minimize(study.Levee, study.Section(0), between, study.Run.CancellationToken);
        return new LeveeCosts(study, cheapest)
            .Describe([.. study.Crests.Select(crest => (crest.Name, costs.Cost(study.Levee, study.Section(crest.Level))))]);
    }

    private Outcome Describe((string Name, CrestCost Cost)[] alternatives)
    {
        Figures figures = Of(Best, "best_crest");
        figures["alternatives"] = Figures.Of(alternatives, row => row.Name, row => Of(row.Cost));
        figures["curve"] = cheapest.Curve.Select(cost => Of(cost)).ToList();
        IEnumerable<string> doubts = study.Levee.Annual(study.Section(Best.Crest)).Warnings;
        string answer = $"The cheapest crest is {study.Level(Best.Crest)}, with a yearly risk of {LeveeAnnual.Chance(Best.Pf)} "
            + $"and a total present cost of {Phrases.Amount(Best.Total, study.Units.Cost)}.";
        return new(answer, new() { ["economics"] = figures })
        {
            How = $"Benefit-cost ratios are against a crest of {study.Level(Baseline.Crest)}.",
            Warnings = [.. cheapest.Warnings, .. doubts.Select(warning => $"At the cheapest crest: {warning}")],
            Summary = [("Cheapest crest", Best.Crest), ("Total cost", Best.Total)],
            Tables =
            [
                Costs("economics", "Present costs", [.. alternatives, ("cheapest", Best)]),
                Costs("cost-curve", "Present cost by crest", cheapest.Curve.Select(cost => ("", cost))) with { IsDetail = true },
            ],
            Plots = () => [Curve()],
        };
    }

    private Figures Of(CrestCost cost, string crest = "crest") => new()
    {
        [crest] = cost.Crest,
        ["pf"] = cost.Pf,
        ["construction"] = cost.Construction,
        ["expected_damage"] = cost.ExpectedDamage,
        ["total_cost"] = cost.Total,
        ["benefit_cost_ratio"] = cost.BenefitCostRatio(Baseline),
    };

    private Table Costs(string name, string title, IEnumerable<(string Name, CrestCost Cost)> rows)
    {
        Cell[] Cells(string crest, CrestCost cost) =>
        [
            crest, Cell.Fixed(cost.Crest, 2), Cell.Probability(cost.Pf), cost.Construction, cost.ExpectedDamage, cost.Total,
            Cell.Of(cost.BenefitCostRatio(Baseline), 3),
        ];
        return new Table(name, LeveeUnits.Heading(title, study.Units.Cost),
            ["Crest", LeveeUnits.Heading("Level", study.Units.Stage), "Yearly pf",
                "Construction", "Expected damage", "Total", "Benefit / cost"],
            [.. rows.Select(row => Cells(row.Name, row.Cost))]).WithoutBlankColumns();
    }

    private Chart Curve() => new("economics", "Present cost against crest",
        new(LeveeUnits.Heading("Crest level", study.Units.Stage)), new(LeveeUnits.Heading("Present cost", study.Units.Cost)),
        [
            Series.Of("Total", Mark.Line, cheapest.Curve, cost => cost.Crest, cost => cost.Total),
            Series.Of("Construction", Mark.Line, cheapest.Curve, cost => cost.Crest, cost => cost.Construction),
            Series.Of("Expected damage", Mark.Line, cheapest.Curve, cost => cost.Crest, cost => cost.ExpectedDamage),
            new("Cheapest", Mark.Highlight, [Best.Crest], [Best.Total]) { Colour = 0 },
        ]);
}
