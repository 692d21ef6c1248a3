using Surety.Distributions;
using Surety.Floods;
using Surety.Numerics;

namespace Surety.Studies;

internal sealed class FrequencyMethod() : Method("frequency", "Flood frequency",
    "Fits a law to annual peak flows, and gives the flood of each return period with confidence limits. "
        + "It takes every year to be alike and independent, and the limits do not cover the choice of law.")
{
    public static readonly Shape<double> ReturnPeriod =
        Shapes.Number.Where(period => period is >= 1.0001 and <= 1e9, "a return period of more than 1 year, and at most 1e9");

    private static readonly Shape<int> s_yearNumber = Shapes.Whole(-40_000, 9999).Select(year => (int)year);

    private static readonly Key<DistributionFamily?> s_family = FitShapes.Family(Frequency.Candidates)
        .Optional("distribution", "the law to fit; without it, all are compared");

    // Null stands for Bulletin 17C.
    private static readonly Key<FitMethod?> s_fit = Shapes.Choice<FitMethod?>("fit",
        [.. FitShapes.Methods.Select(choice => (choice.Item1, (FitMethod?)choice.Item2)), ("bulletin17c", null)])
        .Default("fit", "how to fit the law", null);

    private static readonly Key<IReadOnlyList<double>> s_periods = Shapes.ListOf(ReturnPeriod)
        .Default("return_periods", "in years", new FrequencyOptions().ReturnPeriods);

    private static readonly Key<double> s_confidence = Shapes.Number
        .Where(level => level is >= 0.5 and <= 0.999, "from 0.5 to 0.999, such as 90%")
        .Default("confidence", "the two-sided level of the limits", 0.9);

    private static readonly Key<bool> s_regulated =
        Shapes.Flag.Default("include_regulated", "true to use peaks coded as regulated or urbanised", false);

    private static readonly Key<double> s_skew = Shapes.Number.Where(skew => Math.Abs(skew) <= 3, "from -3 to 3")
        .Required("value", "the regional skew");

    private static readonly Key<double> s_mse = Shapes.Positive.Required("mse", "its mean square error: the square of its standard error");

    private static readonly Key<RegionalSkew?> s_regional =
        Shapes.Record([s_skew, s_mse], keys => new RegionalSkew(keys.Get(s_skew), keys.Get(s_mse)))
        .Optional("regional_skew", "a regional skew to weight the station's with");

    private static readonly Key<IReadOnlyList<int>> s_years = Shapes.ListOf(s_yearNumber)
        .Where(ends => ends.Count <= 2 && ends[0] <= ends[^1], "[first year, last year]")
        .Required("years", "the first and last water year");

    private static readonly Key<double> s_above =
        Shapes.Positive.Required("above", "the flow above which a flood would have been recorded");

    private static readonly Key<IReadOnlyList<PerceptionThreshold>> s_thresholds = Shapes
        .ListOf(Shapes.Record([s_years, s_above],
            keys => new PerceptionThreshold(keys.Get(s_years)[0], keys.Get(s_years)[^1], keys.Get(s_above))))
        .Default("thresholds", "periods of historical information", []);

    private static readonly Key<int> s_year = s_yearNumber.Required("year", "the water year");

    private static readonly Key<Interval> s_between = Shapes.ListOf(Shapes.NotNegative)
        .Where(ends => ends.Count == 2 && ends[0] <= ends[1], "[lower, upper]")
        .Select(ends => new Interval(ends[0], ends[1])).Required("between", "the range of the flow");

    private static readonly Key<IReadOnlyList<IntervalFlood>> s_intervals =
        Shapes.ListOf(Shapes.Record([s_year, s_between], keys => new IntervalFlood(keys.Get(s_year), keys.Get(s_between))))
        .Where(floods => floods.DistinctBy(flood => flood.Year).Count() == floods.Count, "a list that has each year once")
        .Default("intervals", "floods known only as ranges", []);

    private static readonly Key<double?> s_lowOutliers = Shapes
        .Either(node => (node as YamlScalar)?.Text.ToLowerInvariant() is "mgbt" or "none",
            Shapes.Choice<double?>("test", ("mgbt", null), ("none", 0)), Shapes.NotNegative.Select(flow => (double?)flow))
        .Default("low_outliers", "mgbt (the Multiple Grubbs-Beck test), none, or the flow below which peaks are censored", null);

    public override bool UsesVariables => false;

    public override IReadOnlyList<Key> Keys =>
        [PeakTable.Key, DataSource.Where, s_family, s_fit, s_periods, s_confidence, s_regulated, .. BulletinKeys];

    private static Key[] BulletinKeys => [s_regional, s_thresholds, s_intervals, s_lowOutliers];

    /// <summary>The unit of the flows, if their header gives it.</summary>
    public static string? Unit(Fields keys) => Data(keys).Unit(PeakTable.Flow);

    public override string? Question(Fields keys) => keys.Get(PeakTable.Key).Title;

    public override void Check(Fields keys)
    {
        if (!IsBulletin(keys) && BulletinKey(keys) is { } unused)
            throw keys.Fault(unused, $"only fit: bulletin17c can use '{unused.Name}'; change the fit, or remove this");
        if (IsBulletin(keys) && keys.Get(s_family) is not (null or DistributionFamily.LogPearson3))
            throw keys.Fault(s_family, "Bulletin 17C and its keys fit only log_pearson3; name that, or use another fit");
        List<AnnualPeak> peaks = PeakTable.Peaks(Data(keys));
        CheckYears(keys, s_thresholds, keys.Get(s_thresholds).Select(period => period.LastYear), peaks);
        CheckYears(keys, s_intervals, keys.Get(s_intervals).Select(flood => flood.Year), peaks);
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        DataTable table = Data(keys);
        List<AnnualPeak> peaks = PeakTable.Peaks(table);
        FitMethod? method = IsBulletin(keys) ? null : keys.Get(s_fit) ?? FitShapes.Usual(keys.Get(s_family));
        FrequencyResult result = method is { } plain
            ? Frequency.Run(peaks, keys.Get(s_family), plain, Options(new(), keys, run), run.CancellationToken)
            : Bulletin17C.Run(peaks, (Bulletin17COptions)Options(BulletinOptions(keys), keys, run), run.CancellationToken);
        Outcome outcome = new FrequencyOutcome(result, method, Unit(keys)).Describe();
        List<string> warnings = [.. table.Warnings];
        if (peaks[0].Year is null && keys.Get(PeakTable.Key).FileName is not null && peaks.Count >= 8)
        {
            warnings.Add("No column of years was recognised, so neither a trend nor a repeated year was looked for; "
                + "name it with columns: {year: …}.");
        }
        return outcome with { How = $"{table.Description} {outcome.How}", Warnings = [.. warnings, .. outcome.Warnings] };
    }

    private static FrequencyOptions Options(FrequencyOptions start, Fields keys, RunContext run) => start with
    {
        ReturnPeriods = [.. keys.Get(s_periods)],
        Confidence = keys.Get(s_confidence),
        IncludeRegulated = keys.Get(s_regulated),
        Seed = run.Seed,
        Threads = run.Threads,
    };

    private static Bulletin17COptions BulletinOptions(Fields keys) => new()
    {
        RegionalSkew = keys.Get(s_regional),
        Thresholds = [.. keys.Get(s_thresholds)],
        Intervals = [.. keys.Get(s_intervals)],
        LowOutlierThreshold = keys.Get(s_lowOutliers),
    };

    private static void CheckYears(Fields keys, Key key, IEnumerable<int> years, List<AnnualPeak> peaks)
    {
        if (!keys.Has(key)) return;
        if (peaks.Max(peak => peak.Year) is not { } last)
            throw keys.Fault(key, $"'{key.Name}' needs the year of each peak; add a column 'year', or name it under 'columns'");

        // A small year is most likely one of the Republic of China.
        static bool IsSmall(int year) => year < 200;
        if (years.Any(year => year > 0 && IsSmall(year) != IsSmall(last)))
        {
            throw keys.Fault(key,
                $"these years and the data's ({peaks.Min(peak => peak.Year)} to {last}) seem to be in different calendars; "
                    + "write both as in 1996");
        }
    }

    private static DataTable Data(Fields keys) => keys.Get(PeakTable.Key).Read(keys.Get(DataSource.Where));

    // "low_outliers: none" asks for nothing that another fit lacks.
    private static Key? BulletinKey(Fields keys) =>
        Array.Find(BulletinKeys, key => keys.Has(key) && !(key == s_lowOutliers && keys.Get(s_lowOutliers) == 0));

    private static bool IsBulletin(Fields keys) => keys.Has(s_fit) ? keys.Get(s_fit) is null : BulletinKey(keys) is not null;
}
