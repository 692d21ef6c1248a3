using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>A distribution function that rises in steps.</summary>
internal sealed class Staircase
{
    // Null when the masses are equal, as those of a sample are.
    private readonly double[]? _levels;

    public Staircase(double[] values, double[] mass)
    {
        if (!mass.AsSpan().ContainsAnyExcept(mass[0]))
        {
            Values = Sorting.Ascending(values);
            return;
        }
        (Values, mass) = ([.. values], [.. mass]);
        Array.Sort(Values, mass);
        _levels = FocalBox.Cumulative(mass);
        _levels[^1] = 1;
    }

    public double[] Values { get; }

    /// <summary>The level that is reached at each value.</summary>
    public IEnumerable<double> Levels => Enumerable.Range(0, Values.Length).Select(Level);

    /// <summary>The integral over all levels of a function of the quantiles of several staircases.</summary>
    public static double Integral(Func<double[], double> integrand, params Staircase[] stairs)
    {
        var (places, values, sum) = (new int[stairs.Length], new double[stairs.Length], 0.0);
        for (double reached = 0; reached < 1;)
        {
            double next = 1;
            for (int k = 0; k < stairs.Length; k++)
            {
                while (stairs[k].Level(places[k]) <= reached) places[k]++;
                (values[k], next) = (stairs[k].Values[places[k]], Math.Min(next, stairs[k].Level(places[k])));
            }
            (sum, reached) = (sum + (next - reached) * integrand(values), next);
        }
        return sum;
    }

    public double Cdf(double x) => CountOf(k => Values[k] <= x) is > 0 and var count ? Math.Min(1, Level(count - 1)) : 0;

    public double Quantile(double p) => p >= 1 ? Values[^1] : Values[Math.Min(CountOf(k => Level(k) < p * (1 - 1e-14)), Values.Length - 1)];

    private double Level(int step) => _levels?[step] ?? (step + 1.0) / Values.Length;

    // The test holds for the first steps, if for any.
    private int CountOf(Func<int, bool> holds)
    {
        int from = 0, to = Values.Length;
        while (from < to) (from, to) = (from + to) / 2 is var middle && holds(middle) ? (middle + 1, to) : (from, middle);
        return from;
    }
}
