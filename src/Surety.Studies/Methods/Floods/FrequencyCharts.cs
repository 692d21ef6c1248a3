using Surety.Distributions;
using Surety.Floods;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The frequency curve on probability paper, the laws that were compared, and the record in time.</summary>
internal sealed class FrequencyCharts(FrequencyResult result, string flowLabel, string level)
{
    private const int Steps = 30;

    // The foot of the logarithmic axis, where a range that starts at zero is cut off.
    private readonly double _floor = 0.7 * result.Floods.Select(flood => flood.Flow.Lower).Where(flow => flow > 0).DefaultIfEmpty(1).Min();

    public IEnumerable<Plot> All()
    {
        double rarest = Math.Min(result.Floods[0].Exceedance, 1 / result.Quantiles.Max(flood => flood.ReturnPeriod));
        double from = Math.Max(-3.5, Variate(result.Floods[^1].Exceedance));
        double to = Math.Min(5.9, Variate(rarest) + 0.05);
        double[] places = [.. Enumerable.Range(0, Steps + 1).Select(i => double.Lerp(from, to, (double)i / Steps))];
        (double U, FloodQuantile Flood)[] curve = Array.ConvertAll(places, u => (u, result.Quantile(1 / StandardNormal.Survival(u))));
        Axis paper = Paper(to), flows = new(flowLabel, Scale.Log) { Min = _floor };

        yield return new Chart("frequency", "Flood frequency curve", paper, flows,
        [
            Series.Band($"{level} limits", curve, point => point.U, point => point.Flood.Interval) with { Colour = 0 },
            Series.Of("Fitted", Mark.Line, curve, point => point.U, point => point.Flood.Value) with { Colour = 0 },
            .. Observations(flood => Variate(flood.Exceedance), _floor),
        ]);
        if (result.Candidates.Length > 1)
        {
            yield return new Chart("candidates", "The laws compared", paper, flows,
            [
                .. result.Candidates.Select(fit =>
                    Series.Of(DistributionFit.Name(fit.Family), Mark.Line, places, u => u, fit.Distribution.FromStandardNormal)),
                Series.Of("Observed", Mark.Points, result.Floods, flood => Variate(flood.Exceedance), flood => flood.Flow.Lower),
            ]);
        }
        if (result.Floods[0].Year is not null)
        {
            yield return new Chart("record", "The record", new("Year"),
                new(flowLabel) { Min = 0 }, [.. Observations(flood => flood.Year!.Value, 0)]);
        }
    }

    private static double Variate(double exceedance) => -StandardNormal.Quantile(exceedance);

    private static Axis Paper(double end)
    {
        double[] rare = end > 3.8 ? [100, 1e4, 1e6, 1e9] : end > 3.1 ? [100, 1000] : [25, 100, 500];
        double[] periods = [1.01, 1.1, 2, 5, 10, .. rare];
        return new("Return period (years), on normal probability paper")
        {
            Ticks = Array.ConvertAll(periods, period => (Variate(1 / period), Prose.Number(period))),
        };
    }

    private IEnumerable<Series> Observations(Func<PlottedFlood, double> x, double floor)
    {
        var exact = result.Floods.Where(flood => flood.Flow.Lower == flood.Flow.Upper).ToLookup(flood => flood.IsLowOutlier);
        yield return Series.Of("Observed", Mark.Points, exact[false], x, flood => flood.Flow.Lower) with { Colour = 1 };
        if (exact[true].Any())
            yield return Series.Of("Low outliers", Mark.Points, exact[true], x, flood => flood.Flow.Lower) with { Colour = 2 };

        // A range is a vertical line; one that has no end is drawn a little beyond its bound.
        List<(double X, double Y)> ends = [];
        foreach (PlottedFlood flood in result.Floods.Where(flood => flood.Flow.Lower < flood.Flow.Upper))
        {
            var (lower, upper) = flood.Flow;
            ends.Add((x(flood), Math.Max(lower, floor)));
            ends.Add((x(flood), double.IsFinite(upper) ? upper : 1.3 * lower));
            ends.Add((double.NaN, double.NaN));
        }
        if (ends.Count == 0) yield break;
        yield return Series.Of("Known as a range", Mark.Line, ends, end => end.X, end => end.Y) with { Colour = 3, IsSolid = true };
    }
}
