using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Settings of <see cref="Auto"/>.</summary>
public sealed record AutoOptions
{
    /// <summary>The coefficient of variation (standard error / estimate) to reach.</summary>
    public double TargetCov { get; init => field = Require.Within(value, 1e-6, 1, nameof(TargetCov)); } = Importance.DefaultTargetCov;

    /// <summary>The most evaluations to spend, exploration included; at least 100.</summary>
    public long MaxEvaluations { get; init => field = (long)Require.Within(value, 100, SamplingOptions.MaxSamples, nameof(MaxEvaluations)); } = 5_000_000;

    /// <inheritdoc cref="SamplingOptions.Seed"/>
    public long Seed { get; init; } = 1;

    /// <inheritdoc cref="SamplingOptions.Threads"/>
    public int? Threads { get; init; }
}

/// <summary>
/// A failure probability without choosing a method. Common failures are counted. Rare ones are first located by design
/// point searches, wide scouts and subset simulation, then estimated by importance sampling over all that was found; the
/// subset estimate serves as an independent check.
/// </summary>
public static class Auto
{
    private const int Pilot = 1000;

    // Above this probability plain sampling costs little more than exploring does, and assumes nothing.
    private const double Common = 0.05;

    /// <summary>Runs the scheme; <see cref="SamplingResult.How"/> tells what it did and why.</summary>
    /// <exception cref="AnalysisException">The condition is undefined at every sample.</exception>
    public static SamplingResult Run(LimitState limitState, AutoOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(limitState.WithRareValuesOutermost(), options ?? new(), new Meter(progress, cancellationToken)).Result;

    /// <summary>The result, and the density that it was sampled from unless that was the variables' own.</summary>
    internal static (SamplingResult Result, Mixture? Mixture) Solve(LimitState limitState, AutoOptions options, Meter meter)
    {
        var probe = new Probe(limitState.Function, meter);
        var stream = new RandomStream(options.Seed);
        long Left() => options.MaxEvaluations - meter.Evaluations;

        double[][] points = [.. Enumerable.Range(0, (int)Math.Min(Pilot, Left() / 10)).Select(_ => stream.NextPoint(probe.Dimension))];
        double[] values = probe.Values(points);
        int failures = values.Count(value => value < 0);
        string opening = $"{failures} of {Prose.Count(points.Length)} trial samples failed, so ";
        if (failures >= Common * points.Length || probe.Dimension == 0)
        {
            var plain = new SamplingOptions { TargetCov = options.TargetCov, Samples = probe.Dimension == 0 ? points.Length : Left(), Seed = options.Seed, Threads = options.Threads };
            SamplingResult counted = FailureCounter.Run(limitState.Function, Scheme.Independent, plain, meter);
            return (counted with { How = $"{opening}plain Monte Carlo was used: {counted.How}" }, null);
        }

        var explorer = new FailureExplorer(limitState, probe, stream, options.Seed);
        explorer.Descend(points.Length, Left() / 2, (points, values));
        explorer.Survey(Math.Min(100_000, Left() / 3));
        var (result, mixture) = Importance.Sample(probe, explorer, stream, options.TargetCov, long.MaxValue, options.MaxEvaluations);

        // Both estimators err by missing a region, never by inventing one, so the lower of two that disagree is run again.
        if (Verdict(explorer.Highest, result) != 0)
        {
            explorer.Descend(8 * points.Length, Left() / 2);
            if (Verdict(explorer.Highest, result) > 0 && Left() > meter.Evaluations)
            {
                explorer.Survey(Math.Min(100_000, Left() / 4));
                (result, mixture) = Importance.Sample(probe, explorer, stream, options.TargetCov, long.MaxValue, options.MaxEvaluations);
            }
        }
        return (Checked(result, explorer.Highest, opening + "failure is rare. ") with { Evaluations = meter.Evaluations }, mixture);
    }

    // Positive if subset simulation is higher than the result beyond their errors, negative if it is lower.
    private static int Verdict(SubsetRun? levels, SamplingResult result)
    {
        if (levels is null || (levels.Pf == 0 && result.Pf <= levels.Interval.Upper)) return 0;
        double gap = Math.Log(levels.Pf / result.Pf), error = Math.Sqrt(levels.RelativeVariance + Math.Pow(result.Cov ?? 0, 2));
        return Math.Abs(gap) > 3 * error ? Math.Sign(gap) : 0;
    }

    private static SamplingResult Checked(SamplingResult result, SubsetRun? levels, string opening)
    {
        result = result with { How = opening + result.How };
        if (levels is null)
            return result with { Warnings = [.. result.Warnings, "The budget left no room to check this estimate by a second method; allow more evaluations."] };
        string other = Prose.Number(levels.Pf, 2);
        return Verdict(levels, result) switch
        {
            0 when levels.Pf == 0 => result,
            0 => result with { How = $"{result.How} Subset simulation gave {other} (cov {Prose.Number(Math.Sqrt(levels.RelativeVariance), 1)}), which agrees." },
            < 0 => result with { How = $"{result.How} Subset simulation, repeated with more samples, gave only {other}: its slope leads away from failure samples that were seen, so the higher figure stands." },
            _ => result with
            {
                Interval = result.Interval with { Upper = Math.Max(result.Interval.Upper, levels.Interval.Upper) },
                Warnings = [.. result.Warnings, $"Subset simulation gives {other} and importance sampling {Prose.Number(result.Pf, 2)}, and more work did not reconcile them. A failure region may have been missed: the interval covers both, and the higher is the safer."],
            },
        };
    }
}
