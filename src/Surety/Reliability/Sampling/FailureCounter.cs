using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Estimates a failure probability by counting the samples that fail.</summary>
internal static class FailureCounter
{
    private record struct Tally(long Samples, long Failures, long Undefined, string? Culprit)
    {
        public readonly double Pf => (double)Failures / Samples;

        public readonly double? Cov => Failures == 0 ? null : Math.Sqrt((1 - Pf) / Failures);

        public readonly Interval Interval =>
            new(IncompleteBeta.Binomial95(Failures, Samples).Lower, IncompleteBeta.Binomial95(Failures + Undefined, Samples).Upper);

        public readonly Tally Plus(Tally other) => new(Samples + other.Samples, Failures + other.Failures, Undefined + other.Undefined, Culprit ?? other.Culprit);
    }

    public static SamplingResult Run(ModelFunction function, Scheme scheme, SamplingOptions options, Meter meter)
    {
        Tally total = default;
        var trace = new List<ConvergencePoint>();
        new BlockSampler(function, scheme, options, meter).Run<Tally>(MonteCarlo.DefaultSamples, Count, tally =>
        {
            total = total.Plus(tally);
            if (trace.Count == 0 || total.Samples > 1.15 * trace[^1].Samples) trace.Add(new(total.Samples, total.Pf, total.Interval));
        }, () => total.Undefined == total.Samples ? 0 : total.Cov);
        if (total.Undefined == total.Samples) throw Undefined.Everywhere(total.Culprit!);
        if (trace[^1].Samples < total.Samples) trace.Add(new(total.Samples, total.Pf, total.Interval));

        List<string> warnings = [.. function.Caveats(), .. SamplingResult.Imprecision(total.Cov, options.TargetCov)];
        if (total.Failures == 0) warnings.Add(SamplingResult.NoFailure(total.Samples, IncompleteBeta.Binomial95(0, total.Samples).Upper));
        if (total.Failures == total.Samples) warnings.Add($"Every one of {Prose.Count(total.Samples)} samples failed, so β has no finite estimate; check the direction of the condition and the units.");
        if (total.Culprit is { } culprit) warnings.Add(Undefined.InSamples(culprit, total.Undefined, total.Samples, (double)total.Undefined / total.Samples, total.Pf));
        return new()
        {
            Pf = total.Pf,
            Interval = total.Interval,
            Cov = total.Cov,
            UndefinedSamples = total.Undefined,
            How = $"{Prose.Count(total.Failures)} of {Prose.Count(total.Samples)} {(scheme == Scheme.Independent ? "random" : "Latin hypercube")} samples failed.",
            Convergence = [.. trace],
            Evaluations = meter.Evaluations,
            Warnings = [.. warnings],
        };
    }

    private static Tally Count(BlockSampler.Lane lane, Span<double> values, Tally soFar)
    {
        var (failures, undefined) = Block.CountSigns(values);
        return soFar.Plus(new(values.Length, failures, undefined, undefined > 0 && soFar.Culprit is null ? lane.Worker.Blame(values.IndexOf(double.NaN)) : null));
    }
}
