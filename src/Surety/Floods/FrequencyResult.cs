using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Floods;

/// <summary>The flood of one return period.</summary>
/// <param name="ReturnPeriod">In years.</param>
/// <param name="Value">The flow that is exceeded in a year with probability 1 / return period.</param>
/// <param name="Interval">Its confidence limits.</param>
public sealed record FloodQuantile(double ReturnPeriod, double Value, Interval Interval);

/// <summary>An observed flood with its plotting position (Hirsch and Stedinger; Weibull's for a plain record).</summary>
/// <param name="Year">Its water year, if known.</param>
/// <param name="Flow">Its flow; the ends are equal for an exact peak.</param>
/// <param name="Exceedance">The empirical probability of a greater flood in a year.</param>
/// <param name="IsLowOutlier">Whether the fit used it only as "below the threshold".</param>
public sealed record PlottedFlood(int? Year, Interval Flow, double Exceedance, bool IsLowOutlier);

/// <summary>What a fit by Bulletin 17C found on its way.</summary>
/// <param name="StationSkew">The skew of the logarithms from this station alone.</param>
/// <param name="StationSkewMse">Its mean square error.</param>
/// <param name="SkewWeighting">How the skew of the law was arrived at, in words.</param>
/// <param name="LowOutlierThreshold">The flow below which peaks were censored; zero if none were.</param>
/// <param name="LowOutlierCount">The number of years that were censored.</param>
/// <param name="Years">The number of years that carry information, historical periods included.</param>
public sealed record Bulletin17CDetails(double StationSkew, double StationSkewMse,
    string SkewWeighting, double LowOutlierThreshold, int LowOutlierCount, int Years);

/// <summary>A fitted law of the annual peak flow.</summary>
public sealed class FrequencyResult
{
    private readonly Func<double, double[], double[]> _bounds;

    internal FrequencyResult(Distribution law, Func<double, double[], double[]> bounds, FrequencyOptions options)
    {
        (Distribution, _bounds, Confidence) = (law, bounds, options.Confidence);
        Quantiles = [.. options.ReturnPeriods.Select(Quantile)];
    }

    /// <summary>The law.</summary>
    public Distribution Distribution { get; }

    /// <summary>The level of the confidence limits.</summary>
    public double Confidence { get; }

    /// <summary>The floods of the return periods that were asked for.</summary>
    public ImmutableArray<FloodQuantile> Quantiles { get; }

    /// <summary>The number of years with a peak or an interval that were used.</summary>
    public int Count { get; internal init; }

    /// <summary>Those floods, greatest first.</summary>
    public ImmutableArray<PlottedFlood> Floods { get; internal init; } = [];

    /// <summary>The Mann-Kendall test of the gauged peaks; null when they are too few.</summary>
    public TrendTest? Trend { get; internal init; }

    /// <summary>The laws that were tried, the chosen one first; empty for Bulletin 17C.</summary>
    public ImmutableArray<FitAssessment> Candidates { get; internal init; } = [];

    /// <summary>Null unless the fit was by Bulletin 17C.</summary>
    public Bulletin17CDetails? Bulletin17C { get; internal init; }

    /// <summary>Peaks that were left out, and reasons to doubt the result.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>The flood of any return period above one year, with its confidence limits.</summary>
    public FloodQuantile Quantile(double returnPeriod)
    {
        double exceedance = 1 / Require.Within(returnPeriod, 1.0001, 1e9);
        double[] ends = _bounds(-StandardNormal.Quantile(exceedance), [(1 - Confidence) / 2, (1 + Confidence) / 2]);
        double flood = Distribution.InverseSurvival(exceedance);
        return new(returnPeriod, flood, new(Math.Min(flood, Math.Max(0, ends[0])), Math.Max(flood, ends[1])));
    }

    /// <summary>
    /// The flow at a standard normal value when the error of the fit is counted in (the "expected probability" curve): the chance
    /// of exceeding a flow is averaged over the frequency curves at every level of confidence.
    /// </summary>
    internal Func<double, double> Predictive()
    {
        const int Curves = 200;
        double[] u = [.. Enumerable.Range(0, 45).Select(i => -3 + 0.25 * i)];
        double[] levels = [.. Enumerable.Range(0, Curves).Select(k => (k + 0.5) / Curves)];
        double[][] bounds = Array.ConvertAll(u, at => _bounds(at, levels));
        double scale = 1e-3 * Math.Abs(Distribution.Quantile(0.9)) + 1e-100;

        // Flows are interpolated on a scale that is logarithmic but admits zero. A curve is never let fall.
        Polyline[] curves = [.. Enumerable.Range(0, Curves).Select(k =>
        {
            double[] heights = Array.ConvertAll(bounds, row => Math.Asinh(Math.Min(row[k] / scale, 1e100)));
            for (int i = 1; i < heights.Length; i++) heights[i] = Math.Max(heights[i], heights[i - 1] + 1e-9);
            return new Polyline(heights, u);
        })];
        double Survival(double height) => curves.Average(curve => StandardNormal.Survival(curve.At(height)));
        double[] grid = [.. Enumerable.Range(0, 91).Select(i => -2 + 0.1 * i)];
        var predictive = new Polyline(grid,
            Array.ConvertAll(grid, at => Roots.Find(height => StandardNormal.Survival(at) - Survival(height), -1e4, 1e4, 1e-7)));
        return at => scale * Math.Sinh(Math.Min(predictive.At(at), 230));
    }
}
