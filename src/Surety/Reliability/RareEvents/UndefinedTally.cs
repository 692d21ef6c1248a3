using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Counts the weighted samples at which a function is undefined.</summary>
internal sealed class UndefinedTally(ModelFunction function)
{
    private double[]? _nearest;

    public long Count { get; private set; }

    public long Samples { get; private set; }

    /// <summary>The sum of their weights.</summary>
    public double Weight { get; private set; }

    public string? Culprit { get; private set; }

    public void Add(IReadOnlyList<double[]> points, double[] values, Func<double[], double> weight)
    {
        Samples += values.Length;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i])) continue;
            Count++;
            if (!(_nearest?.Norm() <= points[i].Norm())) _nearest = points[i];
            Weight += weight(points[i]);
            Culprit ??= function.Blame(function.Joint.FromStandard(points[i]));
        }
    }

    /// <summary>The probability that the function is undefined, and the warning that goes with it.</summary>
    /// <param name="sampled">That probability as these samples put it.</param>
    /// <param name="pf">The failure probability.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AnalysisException">Every sample was undefined.</exception>
    public (double Probability, string[] Warnings) Assess(double sampled, double pf, CancellationToken cancellationToken)
    {
        if (Count > 0 && Count == Samples) throw Undefined.Everywhere(Culprit!);
        UndefinedRegion? region = UndefinedRegion.Of(function, pf, _nearest, cancellationToken);
        double probability = region is null ? sampled : region.StandardError < 0.1 * region.Probability ? region.Probability : Math.Max(sampled, region.Probability);
        return (probability, Culprit is not null ? [Undefined.InSamples(region?.Culprit ?? Culprit, Count, Samples, probability, pf)]
            : region is null ? [] : [Undefined.WithProbability(region.Culprit, probability, pf)]);
    }
}
