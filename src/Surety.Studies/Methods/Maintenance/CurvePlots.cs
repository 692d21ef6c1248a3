using Surety.Maintenance;
using Surety.Numerics;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>The plots of one deterioration curve.</summary>
internal static class CurvePlots
{
    private const int MostLaws = 6, MostThresholds = 4, Grey = 6;

    public static IEnumerable<Plot> Of(DeteriorationResult result)
    {
        yield return Curve(result);
        if (result.Years.Where(year => year.Distribution is not null).ToList() is { Count: > 0 } fitted) yield return Laws(result, fitted);
        if (result.Curve is MarkovChain chain) yield return States(result, chain);
        if (result.Thresholds.IsEmpty) yield break;
        yield return Beta(result);
        yield return Pf(result);
    }

    /// <summary>Evenly spaced ages from zero to the horizon.</summary>
    public static double[] Ages(DeteriorationResult result) =>
        result.Forecast.IsEmpty ? [] : [.. Enumerable.Range(0, 101).Select(i => i * result.Forecast[^1].Age / 100)];

    public static Series Level(string? label, double at) => new(label, Mark.Rule, [], [at]) { Colour = Grey };

    private static Chart Curve(DeteriorationResult result)
    {
        var series = new List<Series>();
        if (result.Curve is { } curve)
        {
            double tail = (1 - result.Options.Confidence) / 2;
            Interval Band(double age) => new(curve.Quantile(age, tail), curve.Quantile(age, 1 - tail));
            series.Add(Series.Band($"{Floor(result.Options.Confidence)} of bridges", Ages(result), age => age, Band) with { Colour = 0 });
            series.Add(Series.Of("forecast mean", Mark.Line, Ages(result), age => age, curve.Mean) with { Colour = 0 });
        }
        if (result.Years.Length <= 30)
        {
            (double Age, double Score)[] bars = [.. result.Years.Where(year => year.Sd > 0).SelectMany(year =>
                ((double, double)[])[(year.Age, year.Mean - year.Sd!.Value), (year.Age, year.Mean + year.Sd.Value), (year.Age, double.NaN)])];
            series.Add(Series.Of(null, Mark.Line, bars, end => end.Age, end => end.Score) with { Colour = 1, IsSolid = true });
        }
        string observed = result.Years.Length <= 30 ? "observed mean ± sd" : "observed mean";
        series.Add(Series.Of(observed, Mark.Points, result.Years, year => year.Age, year => year.Mean) with { Colour = 1 });
        if (result.DensityTrend is not null)
        {
            static double Median(AgeScores year) => Math.Exp(year.Distribution?.MuLog ?? double.NaN);
            series.Add(Series.Of("revised median", Mark.Highlight, result.Years, year => year.Age, Median) with { Colour = 2 });
        }
        if (!result.Thresholds.IsEmpty) series.Add(new("threshold", Mark.Rule, [], result.Options.Thresholds) { Colour = Grey });
        return new("curve", "Score against age", AgeAxis, new("Score"), series);
    }

    private static Chart Laws(DeteriorationResult result, List<AgeScores> fitted)
    {
        int count = Math.Min(MostLaws, fitted.Count);
        AgeScores[] shown = [.. Enumerable.Range(0, count).Select(i => fitted[count == 1 ? 0 : i * (fitted.Count - 1) / (count - 1)])];
        static Series Density(AgeScores year)
        {
            var law = year.Distribution!;
            IEnumerable<double> scores = Enumerable.Range(-60, 121).Select(i => Math.Exp(law.MuLog + law.SigmaLog * i / 17));
            return Series.Of($"age {Prose.Number(year.Age, 4)}", Mark.Line, scores, score => score, score => Math.Exp(law.LogDensity(score)));
        }

        string title = (result.DensityTrend is null ? "Fitted" : "Revised") + " law of the score at "
            + (count == fitted.Count ? "each age" : $"{count} of {fitted.Count} ages");
        return new("distributions", title, new("Score") { Max = 1.1 * result.Options.MaxScore }, new("Density") { Min = 0 }, [.. shown.Select(Density)]);
    }

    private static Chart States(DeteriorationResult result, MarkovChain chain)
    {
        var shares = Ages(result).Select(age => (Age: age, Shares: chain.Probabilities(0, age))).ToList();
        return new("states", "Share of bridges in each state", AgeAxis, new("Share") { Min = 0, Max = 1 },
            [.. chain.States.Select((state, i) => Series.Of(state.Name, Mark.Line, shares, at => at.Age, at => at.Shares[i]))]);
    }

    // An age whose few scores happen to agree has an enormous β, which would flatten the rest.
    private static Chart Beta(DeteriorationResult result)
    {
        static double Shown(double? beta) => beta is > -10 and < 15 ? beta.Value : double.NaN;
        return new("beta", "Reliability index against age" + Legend(result), AgeAxis, new("Reliability index β"),
        [
            .. Risks(result, (age, threshold) => Shown(result.Curve!.Beta(age, threshold)), (year, threshold) => Shown(year.Beta(threshold))),
            Level("floor", StandardNormal.Quantile(result.Options.MinReliability)),
        ]);
    }

    private static Chart Pf(DeteriorationResult result) =>
        new("pf", "Probability of a score below the threshold" + Legend(result), AgeAxis, new("pf") { Min = 0 },
        [
            .. Risks(result, (age, threshold) => result.Curve!.Pf(age, threshold), (year, threshold) => year.Pf(threshold) ?? double.NaN),
            Level("floor", 1 - result.Options.MinReliability),
        ]);

    private static string Legend(DeteriorationResult result) => result.Curve is MarkovChain ? "" : " (points: each age's own law)";

    private static IEnumerable<Series> Risks(DeteriorationResult result, Func<double, double, double> forecast, Func<AgeScores, double, double> fitted)
    {
        foreach (var (index, threshold) in result.Options.Thresholds.Take(MostThresholds).Index())
        {
            yield return Series.Of($"below {Score(threshold)}", Mark.Line, Ages(result), age => age, age => forecast(age, threshold)) with { Colour = index };
            if (result.Curve is not MarkovChain)
                yield return Series.Of(null, Mark.Points, result.Years, year => year.Age, year => fitted(year, threshold)) with { Colour = index };
        }
    }
}
