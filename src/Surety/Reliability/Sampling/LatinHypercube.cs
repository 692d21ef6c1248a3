namespace Surety.Reliability;

/// <summary>
/// Latin hypercube sampling: each variable's range is cut into as many equally likely strata as there are samples, and
/// each stratum is used once. Errors are stated as for plain sampling, which the method is never notably worse than.
/// </summary>
public static class LatinHypercube
{
    /// <summary>The share of samples that fail. With <c>centered</c>, each stratum's midpoint is taken in place of a random point.</summary>
    /// <exception cref="AnalysisException">The condition is undefined at every sample.</exception>
    public static SamplingResult Run(LimitState limitState, SamplingOptions? options = null, bool centered = false,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default) =>
        FailureCounter.Run(limitState.Function, SchemeOf(centered), options ?? new(), new Meter(progress, cancellationToken));

    /// <summary>The distribution of a quantity. A target cov applies to its mean.</summary>
    /// <exception cref="AnalysisException">The quantity is undefined at every sample.</exception>
    public static QuantityResult Run(Quantity quantity, SamplingOptions? options = null, bool centered = false,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default) =>
        QuantitySampler.Run(quantity.Function, SchemeOf(centered), options ?? new(), new Meter(progress, cancellationToken));

    private static Scheme SchemeOf(bool centered) => centered ? Scheme.LatinCentered : Scheme.Latin;
}
