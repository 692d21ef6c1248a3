using Surety.Maintenance;

namespace Surety.Studies;

/// <summary>The keys of the life-cycle search.</summary>
internal static class PolicyKeys
{
    public static readonly Shape<double> Cost = Shapes.NotNegative.Where(cost => cost <= 1e15, "at most 1e15");

    public static readonly Key<double> InspectionError = Shapes.Number.Where(error => error is >= 0 and <= 1, "a probability, such as 0.05 or 5%")
        .Default("inspection_error", "the probability that an inspection puts a bridge on the wrong side of the threshold (0)", 0);

    private static readonly Key<double> s_cost = Cost.Required("cost", "what the repair costs each time");
    private static readonly Key<double> s_restores = Shapes.Positive.Required("restores", "the score that it brings a bridge back to");
    private static readonly Key<IReadOnlyList<double>> s_thresholds = BridgeKeys.Scores.Required("thresholds", "the scores below which to repair");

    private static readonly Key<IReadOnlyList<long>> s_intervals = Shapes.ListOf(Shapes.Whole(1, ConditionCurve.MaxAge))
        .Required("inspection_intervals", "the years between inspections");

    private static readonly Key<IReadOnlyList<(string Name, Fields Keys)>> s_repairs = Shapes.Named(Shapes.Record([s_cost, s_restores], keys => keys))
        .Required("repairs", "the ways to repair, each as name: {cost, restores}");

    public static readonly Key<Fields?> Policies = Shapes.Record([s_thresholds, s_intervals, s_repairs], keys => keys)
        .Optional("policies", "the thresholds, inspection_intervals and repairs whose every combination is simulated");

    private static readonly Key<long?> s_horizon = Shapes.Whole(2, ConditionCurve.MaxAge).Optional("horizon", "the years over which costs are summed");

    private static readonly Key<double?> s_discountRate = Shapes.Number.Where(rate => rate is >= 0 and <= 0.5, "from 0 to 0.5, such as 3%")
        .Optional("discount_rate", "a share a year, such as 3%");

    private static readonly Key<double?> s_failureScore = Shapes.Positive.Optional("failure_score", "the score below which a bridge has failed");
    private static readonly Key<double?> s_failureCost = Cost.Optional("failure_cost", "the consequences of a failure together with the rebuilding");
    private static readonly Key<double?> s_inspectionCost = Cost.Optional("inspection_cost", "the cost of one inspection");
    private static readonly Key<double?> s_currentScore = Shapes.Positive.Optional("current_score", "the score at the start; by default the bridge is new");
    private static readonly Key<long> s_samples = Shapes.Whole(100, 1_000_000_000).Default("samples", "the lives to simulate (10,000)", 10_000);

    private static readonly Key<double?> s_minReliability = BridgeKeys.Level
        .Optional("min_reliability", "the least probability of not failing that every year must have");

    private static readonly Key[] s_needed = [s_horizon, s_discountRate, s_failureScore, s_failureCost, s_inspectionCost];

    public static Key[] All { get; } = [Policies, .. s_needed, s_minReliability, s_currentScore, s_samples];

    public static void Check(Fields keys, double maxScore)
    {
        if (keys.Get(Policies) is not { } policies)
        {
            if (Array.Find(All, keys.Has) is { } idle) throw keys.Fault(idle, $"'{idle.Name}' needs 'policies'; add it: {Policies.Description}");
            return;
        }
        Fault[] missing = [.. s_needed.Where(key => !keys.Has(key))
            .Select(key => new Fault(keys.Map.At, $"'policies' needs '{key.Name}'; add it: {key.Description}"))];
        if (missing.Length > 0) throw new FaultException(missing);
        BridgeKeys.CheckScale(keys, s_failureScore, [keys.Get(s_failureScore)!.Value], maxScore);
        try
        {
            Options(keys).Check(maxScore);
        }
        catch (ArgumentException refused)
        {
            throw refused.ParamName switch
            {
                nameof(PolicyOptions.Thresholds) => policies.Fault(s_thresholds, refused.Reason()),
                nameof(PolicyOptions.InspectionIntervals) => policies.Fault(s_intervals, refused.Reason()),
                nameof(PolicyOptions.Repairs) => policies.Fault(s_repairs, refused.Reason()),
                _ => keys.Fault(s_currentScore, refused.Reason()),
            };
        }
    }

    public static PolicyOptions Options(Fields keys)
    {
        Fields policies = keys.Get(Policies)!;
        return new()
        {
            Thresholds = [.. policies.Get(s_thresholds)],
            InspectionIntervals = [.. policies.Get(s_intervals).Select(years => (int)years)],
            Repairs = [.. policies.Get(s_repairs).Select(repair => new RepairMethod(repair.Name, repair.Keys.Get(s_cost), repair.Keys.Get(s_restores)))],
            Horizon = (int)keys.Get(s_horizon)!.Value,
            DiscountRate = keys.Get(s_discountRate)!.Value,
            FailureScore = keys.Get(s_failureScore)!.Value,
            FailureCost = keys.Get(s_failureCost)!.Value,
            InspectionCost = keys.Get(s_inspectionCost)!.Value,
            InspectionError = keys.Get(InspectionError),
            MinReliability = keys.Get(s_minReliability),
            CurrentScore = keys.Get(s_currentScore),
            Samples = keys.Get(s_samples),
        };
    }
}
