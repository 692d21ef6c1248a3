namespace Surety.Distributions;

/// <summary>One variable of a joint law: a fixed law, or one whose parameters follow from the values of earlier variables.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="Law">Its law; for a dependent variable, the law when its parents are at their medians.</param>
internal sealed record Marginal(string Name, Distribution Law)
{
    /// <summary>The places of the variables that the law depends on, all before this one.</summary>
    public ImmutableArray<int> Parents { get; init; } = [];

    /// <summary>The law for given values of the parents.</summary>
    public Func<double[], Distribution>? LawGiven { get; init; }

    /// <summary>Whether the variable takes a new, independent value each year.</summary>
    public bool EachYear { get; init; }

    public bool IsFixed => LawGiven is null && Law is Discrete { Values.Count: 1 };

    /// <summary>The value at a normal score; NaN where the parents' values give the law impossible parameters.</summary>
    public double At(double score, double[] parents)
    {
        if (LawGiven is null) return Law.FromStandardNormal(score);
        try
        {
            return LawGiven(parents).FromStandardNormal(score);
        }
        catch (ArgumentException)
        {
            // The methods count and report undefined samples.
            return double.NaN;
        }
    }
}
