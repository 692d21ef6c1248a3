using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>The maintenance policy of least life-cycle cost that keeps the reliability above a floor.</summary>
public static class PolicySearch
{
    /// <summary>Simulates every combination of threshold, interval and repair, fixed schedules and repair on failure, with common random numbers.</summary>
    /// <exception cref="AnalysisException">The curve does not fall, or cannot tell when a bridge fails.</exception>
    public static PolicySearchResult Run(ConditionCurve curve, PolicyOptions options,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options.Check(curve.MaxScore);
        CheckCurve(curve, options);
        LifeTally[] Simulate(IReadOnlyList<Policy> policies, IProgress<AnalysisProgress>? shown) => curve is MarkovChain chain
            ? LifeSimulator<MarkovDecay>.Run(new(chain), options, policies, shown, cancellationToken)
            : LifeSimulator<LognormalDecay>.Run(new((LognormalCurve)curve, options.Horizon), options, policies, shown, cancellationToken);

        IEnumerable<Policy> WithEachRepair(double? threshold, IEnumerable<int> intervals) =>
            intervals.SelectMany(years => options.Repairs.Select(repair => new Policy(threshold, years, repair)));

        Policy[] all =
        [
            new(null, null, null),
            .. options.Thresholds.SelectMany(threshold => WithEachRepair(threshold, options.InspectionIntervals)),
            .. WithEachRepair(null, Schedules(options.Horizon)),
        ];
        double[] discount = Discounts(options);
        PolicyOutcome[] outcomes = [.. all.Zip(Simulate(all, progress), (policy, tally) => Outcome(policy, tally, options, discount))];
        var ranked = outcomes.OrderBy(outcome => (outcome.MeetsFloor ? 0 : outcome.WorstPf, outcome.Cost.Value))
            .ToLookup(outcome => outcome.Policy.Threshold is not null);
        var result = new PolicySearchResult { Policies = [.. ranked[true]], OnFailure = outcomes[0], FixedSchedule = ranked[false].First() };
        SimulatedAmount[] excess = [];
        if (result.Best is { } best)
        {
            // The same lives again, for the errors of the differences, which are far smaller than those of the costs.
            var runnerUp = result.Policies.Skip(1).Take(1).Where(next => next.MeetsFloor).Select(next => next.Policy);
            Policy[] rivals = [best.Policy, result.OnFailure.Policy, result.FixedSchedule.Policy, .. runnerUp];
            excess = Array.ConvertAll(Simulate(rivals, null), tally => new SimulatedAmount(tally.Excess.Mean, tally.Excess.StandardError));
            result = result with { Saving = excess[1], ValueOfInspection = result.FixedSchedule.MeetsFloor ? excess[2] : null };
        }
        return result with { Warnings = [.. Doubts(result, options, excess.Length > 3 ? excess[3] : null), .. ChainDoubts(curve, options)] };
    }

    internal static double[] Discounts(PolicyOptions options) =>
        [.. Enumerable.Range(0, options.Horizon + 1).Select(year => Math.Pow(1 + options.DiscountRate, -year))];

    // Every whole interval up to 40 years, and then steps of at most 5 %.
    private static IEnumerable<int> Schedules(int horizon)
    {
        for (int interval = 1; interval < horizon; interval += Math.Max(1, interval / 20)) yield return interval;
    }

    private static void CheckCurve(ConditionCurve curve, PolicyOptions options)
    {
        string failure = $"failure_score ({Prose.Number(options.FailureScore, 6)})";
        if (!curve.Decays)
            throw new AnalysisException("the scores do not fall with age, so no repair can be planned from them; leave out repaired and rebuilt bridges");
        if (curve.Quantile(0, 0.5) < options.FailureScore) throw new AnalysisException($"on this curve a new bridge is already below {failure}; lower it");
        if (curve is MarkovChain chain && chain.States[^1].Score >= options.FailureScore)
            throw new AnalysisException($"no bridge was seen in a state below {failure}, so the chain cannot tell how often that happens; raise it");
    }

