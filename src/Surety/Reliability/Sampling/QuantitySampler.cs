using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Estimates the distribution of a quantity from samples, in memory that does not grow with their number.</summary>
internal static class QuantitySampler
{
    private record struct Tally(RunningMoments Moments, string? Culprit)
    {
        public readonly Tally Plus(Tally other) => new(Moments.Merge(other.Moments), Culprit ?? other.Culprit);
    }

    public static QuantityResult Run(ModelFunction function, Scheme scheme, SamplingOptions options, Meter meter)
    {
        double centre = Centre(function, options.Seed);
        Tally total = default;
        double? Cov() => total.Moments.Count < 2 || total.Moments.Sd == 0 ? 0 : total.Moments.StandardError / Math.Abs(total.Moments.Mean);
        var sampler = new BlockSampler(function, scheme, options, meter);
        sampler.Run<Tally>(MonteCarlo.DefaultSamples, (lane, values, soFar) => Add(lane, values, soFar, centre), tally => total = total.Plus(tally), Cov);
        if (total.Moments.Count < 2) throw Undefined.Everywhere(total.Culprit!);

        var sketch = new QuantileSketch(centre);
        foreach (QuantileSketch part in sampler.Lanes.Select(lane => lane.Sketch).OfType<QuantileSketch>()) sketch.Add(part);
        List<string> warnings = [.. options.TargetCov is null ? [] : SamplingResult.Imprecision(Cov(), options.TargetCov)];
        if (total.Culprit is { } culprit) warnings.Add(Undefined.LeftOut(culprit, sampler.Samples - total.Moments.Count, sampler.Samples));
        double farthest = Math.Max(sketch.Quantile(1) - total.Moments.Mean, total.Moments.Mean - sketch.Quantile(0));
        if (total.Moments.Count >= 1000 && !(farthest * farthest <= 0.1 * total.Moments.SumOfSquares))
            warnings.Add("One extreme sample makes up over a tenth of the variance, so the mean and sd are unsteady and may not exist (is a divisor close to zero?); rely on the percentiles.");
        return new QuantityResult(total.Moments, sketch, sampler.Samples, [.. warnings]);
    }

    // The sketch's centre only sets its resolution. A costly external function is not run for it.
    private static double Centre(ModelFunction function, long seed)
    {
        if (!function.Tape.HasDerivatives) return 0;
        var worker = new BlockWorker(function);
        int count = new SampleBatch(Scheme.Independent, seed, Block.Size, function.Dimension).Fill(0, worker.Columns, new RandomStream(seed));
        return QuantileSketch.CentreFor(worker.FromUniforms(count).ToArray());
    }

    private static Tally Add(BlockSampler.Lane lane, Span<double> values, Tally soFar, double centre)
    {
        RunningMoments moments = RunningMoments.Of(values);
        string? culprit = null;
        if (!double.IsFinite(moments.Mean))
        {
            double[] all = values.ToArray();
            culprit = Array.FindIndex(all, value => !double.IsFinite(value)) is >= 0 and var first ? lane.Worker.Blame(first) : null;
            values = Array.FindAll(all, double.IsFinite);
            moments = RunningMoments.Of(values);
        }
        (lane.Sketch ??= new QuantileSketch(centre)).Add(values);
        return soFar.Plus(new(moments, culprit));
    }
}
