namespace Surety.Reliability;

/// <summary>Settings of the methods that search for a design point.</summary>
public sealed record FormOptions
{
    /// <summary>The most steps of one search.</summary>
    public int MaxIterations { get; init => field = (int)Require.Positive(value, nameof(MaxIterations)); } = LocalSearch.DefaultIterations;

    /// <summary>
    /// Whether to look for other design points, and to test the answer against a small importance sample. This costs one or
    /// two thousand evaluations. Without it a search takes a few dozen, and nothing warns of an answer that is far off.
    /// </summary>
    public bool CrossCheck { get; init; } = true;
}
