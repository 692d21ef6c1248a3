namespace Surety.Floods;

/// <summary>Checks a record of peaks, leaves out those that a fit cannot use, and gathers the warnings that every fit shares.</summary>
internal sealed class PeakScreen
{
    public const int MaxPeaks = 10_000;

    /// <summary>A return period of more than this many record lengths is a far extrapolation.</summary>
    public const int FarFactor = 4;

    public PeakScreen(IEnumerable<AnnualPeak> peaks, FrequencyOptions options)
    {
        Peaks = [.. peaks.OrderBy(peak => peak.Year)];
        Require.That(Peaks.Count <= MaxPeaks, nameof(peaks),
            $"there are {Prose.Count(Peaks.Count)} peaks, and the limit is {Prose.Count(MaxPeaks)}; give one peak a year");
        foreach (AnnualPeak peak in Peaks) Require.Within(peak.Flow, 0, 1e100);
        for (int i = 1; i < Peaks.Count; i++)
        {
            if (Peaks[i].Year is { } year && year == Peaks[i - 1].Year)
                throw new ArgumentException($"the year {year} has more than one peak; keep the greatest", nameof(peaks));
        }
        LeaveOut(peak => peak.Codes.HasFlag(PeakCodes.Unrepresentative), "of a dam failure or measured by chance (code 3 or O)", "");
        if (!options.IncludeRegulated)
        {
            LeaveOut(peak => peak.Codes.HasFlag(PeakCodes.Regulated),
                "affected by regulation or a change of the basin (code 6 or C)", "; to use such peaks, set include_regulated: true");
        }
    }

    /// <summary>The peaks that remain, in the order of their years.</summary>
    public List<AnnualPeak> Peaks { get; }

    public List<string> Warnings { get; } = [];

    public void LeaveOut(Predicate<AnnualPeak> test, string kind, string remedy)
    {
        List<AnnualPeak> gone = Peaks.FindAll(test);
        if (Peaks.RemoveAll(test) == 0) return;
        string years = gone[0].Year is null ? "" : $": {Prose.List(gone.Select(peak => $"{peak.Year}"), most: 5)}";
        Warnings.Add($"Left out {Prose.Count(gone.Count, "peak")} {kind}{years}{remedy}.");
    }

    public void RequireEnough(int count)
    {
        if (count < 3)
        {
            throw new AnalysisException($"a fit needs at least 3 exact peaks, and {count} can be used. "
                + $"{(Warnings.Count == 0 ? "Give a longer record." : string.Join(' ', Warnings))}");
        }
    }

    /// <summary>Tests the gauged peaks for a trend, and warns of that, of a short record and of a far extrapolation.</summary>
    public TrendTest? Review(int count, int years, FrequencyOptions options)
    {
        if (count < 10)
            Warnings.Add($"The record has only {count} peaks, and at least 10 are needed to trust a fit; compare with regional estimates.");
        else if (count < 20) Warnings.Add($"The record of {count} peaks is short; design with the confidence limits in view.");
        WarnOfGreatest();
        double[] far = [.. options.ReturnPeriods.Where(period => period > FarFactor * years)];
        if (far.Length > 0)
        {
            Warnings.Add($"A return period of {Prose.List(far.Select(period => Prose.Number(period, 6)), "or")} years is a far "
                + $"extrapolation from {years} years of record; its flood rests on the choice of law, which the limits do not cover.");
        }
        TrendTest? trend = Peaks.Exists(peak => peak.Year is null) ? null
            : TrendTest.Of([.. Peaks.Where(peak => !peak.Codes.HasFlag(PeakCodes.Historic)).Select(peak => peak.Flow)]);
        if (trend is { PValue: < 0.05 })
        {
            Warnings.Add($"The peaks show a {(trend.Tau > 0 ? "rising" : "falling")} trend (Mann-Kendall τ = {Prose.Number(trend.Tau, 2)}, "
                + $"p = {Prose.Number(trend.PValue, 2)}), "
                + "but the fit takes every year to be alike; look for a change in the basin, the gauge or the climate.");
        }
        return trend;
    }

    // One such value can multiply every design flood, and a flexible law bends to it without failing a test of fit.
    private void WarnOfGreatest()
    {
        if (Peaks.OrderByDescending(peak => peak.Flow).Take(2).ToArray() is not [var greatest, var next]) return;
        string which = $"The greatest peak, {Prose.Number(greatest.Flow, 7)}{(greatest.Year is { } year ? $" in {year}" : "")},";
        if (greatest.Flow is 9999 or 9999.9 or 9999.99 or 99_999 or 99_999.9 or 999_999)
        {
            Warnings.Add($"{which} looks like a code for a missing value; if it is one, leave its cell blank.");
        }
        else if (Peaks.Count >= 10 && next.Flow > 0 && greatest.Flow > 4 * next.Flow && !greatest.Codes.HasFlag(PeakCodes.Historic))
        {
            Warnings.Add($"{which} is {Prose.Number(greatest.Flow / next.Flow, 2)} times the next and sways the fit; "
                + "check it for a slipped decimal mark or another unit.");
        }
    }
}