    private static PolicyOutcome Outcome(Policy policy, LifeTally tally, PolicyOptions options, double[] discount)
    {
        double lives = options.Samples, spent = 0;
        bool IsInspected(int year) => policy.Threshold is not null && year > 0 && year < options.Horizon && year % policy.Every == 0;
        double Spending(int year) => (IsInspected(year) ? options.InspectionCost : 0)
            + (tally.Repairs[year] * (policy.Repair?.Cost ?? 0) + tally.Failures[year] * options.FailureCost) / lives;
        long worst = tally.Failures.Max();
        return new()
        {
            Policy = policy,
            Cost = new(tally.Cost.Mean, tally.Cost.StandardError),
            Repairs = tally.Repairs.Sum() / lives,
            Failures = tally.Failures.Sum() / lives,
            WorstPf = worst / lives,
            WorstPfInterval = IncompleteBeta.Binomial95(worst, options.Samples),
            MeetsFloor = (lives - worst) / lives >= (options.MinReliability ?? 0),
            CumulativeCost = [.. discount.Select((factor, year) => spent += factor * Spending(year))],
            Condition = [.. tally.TypicalLife],
        };
    }

    private static IEnumerable<string> Doubts(PolicySearchResult result, PolicyOptions options, SimulatedAmount? runnerUp)
    {
        PolicyOutcome first = result.Policies[0];
        double allowed = 1 - (options.MinReliability ?? 0);
        if (!first.MeetsFloor)
        {
            yield return "No policy with inspections meets min_reliability. Try higher thresholds, shorter intervals or a better repair."
                + (result.FixedSchedule.MeetsFloor ? $" A fixed schedule does: {result.FixedSchedule.Policy}." : "");
            yield break;
        }
        if (first.WorstPfInterval.Upper > allowed)
        {
            yield return $"{Prose.Count(options.Samples)} lives cannot confirm that the best policy meets the floor: its worst annual pf may be as high as "
                + $"{Prose.Number(first.WorstPfInterval.Upper, 2)}, and {Prose.Number(allowed, 2)} is allowed. Raise 'samples'.";
        }
        bool MayBeBetter(PolicyOutcome other) => !other.MeetsFloor && other.Cost.Value < first.Cost.Value && other.WorstPfInterval.Lower < allowed;
        if (result.Policies.FirstOrDefault(MayBeBetter) is { } near)
            yield return $"A cheaper policy misses the floor by less than the sampling error: {near.Policy}. Raise 'samples' to settle it.";
        if (runnerUp is { } gap && gap.Value < StandardNormal.Z95 * gap.StandardError)
            yield return $"The next policy costs the same within the sampling error: {result.Policies[1].Policy}.";
        if (options.Thresholds.Length > 2 && (first.Policy.Threshold == options.Thresholds.Min() || first.Policy.Threshold == options.Thresholds.Max()))
            yield return "The best threshold is at an end of the list, so a better one may lie beyond it.";
        if (options.InspectionIntervals.Length > 2 && first.Policy.Every == options.InspectionIntervals.Max())
            yield return "The best inspection interval is the longest that was tried, so a longer one may be cheaper.";
        if (result.ValueOfInspection is { Value: < 0 })
            yield return $"Inspecting does not pay here. It is cheaper, and meets any floor given, to {result.FixedSchedule.Policy}.";
        if (!result.FixedSchedule.MeetsFloor) yield return "No fixed schedule meets the floor, so inspection is needed and has no value in money.";
    }

    private static IEnumerable<string> ChainDoubts(ConditionCurve curve, PolicyOptions options)
    {
        if (curve is not MarkovChain chain) yield break;
        bool IsInsideState(double score) => chain.States.Any(state => state.Scores.Lower < score && score < state.Scores.Upper);
        foreach (double score in options.Thresholds.Append(options.FailureScore).Where(IsInsideState))
            yield return $"{Prose.Number(score, 6)} lies inside a state of the chain, which counts wholly as its middle score. Make it one of the curve's 'states'.";
    }
}
