using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The choice of a crest, by safety factor or by cost.</summary>
internal static class LeveeDesign
{
    public static Outcome? SafetyFactors(LeveeCase study)
    {
        if (study.Keys.Get(LeveeKeys.SafetyFactor) is not { } keys) return null;
        IReadOnlyList<double> lives = study.Life?.Years ?? [1], periods = keys.Get(LeveeKeys.FactorPeriods), factors = keys.Get(LeveeKeys.Factors);
        LeveeSection Section(double period, double factor) => study.Levee.WithSafetyFactor(study.Section(0), period, factor);
        (double Period, double Factor, double Crest, double Pf)[] rows =
            [.. from period in periods from factor in factors let section = Section(period, factor) select (period, factor, section.Crest, study.Levee.Pf(section))];
        var figures = new Figures
        {
            ["safety_factor"] = rows.SelectMany(row => lives.Select(years =>
                new Figures { ["return_period"] = row.Period, ["factor"] = row.Factor, ["crest"] = row.Crest, ["years"] = years, ["pf"] = study.OverLife(row.Pf, years) })).ToList(),
        };
        return new("", figures)
        {
            How = study.Covs is [0] ? null : $"Safety factors take a crest cov of {Prose.Number(study.Covs[0])}.",
            Warnings = [.. study.Levee.Annual(study.Section(rows.Max(row => row.Crest))).Warnings.Select(warning => $"At the greatest safety factor: {warning}")],
            Tables = [new("safety-factor", "Risk of overtopping by safety factor", ["Return period", "Factor", "Crest", .. lives.Select(years => years == 1 ? "1 year" : $"{Prose.Number(years, 4)} years")],
                [.. rows.Select(row => (Cell[])[Cell.Of(row.Period, 6), row.Factor, row.Crest, .. lives.Select(years => Cell.Probability(study.OverLife(row.Pf, years)))])]) { IsDetail = rows.Length > 8 }],
            Plots = () => [new Chart("safety-factor", "Risk of overtopping against safety factor", new("Safety factor: crest / design stage"), new("Probability of overtopping", Scale.LogIfWide),
                [.. (from period in periods from years in lives select Series.Of($"T {Prose.Number(period, 6)}, life {Prose.Number(years, 4)}", Mark.LineWithPoints,
                    rows.Where(row => row.Period == period).OrderBy(row => row.Factor), row => row.Factor, row => study.OverLife(row.Pf, years))).Take(LeveeCase.MostCurves)])],
        };
    }

    public static Outcome? Economics(LeveeCase study)
    {
        if (study.Keys.Get(LeveeKeys.Economics) is not var (costs, between)) return null;
        var (best, curve, warnings) = costs.Minimize(study.Levee, study.Section(0), between, study.Run.CancellationToken);
        (string Name, CrestCost Cost)[] alternatives = [.. study.Crests.Select(crest => (crest.Name, costs.Cost(study.Levee, study.Section(crest.Level))))];
        Figures Of(CrestCost cost) => new()
        {
            ["crest"] = cost.Crest,
            ["pf"] = cost.Pf,
            ["construction"] = cost.Construction,
            ["expected_damage"] = cost.ExpectedDamage,
            ["total_cost"] = cost.Total,
            ["benefit_cost_ratio"] = cost.BenefitCostRatio(curve[0]),
        };
        Table Costs(string name, string title, IEnumerable<(string Name, CrestCost Cost)> rows) => new Table(name, title, ["Crest", "Level", "Yearly pf", "Construction", "Damage", "Total", "Benefit / cost"],
            [.. rows.Select(row => (Cell[])[row.Name, row.Cost.Crest, Cell.Probability(row.Cost.Pf), row.Cost.Construction, row.Cost.ExpectedDamage, row.Cost.Total,
                Cell.Of(row.Cost.BenefitCostRatio(curve[0]), 3)])]).WithoutBlankColumns();
        var figures = new Figures { ["best_crest"] = best.Crest }.With(Of(best)).With(new() { ["alternatives"] = Figures.Of(alternatives, row => row.Name, row => Of(row.Cost)), ["curve"] = curve.Select(Of).ToList() });
        figures.Remove("crest");
        return new($"The cheapest crest is {Prose.Number(best.Crest, 4)}, with a yearly risk of {Phrases.Probability(best.Pf)} and a total present cost of {Prose.Number(best.Total, 4)}.", new() { ["economics"] = figures })
        {
            How = $"Benefit-cost ratios are against a crest of {Prose.Number(between.Lower, 6)}{(study.Covs is [0] ? "" : $", and costs take a crest cov of {Prose.Number(study.Covs[0])}")}.",
            Warnings = [.. warnings, .. study.Levee.Annual(study.Section(best.Crest)).Warnings.Select(warning => $"At the cheapest crest: {warning}")],
            Summary = [("Cheapest crest", best.Crest), ("Total cost", best.Total)],
            Tables = [Costs("economics", "Present costs", [.. alternatives, ("cheapest", best)]), Costs("cost-curve", "Present cost by crest", curve.Select(cost => ("", cost))) with { IsDetail = true }],
            Plots = () => [new Chart("economics", "Present cost against crest", new("Crest level"), new("Present cost"),
            [
                Series.Of("Total", Mark.Line, curve, cost => cost.Crest, cost => cost.Total),
                Series.Of("Construction", Mark.Line, curve, cost => cost.Crest, cost => cost.Construction),
                Series.Of("Expected damage", Mark.Line, curve, cost => cost.Crest, cost => cost.ExpectedDamage),
                new("Cheapest", Mark.Highlight, [best.Crest], [best.Total]) { Colour = 0 },
            ])],
        };
    }
}
