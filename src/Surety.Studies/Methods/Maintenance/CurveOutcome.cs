using Surety.Maintenance;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>One deterioration curve in words and figures.</summary>
internal static class CurveOutcome
{
    public static Outcome Describe(DeteriorationResult result) => new(Answer(result), FiguresOf(result))
    {
        How = How(result),
        Warnings = result.Warnings,
        Summary = Summary(result),
        Tables = [.. CurveTables.Of(result).Select(table => table.WithoutBlankColumns())],
        Plots = () => CurvePlots.Of(result),
    };

    public static List<(string Column, Cell Cell)> Summary(DeteriorationResult result) =>
    [
        .. result.Thresholds.Take(3).Select(outlook => ($"Age at floor, < {Score(outlook.Threshold)}", Cell.Fixed(outlook.FloorAge, 1))),
        ("Trend a", Cell.Of(result.Trend?.A)),
        ("Trend b", Cell.Of(result.Trend?.B)),
    ];

    public static Figures FiguresOf(DeteriorationResult result)
    {
        Figures ByThreshold(Func<ThresholdOutlook, object?> value) => Figures.Of(result.Thresholds, outlook => Name(outlook.Threshold), value);
        var figures = new Figures
        {
            ["procedure"] = Name(result.Options.Procedure),
            ["years"] = result.Years.Select(year => new Figures
            {
                ["age"] = year.Age,
                ["n"] = year.Count,
                ["mean"] = year.Mean,
                ["sd"] = year.Sd,
                ["mu_log"] = year.Distribution?.MuLog,
                ["sigma_log"] = year.Distribution?.SigmaLog,
                ["median"] = year.Distribution is { } law ? Math.Exp(law.MuLog) : null,
                ["pf"] = ByThreshold(outlook => year.Pf(outlook.Threshold)),
                ["beta"] = ByThreshold(outlook => year.Beta(outlook.Threshold)),
            }),
            ["trend"] = Of(result.Trend)?.With(new() { ["b_interval"] = result.DecayInterval }),
            ["decays"] = result.Decays,
            ["floor_age"] = ByThreshold(outlook => outlook.FloorAge),
            ["beta_trend"] = ByThreshold(outlook => outlook.BetaTrend is not { } line ? null
                : new Figures { ["intercept"] = line.Intercept, ["slope"] = line.Slope, ["floor_age"] = line.FloorAge }),
            ["forecast"] = result.Forecast.Select(row => new Figures
            {
                ["age"] = row.Age,
                ["mean"] = row.Mean,
                ["band"] = row.Band,
                ["trend_interval"] = row.TrendInterval,
                ["pf"] = ByThreshold(outlook => result.Curve!.Pf(row.Age, outlook.Threshold)),
                ["beta"] = ByThreshold(outlook => result.Curve!.Beta(row.Age, outlook.Threshold)),
            }),
        };
        if (result.DensityTrend is not null) figures["density_trend"] = Of(result.DensityTrend);
        if (result.Curve is MarkovChain chain)
        {
            figures["states"] = chain.States.Select(state => new Figures
            {
                ["scores"] = state.Scores,
                ["rate"] = state.Rate,
                ["rate_interval"] = state.RateInterval,
                ["exits"] = state.Exits,
            });
            figures["transition"] = chain.States.Select((_, from) => chain.Probabilities(from, 1));
        }
        if (!result.Backtest.IsEmpty)
        {
            figures["backtest"] = Figures.Of(result.Backtest, error => Name(error.Procedure), error => new Figures
            {
                ["n"] = error.Count,
                ["bias"] = error.Bias,
                ["mae"] = error.MeanAbsoluteError,
                ["rmse"] = error.RootMeanSquareError,
            });
        }
        return figures;
    }

    private static Figures? Of(ExponentialTrend? trend) => trend is null ? null : new() { ["a"] = trend.A, ["b"] = trend.B };

    private static string Answer(DeteriorationResult result)
    {
        if (result.Curve is not { } curve) return $"The scores of {Prose.Count(result.Years.Length, "age")} give no forecast.";
        if (!result.Decays) return "The scores do not fall with age, so no repair date is given.";
        string decay = curve is LognormalCurve { Trend: var trend }
            ? $"The {(result.DensityTrend is null ? "mean" : "revised median")} score follows {Prose.Number(trend.A, 5)}·exp(−{Prose.Number(trend.B, 4)}·age)."
            : $"The mean score falls from {Prose.Number(curve.Mean(0))} when new to {Prose.Number(result.Forecast[^1].Mean)} at age {result.Forecast[^1].Age}.";
        if (result.Thresholds.IsEmpty) return $"{decay} Give 'thresholds' for reliabilities and dates.";
        string When(ThresholdOutlook outlook) => outlook.FloorAge switch
        {
            0 => "from the start",
            { } age => $"at age {Age(age)}",
            _ => double.IsNaN(curve.Pf(0, outlook.Threshold)) ? "at an unknown age" : $"after more than {ConditionCurve.MaxAge} years",
        };
        return $"{decay} Reliability is down to {Floor(result.Options.MinReliability)} "
            + $"{Prose.List(result.Thresholds.Select(outlook => $"{When(outlook)} for a score below {Score(outlook.Threshold)}"), most: 4)}.";
    }

    private static string? How(DeteriorationResult result) => result.Options.AgeStep is { } step
        ? $"Ages were pooled into classes of {Prose.Number(step)} year{(step == 1 ? "" : "s")}." : null;
}
