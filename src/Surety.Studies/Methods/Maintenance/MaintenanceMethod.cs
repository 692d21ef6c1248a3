using Surety.Maintenance;

namespace Surety.Studies;

internal sealed class MaintenanceMethod() : Method("maintenance", "Maintenance planning",
    "Policies are played through the same simulated lives, a year at a time; a failed bridge is rebuilt, and none has a value at the horizon. "
    + "The cost index only ranks thresholds: it charges a sound bridge the price of a new one, and is not money.")
{
    private static readonly Key<IReadOnlyList<double>?> s_ages = Shapes.ListOf(Shapes.Number.Where(age => age is >= 0 and <= ConditionCurve.MaxAge, "from 0 to 500"))
        .Where(ages => ages.Count <= 501, "a list of at most 501 ages").Optional("ages", "the ages of the cost index; by default those that were inspected");

    private static readonly Key<IReadOnlyList<double>?> s_thresholds = BridgeKeys.Scores
        .Optional("thresholds", "the thresholds of the cost index; by default the curve's");

    private static readonly Key<double> s_initialCost = PolicyKeys.Cost.Where(cost => cost > 0, "greater than zero")
        .Default("initial_cost", "for the index, the cost of a new bridge (1)", 1);

    private static readonly Key<double> s_initialScore = Shapes.Positive.Default("initial_score", "for the index, the score of a new bridge (100)", 100);

    private static readonly Key<double> s_alpha = Shapes.Positive
        .Default("alpha", "for the index, a repair costs (threshold / initial_score)^alpha of a new bridge (1)", 1);

    private static readonly Key[] s_index = [s_ages, s_thresholds, s_initialCost, s_initialScore, s_alpha];

    public override IReadOnlyList<Key> Keys => [CurveReference.Curve, CurveReference.Group, .. s_index, PolicyKeys.InspectionError, .. PolicyKeys.All];

    public override void Check(Fields keys)
    {
        var curve = new CurveReference(keys);
        PolicyKeys.Check(keys, curve.MaxScore);
        if (!WantsIndex(keys)) return;
        if (!keys.Has(s_thresholds) && curve.Thresholds.Count == 0)
            throw keys.Fault(s_thresholds, "give the 'thresholds' that the cost index is to rank, or 'policies' for life-cycle costs");
        BridgeKeys.CheckScale(keys, s_thresholds, keys.Get(s_thresholds) ?? [], curve.MaxScore);
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        var reference = new CurveReference(keys);
        DeteriorationResult curve = reference.Result(run);
        Outcome? index = WantsIndex(keys) ? Index(keys, curve) : null;
        if (!keys.Has(PolicyKeys.Policies)) return index!;

        PolicyOptions options = PolicyKeys.Options(keys) with { Seed = run.Seed, Threads = run.Threads };
        PolicySearchResult result = PolicySearch.Run(curve.FallingCurve(reference.ToString()), options, run.Progress, run.CancellationToken);
        Outcome policies = PolicyComparison.Describe(result, options);
        if (curve.Curve is LognormalCurve law && law.Quantile(curve.Years[^1].Age, 0.05) > options.FailureScore && result.OnFailure.Failures > 0)
        {
            string warning = $"Up to the oldest inspection, at {Prose.Number(curve.Years[^1].Age)} years, the curve seldom goes below failure_score; "
                + "the risk of failure is an extrapolation.";
            policies = policies with { Warnings = [.. policies.Warnings, warning] };
        }
        return index is null ? policies : index.With(policies.Figures, policies.Tables, policies.Plots) with
        {
            Answer = $"{policies.Answer} {index.Answer}",
            How = policies.How,
            Warnings = [.. policies.Warnings, .. index.Warnings],
            Summary = policies.Summary,
        };
    }

    private static bool WantsIndex(Fields keys) => !keys.Has(PolicyKeys.Policies) || Array.Exists(s_index, keys.Has);

    private static Outcome Index(Fields keys, DeteriorationResult curve)
    {
        var options = new CostIndexOptions
        {
            InitialCost = keys.Get(s_initialCost),
            InitialScore = keys.Get(s_initialScore),
            Alpha = keys.Get(s_alpha),
            InspectionError = keys.Get(PolicyKeys.InspectionError),
        };
        double[] ages = [.. keys.Get(s_ages)?.Distinct() ?? curve.Years.Select(year => year.Age)];
        return CostIndexOutcome.Describe(CostIndex.Run(curve, ages, keys.Get(s_thresholds) ?? curve.Options.Thresholds, options));
    }
}
