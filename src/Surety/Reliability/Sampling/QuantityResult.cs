using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The sampled distribution of a quantity.</summary>
public sealed class QuantityResult
{
    private readonly RunningMoments _moments;
    private readonly QuantileSketch _sketch;

    internal QuantityResult(RunningMoments moments, QuantileSketch sketch, long evaluations, ImmutableArray<string> warnings) =>
        (_moments, _sketch, Evaluations, Warnings) = (moments, sketch, evaluations, warnings);

    /// <summary>The sample mean.</summary>
    public double Mean => _moments.Mean;

    /// <summary>The 95 % confidence interval of the mean.</summary>
    public Interval MeanInterval => new(Mean - StandardNormal.Z95 * _moments.StandardError, Mean + StandardNormal.Z95 * _moments.StandardError);

    /// <summary>The sample standard deviation.</summary>
    public double Sd => _moments.Sd;

    /// <summary>Samples that were left out because the quantity was undefined or infinite.</summary>
    public long UndefinedSamples => Evaluations - _moments.Count;

    /// <summary>The number of samples.</summary>
    public long Evaluations { get; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The value with this percentage (0 to 100) of the samples below it.</summary>
    public double Percentile(double percent) => _sketch.Quantile(Require.Within(percent, 0, 100) / 100);

    /// <summary>The 95 % confidence interval of a percentile, from the order statistics about it.</summary>
    public Interval PercentileInterval(double percent)
    {
        double share = Require.Within(percent, 0, 100) / 100, spread = StandardNormal.Z95 * Math.Sqrt(share * (1 - share) / _moments.Count);
        return new(_sketch.Quantile(share - spread), _sketch.Quantile(share + spread));
    }

    /// <summary>The share of the samples that are at most this value.</summary>
    public double Cdf(double value) => _sketch.ShareUpTo(value);
}
