namespace Surety.Reliability;

/// <summary>Counts the weighted samples at which a function is undefined.</summary>
internal sealed class UndefinedTally(ModelFunction function)
{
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
            Weight += weight(points[i]);
            Culprit ??= function.Blame(function.Joint.FromStandard(points[i]));
        }
    }

    /// <summary>The warning for what was seen, or, when that was little, for an undefined region that samples would miss.</summary>
    /// <exception cref="AnalysisException">Every sample was undefined.</exception>
    public IEnumerable<string> Warnings(double probability, double pf, CancellationToken cancellationToken)
    {
        if (Count > 0 && Count == Samples) throw Undefined.Everywhere(Culprit!);
        List<string> nearby = probability > 0.01 * pf ? [] : [.. Undefined.Nearby(function, pf, cancellationToken)];
        return nearby.Count > 0 || Culprit is null ? nearby : [Undefined.InSamples(Culprit, Count, Samples, probability, pf)];
    }
}
