using Surety.Maintenance;
using Surety.Numerics;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>A whole bridge's reliability in words, figures, a table and plots.</summary>
internal static class BridgeSystemOutcome
{
    private const int MostDrawn = 4;

    public static Outcome Describe(BridgeSystemResult result, BridgeComponent[] components, BridgeSystemOptions options)
    {
        List<Period> periods = Periods(result);
        var figures = new Figures
        {
            ["floor_age"] = result.FloorAge,
            ["dependent_floor_age"] = result.DependentFloorAge,
            ["governing"] = periods.Select(period => new Figures { ["from"] = period.From, ["to"] = period.To, ["components"] = period.Names }),
            ["years"] = result.Years.Select(year => new Figures
            {
                ["age"] = year.Age,
                ["pf"] = year.Pf,
                ["beta"] = double.IsFinite(year.Beta) ? year.Beta : null,
                ["dependent_pf"] = year.DependentPf,
                ["components"] = Figures.Of(components.Index(), part => part.Item.Name, part => year.ComponentPfs[part.Index]),
                ["governing"] = year.Governing,
            }),
        };
        string reached = result.FloorAge switch
        {
            0 => "from the start",
            { } age => $"at age {Age(age)}",
            _ => $"after more than {ConditionCurve.MaxAge} years",
        };
        string governs = periods.Count == 0 ? "" : " Governing: "
            + Prose.List(periods.Select(period => $"{Names(period.Names)} from age {period.From}"), "and then", most: 4) + ".";
        return new($"The bridge's reliability is down to {Floor(options.MinReliability)} {reached}.{governs}", figures)
        {
            Summary = [("Age at floor", Cell.Fixed(result.FloorAge, 1)), ("If in step", Cell.Fixed(result.DependentFloorAge, 1))],
            Tables = [Listing(result, AgeStep(options.Horizon))],
            Plots = () => Plots(result, components, options),
        };
    }

    private static string Names(IEnumerable<string> names) =>
        string.Join('/', names.Take(6).Select(name => Prose.Excerpt(name, 30))) + (names.Count() > 6 ? "/…" : "");

    private static List<Period> Periods(BridgeSystemResult result)
    {
        var periods = new List<Period>();
        foreach (BridgeAge year in result.Years.Where(year => !year.Governing.IsEmpty))
        {
            if (periods.Count > 0 && periods[^1].Names.SequenceEqual(year.Governing)) periods[^1] = periods[^1] with { To = year.Age };
            else periods.Add(new(year.Age, year.Age, year.Governing));
        }
        return periods;
    }

    private static Table Listing(BridgeSystemResult result, int step)
    {
        static Cell[] Row(BridgeAge year) =>
            [Cell.Count(year.Age), Cell.Probability(year.Pf), Cell.Fixed(year.Beta, 2), Cell.Probability(year.DependentPf), Names(year.Governing)];
        return new("years", "The whole bridge without repair", ["Age", "pf", "β", "pf if in step", "Governing"],
            [.. result.Years.Where(year => year.Age % step == 0).Select(Row)]);
    }

    private static IEnumerable<Plot> Plots(BridgeSystemResult result, BridgeComponent[] components, BridgeSystemOptions options)
    {
        // One line for each kind of component, those that govern longest first.
        var kinds = components.Index().GroupBy(part => (part.Item.Curve, part.Item.Threshold))
            .OrderByDescending(kind => result.Years.Count(year => year.Governing.Contains(kind.First().Item.Name))).Take(MostDrawn).ToList();
        Series[] Lines(Func<double, double> value) =>
        [
            Series.Of("bridge", Mark.Line, result.Years, year => year.Age, year => value(year.Pf)),
            Series.Of("bridge, if in step", Mark.Line, result.Years, year => year.Age, year => value(year.DependentPf)),
            .. kinds.Select(kind => Series.Of(Names(kind.Select(part => part.Item.Name)), Mark.Line, result.Years,
                year => year.Age, year => value(year.ComponentPfs[kind.First().Index]))),
            CurvePlots.Level("floor", value(1 - options.MinReliability)),
        ];
        yield return new Chart("beta", "Reliability index of the bridge and its components", AgeAxis, new("Reliability index β"),
            Lines(pf => -StandardNormal.Quantile(pf) is < 8 and var beta ? beta : double.NaN));
        yield return new Chart("pf", "Failure probability of the bridge and its components", AgeAxis, new("pf") { Min = 0 }, Lines(pf => pf));
    }

    private sealed record Period(int From, int To, IReadOnlyList<string> Names);
}
