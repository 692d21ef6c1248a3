using Surety.Distributions;
using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A flood frequency result as figures and tables.</summary>
/// <param name="result">The result.</param>
/// <param name="method">How it was fitted; null for Bulletin 17C.</param>
/// <param name="unit">The unit of the flows, if known.</param>
internal sealed class FrequencyOutcome(FrequencyResult result, FitMethod? method, string? unit)
{
    // The 100-year flood if it was asked for, and otherwise the rarest.
    private readonly FloodQuantile _headline =
        result.Quantiles.FirstOrDefault(flood => flood.ReturnPeriod == 100) ?? result.Quantiles.MaxBy(flood => flood.ReturnPeriod)!;

    private string Level => Prose.Percent(result.Confidence, 3);

    private string FlowLabel => LeveeUnits.Heading("Peak flow", unit);

    private string HeadlineName => $"{Prose.Number(_headline.ReturnPeriod, 6)}-year flood";

    private string LawName => DistributionFit.Name(result.Candidates.FirstOrDefault()?.Family ?? DistributionFamily.LogPearson3);

    public Outcome Describe()
    {
        var (lower, upper) = _headline.Interval;
        string law = result.Candidates.Length > 1 ? $"{LawName}, the best of {result.Candidates.Length} laws," : LawName;
        string answer = $"The {HeadlineName} is {Phrases.Amount(_headline.Value, unit)} ({Level} limits {Prose.Number(lower, 4)} to "
            + $"{Prose.Number(upper, 4)}), by {(method is null ? "Bulletin 17C" : law)} from {result.Count} peaks.";
        return new(answer, Figures())
        {
            How = How(),
            Warnings = result.Warnings,
            Summary = [(HeadlineName, _headline.Value), ("Lower limit", lower), ("Upper limit", upper)],
            Tables = result.Candidates.IsEmpty ? [QuantileTable(), PeakList()] : [QuantileTable(), FitTable(), PeakList()],
            Plots = () => new FrequencyCharts(result, FlowLabel, Level).All(),
            Result = result,
        };
    }

    private static Figures Parameters(Distribution law) =>
        Reports.Figures.Of(DistributionFit.Parameters(law), parameter => parameter.Name, parameter => parameter.Value);

    private static Figures Test(FitTest test) => new() { ["statistic"] = test.Statistic, ["p_value"] = test.PValue };

    private static Figures Tests(FitAssessment fit) => new()
    {
        ["chi_square"] = Test(fit.ChiSquare),
        ["kolmogorov_smirnov"] = Test(fit.KolmogorovSmirnov),
        ["anderson_darling"] = Test(fit.AndersonDarling),
        ["aic"] = fit.Aic,
    };

    private static Figures Quantile(FloodQuantile flood) =>
        new() { ["return_period"] = flood.ReturnPeriod, ["value"] = flood.Value, ["interval"] = flood.Interval };

    private string How()
    {
        if (result.Bulletin17C is not { } details)
        {
            string opening = result.Candidates.Length > 1 ? "The law of least AIC that admits every peak is" : "The law is";
            return $"{opening} {result.Distribution}, fitted by {FitShapes.Words(method!.Value)}; limits and p-values are by simulation.";
        }
        string outliers = details.LowOutlierCount == 0 ? "There is no low outlier."
            : $"Censored as below {Prose.Number(details.LowOutlierThreshold, 5)}: {Prose.Count(details.LowOutlierCount, "low outlier")}.";
        return $"The law is {result.Distribution}, fitted by Bulletin 17C over {details.Years} years, with {details.SkewWeighting}. {outliers}";
    }

    private Figures Figures()
    {
        var figures = new Figures
        {
            ["n"] = result.Count,
            ["distribution"] = LawName,
            ["fit"] = method is null ? "bulletin17c" : Prose.SnakeCase($"{method}"),
            ["parameters"] = Parameters(result.Distribution),
            ["confidence"] = result.Confidence,
            ["quantiles"] = result.Quantiles.Select(Quantile).ToList(),
            ["trend"] = result.Trend is { } trend ? new Figures { ["tau"] = trend.Tau, ["p_value"] = trend.PValue } : null,
        };
        if (result.Bulletin17C is { } details)
        {
            figures["station_skew"] = details.StationSkew;
            figures["station_skew_mse"] = details.StationSkewMse;
            figures["skew_weighting"] = details.SkewWeighting;
            figures["low_outliers"] = new Figures { ["threshold"] = details.LowOutlierThreshold, ["count"] = details.LowOutlierCount };
            return figures;
        }
        figures = figures.With(Tests(result.Candidates[0]));
        if (result.Candidates.Length > 1)
        {
            figures["candidates"] = Reports.Figures.Of(result.Candidates, fit => DistributionFit.Name(fit.Family),
                fit => new Figures { ["parameters"] = Parameters(fit.Distribution) }.With(Tests(fit)));
        }
        return figures;
    }

    private Table QuantileTable()
    {
        static Cell[] Row(FloodQuantile flood) => [Cell.Of(flood.ReturnPeriod, 6), flood.Value, flood.Interval.Lower, flood.Interval.Upper];
        return new("quantiles", "Floods by return period", ["Return period (years)", FlowLabel, $"{Level} from", "to"],
            [.. result.Quantiles.Select(Row)]);
    }

    private Table FitTable()
    {
        Cell[] Row(FitAssessment fit) =>
        [
            DistributionFit.Name(fit.Family) + (fit.Impossible > 0 ? " (excludes a peak)" : ""),
            Cell.Fixed(fit.Aic, 1),
            Cell.Fixed(fit.ChiSquare.PValue, 3),
            Cell.Fixed(fit.KolmogorovSmirnov.PValue, 3),
            Cell.Fixed(fit.AndersonDarling.PValue, 3),
            fit.Distribution.InverseSurvival(1 / _headline.ReturnPeriod),
        ];
        var table = new Table("goodness-of-fit", "Goodness of fit (p-values under 0.05 speak against a law)",
            ["Law", "AIC", "p, χ²", "p, K-S", "p, A-D", HeadlineName], [.. result.Candidates.Select(Row)]);
        return table with { IsDetail = result.Candidates.Length == 1 };
    }

    private Table PeakList()
    {
        static Cell[] Row(PlottedFlood flood) =>
        [
            flood.Year,
            Cell.Of(flood.Flow.Lower, 7),
            flood.Flow.Upper > flood.Flow.Lower ? Cell.Of(flood.Flow.Upper, 7) : Cell.Blank,
            Cell.Of(1 / flood.Exceedance, 3),
            flood.IsLowOutlier ? "low outlier" : double.IsInfinity(flood.Flow.Upper) ? "or more" : "",
        ];
        var table = new Table("peaks", "The floods that were used", ["Year", FlowLabel, "up to", "Empirical return period", "Note"],
            [.. result.Floods.Select(Row)]);
        return table.WithoutBlankColumns() with { IsDetail = true };
    }
}
