using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>A law that takes only listed values: given with their probabilities, observed, or a single fixed one.</summary>
public sealed class Discrete : Distribution
{
    private readonly double[] _values, _probabilities;

    // The level reached at each value, that value included, and the same level in standard normal space.
    private readonly Tails[] _levels;
    private readonly double[] _steps;

    // The values in their order along standard normal space, and where each ends, when that is not ascending.
    private (double[] Values, double[] Steps)? _layout;

    private Discrete(IEnumerable<(double Value, double Weight)> outcomes, bool observed)
    {
        var merged = outcomes.Where(o => o.Weight > 0).GroupBy(o => o.Value, o => o.Weight).OrderBy(group => group.Key).ToList();
        double total = merged.Sum(group => group.Sum());
        IsObserved = observed;
        _values = [.. merged.Select(group => group.Key)];
        _probabilities = [.. merged.Select(group => group.Sum() / total)];
        var above = new double[_values.Length];
        for (int i = above.Length - 2; i >= 0; i--) above[i] = above[i + 1] + _probabilities[i + 1];
        double below = 0;
        _levels = [.. _probabilities.Select((p, i) => Tails.FromBoth(below += p, above[i]))];
        _steps = Array.ConvertAll(_levels, StandardNormal.At);
        Mean = _values.Dot(_probabilities);
        Sd = Math.Sqrt(_values.Select((x, i) => _probabilities[i] * (x - Mean) * (x - Mean)).Sum());
    }

    /// <summary>The distinct possible values, ascending.</summary>
    public IReadOnlyList<double> Values => _values.AsReadOnly();

    /// <inheritdoc/>
    public override double Mean { get; }

    /// <inheritdoc/>
    public override double Sd { get; }

    /// <inheritdoc/>
    public override Interval Support => new(_values[0], _values[^1]);

    /// <summary>Whether the values are a sample, which says nothing of the tails beyond it.</summary>
    internal bool IsObserved { get; }

    /// <summary>The points of standard normal space at which one value gives way to the next.</summary>
    internal IEnumerable<double> Steps => _steps.SkipLast(1);

    /// <summary>Each value with its probability; the probabilities must sum to 1 within 1e-6.</summary>
    public static Discrete FromProbabilities(IReadOnlyList<double> values, IReadOnlyList<double> probabilities)
    {
        Require.That(values.Count == probabilities.Count, nameof(probabilities), $"give one probability for each value; there are {values.Count} values and {probabilities.Count} probabilities");
        double sum = probabilities.Sum(p => Require.Probability(p, nameof(probabilities)));
        Require.That(Math.Abs(sum - 1) <= 1e-6, nameof(probabilities), $"probabilities must sum to 1, but sum to {Prose.Number(sum, 8)}");
        return new(values.Select((x, i) => (Require.Finite(x, nameof(values)), probabilities[i])), observed: false);
    }

    /// <summary>The empirical law: each observation is equally likely, and nothing beyond them is possible.</summary>
    public static Discrete FromObservations(IReadOnlyList<double> values)
    {
        Require.That(values.Count > 1, nameof(values), "values must hold at least two observations");
        return new(values.Select(x => (Require.Finite(x, nameof(values)), 1.0)), observed: true);
    }

    /// <summary>A value known for certain. Every method treats such a variable as a constant.</summary>
    public static Discrete Fixed(double value) => new([(Require.Finite(value), 1)], observed: false);

    /// <inheritdoc/>
    public override double FromStandardNormal(double u) => _layout is var (values, steps) ? ValueAt(u, values, steps) : ValueAt(u, _values, _steps);

    /// <inheritdoc/>
    public override Distribution Truncate(double? lower, double? upper)
    {
        var kept = _values.Zip(_probabilities).Where(o => !(o.First < lower) && !(o.First > upper)).ToList();
        Require.That(kept.Count > 0, "truncate", "truncate keeps none of the values; widen it");
        return new Discrete(kept, IsObserved);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        _values.Length == 1 ? Describe("fixed", ("value", Mean)) : $"{(IsObserved ? "empirical" : "discrete")} ({_values.Length} values)";

    /// <summary>
    /// The same law, with its values in another order along standard normal space if a rare one lies between common ones.
    /// There it would be a thin slab that no search finds; in a tail it is a region like any other.
    /// </summary>
    internal Discrete WithRareValuesOutermost()
    {
        int mode = Array.IndexOf(_probabilities, _probabilities.Max());
        int[] below = [.. Enumerable.Range(0, mode).Reverse()], above = [.. Enumerable.Range(mode + 1, _values.Length - mode - 1)];
        if (!HidesRareValue(below) && !HidesRareValue(above)) return this;
        int[] order = [.. below.OrderByDescending(i => _probabilities[i]).Reverse(), mode, .. above.OrderByDescending(i => _probabilities[i])];
        var copy = (Discrete)MemberwiseClone();
        copy._layout = (Array.ConvertAll(order, i => _values[i]), new Discrete(order.Select((i, place) => ((double)place, _probabilities[i])), observed: false)._steps);
        return copy;

        bool HidesRareValue(int[] outwards)
        {
            double rarest = 1;
            return Array.Exists(outwards, i => (rarest = Math.Min(rarest, _probabilities[i])) < 0.1 * _probabilities[i]);
        }
    }

    internal override double Slope(double u, double x) => 0;

    internal override double StandardMoment(int order) => _values.Select((x, i) => _probabilities[i] * Math.Pow((x - Mean) / Sd, order)).Sum();

    internal override void FromUniforms(Span<double> values) => FromUniformsDirectly(values);

    internal override void FromNormals(Span<double> values)
    {
        foreach (ref double value in values) value = FromStandardNormal(value);
    }

    private protected override double LogDensityInside(double x) =>
        Array.BinarySearch(_values, x) is >= 0 and var found ? Math.Log(_probabilities[found]) : double.NegativeInfinity;

    private protected override Tails TailsInside(double x)
    {
        int found = Array.BinarySearch(_values, x);
        return _levels[found < 0 ? ~found - 1 : found];
    }

    // The margin keeps a level that is a sum of the listed probabilities on its own step, whatever the rounding.
    private protected override double Invert(Tails level) => ValueAt(StandardNormal.At(level) - 1e-12, _values, _steps);

    private static double ValueAt(double u, double[] values, double[] steps) => values[Array.BinarySearch(steps, u) is var found && found < 0 ? ~found : found];
}
