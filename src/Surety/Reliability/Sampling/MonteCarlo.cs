namespace Surety.Reliability;

/// <summary>Plain random sampling. It assumes nothing, and needs about 1 / (pf·cov²) samples.</summary>
public static class MonteCarlo
{
    /// <summary>The number of samples when the options give neither a count nor a target.</summary>
    public const long DefaultSamples = 1_000_000;

    /// <summary>The share of samples that fail, with its Clopper-Pearson interval.</summary>
    /// <exception cref="AnalysisException">The condition is undefined at every sample.</exception>
    public static SamplingResult Run(LimitState limitState, SamplingOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default) =>
        FailureCounter.Run(limitState.Function, Scheme.Independent, options ?? new(), new Meter(progress, cancellationToken));

    /// <summary>The distribution of a quantity. A target cov applies to its mean.</summary>
    /// <exception cref="AnalysisException">The quantity is undefined at every sample.</exception>
    public static QuantityResult Run(Quantity quantity, SamplingOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default) =>
        QuantitySampler.Run(quantity.Function, Scheme.Independent, options ?? new(), new Meter(progress, cancellationToken));
}
