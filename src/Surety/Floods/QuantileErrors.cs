using Surety.Numerics;

namespace Surety.Floods;

/// <summary>The errors of a fit by Bulletin 17C: that of its skew, and the confidence limits of its floods.</summary>
/// <param name="years">The years of the fit.</param>
/// <param name="hasOutliers">Whether the Grubbs-Beck test censored any.</param>
/// <param name="regional">The regional skew, if one is used.</param>
internal sealed class QuantileErrors(List<FloodYear> years, bool hasOutliers, RegionalSkew? regional)
{
    private readonly (Interval Range, int Count)[] _perceptions = ExpectedMoments.Grouped(years.Select(year => year.Perception));

    /// <summary>Whether any covariance that was needed so far could only be approximated.</summary>
    public bool IsRough { get; private set; }

    /// <summary>The mean square error of the station skew: Bulletin 17B's formula, scaled for what the record could not measure.</summary>
    public double SkewMse(LogMoments law)
    {
        int n = hasOutliers ? years.Count : Math.Min(years.Count, 150);
        double g = Math.Abs(law.Skew);
        double plain = Math.Pow(10,
            (g <= 0.9 ? -0.33 + 0.08 * g : -0.52 + 0.30 * g) - (g <= 1.5 ? 0.94 - 0.26 * g : 0.55) * Math.Log10(n / 10.0));
        (Interval, int)[] complete = [(new(double.NegativeInfinity, double.PositiveInfinity), n)];
        return hasOutliers || _perceptions.SequenceEqual(complete) ? plain
            : plain * Covariance(law, _perceptions)[2][2] / Covariance(law, complete)[2][2];
    }

    /// <summary>Gives, for the flood at a standard normal value, its upper bounds at some levels of confidence.</summary>
    public Func<double, double[], double[]> Bounds(LogMoments fit)
    {
        const double Least = MomentCovariance.LeastSkew;
        if (Math.Abs(fit.Skew) >= Least)
        {
            var logs = LogBounds(fit);
            return (u, levels) => Array.ConvertAll(logs(u, levels), log => Math.Pow(10, log));
        }
        Func<double, double[], double[]> below = LogBounds(fit with { Skew = -Least }), above = LogBounds(fit with { Skew = Least });
        return (u, levels) =>
            [.. below(u, levels).Zip(above(u, levels), (low, high) => Math.Pow(10, double.Lerp(low, high, (fit.Skew / Least + 1) / 2)))];
    }

    private static AnalysisException TooFew() => new("the record holds too few measured peaks for the errors of Bulletin 17C to be found; "
        + "censor fewer with low_outliers, or use fit: moments");

    private double[][] Covariance(LogMoments law, (Interval Range, int Count)[] perceptions)
    {
        var (matrix, isRough) = MomentCovariance.Of(law, perceptions) ?? throw TooFew();
        IsRough |= isRough;
        return matrix;
    }

    // A flood's standard error is itself estimated, and grows with the flood; so Student's limits are skewed by their regression.
    private Func<double, double[], double[]> LogBounds(LogMoments fit)
    {
        var outer = Grid(fit);
        var inner = Array.ConvertAll(outer, point => Grid(point.Law));
        return (u, levels) =>
        {
            double[] Floods((LogMoments Law, double Weight)[] grid) => Array.ConvertAll(grid, point => point.Law.At(u));
            double[] y = Floods(outer);
            double[] sigma = [.. inner.Select(Floods).Select((floods, i) => Math.Sqrt(MomentCovariance.Between(inner[i], floods, floods)))];
            double yy = MomentCovariance.Between(outer, y, y), beta = MomentCovariance.Between(outer, y, sigma) / yy, centre = fit.At(u);
            double freedom = Math.Clamp(0.5 * yy / Math.Max(1e-300, MomentCovariance.Between(outer, sigma, sigma) - beta * beta * yy),
                5, 1e5);
            return [.. levels.Select(level => StudentLaw.Quantile(level, freedom))
                .Select(t => centre + Math.Sqrt(yy) * t / Math.Max(0.5, 1 - beta * t))];
        };
    }

    private (LogMoments Law, double Weight)[] Grid(LogMoments law)
    {
        double[][] station = Covariance(law, _perceptions);
        double mse = regional?.Mse ?? 0, w = regional is null ? 1 : mse / (mse + SkewMse(law));
        double[][] weighted = MomentCovariance.Square((i, j) => station[i][j] * (i == 2 ? w : 1) * (j == 2 ? w : 1));
        weighted[2][2] += (1 - w) * (1 - w) * mse;
        return MomentCovariance.Grid(law, weighted) ?? throw TooFew();
    }
}
