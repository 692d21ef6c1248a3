using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The value of a design constant that meets a target.</summary>
/// <param name="Value">The value.</param>
/// <param name="Achieved">The analysis at that value.</param>
/// <param name="Trials">Every value that was tried with a result, ascending.</param>
/// <param name="Warnings">Reasons to doubt the value; those of the analysis itself are in <paramref name="Achieved"/>.</param>
public sealed record DesignResult(double Value, FailureEstimate Achieved, ImmutableArray<DesignTrial> Trials, ImmutableArray<string> Warnings)
{
    /// <summary>The evaluations of all the trials.</summary>
    public long Evaluations => Trials.Sum(trial => trial.Estimate.Evaluations);
}

/// <summary>One value of a design constant, and the analysis there.</summary>
/// <param name="Value">The value.</param>
/// <param name="Estimate">The analysis.</param>
public sealed record DesignTrial(double Value, FailureEstimate Estimate);

/// <summary>
/// Chooses a constant by the failure probability that it leads to. An analysis that samples should use one seed at every
/// value (common random numbers), so that its estimate changes steadily.
/// </summary>
public static class Design
{
    /// <summary>The value in a range at which the reliability index meets a target.</summary>
    /// <param name="analyse">The analysis at a value. Values where it throws <see cref="AnalysisException"/> are passed over.</param>
    /// <param name="between">The range to search.</param>
    /// <param name="targetBeta">The index to reach; for a failure probability p, −Φ⁻¹(p).</param>
    /// <exception cref="AnalysisException">No value in the range meets the target; the message gives what its ends achieve.</exception>
    public static DesignResult Solve(Func<double, FailureEstimate> analyse, Interval between, double targetBeta)
    {
        Require.Finite(targetBeta);
        var trials = new Trials(analyse, between, steps: 8);
        DesignTrial[] grid = [.. trials.All];
        double Excess(FailureEstimate estimate) => Math.Clamp(estimate.Beta, -StandardNormal.Reach - 2, StandardNormal.Reach + 2) - targetBeta;
        var crossings = grid.Zip(grid.Skip(1)).Where(pair => Excess(pair.First.Estimate) < 0 != Excess(pair.Second.Estimate) < 0).ToList();
        if (crossings.Count == 0)
            throw new AnalysisException($"the target (pf {Prose.Number(StandardNormal.Survival(targetBeta))}, β {Prose.Number(targetBeta)}) is {(Excess(grid[0].Estimate) < 0 ? "not reached anywhere" : "exceeded everywhere")} in the range: {Describe(grid[0])}, and {Describe(grid[^1])}. Widen the range, or change the target");

        // A sampled estimate is met once the miss is well inside its own error; beyond that the search would chase noise.
        var (from, to) = crossings[0];
        DesignTrial? met = null;
        Roots.Find(value =>
        {
            if (met is not null) return Excess(met.Estimate) + (value - met.Value) * (Excess(to.Estimate) - Excess(from.Estimate)) / (to.Value - from.Value);
            FailureEstimate estimate = trials.At(value) ?? throw new AnalysisException($"at {Prose.Number(value, 6)}, {trials.LastError}");
            if (Math.Abs(Excess(estimate)) <= Math.Max(1e-9, 0.05 * BetaError(estimate))) met = new(value, estimate);
            return Excess(estimate);
        }, from.Value, Excess(from.Estimate), to.Value, Excess(to.Estimate), (from.Estimate is SamplingResult ? 1e-5 : 1e-12) * (to.Value - from.Value));
        met ??= trials.All.Where(trial => trial.Value >= from.Value && trial.Value <= to.Value && Excess(trial.Estimate) >= 0)
            .MinBy(trial => Excess(from.Estimate) < 0 ? trial.Value : -trial.Value)!;

        List<string> warnings = [.. trials.Doubts()];
        if (crossings.Count > 1) warnings.Add($"The target is also met between {Prose.Number(crossings[1].First.Value)} and {Prose.Number(crossings[1].Second.Value)}; the lowest value is given. Narrow the range to choose another.");
        if (Math.Abs(Excess(met.Estimate)) > Math.Max(1e-3, 3 * BetaError(met.Estimate)))
            warnings.Add($"The failure probability jumps past the target here, so it is not met exactly: {Describe(met)}. If the analysis samples, give it more samples.");
        return new(met.Value, met.Estimate, [.. trials.All], [.. warnings]);
    }

