using Surety.Numerics;

namespace Surety.Floods;

/// <summary>The power law ln(stage − offset) = exponent · ln flow + intercept, fitted to gaugings by least squares.</summary>
public sealed class RatingFit
{
    // The search for an offset is over the logarithm of the depth at the lowest gauging, in spans of the stages.
    private const double LeastDepth = -9, MostDepth = 2, DepthStep = 0.5;

    private RatingFit(Line line, double offset, Interval measured)
    {
        (Exponent, Intercept, Offset, Measured) = (line.Slope, line.Intercept, offset, measured);
        RSquared = 1 - line.Unexplained / line.Total;
        string formula = $"{Rating.Literal(Offset)} + exp({Rating.Literal(Exponent)} * ln({Rating.Flow}) + {Rating.Literal(Intercept)})";
        Rating = Rating.Parse(formula) with { Datum = offset, Measured = measured };
    }

    /// <summary>The power of the flow.</summary>
    public double Exponent { get; }

    /// <summary>The natural logarithm of the coefficient.</summary>
    public double Intercept { get; }

    /// <summary>The stage of zero flow.</summary>
    public double Offset { get; }

    /// <summary>The share of the variance of ln(stage − offset) that the law explains.</summary>
    public double RSquared { get; }

    /// <summary>The scatter of ln(stage − offset), with one degree of freedom taken for each fitted parameter.</summary>
    public double ResidualSd { get; private init; }

    /// <summary>The least and greatest gauged flows.</summary>
    public Interval Measured { get; }

    /// <summary>The curve. Its scatter is zero; set it to <see cref="ResidualSd"/> to count that in.</summary>
    public Rating Rating { get; }

    /// <summary>Reasons to doubt the curve.</summary>
    public ImmutableArray<string> Warnings { get; private init; }

    /// <summary>Fits the law.</summary>
    /// <param name="gaugings">Flows above zero, with stages above the offset.</param>
    /// <param name="offset">The stage of zero flow; null to take the one that makes the logarithms straightest.</param>
    /// <exception cref="AnalysisException">The gaugings are too few, or the stage does not rise with the flow.</exception>
    public static RatingFit Run(IReadOnlyList<(double Flow, double Stage)> gaugings, double? offset = 0)
    {
        int n = gaugings.Count, fitted = offset is null ? 3 : 2;
        double[] x = [.. gaugings.Select(row => Math.Log(Require.Positive(row.Flow)))];
        double[] stages = [.. gaugings.Select(row => Require.Within(row.Stage, -1e100, 1e100))];
        if (n <= fitted || x.Distinct().Take(fitted).Count() < fitted || stages.Min() == stages.Max())
            throw new AnalysisException($"this rating needs at least {fitted + 1} gaugings at different flows and stages; add more");
        Require.That(!(offset >= stages.Min()), nameof(offset),
            $"every stage must lie above the offset, and the lowest is {Prose.Number(stages.Min(), 6)}");

        var warnings = new List<string>();
        double datum = offset ?? Straightest(x, stages, warnings);
        Line line = Line.Through(x, stages, datum);
        if (!(line.Slope > 0 && double.IsFinite(line.Unexplained / line.Total)))
            throw new AnalysisException("the stage does not rise with the flow in these gaugings; check that the right columns were taken");
        double sd = Math.Sqrt(line.Unexplained / (n - fitted));
        string remedy = $"{(offset is null ? "" : "try offset: fit, or ")}fit only the high flows, as with where: flow > …";
        if (line.Unexplained > 0.1 * line.Total)
            warnings.Add($"The power law explains only {Prose.Percent(1 - line.Unexplained / line.Total)} of the scatter; {remedy}.");

        // The many low gaugings steer the fit, but a levee depends on the few high ones.
        int highest = Math.Clamp(n / 20, 3, 50);
        double gap = Enumerable.Range(0, n).OrderByDescending(i => x[i]).Take(highest)
            .Average(i => line.Slope * x[i] + line.Intercept - Math.Log(stages[i] - datum));
        if (Math.Abs(gap) > Math.Max(0.01, 2.5 * sd / Math.Sqrt(highest)))
        {
            warnings.Add($"The curve runs {Prose.Percent(Math.Abs(Elementary.Expm1(gap)))} {(gap < 0 ? "below" : "above")} the {highest} "
                + $"highest gaugings, so it {(gap < 0 ? "understates" : "overstates")} flood stages; {remedy}.");
        }
        if (n < 10) warnings.Add($"The curve rests on only {n} gaugings; add more, above all at high flows.");
        return new(line, datum, new(gaugings.Min(row => row.Flow), gaugings.Max(row => row.Flow)))
        {
            ResidualSd = sd,
            Warnings = [.. warnings],
        };
    }

    private static double Straightest(double[] x, double[] stages, List<string> warnings)
    {
        double lowest = stages.Min(), span = stages.Max() - lowest;
        double Misfit(double depth)
        {
            Line line = Line.Through(x, stages, lowest - span * Math.Exp(depth));
            return double.IsFinite(line.Unexplained / line.Total) ? line.Unexplained / line.Total : 1;
        }
        double coarse = Enumerable.Range(0, (int)((MostDepth - LeastDepth) / DepthStep) + 1)
            .Select(i => LeastDepth + i * DepthStep).MinBy(Misfit);
        if (coarse is LeastDepth or MostDepth)
            warnings.Add("The gaugings do not settle the stage of zero flow; give the surveyed one as offset.");
        return lowest - span * Math.Exp(Roots.Minimum(Misfit, coarse - DepthStep, coarse + DepthStep, 1e-9).X);
    }

    /// <summary>The least-squares line of ln(stage − datum) on x, with its sums of squares.</summary>
    private readonly record struct Line(double Slope, double Intercept, double Unexplained, double Total)
    {
        public static Line Through(double[] x, double[] stages, double datum)
        {
            double meanX = 0, meanY = 0, xx = 0, xy = 0, yy = 0;
            for (int i = 0; i < x.Length; i++)
            {
                double y = Math.Log(stages[i] - datum), dx = x[i] - meanX, dy = y - meanY;
                meanX += dx / (i + 1);
                meanY += dy / (i + 1);
                xx += dx * (x[i] - meanX);
                xy += dx * (y - meanY);
                yy += dy * (y - meanY);
            }
            return new(xy / xx, meanY - xy / xx * meanX, Math.Max(0, yy - xy * xy / xx), yy);
        }
    }
}
