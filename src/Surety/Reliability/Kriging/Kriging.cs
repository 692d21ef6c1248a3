using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Settings of <see cref="Kriging"/>.</summary>
public sealed record KrigingOptions
{
    internal const int LeastRuns = 10, MostRuns = 2000, LargestBatch = 200;

    /// <summary>The most runs of the true model, from 10 to 2,000.</summary>
    public int MaxEvaluations { get; init => field = (int)Require.Within(value, LeastRuns, MostRuns, nameof(MaxEvaluations)); } = 300;

    /// <summary>The runs that are asked for at once, from 1 to 200. Larger batches keep more processors busy, and need more runs in all.</summary>
    public int Batch { get; init => field = (int)Require.Within(value, 1, LargestBatch, nameof(Batch)); } = 4;

    /// <summary>The surrogate's error to reach, as a share of the estimate: its 95 % range is then within 1.96 times this on either side.</summary>
    public double TargetCov { get; init => field = Require.Within(value, 1e-6, 1, nameof(TargetCov)); } = 0.03;

    /// <inheritdoc cref="SamplingOptions.Seed"/>
    public long Seed { get; init; } = 1;

    /// <summary>The runs that are made before there is a surrogate.</summary>
    internal int FirstBatch(int dimension) => Math.Min(MaxEvaluations / 2, Math.Max(Math.Max(12, Batch), 2 * dimension + 2));
}

/// <summary>
/// A failure probability from few runs of a costly model. A kriging surrogate is fitted to the runs, new runs are placed
/// where its doubt matters most, and the surrogate is then sampled by <see cref="Auto"/>.
/// </summary>
public static class Kriging
{
    /// <summary>
    /// Runs the method. The result's evaluations, and the samples of its convergence, are runs of the true model; its interval
    /// and cov include the surrogate's error. Where the model gives no value it is taken to fail, with a warning.
    /// </summary>
    /// <exception cref="AnalysisException">The condition uses no variable, or nearly no run gives a value.</exception>
    public static SamplingResult Run(LimitState limitState, KrigingOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(limitState, options ?? new(), new Meter(progress, cancellationToken)).Result;

    /// <summary>The result, the surrogate with the runs behind it, and how much each variable bears on failure.</summary>
    internal static (SamplingResult Result, Surrogate Surrogate, double[] Bearings) Solve(LimitState limitState, KrigingOptions options, Meter meter)
    {
        if (limitState.Function.Dimension == 0) limitState.Function.RequireContinuous("kriging");
        var surrogate = new Surrogate(limitState, meter);
        var learning = new ActiveLearning(surrogate, options, meter);
        bool settled = learning.Run();

        SamplingResult Sample(double sds, double targetCov) => Auto.Run(surrogate.Moved(sds),
            new() { TargetCov = targetCov, MaxEvaluations = 300_000, Seed = options.Seed, Threads = 1 }, null, meter.CancellationToken);
        SamplingResult best = Sample(0, options.TargetCov / 4), most = Sample(-StandardNormal.Z95, options.TargetCov / 2), least = Sample(StandardNormal.Z95, options.TargetCov / 2);
        var interval = new Interval(Math.Min(best.Interval.Lower, least.Interval.Lower), Math.Max(best.Interval.Upper, most.Interval.Upper));
        double? cov = best.Cov is { } sampling ? double.Hypot(sampling, (most.Pf - least.Pf) / (2 * StandardNormal.Z95 * best.Pf)) : null;

        int runs = surrogate.Points.Count, failed = surrogate.Values.Count(value => !(value >= 0)), gaps = surrogate.Values.Count(value => !double.IsFinite(value));
        List<string> warnings = [.. limitState.Function.Caveats(), .. best.Pf > 0 ? best.Warnings.Where(_ => !(best.Cov < options.TargetCov) || best.Interval.Upper > 1.5 * best.Pf) : []];
        if (!settled || cov > 2 * options.TargetCov)
            warnings.Add($"The surrogate had not settled after {runs} runs, so the estimate may be far off, even beyond its interval. Raise max_evaluations (a simulator's finished runs are kept), or fix the variables that matter least.");
        if (surrogate.Tied() is var tied && tied >= Math.Max(5, runs / 10))
        {
            warnings.Add($"{tied} of the {runs} runs gave exactly the same margin, as a yes-or-no flag or an overflow that stops at zero does. Kriging learns little from such runs; "
                + "write the condition with a quantity that varies on both sides of the limit, such as a water level.");
        }
        if (failed == 0) warnings.Add($"None of the {runs} runs failed, so the figures rest on the surrogate's guess beyond them. That does not make pf zero; check the condition and the units.");
        if (failed == runs) warnings.Add($"Every one of the {runs} runs failed; check the direction of the condition and the units.");
        if (failed > 0 && interval.Upper < ActiveLearning.Negligible) warnings.Add("The surrogate is not refined for a probability this small; read it only as negligible.");
        if (gaps > 0) warnings.Add($"{gaps} of the {runs} runs gave no finite value. They, and the points nearer to them than to any other run, are counted as failures.");
        return (new()
        {
            Pf = best.Pf,
            Interval = interval,
            Cov = cov,
            UndefinedSamples = surrogate.Values.Count(double.IsNaN),
            How = $"A kriging surrogate was fitted to {runs} runs in {learning.Trace.Count} batches, {failed} of them on the failing side, and then sampled {Prose.Count(best.Evaluations)} times. The interval includes the surrogate's error.",
            Convergence = [.. learning.Trace.SkipLast(1), new(runs, best.Pf, interval)],
            Evaluations = runs,
            Warnings = [.. warnings],
        }, surrogate, learning.Bearings());
    }
}
