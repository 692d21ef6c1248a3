using System.Runtime.CompilerServices;

namespace Surety.Numerics;

/// <summary>The count, mean and spread of a stream of values, merged piece by piece without cancellation (Chan's formula).</summary>
internal readonly record struct RunningMoments(long Count, double Mean, double SumOfSquares)
{
    /// <summary>The sample variance, with divisor n − 1.</summary>
    public double Variance => SumOfSquares / (Count - 1);

    public double Sd => Math.Sqrt(Variance);

    public double StandardError => Math.Sqrt(Variance / Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RunningMoments Of(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty) return default;
        double sum = 0, squares = 0;
        foreach (double value in values) sum += value - values[0];
        double mean = values[0] + sum / values.Length;
        foreach (double value in values) squares += (value - mean) * (value - mean);
        return new(values.Length, mean, squares);
    }

    public RunningMoments Merge(RunningMoments other)
    {
        if (other.Count == 0) return this;
        double gap = other.Mean - Mean, share = (double)other.Count / (Count + other.Count);
        return new(Count + other.Count, Mean + gap * share, SumOfSquares + other.SumOfSquares + gap * gap * Count * share);
    }
}
