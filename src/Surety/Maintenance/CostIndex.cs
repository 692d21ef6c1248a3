namespace Surety.Maintenance;

/// <summary>The terms of the cost index.</summary>
public sealed record CostIndexOptions
{
    /// <summary>The cost of a new bridge.</summary>
    public double InitialCost { get; init => field = Require.Positive(value, nameof(InitialCost)); } = 1;

    /// <summary>The score of a new bridge.</summary>
    public double InitialScore { get; init => field = Require.Positive(value, nameof(InitialScore)); } = 100;

    /// <summary>A repair costs (threshold / initial score)^alpha times a new bridge.</summary>
    public double Alpha { get; init => field = Require.Positive(value, nameof(Alpha)); } = 1;

    /// <summary>The probability that an inspection puts a bridge on the wrong side of the threshold.</summary>
    public double InspectionError { get; init => field = Require.Probability(value, nameof(InspectionError)); }
}

/// <summary>The index at one age and threshold.</summary>
/// <param name="Age">The age in years.</param>
/// <param name="Threshold">The score below which a bridge is repaired.</param>
/// <param name="Pf">The probability of a score below it.</param>
/// <param name="Cost">The index.</param>
public sealed record IndexedCost(double Age, double Threshold, double Pf, double Cost);

/// <summary>The index over ages and thresholds.</summary>
/// <param name="Costs">Every pair, age slowest.</param>
/// <param name="Best">The lowest at each age.</param>
/// <param name="Warnings">Reasons for doubt.</param>
public sealed record CostIndexResult(ImmutableArray<IndexedCost> Costs, ImmutableArray<IndexedCost> Best, ImmutableArray<string> Warnings);

/// <summary>An index that ranks repair thresholds. It charges a sound, correctly judged bridge the price of a new one, so it is not money.</summary>
public static class CostIndex
{
    /// <summary>pf·e·C_ini + pf·(1 − e)·C_m + (1 − pf)·e·C_m + (1 − pf)·(1 − e)·C_ini at each age and threshold.</summary>
    /// <exception cref="AnalysisException">The curve gives no probability at one of them.</exception>
    public static CostIndexResult Run(DeteriorationResult curve, IReadOnlyList<double> ages, IReadOnlyList<double> thresholds,
        CostIndexOptions? options = null)
    {
        CostIndexOptions terms = options ?? new();
        Require.That(ages.Count > 0 && thresholds.Count > 0, nameof(ages), "give at least one age and one threshold");
        IndexedCost At(double age, double threshold)
        {
            double pf = curve.Pf(Require.NotNegative(age), Require.Positive(threshold)), e = terms.InspectionError;
            double repaired = pf * (1 - e) + (1 - pf) * e;
            return new(age, threshold, pf, terms.InitialCost * (repaired * Math.Pow(threshold / terms.InitialScore, terms.Alpha) + 1 - repaired));
        }

        IndexedCost[][] rows = [.. ages.Select(age => thresholds.Select(threshold => At(age, threshold)).ToArray())];
        var warnings = new List<string>();
        if (curve.Curve is not MarkovChain && ages.Where(age => curve.Observed(age) is null).ToList() is { Count: > 0 } unseen)
        {
            warnings.Add($"No law was fitted at age {Prose.List(unseen.Select(age => Prose.Number(age, 5)), most: 6)}, so the forecast was used"
                + (curve.Decays ? "." : ", although it does not fall with age."));
        }
        if (ages.Max() > curve.Years[^1].Age)
            warnings.Add($"Ages above {Prose.Number(curve.Years[^1].Age)} lie beyond the oldest inspection; their figures are extrapolated.");
        if (terms.InitialScore > 2 * curve.Options.MaxScore || terms.InitialScore < thresholds.Max())
        {
            warnings.Add($"The score of a new bridge is taken as {Prose.Number(terms.InitialScore)}, which does not suit these thresholds "
                + $"on a scale up to {Prose.Number(curve.Options.MaxScore!.Value)}; set 'initial_score'.");
        }
        return new([.. rows.SelectMany(row => row)], [.. rows.Select(row => row.MinBy(cost => cost.Cost)!)], [.. warnings]);
    }
}
