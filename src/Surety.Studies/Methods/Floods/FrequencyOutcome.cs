using Surety.Distributions;
using Surety.Floods;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A flood frequency result as figures, tables and plots.</summary>
/// <param name="result">The result.</param>
/// <param name="method">How it was fitted; null for Bulletin 17C.</param>
/// <param name="unit">The unit of the flows, if known.</param>
internal sealed class FrequencyOutcome(FrequencyResult result, FitMethod? method, string? unit)
{
    private string Level => Prose.Percent(result.Confidence, 3);

    private string FlowLabel => unit is null ? "Peak flow" : $"Peak flow ({unit})";

    // The 100-year flood if it was asked for, and otherwise the rarest.
    private FloodQuantile Headline => result.Quantiles.FirstOrDefault(flood => flood.ReturnPeriod == 100) ?? result.Quantiles.MaxBy(flood => flood.ReturnPeriod)!;

    public Outcome Describe() => new(
        $"The {Prose.Number(Headline.ReturnPeriod, 6)}-year flood is {Phrases.Amount(Headline.Value, unit)} ({Level} limits {Prose.Number(Headline.Interval.Lower, 4)} to {Prose.Number(Headline.Interval.Upper, 4)}), "
        + $"from {result.Count} peaks.", Figures())
    {
        How = $"{(result.Candidates.Length > 1 ? $"Of {result.Candidates.Length} laws, the one of least AIC that admits every peak is" : "The law is")} {result.Law}, fitted by " + (result.Bulletin17C is { } details
            ? $"Bulletin 17C over {details.Years} years, with {details.SkewWeighting}. "
                + (details.LowOutlierCount == 0 ? "There is no low outlier." : $"Censored as below {Prose.Number(details.LowOutlierThreshold, 5)}: {Prose.Count(details.LowOutlierCount, "low outlier")}.")
            : $"{FitShapes.Words(method!.Value)}; limits and p-values are by simulation."),
        Warnings = result.Warnings,
        Summary = [($"{Prose.Number(Headline.ReturnPeriod, 6)}-year flood", Headline.Value), ("Lower limit", Headline.Interval.Lower), ("Upper limit", Headline.Interval.Upper)],
        Tables = [.. Tables()],
        Plots = Plots,
        Result = result,
    };

    private static Figures Parameters(Distribution law) => Reports.Figures.Of(LawFit.Parameters(law), parameter => parameter.Name, parameter => parameter.Value);

    private static Figures Test(FitTest test) => new() { ["statistic"] = test.Statistic, ["p_value"] = test.PValue };

    private static Figures Tests(FitAssessment fit) => new()
    {
        ["chi_square"] = Test(fit.ChiSquare),
        ["kolmogorov_smirnov"] = Test(fit.KolmogorovSmirnov),
        ["anderson_darling"] = Test(fit.AndersonDarling),
        ["aic"] = fit.Aic,
    };

    private static double Variate(double exceedance) => -StandardNormal.Quantile(exceedance);

    private Figures Figures()
    {
        var figures = new Figures
        {
            ["n"] = result.Count,
            ["distribution"] = LawFit.Name(result.Candidates.FirstOrDefault()?.Family ?? LawFamily.LogPearson3),
            ["fit"] = method is null ? "bulletin17c" : Prose.SnakeCase($"{method}"),
            ["parameters"] = Parameters(result.Law),
            ["confidence"] = result.Confidence,
            ["quantiles"] = result.Quantiles.Select(flood => new Figures { ["return_period"] = flood.ReturnPeriod, ["value"] = flood.Value, ["interval"] = flood.Interval }).ToList(),
            ["trend"] = result.Trend is { } trend ? new Figures { ["tau"] = trend.Tau, ["p_value"] = trend.PValue } : null,
        };
        if (result.Bulletin17C is not { } details)
        {
            return figures.With(Tests(result.Candidates[0])).With(result.Candidates.Length == 1 ? [] : new()
            {
                ["candidates"] = Reports.Figures.Of(result.Candidates, fit => LawFit.Name(fit.Family), fit => new Figures { ["parameters"] = Parameters(fit.Law) }.With(Tests(fit))),
            });
        }
        return figures.With(new()
        {
            ["station_skew"] = details.StationSkew,
            ["station_skew_mse"] = details.StationSkewMse,
            ["skew_weighting"] = details.SkewWeighting,
            ["low_outliers"] = new Figures { ["threshold"] = details.LowOutlierThreshold, ["count"] = details.LowOutlierCount },
        });
    }

