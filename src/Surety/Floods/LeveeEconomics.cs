using Surety.Numerics;

namespace Surety.Floods;

/// <summary>What one crest costs, at present value.</summary>
/// <param name="Crest">Its level.</param>
/// <param name="Pf">The yearly probability of overtopping.</param>
/// <param name="Construction">The cost of building it.</param>
/// <param name="ExpectedDamage">The damage of an overtopping × pf × the annuity factor.</param>
public sealed record CrestCost(double Crest, double Pf, double Construction, double ExpectedDamage)
{
    /// <summary>Construction and expected damage together.</summary>
    public double Total => Construction + ExpectedDamage;

    /// <summary>The damage saved for each unit spent beyond a cheaper crest; null if this costs no more to build.</summary>
    public double? BenefitCostRatio(CrestCost baseline) =>
        Construction > baseline.Construction ? (baseline.ExpectedDamage - ExpectedDamage) / (Construction - baseline.Construction) : null;
}

/// <summary>The cheapest crest in a range.</summary>
/// <param name="Best">That crest.</param>
/// <param name="Curve">Evenly spaced crests from one end of the range to the other.</param>
/// <param name="Warnings">Reasons to doubt it.</param>
public sealed record CheapestCrest(CrestCost Best, ImmutableArray<CrestCost> Curve, ImmutableArray<string> Warnings);

/// <summary>The balance between building a levee and the damage of its overtopping.</summary>
/// <param name="Construction">The cost of building to a crest.</param>
/// <param name="Damage">The loss in a year of overtopping, which falls due at that year's end.</param>
/// <param name="DiscountRate">A share a year, zero or more.</param>
/// <param name="Years">The length of the life.</param>
public sealed record LeveeEconomics(Func<double, double> Construction, double Damage, double DiscountRate, double Years)
{
    private const int Steps = 40;

    /// <summary>The present value of one unit at the end of every year.</summary>
    public double AnnuityFactor => Require.NotNegative(DiscountRate) == 0 ? Require.Positive(Years)
        : -Elementary.Expm1(-Require.Positive(Years) * Elementary.Log1p(DiscountRate)) / DiscountRate;

    /// <summary>The cost of a section as it is.</summary>
    /// <exception cref="AnalysisException">The construction cost has no finite value.</exception>
    public CrestCost Cost(Levee levee, LeveeSection section)
    {
        double pf = levee.Pf(section), construction = Construction(section.Crest);
        return double.IsFinite(construction) ? new(section.Crest, pf, construction, Require.NotNegative(Damage) * pf * AnnuityFactor)
            : throw new AnalysisException($"the construction cost has no value at a crest of {Prose.Number(section.Crest, 6)}; "
                + "make its formula hold for every crest in the study");
    }

    /// <summary>The crest of least total cost for a section. The whole range is scanned, so a second valley is not missed.</summary>
    public CheapestCrest Minimize(Levee levee, LeveeSection section, Interval between, CancellationToken cancellationToken = default)
    {
        double step = (Require.Above(between.Upper, Require.Finite(between.Lower), "the lower end") - between.Lower) / Steps;
        CrestCost At(double crest)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return Cost(levee, section with { Crest = crest });
        }
        ImmutableArray<CrestCost> curve =
            [.. Enumerable.Range(0, Steps + 1).Select(i => At(double.Lerp(between.Lower, between.Upper, (double)i / Steps)))];
        CrestCost coarse = curve.MinBy(cost => cost.Total)!;
        CrestCost fine = At(Roots.Minimum(crest => At(crest).Total, Math.Max(between.Lower, coarse.Crest - step),
            Math.Min(between.Upper, coarse.Crest + step), 1e-4 * step).X);
        CrestCost best = fine.Total < coarse.Total ? fine : coarse;
        return new(best, curve, best == curve[0] || best == curve[^1]
            ? [$"The cheapest crest is at the {(best == curve[0] ? "lower" : "upper")} end of the range, so a cheaper one may lie beyond; "
                + "widen 'between'."] : []);
    }
}
