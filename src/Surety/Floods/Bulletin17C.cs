using Surety.Distributions;

namespace Surety.Floods;

/// <summary>Log-Pearson III by the United States' Bulletin 17C (England and others, 2019), with the conventions of PeakFQ 7.4.</summary>
public static class Bulletin17C
{
    /// <summary>Fits the law to gauged peaks, historic floods and ranges, after censoring the low outliers.</summary>
    /// <exception cref="AnalysisException">Too few peaks can be used, or the estimates do not settle.</exception>
    public static FrequencyResult Run(IEnumerable<AnnualPeak> peaks,
        Bulletin17COptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var screen = new PeakScreen(peaks, options);
        List<FloodYear> known = FloodYear.All(screen, options);
        screen.RequireEnough(known.Count(year => year.IsExact && year.Flow.Lower > 0));
        double threshold = Threshold(known, options.LowOutlierThreshold, screen.Warnings, cancellationToken);
        int outliers = known.Count(year => year.IsBelow(threshold));
        List<FloodYear> years = known.ConvertAll(year => year with
        {
            Flow = year.IsBelow(threshold) ? new(0, threshold) : year.Flow,
            Perception = new(Math.Max(year.Perception.Lower, threshold), Math.Max(year.Perception.Upper, threshold)),
        });
        if (years.Count(year => year.IsExact) < 3)
        {
            throw new AnalysisException(
                $"fewer than 3 peaks reach the low-outlier threshold of {Prose.Number(threshold, 5)}; give a lower one under low_outliers");
        }

        RegionalSkew? regional = options.RegionalSkew;
        var moments = new ExpectedMoments(years);
        var errors = new QuantileErrors(years, outliers > 0 && options.LowOutlierThreshold is null, regional);
        LogMoments station = moments.Fit(0, 0, cancellationToken);
        double mse = errors.SkewMse(station);
        LogMoments fit = regional is null ? station
            : moments.Fit(Require.Finite(regional.Value), years.Count * mse / Require.Positive(regional.Mse), cancellationToken);
        var law = LogPearson3.FromLog10Moments(fit.Mean, fit.Sd, fit.Skew);
        int count = years.Count(year => year.IsObserved);
        TrendTest? trend = screen.Review(count, years.Count, options);
        string weighting = regional is null ? "the station skew alone"
            : $"the station skew {Prose.Number(station.Skew)} (MSE {Prose.Number(mse)}) and the regional skew "
                + $"{Prose.Number(regional.Value)} (MSE {Prose.Number(regional.Mse)}), "
                + "weighted inversely to their MSE within the expected moments, as in PeakFQ 7.4";
        var bounds = errors.Bounds(fit);
        if (errors.IsRough)
        {
            screen.Warnings.Add("So few peaks are exact that the confidence limits are only rough; "
                + "compare with a fit that censors fewer, through low_outliers.");
        }
        return new(law, bounds, options)
        {
            Count = count,
            Floods = PlottingPositions.Of(known, threshold),
            Trend = trend,
            Bulletin17C = new(station.Skew, mse, weighting, threshold, outliers, years.Count),
            Warnings = [.. screen.Warnings, .. Doubts(law, station, regional, years.Max(year => year.Flow.Lower))],
        };
    }

    private static double Threshold(List<FloodYear> years, double? given, List<string> warnings, CancellationToken cancellationToken)
    {
        if (given > 0) return given.Value;
        List<double> exact = [.. years.Where(year => year.IsSystematic && year.IsExact).Select(year => year.Flow.Lower)];
        double least = exact.DefaultIfEmpty().Min();
        var limits = years.Where(year => year.IsSystematic && !year.IsExact && year.Flow.Upper <= least).Select(year => year.Flow.Upper);
        double[] sorted = [.. exact.Concat(limits).Order()];
        int zeros = years.Count(year => year.Flow.Upper == 0);
        bool testable = sorted.Length >= 10 && 2 * zeros < sorted.Length;
        if (given is null && testable && GrubbsBeck.Count(sorted, cancellationToken) is > 0 and var count) return sorted[count];
        if (given is null && !testable)
        {
            warnings.Add("The test for low outliers needs 10 gauged peaks, more than half of them above zero, "
                + "so only dry years were censored; to censor more, give a flow under low_outliers.");
        }
        else if (zeros > 0)
        {
            warnings.Add("Zero has no logarithm, "
                + $"so {Prose.Count(zeros, "dry year")} {(zeros == 1 ? "counts" : "count")} as less than the least other peak.");
        }
        return zeros == 0 ? 0 : years.Where(year => year.IsExact && year.Flow.Lower > 0).Min(year => year.Flow.Lower);
    }

    private static IEnumerable<string> Doubts(LogPearson3 law, LogMoments station, RegionalSkew? regional, double greatest)
    {
        if (law.LogSkew <= ExpectedMoments.LeastSkew)
        {
            yield return $"The skew was held at its least allowed value, {Prose.Number(ExpectedMoments.LeastSkew)}; check the low peaks, "
                + "or add a regional skew.";
        }
        if (greatest > law.Support.Upper)
        {
            yield return $"The fitted law ends at {Prose.Number(law.Support.Upper, 4)}, "
                + $"below the observed flood of {Prose.Number(greatest, 4)}, so it understates rare floods; censor more low peaks, "
                + "or add a regional skew.";
        }
        if (regional is not null && Math.Abs(regional.Value - station.Skew) > 0.5)
        {
            yield return $"The station skew ({Prose.Number(station.Skew, 2)}) and the regional skew ({Prose.Number(regional.Value, 2)}) "
                + "differ by more than 0.5; check that this basin is like its region.";
        }
    }
}
