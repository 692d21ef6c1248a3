using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A sampled failure probability, with its error.</summary>
public sealed record SamplingResult : FailureEstimate
{
    /// <summary>The 95 % confidence interval of the failure probability. Its upper end counts undefined samples as failures.</summary>
    public required Interval Interval { get; init; }

    /// <summary>The standard error divided by the estimate; null when no failure was seen.</summary>
    public required double? Cov { get; init; }

    /// <summary>Samples at which the performance function was undefined. They are not counted in the failure probability.</summary>
    public long UndefinedSamples { get; init; }

    /// <summary>What was done, in a sentence or two.</summary>
    public required string How { get; init; }

    /// <summary>The estimate as the samples came in, at a few dozen points.</summary>
    public ImmutableArray<ConvergencePoint> Convergence { get; init; } = [];

    /// <summary>For subset simulation, the probability that the performance function is below each level's threshold.</summary>
    internal ImmutableArray<(double Threshold, double Probability)> Levels { get; init; } = [];

    internal static string NoFailure(long samples, double bound) =>
        $"No failure was seen in {Prose.Count(samples)} samples. That does not make pf zero: it is below {Prose.Number(bound, 2)} with 97.5 % confidence. Use auto for a rare event.";

    /// <summary>Says so when the error is above the target, or too large to be useful when there is none.</summary>
    internal static IEnumerable<string> Imprecision(double? cov, double? targetCov)
    {
        if (cov > targetCov) yield return $"The budget ran out at a cov of {Prose.Number(cov.Value, 2)}, short of the target {Prose.Number(targetCov.Value)}; allow more evaluations.";
        else if (targetCov is null && cov > 0.2) yield return $"The estimate is rough (cov {Prose.Number(cov.Value, 2)}); rely on its interval, take more samples, or use auto.";
    }
}

/// <summary>A sampled estimate part of the way through.</summary>
/// <param name="Samples">The samples behind it.</param>
/// <param name="Pf">The estimate.</param>
/// <param name="Interval">Its 95 % confidence interval.</param>
public readonly record struct ConvergencePoint(long Samples, double Pf, Interval Interval);
