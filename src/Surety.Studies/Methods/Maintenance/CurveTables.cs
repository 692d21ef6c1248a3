using Surety.Maintenance;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>The tables of one deterioration curve.</summary>
internal static class CurveTables
{
    private const int ShortTable = 12;

    public static IEnumerable<Table> Of(DeteriorationResult result)
    {
        if (result.Curve is MarkovChain chain) yield return States(chain, result.Options.Confidence);
        if (!result.Backtest.IsEmpty) yield return Backtest(result);
        if (!result.Thresholds.IsEmpty) yield return Thresholds(result);
        yield return Years(result);
        if (result.Curve is { } curve) yield return Forecast(result, curve);
    }

    private static IEnumerable<string> RiskColumns(DeteriorationResult result) =>
        result.Options.Thresholds.SelectMany(threshold => (string[])[$"pf < {Score(threshold)}", $"β < {Score(threshold)}"]);

    private static IEnumerable<Cell> Risks(DeteriorationResult result, Func<double, double?> pf, Func<double, double?> beta) =>
        result.Options.Thresholds.SelectMany(threshold => (Cell[])[Cell.Probability(pf(threshold)), Cell.Fixed(beta(threshold), 2)]);

    private static Table Years(DeteriorationResult result)
    {
        bool revised = result.DensityTrend is not null;
        Cell[] Row(AgeScores year) =>
        [
            Cell.Of(year.Age, 5), year.Count is { } count ? Cell.Count(count) : Cell.Blank, year.Mean, Cell.Of(year.Sd, 3),
            revised && year.Distribution is { } law ? Math.Exp(law.MuLog) : Cell.Blank,
            Cell.Fixed(year.Distribution?.MuLog, 3), Cell.Fixed(year.Distribution?.SigmaLog, 3), .. Risks(result, year.Pf, year.Beta),
        ];
        string[] columns = ["Age", "n", "Mean", "SD", "Revised median", "μ log", "σ log", .. RiskColumns(result)];
        return new("years", "Scores by age, and their lognormal laws", columns, [.. result.Years.Select(Row)])
        {
            IsDetail = result.Years.Length > ShortTable || result.Curve is MarkovChain,
        };
    }

    private static Table Forecast(DeteriorationResult result, ConditionCurve curve)
    {
        int step = AgeStep(result.Forecast.Length - 1);
        Cell[] Row(ScoreForecast row) =>
        [
            row.Age, row.Mean, Cell.Of(row.Band.Lower, 3), Cell.Of(row.Band.Upper, 3),
            .. Risks(result, threshold => curve.Pf(row.Age, threshold), threshold => curve.Beta(row.Age, threshold)),
        ];
        string[] columns = ["Age", "Mean", $"{Floor(result.Options.Confidence)} of bridges from", "to", .. RiskColumns(result)];
        return new("forecast", "Forecast without repair", columns, [.. result.Forecast.Where(row => row.Age % step == 0).Select(Row)]) { IsDetail = true };
    }

    private static Table Thresholds(DeteriorationResult result)
    {
        static Cell[] Row(ThresholdOutlook outlook) =>
        [
            Cell.Of(outlook.Threshold, 6), Cell.Fixed(outlook.FloorAge, 1), Cell.Fixed(outlook.BetaTrend?.FloorAge, 1),
            Cell.Of(outlook.BetaTrend?.Intercept), Cell.Of(outlook.BetaTrend?.Slope),
        ];
        return new("thresholds", $"Age at which reliability is down to {Floor(result.Options.MinReliability)}",
            ["Threshold", "By the curve", "By the β line", "β at age 0", "β per year"], [.. result.Thresholds.Select(Row)])
        { IsDetail = true };
    }

    private static Table States(MarkovChain chain, double confidence)
    {
        static Cell[] Row(ConditionState state) =>
        [
            state.Name, Cell.Of(1 / state.Rate, 3), Cell.Of(1 / state.RateInterval?.Upper, 3), Cell.Of(1 / state.RateInterval?.Lower, 3),
            Cell.Probability(Math.Exp(-state.Rate)), state.Exits is { } exits ? Cell.Count(exits) : Cell.Blank,
        ];
        return new("states", "States of the Markov chain",
            ["State", "Mean stay (years)", $"{Floor(confidence)} from", "to", "Stays a year", "Exits seen"], [.. chain.States.Select(Row)]);
    }

    private static Table Backtest(DeteriorationResult result)
    {
        static Cell[] Row(ForecastError error) =>
        [
            Name(error.Procedure).Replace('_', ' '), Cell.Count(error.Count),
            Cell.Of(error.RootMeanSquareError, 3), Cell.Of(error.MeanAbsoluteError, 3), Cell.Of(error.Bias, 3),
        ];
        return new("backtest", "Errors in forecasting each bridge's latest inspection",
            ["Procedure", "Bridges", "Root mean square", "Mean size", "Too high by"], [.. result.Backtest.OrderBy(error => error.RootMeanSquareError).Select(Row)]);
    }
}
