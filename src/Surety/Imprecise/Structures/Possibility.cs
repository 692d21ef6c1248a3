using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>A possibility distribution: for each value, a degree from 0 (impossible) to 1 (fully possible). Immutable.</summary>
public sealed class Possibility
{
    private readonly Func<double, double> _degree;

    // Ascending values that hold its corners and its peak; the degree is zero outside them.
    private readonly double[] _points;

    private Possibility(Func<double, double> degree, IEnumerable<double> points) => (_degree, _points) = (degree, [.. points.Distinct().Order()]);

    /// <summary>Straight lines through points of ascending value; at least one must have degree 1.</summary>
    public static Possibility FromPoints(IReadOnlyList<(double Value, double Degree)> points)
    {
        (double Value, double Degree)[] own = [.. points.Select(point => (Require.Finite(point.Value), Require.Probability(point.Degree)))];
        Require.That(own.Any(point => point.Degree == 1), nameof(points), "at least one value must be fully possible, with degree 1");
        Require.That(own.Zip(own.Skip(1)).All(pair => pair.First.Value <= pair.Second.Value), nameof(points), "the values must ascend");
        double Degree(double x) => own.Where(point => point.Value == x)
            .Select(point => point.Degree).Concat(own.Zip(own.Skip(1)).Where(pair => pair.First.Value < x && x < pair.Second.Value)
            .Select(pair =>
            double.Lerp(pair.First.Degree, pair.Second.Degree, (x - pair.First.Value) / (pair.Second.Value - pair.First.Value)))).Max();
        return new(Degree, own.Select(point => point.Value));
    }

    /// <summary>
    /// The upper bound of a box's distribution function left of its mode, and one less the lower bound right of it. Null if it has no
    /// mode: a value that every focal element holds.
    /// </summary>
    public static Possibility? FromBox(ProbabilityBox box)
    {
        FocalBox slices = box.Slices();
        double from = slices.Left.Values[^1], to = slices.Right.Values[0];
        return from > to ? null : new(x => x < from ? slices.Left.Cdf(x) : x > to
            ? 1 - slices.Right.Cdf(Math.BitDecrement(x)) : 1, slices.Left.Values.Concat(slices.Right.Values));
    }

    /// <summary>How possible a value is.</summary>
    public double Degree(double value) => value >= _points[0] && value <= _points[^1] ? _degree(value) : 0;

    /// <summary>The nested focal elements that hold the values above each of some equally spaced degrees, rounded outward.</summary>
    public ProbabilityBox ToBox(int levels = ProbabilityBox.DefaultLevels)
    {
        double[] degrees = Array.ConvertAll(_points, Degree);
        double End(int inside, int outside, double degree)
        {
            if (outside < 0 || outside == _points.Length) return _points[inside];
            double within = _points[inside], beyond = _points[outside];
            for (int i = 0; i < 50; i++)
                (within, beyond) = (within + beyond) / 2 is var middle && _degree(middle) > degree ? (middle, beyond) : (within, middle);
            return beyond;
        }
        return FocalBox.Merged(Enumerable.Range(0, (int)Require.Within(levels, 2, ProbabilityBox.MaxLevels)).Select(i =>
        {
            double degree = (double)i / levels;
            int first = Array.FindIndex(degrees, other => other > degree), last = Array.FindLastIndex(degrees, other => other > degree);
            return new FocalElement(End(first, first - 1, degree), End(last, last + 1, degree), 1);
        })).Described("possibility distribution");
    }

    /// <summary>The product with the likelihood, scaled to a peak of 1.</summary>
    internal Possibility Updated(Evidence evidence)
    {
        double[] points = [.. _points, .. evidence.Grid(new Interval(_points[0], _points[^1]), 1000)];
        double Log(double x) => Math.Log(_degree(x)) + evidence.LogLikelihood(x);
        double peak = points.Max(Log);
        return new(x => Math.Min(1, Math.Exp(Log(x) - peak)), points);
    }
}
