using Surety.Distributions;

namespace Surety.Floods;

/// <summary>
/// Flood frequency from a plain record of annual peaks. For zeros, historic floods or a regional skew, see <see cref="Bulletin17C"/>.
/// </summary>
public static class Frequency
{
    /// <summary>The laws that are compared when none is named.</summary>
    public static ImmutableArray<DistributionFamily> Candidates { get; } =
        [DistributionFamily.LogPearson3, DistributionFamily.Pearson3, DistributionFamily.Gev, DistributionFamily.Gumbel, DistributionFamily.Lognormal, DistributionFamily.Normal];

    /// <summary>Fits one law, or compares the candidates and takes the one of least AIC that holds every peak possible.</summary>
    /// <param name="peaks">One peak a year.</param>
    /// <param name="family">The law; null to compare.</param>
    /// <param name="method">How to fit it.</param>
    /// <param name="options">Return periods and other settings.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AnalysisException">Too few peaks can be used, or there is no fit.</exception>
    public static FrequencyResult Run(IEnumerable<AnnualPeak> peaks, DistributionFamily? family, FitMethod method,
        FrequencyOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        Require.That(options is not Bulletin17COptions, nameof(options), "only Bulletin17C.Run can use these options");
        var screen = new PeakScreen(peaks, options);
        screen.LeaveOut(peak => peak.Codes.HasFlag(PeakCodes.Historic),
            "marked as historic (code 7)", "; fit: bulletin17c can use such floods");
        screen.LeaveOut(peak => (peak.Codes & (PeakCodes.LessThan | PeakCodes.GreaterThan)) != 0,
            "known only as a bound (code 4 or 8)", "; that biases the fit, and fit: bulletin17c can use bounds");
        double[] flows = [.. screen.Peaks.Select(peak => peak.Flow)];
        screen.RequireEnough(flows.Length);

        FitAssessment Fit(DistributionFamily law) => DistributionFit.IsPositive(law) && flows.Count(flow => flow == 0) is > 0 and var zeros
            ? throw new AnalysisException(
                $"{zeros} of the peaks are zero, which {DistributionFit.Name(law)} cannot take in this way; use log_pearson3 with fit: bulletin17c")
            : FitAssessment.Run(law, method, flows, family is null ? 999 : 1999, options.Seed, options.Threads, cancellationToken);
        List<FitAssessment> fits = family is { } only ? [Fit(only)] : Compare(Fit, screen.Warnings);
        if (flows.Count(flow => flow == 0) is > 0 and var dry)
        {
            screen.Warnings.Add($"{Prose.Count(dry, "peak")} of zero {(dry == 1 ? "was" : "were")} fitted like any other; "
                + "if zero stands for a missing value, leave its cell blank.");
        }
        TrendTest? trend = screen.Review(flows.Length, flows.Length, options);
        return new(fits[0].Distribution, fits[0].Bounds, options)
        {
            Count = flows.Length,
            Floods = PlottingPositions.Of(
                [.. screen.Peaks.Select(peak => new FloodYear(peak.Year, new(peak.Flow, peak.Flow), FloodYear.Everything))], 0),
            Trend = trend,
            Candidates = [.. fits],
            Warnings = [.. screen.Warnings, .. Doubts(fits, options.ReturnPeriods.DefaultIfEmpty(100).Max())],
        };
    }

    private static List<FitAssessment> Compare(Func<DistributionFamily, FitAssessment> fit, List<string> warnings)
    {
        var fits = new List<FitAssessment>();
        AnalysisException? last = null;
        foreach (DistributionFamily family in Candidates)
        {
            try
            {
                fits.Add(fit(family));
            }
            catch (AnalysisException failed)
            {
                last = failed;
                warnings.Add($"{DistributionFit.Name(family)} is not compared: {failed.Message}.");
            }
        }
        return fits.Count > 0 ? [.. fits.OrderBy(candidate => (candidate.Impossible > 0, candidate.Aic ?? double.MaxValue))] : throw last!;
    }

    private static IEnumerable<string> Doubts(List<FitAssessment> fits, double period)
    {
        FitAssessment chosen = fits[0];
        foreach (string doubt in chosen.Doubts()) yield return doubt;
        double Flood(FitAssessment fit) => fit.Distribution.InverseSurvival(1 / period);
        FitAssessment? rival = fits.Where(other => other.Impossible == 0 && other.Aic - chosen.Aic < 2).MaxBy(Flood);
        if (rival is not null && Flood(rival) > 1.1 * Flood(chosen))
        {
            yield return $"{DistributionFit.Name(rival.Family)} fits about as well and gives a {Prose.Number(period, 6)}-year flood of "
                + $"{Prose.Number(Flood(rival), 4)} against {Prose.Number(Flood(chosen), 4)}; the record cannot decide between them, "
                + "so name the law that your guidelines prescribe.";
        }
    }
}
