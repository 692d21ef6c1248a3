using Surety.Numerics;

namespace Surety.Floods;

/// <summary>What is known of one year.</summary>
/// <param name="Year">The water year.</param>
/// <param name="Flow">The range in which its peak lay.</param>
/// <param name="Perception">The flows that would have been measured.</param>
internal sealed record FloodYear(int? Year, Interval Flow, Interval Perception)
{
    public static Interval Everything => new(0, double.PositiveInfinity);

    /// <summary>False for a year of a historical period in which no flood was seen.</summary>
    public bool IsObserved { get; init; } = true;

    /// <summary>Whether it is a peak of the gauged record.</summary>
    public bool IsSystematic { get; init; }

    public bool IsExact => Flow.Lower == Flow.Upper;

    public bool IsBelow(double threshold) => IsExact ? Flow.Upper < threshold : Flow.Upper <= threshold;

    /// <summary>Every year that carries information, by the rules of Bulletin 17C.</summary>
    public static List<FloodYear> All(PeakScreen screen, Bulletin17COptions options)
    {
        const string Name = nameof(options);
        Require.That(options.Thresholds.IsEmpty && options.Intervals.IsEmpty || screen.Peaks.TrueForAll(peak => peak.Year is not null),
            Name, "thresholds and intervals need the year of every peak");
        var above = new Dictionary<int, double>();
        foreach (PerceptionThreshold period in options.Thresholds)
        {
            Require.That((long)period.LastYear - period.FirstYear is >= 0 and < 50_000, Name,
                "a threshold period must not end before it starts, nor last 50,000 years");
            for (int year = period.FirstYear; year <= period.LastYear; year++) above[year] = Require.Positive(period.Above);
        }
        var ranges = new Dictionary<int, Interval>();
        foreach (var (year, between) in options.Intervals)
        {
            Require.That(Require.NotNegative(between.Lower) <= between.Upper && ranges.TryAdd(year, between),
                Name, $"the interval of {year} is given twice, or its ends are in the wrong order");
        }
        bool IsCovered(AnnualPeak peak) => peak.Year is { } year && (above.ContainsKey(year) || ranges.ContainsKey(year));
        screen.LeaveOut(peak => peak.Codes.HasFlag(PeakCodes.Historic) && !IsCovered(peak),
            "marked as historic (code 7) outside every threshold period",
            "; under thresholds, give the years in which such a flood would have been noticed");

        FloodYear Informed(FloodYear known)
        {
            if (known.Year is not { } year) return known;
            if (above.TryGetValue(year, out double limit)) known = known with { Perception = new(limit, double.PositiveInfinity) };
            return ranges.TryGetValue(year, out Interval range)
                ? known with { Flow = range, IsObserved = true, IsSystematic = false } : known;
        }
        HashSet<int?> gauged = [.. screen.Peaks.Select(peak => peak.Year)];
        IEnumerable<FloodYear> others = above.Keys.Union(ranges.Keys).Where(year => !gauged.Contains(year))
            .Select(year => new FloodYear(year, new(0, above.GetValueOrDefault(year)), Everything) { IsObserved = false });
        List<FloodYear> years = [.. screen.Peaks.Select(Gauged).Concat(others).Select(Informed)];

        List<FloodYear> small = years.FindAll(known => known.IsSystematic && known.IsExact && known.Flow.Upper < known.Perception.Lower);
        if (small.Count > 0)
        {
            screen.Warnings.Add($"The threshold of a period lies above {Prose.Count(small.Count, "gauged peak")} in it, "
                + $"from {small[0].Year} on, which widens the limits; let the period cover only ungauged years.");
        }
        int? start = screen.Peaks.Min(peak => peak.Year);
        if (ranges.Keys.Where(year => year < start - 1 && !above.ContainsKey(year)).Order().ToList() is { Count: > 0 } early)
        {
            screen.Warnings.Add($"The interval of {Prose.List(early.Select(year => $"{year}"), most: 5)} lies before the record and in no "
                + "threshold period, so it counts as an ordinary gauged year; for a historic flood, give its period under thresholds.");
        }
        return years;
    }

    private static FloodYear Gauged(AnnualPeak peak)
    {
        Interval under = new(0, peak.Flow), over = new(peak.Flow, double.PositiveInfinity);
        var (flow, perception) = peak.Codes.HasFlag(PeakCodes.LessThan) ? (under, over)
            : peak.Codes.HasFlag(PeakCodes.GreaterThan) ? (over, under) : (new(peak.Flow, peak.Flow), Everything);
        return new(peak.Year, flow, perception) { IsSystematic = !peak.Codes.HasFlag(PeakCodes.Historic) };
    }
}
