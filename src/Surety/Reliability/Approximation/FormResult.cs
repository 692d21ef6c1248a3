using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// A first-order failure probability. For one comparison, <see cref="FailureEstimate.Beta"/> is the signed distance to the
/// nearest design point; for a system it is the index that belongs to the combined probability.
/// </summary>
public sealed record FormResult : FailureEstimate
{
    /// <summary>The most probable values of the variables at failure.</summary>
    public required IReadOnlyDictionary<string, double> DesignPoint { get; init; }

    /// <summary>Each variable's share α² of the uncertainty at the design point; they sum to 1.</summary>
    public required IReadOnlyDictionary<string, double> Importance { get; init; }

    /// <summary>Each design value divided by its variable's mean, where that is known and not zero.</summary>
    public required IReadOnlyDictionary<string, double> PartialFactors { get; init; }

    /// <summary>The change of β per unit of each variable's mean, at a fixed sd. Empty for a system; truncated and dependent laws are left out.</summary>
    public IReadOnlyDictionary<string, double> BetaByMean { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>The change of β per unit of each variable's sd, at a fixed mean. Laws with one parameter are left out too.</summary>
    public IReadOnlyDictionary<string, double> BetaBySd { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>Further design points with at least a hundredth of the nearest one's probability, nearest first.</summary>
    public ImmutableArray<FormPoint> OtherDesignPoints { get; init; } = [];

    /// <summary>For a system, each comparison on its own, in the order written.</summary>
    public ImmutableArray<FormPoint> Modes { get; init; } = [];

    /// <summary>For a series system, Ditlevsen's bounds on the first-order probability.</summary>
    public Interval? DitlevsenBounds { get; init; }

    /// <summary>Always true: a search that does not converge throws <see cref="AnalysisException"/> and gives no number.</summary>
    public bool Converged { get; } = true;
}

/// <summary>One design point of a comparison.</summary>
/// <param name="Failure">The comparison.</param>
/// <param name="Beta">The signed distance; infinite for a comparison that never changes its truth.</param>
/// <param name="DesignPoint">The values of the variables there; empty when there is no such point.</param>
public sealed record FormPoint(string Failure, double Beta, IReadOnlyDictionary<string, double> DesignPoint)
{
    /// <summary>The first-order probability, Φ(−β).</summary>
    public double Pf => StandardNormal.Survival(Beta);
}