    private IEnumerable<Table> Tables()
    {
        yield return new("quantiles", "Floods by return period", ["Return period (years)", FlowLabel, $"{Level} from", "to"],
            [.. result.Quantiles.Select(flood => (Cell[])[Cell.Of(flood.ReturnPeriod, 6), flood.Value, flood.Interval.Lower, flood.Interval.Upper])]);
        if (result.Candidates.Length > 0)
        {
            yield return new("goodness-of-fit", "Goodness of fit (p-values under 0.05 speak against a law)", ["Law", "AIC", "p, χ²", "p, K-S", "p, A-D", $"{Prose.Number(Headline.ReturnPeriod, 6)}-year flood"],
                [.. result.Candidates.Select(fit => (Cell[])[LawFit.Name(fit.Family) + (fit.Impossible > 0 ? " (excludes a peak)" : ""), Cell.Fixed(fit.Aic, 1), Cell.Fixed(fit.ChiSquare.PValue, 3),
                    Cell.Fixed(fit.KolmogorovSmirnov.PValue, 3), Cell.Fixed(fit.AndersonDarling.PValue, 3), fit.Law.InverseSurvival(1 / Headline.ReturnPeriod)])])
            { IsDetail = result.Candidates.Length == 1 };
        }
        yield return new Table("peaks", "The floods that were used", ["Year", FlowLabel, "up to", "Empirical return period", "Note"],
            [.. result.Floods.Select(flood => (Cell[])[flood.Year, Cell.Of(flood.Flow.Lower, 7), Cell.Of(flood.Flow.Upper > flood.Flow.Lower ? flood.Flow.Upper : null, 7), Cell.Of(1 / flood.Exceedance, 3),
                flood.IsLowOutlier ? "low outlier" : double.IsInfinity(flood.Flow.Upper) ? "or more" : ""])]).WithoutBlankColumns() with
        { IsDetail = true };
    }

    private IEnumerable<Plot> Plots()
    {
        double from = Math.Max(-3.5, Variate(result.Floods[^1].Exceedance)), to = Math.Min(5.9, Variate(Math.Min(result.Floods[0].Exceedance, 1 / result.Quantiles.Max(flood => flood.ReturnPeriod))) + 0.05);
        (double U, FloodQuantile Flood)[] curve = [.. Enumerable.Range(0, 31).Select(i => double.Lerp(from, to, i / 30.0)).Select(u => (u, result.Quantile(1 / StandardNormal.Survival(u))))];
        var paper = new Axis("Return period (years), on normal probability paper")
        {
            Ticks = [.. ((double[])[1.01, 1.1, 2, 5, 10, .. to > 3.8 ? (double[])[100, 1e4, 1e6, 1e9] : to > 3.1 ? [100, 1000] : [25, 100, 500]]).Select(period => (Variate(1 / period), Prose.Number(period)))],
        };
        double least = result.Floods.Select(flood => flood.Flow.Lower).Where(flow => flow > 0).DefaultIfEmpty(1).Min();
        var flows = new Axis(FlowLabel, Scale.Log) { Min = 0.7 * least };
        yield return new Chart("frequency", "Flood frequency curve", paper, flows,
        [
            Series.Band($"{Level} limits", curve, point => point.U, point => point.Flood.Interval) with { Colour = 0 },
            Series.Of("Fitted", Mark.Line, curve, point => point.U, point => point.Flood.Value) with { Colour = 0 },
            .. Observations(flood => Variate(flood.Exceedance), least),
        ]);
        if (result.Candidates.Length > 1)
        {
            yield return new Chart("candidates", "The laws compared", paper, flows,
            [
                .. result.Candidates.Select(fit => Series.Of(LawFit.Name(fit.Family), Mark.Line, curve, point => point.U, point => fit.Law.FromStandardNormal(point.U))),
                Series.Of("Observed", Mark.Points, result.Floods, flood => Variate(flood.Exceedance), flood => flood.Flow.Lower),
            ]);
        }
        if (result.Floods[0].Year is not null) yield return new Chart("record", "The record", new("Water year"), new(FlowLabel) { Min = 0 }, [.. Observations(flood => flood.Year!.Value, 0)]);
    }

    // A range is a vertical line; one that has no end is drawn a little beyond its bound.
    private IEnumerable<Series> Observations(Func<PlottedFlood, double> x, double floor)
    {
        ILookup<bool, PlottedFlood> exact = result.Floods.Where(flood => flood.Flow.Lower == flood.Flow.Upper).ToLookup(flood => flood.IsLowOutlier);
        PlottedFlood[] ranges = [.. result.Floods.Where(flood => flood.Flow.Lower < flood.Flow.Upper)];
        yield return Series.Of("Observed", Mark.Points, exact[false], x, flood => flood.Flow.Lower) with { Colour = 1 };
        if (exact[true].Any()) yield return Series.Of("Low outliers", Mark.Points, exact[true], x, flood => flood.Flow.Lower) with { Colour = 2 };
        if (ranges.Length == 0) yield break;
        yield return new("Known as a range", Mark.Line, [.. ranges.SelectMany(flood => (double[])[x(flood), x(flood), double.NaN])],
            [.. ranges.SelectMany(flood => (double[])[Math.Max(flood.Flow.Lower, 0.7 * floor), double.IsFinite(flood.Flow.Upper) ? flood.Flow.Upper : 1.3 * flood.Flow.Lower, double.NaN])])
        { Colour = 3, IsSolid = true };
    }
}
