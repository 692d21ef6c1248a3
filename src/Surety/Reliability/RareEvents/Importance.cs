using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Importance sampling from a mixture over all the failure regions that can be found, adapted by cross-entropy.</summary>
public static class Importance
{
    /// <summary>The target cov when the options give neither a count nor a target.</summary>
    public const double DefaultTargetCov = 0.02;

    private const long MostForTarget = 5_000_000, ExplorationAllowance = 100_000;

    /// <summary>Runs the method. A count of samples is that of the final estimate; finding the regions takes some 10,000 evaluations more.</summary>
    /// <exception cref="AnalysisException">The condition is undefined at every sample.</exception>
    public static SamplingResult Run(LimitState limitState, SamplingOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        double? target = options.TargetCov ?? (options.Samples is null ? DefaultTargetCov : null);
        limitState = limitState.WithRareValuesOutermost();
        var probe = new Probe(limitState.Function, new Meter(progress, cancellationToken));
        var stream = new RandomStream(options.Seed);
        var explorer = new FailureExplorer(limitState, probe, stream, options.Seed);
        explorer.Descend(1000, ExplorationAllowance);
        if (explorer.Levels is { Pf: > 0.3 })
        {
            SamplingResult plain = FailureCounter.Run(limitState.Function, Scheme.Independent, options with { TargetCov = target }, probe.Meter);
            return plain with { How = $"Failure is so common that no density beats the variables' own. {plain.How}" };
        }
        explorer.Survey(ExplorationAllowance);
        return Sample(probe, explorer, stream, target, options.Samples ?? MostForTarget, long.MaxValue).Result;
    }

    /// <summary>Samples about what an explorer has found; also gives the mixture that was used, if any failure was seen.</summary>
    internal static (SamplingResult Result, Mixture? Mixture) Sample(Probe probe, FailureExplorer explorer, RandomStream stream, double? target, long samples, long limit)
    {
        if (explorer.Start() is not { } start) return (NoFailure(probe, explorer), null);
        var sampler = new AdaptiveSampler(probe, explorer, start, stream, limit);
        sampler.Adapt(target ?? DefaultTargetCov);
        sampler.Estimate(target, samples);
        if (sampler.Pf == 0) return (NoFailure(probe, explorer), null);

        var (undefined, aboutUndefined) = sampler.Undefined.Assess(sampler.Undefined.Weight / sampler.Weights.Count, sampler.Pf, probe.Meter.CancellationToken);
        List<string> warnings = [.. probe.Function.Caveats(), .. SamplingResult.Imprecision(sampler.Cov, target), .. aboutUndefined];
        if (sampler.HeaviestShare > 0.1)
            warnings.Add($"One sample carries {Prose.Percent(sampler.HeaviestShare)} of the estimate, so its error may be larger than stated; take more samples.");
        string found = explorer.DesignPoints is [var nearest, ..] all ? $"{Prose.Count(all.Count, "design point")}{(all.Count > 1 ? ", the nearest" : "")} at β = {Prose.Number(nearest.Distance)}" : "no design point that helps";
        if (explorer.BranchLevels.Count > 0) found += $", and {Prose.Count(explorer.BranchLevels.Count, "mode")} too thin or too spread out for a design point";
        return (new()
        {
            Pf = sampler.Pf,
            Interval = sampler.Interval with { Upper = Math.Min(1, sampler.Interval.Upper + undefined) },
            Cov = sampler.Cov,
            UndefinedSamples = sampler.Undefined.Count,
            How = $"Searches and wide scouts found {found}. Importance sampling from a mixture, adapted in {Prose.Count(sampler.Rounds, "round")}, took {Prose.Count(sampler.Weights.Count)} final samples.",
            Convergence = [.. sampler.Trace],
            Evaluations = probe.Meter.Evaluations,
            Warnings = [.. warnings],
        }, sampler.Mixture);
    }

    private static SamplingResult NoFailure(Probe probe, FailureExplorer explorer)
    {
        SubsetRun? levels = explorer.Levels;
        var (undefined, aboutUndefined) = levels?.Undefined.Assess(levels.Undefined.Weight, 0, probe.Meter.CancellationToken) ?? (0, []);
        double bound = Math.Min(1, (levels?.Interval.Upper ?? 1) + undefined);
        return new()
        {
            Pf = 0,
            Interval = new(0, bound),
            Cov = null,
            UndefinedSamples = levels?.Undefined.Count ?? 0,
            How = "Searches, wide scouts and subset simulation gave no failure region to sample from.",
            Evaluations = probe.Meter.Evaluations,
            Warnings =
            [
                $"No failure was seen in the samples that count. That does not make pf zero: the evidence only puts it below {Prose.Number(bound, 2)}. Check the condition and the units, or allow more evaluations.",
                .. probe.Function.Caveats(),
                .. aboutUndefined,
            ],
        };
    }
}
