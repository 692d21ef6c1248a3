using Surety.Maintenance;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>The cost index in words, figures, a table and a plot.</summary>
internal static class CostIndexOutcome
{
    private const int MostAgesDrawn = 6;

    public static Outcome Describe(CostIndexResult result)
    {
        string lowest = Prose.List(result.Best.Select(best => $"{Score(best.Threshold)} at age {Prose.Number(best.Age, 5)}"), most: 5);
        var figures = new Figures
        {
            ["costs"] = result.Costs.Select(row => new Figures { ["age"] = row.Age, ["threshold"] = row.Threshold, ["pf"] = row.Pf, ["cost"] = row.Cost }),
            ["best"] = result.Best.Select(row => new Figures { ["age"] = row.Age, ["threshold"] = row.Threshold }),
        };
        var best = result.Best.ToHashSet();
        Cell[] Row(IndexedCost row) =>
            [Cell.Of(row.Age, 5), Cell.Of(row.Threshold, 6), Cell.Probability(row.Pf), Money(row.Cost), best.Contains(row) ? "lowest" : ""];
        return new($"The cost index, which is not money, is lowest with a threshold of {lowest}.", figures)
        {
            Warnings = result.Warnings,
            Summary = [($"Best threshold at age {Prose.Number(result.Best[0].Age, 5)}", result.Best[0].Threshold), ("Cost index", Money(result.Best[0].Cost))],
            Tables = [new("costs", "Cost index by age and threshold", ["Age", "Threshold", "pf", "Cost index", "Rank"], [.. result.Costs.Select(Row)])],
            Plots = () => [Plot(result)],
        };
    }

    private static Chart Plot(CostIndexResult result)
    {
        int step = (result.Best.Length + MostAgesDrawn - 1) / MostAgesDrawn;
        IndexedCost[] drawn = [.. result.Best.Where((_, index) => index % step == 0)];
        Series Line(IndexedCost best) => Series.Of($"age {Prose.Number(best.Age, 5)}", Mark.LineWithPoints,
            result.Costs.Where(row => row.Age == best.Age).OrderBy(row => row.Threshold), row => row.Threshold, row => row.Cost);
        return new("cost-index", "Cost index against threshold", new("Threshold"), new("Cost index"),
            [.. drawn.Select(Line), Series.Of("lowest", Mark.Highlight, drawn, row => row.Threshold, row => row.Cost) with { Colour = 6 }]);
    }
}
