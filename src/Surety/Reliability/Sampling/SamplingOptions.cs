namespace Surety.Reliability;

/// <summary>How much to sample. With neither a count nor a target, each method has its own default.</summary>
public sealed record SamplingOptions
{
    /// <summary>The most samples that can be asked for.</summary>
    public const long MaxSamples = 1_000_000_000_000;

    /// <summary>The number of samples; together with <see cref="TargetCov"/>, the most to spend. In subset simulation, the number for each level.</summary>
    public long? Samples { get; init => field = value is { } samples ? (long)Require.Within(samples, 2, MaxSamples) : null; }

    /// <summary>Sample until the estimate's coefficient of variation (standard error / estimate) is at most this.</summary>
    public double? TargetCov { get; init => field = value is { } targetCov ? Require.Within(targetCov, 1e-6, 1) : null; }

    /// <summary>The same seed gives the same figures.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; all processors when null. It never changes a figure.</summary>
    public int? Threads { get; init => field = value is { } threads ? (int)Require.Positive(threads) : null; }
}