    /// <summary>The value in a range that minimises an objective, such as cost plus expected loss.</summary>
    /// <param name="analyse">The analysis at a value. Values where it throws <see cref="AnalysisException"/> are passed over.</param>
    /// <param name="between">The range to search: first on a grid of 17 values, then about the best of them.</param>
    /// <param name="objective">The objective, from the value and its failure probability.</param>
    /// <exception cref="AnalysisException">The analysis or the objective has no result in the range.</exception>
    public static DesignResult Minimize(Func<double, FailureEstimate> analyse, Interval between, Func<double, double, double> objective)
    {
        var trials = new Trials(analyse, between, steps: 16);
        double Cost(double value) => trials.At(value) is { } estimate && objective(value, estimate.Pf) is var cost && !double.IsNaN(cost) ? cost : double.PositiveInfinity;
        DesignTrial best = trials.All.MinBy(trial => Cost(trial.Value))!;
        if (!double.IsFinite(Cost(best.Value))) throw new AnalysisException("the objective is not a finite number in the range; check its formula");
        double step = (between.Upper - between.Lower) / 16;
        Roots.Minimum(Cost, Math.Max(between.Lower, best.Value - step), Math.Min(between.Upper, best.Value + step), step * (best.Estimate is SamplingResult ? 1e-3 : 1e-6));
        best = trials.All.MinBy(trial => Cost(trial.Value))!;

        List<string> warnings = [.. trials.Doubts()];
        if (Math.Min(best.Value - between.Lower, between.Upper - best.Value) < 1e-2 * step)
            warnings.Add("The best value is at an end of the range, so a better one may lie outside it; widen the range.");
        return new(best.Value, best.Estimate, [.. trials.All], [.. warnings]);
    }

    private static double BetaError(FailureEstimate estimate) =>
        estimate is SamplingResult { Cov: { } cov, Pf: < 1 } ? cov * StandardNormal.MillsRatio(estimate.Beta) : 0;

    private static string Describe(DesignTrial trial) => $"{Prose.Number(trial.Value, 6)} gives pf {Prose.Number(trial.Estimate.Pf)} (β {Prose.Number(trial.Estimate.Beta)})";

    /// <summary>Remembers each analysis, starting with an even grid.</summary>
    private sealed class Trials
    {
        private readonly Func<double, FailureEstimate> _analyse;
        private readonly SortedDictionary<double, FailureEstimate?> _tried = [];

        public Trials(Func<double, FailureEstimate> analyse, Interval between, int steps)
        {
            Require.That(between.Lower < between.Upper && double.IsFinite(between.Upper - between.Lower), nameof(between), "between must be [lower, upper], with the lower end below the upper");
            _analyse = analyse;
            for (int i = 0; i <= steps; i++) At(i == steps ? between.Upper : between.Lower + (between.Upper - between.Lower) * i / steps);
            if (!All.Any()) throw new AnalysisException($"the analysis gave no result anywhere in the range: {LastError}");
        }

        public string? LastError { get; private set; }

        public IEnumerable<DesignTrial> All => _tried.Where(pair => pair.Value is not null).Select(pair => new DesignTrial(pair.Key, pair.Value!));

        public FailureEstimate? At(double value)
        {
            if (_tried.TryGetValue(value, out FailureEstimate? known)) return known;
            try
            {
                return _tried[value] = _analyse(value);
            }
            catch (AnalysisException failed)
            {
                LastError = failed.Message;
                return _tried[value] = null;
            }
        }

        public IEnumerable<string> Doubts() => LastError is null ? []
            : [$"The analysis gave no result at {Prose.List(_tried.Where(pair => pair.Value is null).Select(pair => Prose.Number(pair.Key, 4)), most: 5)}, which the search passed over: {LastError}."];
    }
}
