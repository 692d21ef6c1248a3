using MathNet.Numerics.Integration;

namespace Surety.Imprecise;

/// <summary>
/// How often each intensity is exceeded in a year: a mean curve, percentile curves, or both. Curves are straight between their points
/// on log-log axes. Immutable.
/// </summary>
public sealed class Hazard
{
    private static readonly GaussLegendreRule s_rule = new(0, 1, 4);

    /// <param name="intensities">At least two, ascending and above zero.</param>
    /// <param name="mean">The mean annual frequency of exceeding each; above zero, and never rising.</param>
    /// <param name="percentiles">None, or at least two such curves by their percent, none below an earlier one.</param>
    public Hazard(IReadOnlyList<double> intensities, IReadOnlyList<double>? mean,
        IReadOnlyDictionary<double, IReadOnlyList<double>>? percentiles = null)
    {
        Intensities = [.. intensities];
        Mean = mean is null ? null : [.. mean];
        Percentiles = (percentiles ?? ImmutableDictionary<double, IReadOnlyList<double>>.Empty)
            .ToImmutableSortedDictionary(pair => pair.Key, IReadOnlyList<double> (pair) => [.. pair.Value]);
        Require.That(Intensities.Count >= 2, nameof(intensities), "a hazard curve needs at least two intensities");
        Require.That(Percentiles.Count != 1, nameof(percentiles),
            "one percentile curve bounds nothing; give at least two, such as p5 and p95, or only the mean");
        Require.That(Curves.Any(), nameof(mean), "give the frequencies of exceedance, as 'mean' or as percentile curves such as p5 and p95");
        Require.That(Percentiles.Keys.All(percent => percent is >= 0 and <= 100), nameof(percentiles), "a percent must be from 0 to 100");
        Require.That(Curves.All(curve => curve.Count == Intensities.Count), nameof(mean), "each curve needs one frequency for each intensity");
        if (FirstFault(Intensities, Mean, [.. Percentiles.Values]) is var (_, fault)) throw new ArgumentException(fault, nameof(intensities));
    }

    /// <summary>The intensities, ascending.</summary>
    public IReadOnlyList<double> Intensities { get; }

    /// <summary>The mean curve, if there is one.</summary>
    public IReadOnlyList<double>? Mean { get; }

    /// <summary>The percentile curves, by ascending percent.</summary>
    public IReadOnlyDictionary<double, IReadOnlyList<double>> Percentiles { get; }

    private IEnumerable<IReadOnlyList<double>> Curves => Mean is null ? Percentiles.Values : Percentiles.Values.Append(Mean);

    /// <summary>The first row that breaks a rule, and the rule.</summary>
    internal static (int Row, string Fault)? FirstFault(IReadOnlyList<double> intensities,
        IReadOnlyList<double>? mean, IReadOnlyList<double>[] percentiles)
    {
        IReadOnlyList<double>[] curves = mean is null ? percentiles : [mean, .. percentiles];
        for (int row = 0; row < intensities.Count; row++)
        {
            string at = $"at an intensity of {Prose.Number(intensities[row], 6)}";
            string? fault = !(intensities[row] > (row == 0 ? 0 : intensities[row - 1]) && double.IsFinite(intensities[row]))
                ? $"the intensities must be above zero and ascend, and {Prose.Number(intensities[row], 6)} does not; sort the rows"
                : curves.Any(curve => !(curve[row] > 0 && double.IsFinite(curve[row])))
                ? $"{at} a frequency is not above zero, so it has no place on a log scale; end the table before it"
                : row > 0 && curves.Any(curve => curve[row] > curve[row - 1])
                ? $"{at} a frequency of exceedance rises, and it can only fall; check the column, which must not hold return periods"
                : percentiles.Zip(percentiles.Skip(1)).Any(pair => pair.First[row] > pair.Second[row])
                ? $"{at} the percentiles are out of order: a higher one has a lower frequency"
                : null;
            if (fault is not null) return (row, fault);
        }
        return null;
    }

    /// <summary>
    /// Points for integrating over the hazard, in panels no wider than a step in the logarithm. The last is the highest
    /// intensity, and carries all that exceeds it.
    /// </summary>
    internal HazardPoint[] Points(double step)
    {
        List<HazardPoint> points = [];
        for (int segment = 0; segment < Intensities.Count - 1; segment++)
        {
            double span = Math.Log(Intensities[segment + 1] / Intensities[segment]),
                fall = Curves.Max(curve => Math.Log(curve[segment] / curve[segment + 1]));
            int panels = (int)Math.Ceiling(Math.Clamp(Math.Max(span / step, fall / 2), 1, 1000));
            for (int panel = 0; panel < panels; panel++)
            {
                foreach (var (abscissa, weight) in s_rule.Abscissas.Zip(s_rule.Weights))
                    points.Add(new(Intensities[segment] * Math.Exp(span * (panel + abscissa) / panels),
                        segment, (panel + abscissa) / panels, weight / panels));
            }
        }
        return [.. points, new(Intensities[^1], Intensities.Count - 1, 0, 1)];
    }
}

/// <summary>A point of the integral over a hazard curve.</summary>
/// <param name="Intensity">Where it is.</param>
/// <param name="Segment">The last of the curve's own points that is not above it.</param>
/// <param name="Along">Its place from there to the next, as a share of the logarithm.</param>
/// <param name="Share">Its weight on that scale.</param>
internal readonly record struct HazardPoint(double Intensity, int Segment, double Along, double Share)
{
    /// <summary>The annual frequency of the earthquakes that it stands for.</summary>
    public double Frequency(IReadOnlyList<double> curve)
    {
        if (Segment == curve.Count - 1) return curve[^1];
        double fall = Math.Log(curve[Segment] / curve[Segment + 1]);
        return Share * fall * curve[Segment] * Math.Exp(-fall * Along);
    }
}
