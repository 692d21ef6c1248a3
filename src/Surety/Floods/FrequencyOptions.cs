namespace Surety.Floods;

/// <summary>The settings that every flood frequency analysis has.</summary>
public record FrequencyOptions
{
    /// <summary>The return periods in years, each above 1.</summary>
    public ImmutableArray<double> ReturnPeriods
    {
        get;
        init => field = [.. value.Select(period => Require.Within(period, 1.0001, 1e9, nameof(ReturnPeriods)))];
    } = [2, 5, 10, 25, 50, 100, 200, 500];

    /// <summary>The two-sided level of the confidence limits.</summary>
    public double Confidence { get; init => field = Require.Within(value, 0.5, 0.999, nameof(Confidence)); } = 0.9;

    /// <summary>Whether peaks marked <see cref="PeakCodes.Regulated"/> are used.</summary>
    public bool IncludeRegulated { get; init; }

    /// <summary>The seed of the bootstrap; Bulletin 17C draws no random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; it changes no figure.</summary>
    public int? Threads { get; init => field = value is { } threads ? (int)Require.Positive(threads) : null; }
}

/// <summary>What Bulletin 17C can use beside the gauged peaks.</summary>
public sealed record Bulletin17COptions : FrequencyOptions
{
    /// <summary>A regional skew to weight the station's with; without it the station skew stands alone.</summary>
    public RegionalSkew? RegionalSkew { get; init; }

    /// <summary>Periods of historical information. Where two overlap, the later in this list holds.</summary>
    public ImmutableArray<PerceptionThreshold> Thresholds { get; init; } = [];

    /// <summary>Floods known as ranges.</summary>
    public ImmutableArray<IntervalFlood> Intervals { get; init; } = [];

    /// <summary>
    /// The flow below which peaks count only as "less than this". Null leaves it to the Multiple Grubbs-Beck test; zero censors only dry
    /// years.
    /// </summary>
    public double? LowOutlierThreshold
    {
        get;
        init => field = value is { } lowOutlierThreshold ? Require.NotNegative(lowOutlierThreshold) : null;
    }
}
