using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>How much of a quantity's variance each variable accounts for.</summary>
public sealed record SobolResult
{
    /// <summary>The share that each variable explains alone. Sampling error can take a small one below zero.</summary>
    public required IReadOnlyDictionary<string, double> FirstOrder { get; init; }

    /// <summary>The share that each variable has a part in, interactions included.</summary>
    public required IReadOnlyDictionary<string, double> Total { get; init; }

    /// <summary>The 95 % confidence intervals of <see cref="FirstOrder"/>.</summary>
    public required IReadOnlyDictionary<string, Interval> FirstOrderInterval { get; init; }

    /// <summary>The 95 % confidence intervals of <see cref="Total"/>.</summary>
    public required IReadOnlyDictionary<string, Interval> TotalInterval { get; init; }

    /// <summary>The variance that is shared out.</summary>
    public required double Variance { get; init; }

    /// <inheritdoc cref="FailureEstimate.Evaluations"/>
    public required long Evaluations { get; init; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

/// <summary>Sobol' sensitivity indices, by the estimators of Saltelli (first order) and Jansen (total).</summary>
public static class Sobol
{
    /// <summary>The number of samples when the options give none.</summary>
    public const long DefaultSamples = 100_000;

    /// <summary>Spends (variables + 2) evaluations on each sample. The options' target cov is not used.</summary>
    /// <exception cref="AnalysisException">The variables depend on one another, or the quantity is constant or undefined at a sample.</exception>
    public static SobolResult Run(Quantity quantity, SamplingOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ModelFunction function = quantity.Function;
        if (!function.Joint.IsIndependent)
            throw new AnalysisException("Sobol' indices share out the variance among independent variables, and these are correlated or depend on one another; remove the dependence, or use the contributions of moments or the importance of form");
        options ??= new();
        long samples = options.Samples ?? DefaultSamples;
        int dimension = function.Dimension;
        var batch = new SampleBatch(Scheme.Independent, options.Seed, samples, 2 * dimension);
        var meter = new Meter(progress, cancellationToken);
        Ratio[] sums = new Ratio[2 * dimension + 1];
        new OrderedWork<Pairs>(function.Threads(options.Threads), () => new Pairs(function), cancellationToken).Run(
            batch.Blocks, (pairs, block) => pairs.Sums(batch, block), part => sums = [.. sums.Zip(part, (a, b) => a.Plus(b))],
            block => meter.Report((double)block / batch.Blocks, block * Block.Size * (dimension + 2)));

        Ratio whole = sums[^1];
        if (!(whole.Sum > 0)) throw new AnalysisException("the quantity does not vary, so there is no variance to share out; check that it uses the variables");
        double[] shares = [.. sums.Select(part => part.Sum / whole.Sum)];
        double[] errors = [.. sums.Select((part, i) => StandardNormal.Z95 * Math.Sqrt(Math.Max(0, part.Squares - 2 * shares[i] * part.Cross + shares[i] * shares[i] * whole.Squares)) / whole.Sum)];
        IReadOnlyDictionary<string, Interval> Intervals(Range range)
        {
            var error = function.ByName(errors[range]);
            return function.ByName(shares[range]).ToDictionary(share => share.Key, share => new Interval(share.Value - error[share.Key], share.Value + error[share.Key]));
        }
        return new()
        {
            FirstOrder = function.ByName(shares[..dimension]),
            Total = function.ByName(shares[dimension..^1]),
            FirstOrderInterval = Intervals(..dimension),
            TotalInterval = Intervals(dimension..^1),
            Variance = whole.Sum / samples,
            Evaluations = samples * (dimension + 2),
            Warnings = errors.Max() <= 0.1 && samples >= 100 ? [] : [$"The indices are rough (to within {Prose.Number(errors.Max(), 2)} at best); take more samples, and check that the quantity has no extreme tail."],
        };
    }

    /// <summary>Sums of a term, its square, and its product with the variance term: enough for a ratio and its error.</summary>
    private readonly record struct Ratio(double Sum, double Squares, double Cross)
    {
        public Ratio Plus(Ratio other) => new(Sum + other.Sum, Squares + other.Squares, Cross + other.Cross);

        public Ratio Plus(double term, double variance) => Plus(new Ratio(term, term * term, term * variance));
    }

    /// <summary>Evaluates two independent samples A and B, and A with each variable in turn taken from B.</summary>
    private sealed class Pairs(ModelFunction function)
    {
        private readonly BlockWorker _worker = new(function);
        private readonly double[][] _drawn = Block.Columns(2 * function.Dimension);

        public Ratio[] Sums(SampleBatch batch, long block)
        {
            int dimension = function.Dimension, count = batch.Fill(block, _drawn, new RandomStream(0));
            function.Joint.FromUniforms(_drawn[..dimension], count);
            function.Joint.FromUniforms(_drawn[dimension..], count);
            for (int i = 0; i < dimension; i++) Load(i, dimension + i);
            double[] b = Evaluate(count);
            for (int i = 0; i < dimension; i++) Load(i, i);
            double[] a = Evaluate(count);

            // Products of differences only, so a large offset cancels first. Any centre that is independent of the sample's
            // own draws is unbiased; the mean of the block's other samples is nearly the best.
            var sums = new Ratio[2 * dimension + 1];
            double mean = RunningMoments.Of(b).Mean, leaveOneOut = count / Math.Max(1.0, count - 1);
            double Variance(int s) => 0.5 * (a[s] - b[s]) * (a[s] - b[s]);
            for (int s = 0; s < count; s++) sums[^1] = sums[^1].Plus(Variance(s), Variance(s));
            for (int i = 0; i < dimension; i++)
            {
                Load(i, dimension + i);
                double[] mixed = Evaluate(count);
                Load(i, i);
                for (int s = 0; s < count; s++)
                {
                    double change = mixed[s] - a[s];
                    sums[i] = sums[i].Plus((b[s] - mean) * leaveOneOut * change, Variance(s));
                    sums[dimension + i] = sums[dimension + i].Plus(0.5 * change * change, Variance(s));
                }
            }
            return sums;
        }

        private void Load(int variable, int column) => _drawn[column].CopyTo(_worker.Columns[variable], 0);

        private double[] Evaluate(int count)
        {
            double[] values = _worker.FromValues(count).ToArray();
            return Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and var sample
                ? throw new AnalysisException($"{_worker.Blame(sample)} is undefined at some samples, and Sobol' indices need them all; truncate the variable, or guard it with if()")
                : values;
        }
    }
}
