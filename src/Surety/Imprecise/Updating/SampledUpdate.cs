using System.Buffers;
using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>The result of updating random priors one by one.</summary>
public sealed record SampledUpdate
{
    private const int Piece = 50, LevelsInPiece = 143;

    /// <summary>The quantiles of the posteriors.</summary>
    public required UpdateTable Table { get; init; }

    /// <summary>The band of the table at the chosen confidence.</summary>
    public required ProbabilityBox Box { get; init; }

    /// <summary>The interval that holds that share of the curves' posterior means.</summary>
    public required Interval Mean { get; init; }

    /// <summary>The largest relative distance of a curve's mean from the stated one; zero when none is stated.</summary>
    public required double PriorMeanError { get; init; }

    /// <summary>The same for the standard deviation.</summary>
    public required double PriorSdError { get; init; }

    internal static SampledUpdate Run(Prior prior, Evidence evidence, UpdateOptions options, CancellationToken cancellationToken)
    {
        int curves = options.Curves;
        double[] quantiles = ArrayPool<double>.Shared.Rent(UpdateTable.Levels * curves), means = new double[curves];
        double meanError = 0, sdError = 0;
        new OrderedWork<CurveSampler>(options.Threads, () => new(prior), cancellationToken).Run((curves + Piece - 1) / Piece, (sampler, piece) =>
        {
            var (stream, weights, worst) = (new RandomStream(options.Seed, piece), new double[sampler.Count], (Mean: 0.0, Sd: 0.0));
            for (int curve = (int)piece * Piece; curve < Math.Min(curves, (piece + 1) * Piece); curve++)
            {
                sampler.Draw(stream);
                double mean = sampler.Values.Dot(sampler.Masses);
                if (prior.Mean is > 0 and var stated) worst.Mean = Math.Max(worst.Mean, Math.Abs(mean / stated - 1));
                if (prior.Sd is > 0 and var sd)
                    worst.Sd = Math.Max(worst.Sd,
                        Math.Abs(Math.Sqrt(sampler.Values.Zip(sampler.Masses, (x, m) => m * (x - mean) * (x - mean)).Sum()) / sd - 1));
                means[curve] = Apply(evidence, sampler.Values, sampler.Masses, weights, quantiles.AsSpan(curve), curves);
            }
            return worst;
        }, worst => (meanError, sdError) = (Math.Max(meanError, worst.Mean), Math.Max(sdError, worst.Sd)));

        var values = new double[UpdateTable.Levels * UpdateTable.Confidences];
        new OrderedWork<int[]>(options.Threads, () => [.. Enumerable.Range(0, curves)], cancellationToken)
            .Run(UpdateTable.Levels / LevelsInPiece, (order, piece) =>
        {
            var row = new double[curves];
            for (int level = (int)piece * LevelsInPiece; level < (piece + 1) * LevelsInPiece; level++)
            {
                Sort(quantiles.AsSpan(level * curves, curves), order, row);
                for (int k = 0; k < UpdateTable.Confidences; k++) values[level * UpdateTable.Confidences + k] = Ranked(row, k / 100.0);
            }
            return 0;
        }, _ => { });
        ArrayPool<double>.Shared.Return(quantiles);

        Array.Sort(means);
        var table = new UpdateTable(values);
        Interval band = new(Ranked(means, (1 - options.Confidence) / 2), Ranked(means, (1 + options.Confidence) / 2));
        return new() { Table = table, Box = table.Box(options.Confidence), Mean = band, PriorMeanError = meanError, PriorSdError = sdError };
    }

    private static double Ranked(ReadOnlySpan<double> sorted, double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];

    // The curves keep nearly the same order from one level to the next, so an insertion sort from the last order has little to do.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(ReadOnlySpan<double> values, int[] order, double[] sorted)
    {
        for (int i = 0; i < order.Length; i++) sorted[i] = values[order[i]];
        for (int i = 1, moves = 0; i < order.Length; i++)
        {
            var (value, curve, place) = (sorted[i], order[i], i);
            for (; place > 0 && sorted[place - 1] > value; place--) (sorted[place], order[place]) = (sorted[place - 1], order[place - 1]);
            (sorted[place], order[place]) = (value, curve);
            if ((moves += i - place) < 30 * order.Length) continue;
            Array.Sort(sorted, order);
            return;
        }
    }

    // Bayes' rule on one curve. Writes its quantile at each level, a stride apart, and gives its mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Apply(Evidence evidence, double[] values, double[] masses, double[] weights, Span<double> quantiles, int stride)
    {
        double peak = double.NegativeInfinity, total = 0, sum = 0;
        for (int k = 0; k < values.Length; k++)
            peak = Math.Max(peak, weights[k] = k > 0 && values[k] == values[k - 1] ? weights[k - 1] : evidence.LogLikelihood(values[k]));
        if (!double.IsFinite(peak))
            throw new AnalysisException(
                $"the evidence ({evidence}) is impossible under a prior that was drawn; widen the prior, or check the record");
        for (int k = 0; k < values.Length; k++)
        {
            double weight = masses[k] * Math.Exp(weights[k] - peak);
            (weights[k], sum) = (total += weight, sum + weight * values[k]);
        }
        for (int level = 0, k = 0; level < UpdateTable.Levels; level++)
        {
            double target = total * level / (UpdateTable.Levels - 1);
            while (k < values.Length - 1 && weights[k] < total && (weights[k] < target || weights[k] == 0)) k++;
            quantiles[level * stride] = values[k] + 0.0;
        }
        return sum / total;
    }
}
