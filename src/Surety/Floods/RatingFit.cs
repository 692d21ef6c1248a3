using Surety.Numerics;

namespace Surety.Floods;

/// <summary>The power law ln(stage − offset) = exponent · ln flow + intercept, fitted to gaugings by least squares.</summary>
/// <param name="Exponent">The power of the flow.</param>
/// <param name="Intercept">The natural logarithm of the coefficient.</param>
/// <param name="Offset">The stage of zero flow.</param>
/// <param name="RSquared">The share of the variance of ln(stage − offset) that the law explains.</param>
/// <param name="ResidualSd">The scatter of ln(stage − offset), with one degree of freedom taken for each fitted parameter.</param>
/// <param name="Measured">The least and greatest gauged flows.</param>
/// <param name="Warnings">Reasons to doubt the curve.</param>
public sealed record RatingFit(double Exponent, double Intercept, double Offset, double RSquared, double ResidualSd, Interval Measured, ImmutableArray<string> Warnings)
{
    /// <summary>The curve. Its scatter is zero; set it to <see cref="ResidualSd"/> to count that in.</summary>
    public Rating Rating => Rating.Parse($"{Rating.Literal(Offset)} + exp({Rating.Literal(Exponent)} * ln({Rating.Flow}) + {Rating.Literal(Intercept)})") with { Datum = Offset, Measured = Measured };

    /// <summary>Fits the law.</summary>
    /// <param name="gaugings">Flows above zero, with stages above the offset.</param>
    /// <param name="offset">The stage of zero flow; null to take the one that makes the logarithms straightest.</param>
    /// <exception cref="AnalysisException">The gaugings are too few, or the stage does not rise with the flow.</exception>
    public static RatingFit Run(IReadOnlyList<(double Flow, double Stage)> gaugings, double? offset = 0)
    {
        int n = gaugings.Count, fitted = offset is null ? 3 : 2;
        double[] x = [.. gaugings.Select(row => Math.Log(Require.Positive(row.Flow)))], stages = [.. gaugings.Select(row => Require.Finite(row.Stage))];
        if (n <= fitted || x.Distinct().Count() < fitted || stages.Min() == stages.Max()) throw new AnalysisException($"this rating needs at least {fitted + 1} gaugings at different flows and stages; add more");
        double lowest = stages.Min(), span = stages.Max() - lowest, meanX = x.Average(), xx = x.Sum(value => (value - meanX) * (value - meanX));
        Require.That(!(offset >= lowest), nameof(offset), $"every stage must lie above the offset, and the lowest is {Prose.Number(lowest, 6)}");
        (double Slope, double Intercept, double Unexplained, double Total) Line(double datum)
        {
            double[] y = Array.ConvertAll(stages, stage => Math.Log(stage - datum));
            double meanY = y.Average(), slope = x.Zip(y, (a, b) => (a - meanX) * (b - meanY)).Sum() / xx;
            return (slope, meanY - slope * meanX, x.Zip(y, (a, b) => Math.Pow(b - meanY - slope * (a - meanX), 2)).Sum(), y.Sum(value => (value - meanY) * (value - meanY)));
        }

        var warnings = new List<string>();
        if (offset is null)
        {
            // The search is over the logarithm of the depth at the lowest gauging, in spans of the stages.
            double Misfit(double depth)
            {
                var trial = Line(lowest - span * Math.Exp(depth));
                return trial.Unexplained / trial.Total;
            }
            double coarse = Enumerable.Range(-36, 45).Select(i => i / 4.0).MinBy(Misfit);
            if (coarse is -9 or 2) warnings.Add("The gaugings do not settle the stage of zero flow; give the surveyed one as offset.");
            offset = lowest - span * Math.Exp(Roots.Minimum(Misfit, coarse - 0.25, coarse + 0.25, 1e-9).X);
        }
        var (exponent, intercept, unexplained, total) = Line(offset.Value);
        if (!(exponent > 0)) throw new AnalysisException("the stage does not rise with the flow in these gaugings; check that the right columns were taken");
        if (unexplained > 0.1 * total) warnings.Add($"The power law explains only {Prose.Percent(1 - unexplained / total)} of the scatter; try offset: fit, or split the gaugings where the channel changed.");
        if (n < 10) warnings.Add($"The curve rests on only {n} gaugings; add more, above all at high flows.");
        return new(exponent, intercept, offset.Value, 1 - unexplained / total, Math.Sqrt(unexplained / (n - fitted)), new(gaugings.Min(row => row.Flow), gaugings.Max(row => row.Flow)), [.. warnings]);
    }
}
