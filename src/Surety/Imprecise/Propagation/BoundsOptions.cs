using Surety.Distributions;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>What is assumed of the dependence between variables.</summary>
public enum Dependence
{
    /// <summary>They are independent, apart from the model's own correlations among precise variables.</summary>
    Independent,

    /// <summary>Nothing: the bounds hold for every dependence.</summary>
    Unknown,
}

/// <summary>How focal elements are drawn.</summary>
public abstract record DrawOptions
{
    /// <summary>The most draws that can be asked for.</summary>
    public const int MaxSamples = 5_000_000;

    /// <summary>Into how many equal masses continuous bounds are cut.</summary>
    public int Levels { get; init => field = (int)Require.Within(value, 2, ProbabilityBox.MaxLevels, nameof(Levels)); } =
        ProbabilityBox.DefaultLevels;

    /// <summary>How many draws to take, unless there are fewer combinations than that. By default it follows from the size of the model.</summary>
    public int? Samples { get; init => field = value is { } samples ? (int)Require.Within(samples, 2, MaxSamples) : null; }

    /// <inheritdoc cref="SamplingOptions.Seed"/>
    public long Seed { get; init; } = 1;

    /// <inheritdoc cref="SamplingOptions.Threads"/>
    public int? Threads { get; init => field = value is { } threads ? (int)Require.Positive(threads) : null; }
}

/// <summary>Settings of <see cref="Bounds"/>.</summary>
public sealed record BoundsOptions : DrawOptions
{
    /// <summary>
    /// What is assumed of the dependence between the variables. Given their probabilities, the events of a gate still occur
    /// independently.
    /// </summary>
    public Dependence Dependence { get; init; }

    /// <summary>Whether to find the three single curves. They need independent inputs.</summary>
    public bool DecisionCurves { get; init; }

    /// <summary>For a rare failure, the coefficient of variation to reach in each bound.</summary>
    public double TargetCov { get; init => field = Require.Within(value, 1e-6, 1, nameof(TargetCov)); } = Importance.DefaultTargetCov;
}

/// <summary>Bounds on the distribution of a quantity.</summary>
public sealed record BoundsResult
{
    /// <summary>The bounds. Against a limit, <see cref="ProbabilityBox.Cdf"/> gives the belief and the plausibility of not exceeding it.</summary>
    public required ProbabilityBox Box { get; init; }

    /// <summary>The boxes over which the function was bounded.</summary>
    public required long Evaluations { get; init; }

    /// <summary>Whether the bounds rest on a sample or a search, and so may fall a little short. If not, they are sure.</summary>
    public required bool IsEstimated { get; init; }

    /// <summary>With 95 % confidence, how far any probability may be off; null if nothing was sampled.</summary>
    public double? SamplingError { get; init; }

    /// <summary>The bounds on the mean, each widened by its 95 % sampling error; null if nothing was sampled.</summary>
    public Interval? MeanInterval { get; init; }

    /// <summary>The single curves, if they were asked for and the bounds are finite.</summary>
    public DecisionCurves? Curves { get; init; }

    /// <inheritdoc cref="SamplingResult.How"/>
    public required string How { get; init; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

/// <summary>Three ways to narrow a box to one distribution. Each adds an assumption that the bounds do without.</summary>
/// <param name="MaximumEntropy">Uniform in each focal element of the result.</param>
/// <param name="IntervalMeans">With each input at the mean of its drawn interval. It understates the spread.</param>
/// <param name="BestEstimate">With each input drawn from its interval's own confidence distribution in the update table, or uniformly
/// if it has none.</param>
public sealed record DecisionCurves(Distribution MaximumEntropy, Distribution IntervalMeans, Distribution BestEstimate);

/// <summary>Bounds on a failure probability.</summary>
public sealed record FailureBoundsResult
{
    /// <summary>The least and the greatest failure probability: the belief and the plausibility of failure.</summary>
    public required Interval Pf { get; init; }

    /// <summary>The same, each end widened by its 95 % sampling error.</summary>
    public required Interval Interval { get; init; }

    /// <inheritdoc cref="BoundsResult.Evaluations"/>
    public required long Evaluations { get; init; }

    /// <inheritdoc cref="BoundsResult.IsEstimated"/>
    public required bool IsEstimated { get; init; }

    /// <inheritdoc cref="SamplingResult.How"/>
    public required string How { get; init; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; init; } = [];
}
