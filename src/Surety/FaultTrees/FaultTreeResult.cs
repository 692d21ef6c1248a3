using Surety.Numerics;
using Surety.Reliability;

namespace Surety.FaultTrees;

/// <summary>What fault trees and event trees are both asked.</summary>
public abstract record TreeOptions
{
    private protected TreeOptions() { }

    /// <summary>Whether to find the importance of every event.</summary>
    public bool Importance { get; init; } = true;

    /// <summary>The value of <see cref="FailureLaw.Time"/>; by default the model's own, or else <see cref="FailureLaw.DefaultTime"/>.</summary>
    public double? MissionTime { get; init => field = value is { } missionTime ? Require.NotNegative(missionTime) : null; }

    /// <summary>How to sample the uncertainty of the events' probabilities; null for point values only.</summary>
    public SamplingOptions? Uncertainty { get; init; }

    /// <summary>The memory budget in megabytes, which limits the work too. A tree that needs more gets bounds in place of an exact value.</summary>
    public int Memory { get; init => field = (int)Require.Within(value, Budget.LeastMemory, Budget.MostMemory, "memory"); } = CompiledTree.DefaultMemory;
}

/// <summary>What to find of a fault tree.</summary>
public sealed record FaultTreeOptions : TreeOptions
{
    /// <summary>Whether to find the minimal cut sets.</summary>
    public bool CutSets { get; init; } = true;

    /// <summary>How many of the most probable cut sets to list.</summary>
    public int Listed { get; init => field = (int)Require.Within(value, 1, 10_000, "listed"); } = 20;
}

/// <summary>A least set of events that together cause the top event.</summary>
/// <param name="Events">Their names.</param>
/// <param name="Probability">The product of their probabilities.</param>
public sealed record CutSet(ImmutableArray<string> Events, double Probability);

/// <summary>The minimal cut sets of a tree. Where events are negated, the negations are dropped and the sets minimised again.</summary>
public sealed record CutSetSummary
{
    /// <summary>The highest order that <see cref="ByOrder"/> holds.</summary>
    public const int MaxOrder = 200;

    /// <summary>How many there are; exact up to 2⁵³, and rounded beyond.</summary>
    public required double Count { get; init; }

    /// <summary>For each order that occurs, ascending, how many sets hold that many events.</summary>
    public required IReadOnlyList<(int Order, double Count)> ByOrder { get; init; }

    /// <summary>The most probable, in falling order.</summary>
    public required IReadOnlyList<CutSet> Leading { get; init; }

    /// <summary>The rare-event approximation: the sum of the probabilities of all the sets. It may exceed 1.</summary>
    public required double RareEvent { get; init; }

    /// <summary>The min-cut upper bound, 1 − Π(1 − p), over all the sets.</summary>
    public required double Mcub { get; init; }
}

/// <summary>The analysis of a fault tree.</summary>
public sealed record FaultTreeResult
{
    /// <summary>The exact probability with every variable at its mean; null if the tree did not fit the budget.</summary>
    public double? Probability => Tree is null ? null : Bounds.Lower;

    /// <summary>Sure bounds on that probability; both are the exact value when there is one.</summary>
    public required Interval Bounds { get; init; }

    /// <summary>The compiled tree; null if it did not fit the budget.</summary>
    public CompiledTree? Tree { get; init; }

    /// <summary>The cut sets, if they were asked for and fit the budget.</summary>
    public CutSetSummary? CutSets { get; init; }

    /// <summary>The importance of each event, in the order of <see cref="Logic.Events"/>; empty if not asked for, or without an exact value.</summary>
    public IReadOnlyList<EventImportance> Importance { get; init; } = [];

    /// <summary>The distribution of the probability, if it was sampled.</summary>
    public QuantityResult? Uncertainty { get; init; }

    /// <summary>The mission time, if any event depends on it.</summary>
    public double? MissionTime { get; init; }

    /// <summary>The exact probability as a function of the time, if it is one.</summary>
    public Func<double, double>? OverTime { get; init; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; init; } = [];
}
