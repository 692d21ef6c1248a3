using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// Subset simulation: a rare event is reached through a chain of likelier ones. It copes with many variables and odd
/// shapes, but follows the slope of the performance function, and can miss a region that the slope leads away from.
/// </summary>
public static class Subset
{
    /// <summary>The samples for each level when the options give none.</summary>
    public const int DefaultSamples = 10_000;

    private const long MostForTarget = 2_000_000, MostCoordinates = 4_000_000;

    /// <summary>Runs the method. Large counts are split into independent runs, so memory stays bounded.</summary>
    /// <exception cref="AnalysisException">The condition is undefined at every sample.</exception>
    public static SamplingResult Run(LimitState limitState, SamplingOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        limitState = limitState.WithRareValuesOutermost();
        var meter = new Meter(progress, cancellationToken);
        var probe = new Probe(limitState.Function, meter);
        long budget = options.Samples ?? (options.TargetCov is null ? DefaultSamples : MostForTarget), done = 0;
        long wanted = options.TargetCov is null ? budget : Math.Min(budget, DefaultSamples), largest = Math.Max(1000, MostCoordinates / (probe.Dimension + 20));
        double sum = 0, sumOfVariances = 0, undefined = 0, bound = 1;
        var trace = new List<ConvergencePoint>();
        SubsetRun run;
        do
        {
            int size = (int)Math.Max(2, (wanted - done) / ((wanted - done + largest - 1) / largest));
            run = new SubsetRun(probe, new RandomStream(options.Seed, trace.Count), size);
            run.Run();
            (done, sum, undefined) = (done + size, sum + size * run.Pf, undefined + size * run.Undefined.Weight);
            sumOfVariances += (double)size * size * run.RelativeVariance;
            bound = Math.Min(bound, run.Interval.Upper);
            trace.Add(new(meter.Evaluations, sum / done, sum == 0 ? new(0, bound) : SubsetRun.LogInterval(sum / done, sumOfVariances / done / done)));
            if (options.TargetCov is { } target && sum > 0 && sumOfVariances / done / done / target / target is > 1 and var excess)
                wanted = (long)Math.Min(budget, Math.Max(done + 1000, 1.1 * done * excess));
            meter.Report((double)done / wanted);
        }
        while (done < wanted);

        double pf = sum / done;
        double? cov = pf > 0 ? Math.Sqrt(sumOfVariances) / done : null;
        Interval interval = pf > 0 && run.Levels.Count == 1 ? IncompleteBeta.Binomial95((long)Math.Round(sum), done) : trace[^1].Interval;
        (undefined, string[] aboutUndefined) = run.Undefined.Assess(undefined / done, pf, cancellationToken);
        List<string> warnings = [.. limitState.Function.Caveats(), .. SamplingResult.Imprecision(cov, options.TargetCov), .. aboutUndefined];
        if (pf == 0) warnings.Add($"No failure was reached in {run.Levels.Count + 1} levels. That does not make pf zero: it is below {Prose.Number(bound, 2)}, unless the slope leads away from failure. Check the condition, or use auto.");
        if (done < 500 && run.Levels.Count > 1) warnings.Add("With so few samples for each level, the estimate is biased and its interval too narrow; use 1,000 or more.");
        if (pf > 0 && run.Levels.Count > 1 && MissedRegion(limitState, interval, options.Seed, meter) is { } missed) warnings.Add(missed);
        return new()
        {
            Pf = pf,
            Interval = interval with { Upper = Math.Min(1, interval.Upper + undefined) },
            Cov = cov,
            UndefinedSamples = run.Undefined.Count,
            How = $"{Prose.Count(Math.Max(1, run.Levels.Count), "level")} of {Prose.Count(done)} samples.",
            Convergence = [.. trace],
            Levels = [.. run.Levels],
            Evaluations = meter.Evaluations,
            Warnings = [.. warnings],
        };
    }

    // The method's blind spot is cheap to look into: scouts find the regions whatever the slope.
    private static string? MissedRegion(LimitState limitState, Interval interval, long seed, Meter meter)
    {
        var probe = new Probe(limitState.Function, meter);
        var survey = new RegionSurvey(probe, seed, searches: 12);
        List<BranchSearch> branches = [];
        SubsetRun? higher = null;
        long allowance = meter.Evaluations / 10;
        meter.Within(allowance, () => FailureExplorer.Survey(survey, limitState, meter, scouts: 64, branches));
        meter.Within(2 * allowance, () => higher = BranchDescents.Run(branches, interval.Upper, 1000, new RandomStream(seed, -2), meter).FirstOrDefault(run => run.Interval.Lower > interval.Upper));
        if (higher is not null) return $"One mode of the condition gives pf near {Prose.Number(higher.Pf, 2)} by itself, so the levels have missed part of the failure region; use auto.";
        if (survey.AtOrigin < 0 || survey.Points.Count == 0) return null;
        RunningMoments seen = Mixture.About(survey.Within(0.01).ConvertAll(point => point.U), probe.Dimension)
            .Sample(probe, 1000, new RandomStream(seed, -1), value => value < 0, unit: interval.Upper);
        return seen.Mean - 2.5 * seen.StandardError < 1 ? null
            : $"A check by sampling about the design points (the nearest at β = {Prose.Number(survey.Points[0].Beta)}) gives pf near {Prose.Number(seen.Mean * interval.Upper, 2)}, so the levels have missed part of the failure region; use auto.";
    }
}
