using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Plots of how a sampled failure probability came about, and of a sampled quantity.</summary>
internal static class SamplingPlots
{
    public static IEnumerable<Plot> Of(SamplingResult result)
    {
        if (result.Levels.Length > 1)
        {
            yield return new Chart("levels", "The levels of subset simulation; failure is at threshold 0", new("Threshold of the performance function"), new("Probability of being below it", Scale.Log),
                [Series.Of(null, Mark.LineWithPoints, result.Levels, level => level.Threshold, level => level.Probability)]);
        }
        if (result.Convergence.Length < 2) yield break;
        yield return new Chart("convergence", "Convergence of the estimate", new("Samples", Scale.LogIfWide), new("Failure probability", result.Pf == 0 ? Scale.Log : Scale.LogIfWide),
        [
            Series.Band("95 % interval", result.Convergence, point => point.Samples, point => point.Interval),
            Series.Of("estimate", Mark.Line, result.Convergence, point => point.Samples, point => point.Pf) with { Colour = 0 },
        ]);
    }

    public static IEnumerable<Plot> Of(QuantityResult result, string name, string axis)
    {
        const int Bins = 40;
        double from = result.Percentile(0.2), to = result.Percentile(99.8), median = result.Percentile(50);
        if (!(to > from)) yield break;

        // A quantity that spans decades is binned on a log scale, or all but one bin would be empty.
        bool log = from > 0 && to - median > 15 * (median - from);
        double[] edges = [.. Enumerable.Range(0, Bins + 1).Select(i => log ? from * Math.Pow(to / from, (double)i / Bins) : from + (to - from) * i / Bins)];
        double[] below = [result.Cdf(Math.BitDecrement(from)), .. edges[1..^1].Select(result.Cdf), result.Cdf(to)];
        int[] corners = [.. Enumerable.Range(0, 2 * Bins)];
        var bars = Series.Of(null, Mark.Area, corners, k => edges[(k + 1) / 2], k => 100 * (below[k / 2 + 1] - below[k / 2]));
        Axis values = new(axis, log ? Scale.Log : Scale.Linear);
        yield return new Chart("histogram", $"Histogram of {name}", values, new("Share of samples (%)") { Min = 0 },
            [bars, bars with { Mark = Mark.Line, Colour = 0 }, new("5th, 50th and 95th percentiles", Mark.Rule, [result.Percentile(5), median, result.Percentile(95)], []) { Colour = 1 }]);

        double rarest = Math.Min(0.1, 10.0 / result.Evaluations);
        double[] levels = [.. Enumerable.Range(1, 24).Select(i => 1 - 0.998 * (i - 0.95) / 46), .. Enumerable.Range(0, 50).Select(i => 0.5 * Math.Pow(2 * rarest, i / 49.0))];
        yield return new Chart("exceedance", $"Probability that {name} is exceeded", values, new("Probability of exceedance", Scale.Log) { Max = 1 },
            [Series.Of(null, Mark.Line, levels, level => result.Percentile(100 * (1 - level)), level => level)]);
    }
}
