using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>A structure of finitely many focal elements. It takes over the arrays that it is given, and scales the masses to sum to 1.</summary>
internal class FocalBox : ProbabilityBox
{
    private readonly double[] _lower, _upper, _mass;
    private double[]? _reached;
    private int[]? _guide;

    public FocalBox(double[] lower, double[] upper, double[] mass)
    {
        (_lower, _upper, _mass) = (lower, upper, mass);
        double total = Cumulative(mass)[^1];
        for (int i = 0; i < mass.Length; i++) mass[i] /= total;
    }

    public int Count => _mass.Length;

    /// <summary>The probability that was left out where infinite tails were cut.</summary>
    public double TailCut { get; set; }

    public IEnumerable<FocalElement> Elements => Enumerable.Range(0, Count).Select(i => this[i]);

    public override Interval Mean => new(_lower.Dot(_mass), _upper.Dot(_mass));

    public override double Area => Elements.Sum(element => element.Upper > element.Lower ? element.Mass * (element.Upper - element.Lower) : 0);

    /// <summary>For a sample of equal masses, the bounds on the mean, each widened by its 95 % error.</summary>
    public Interval MeanWithError => new(Mean.Lower - StandardNormal.Z95 * RunningMoments.Of(_lower).StandardError, Mean.Upper + StandardNormal.Z95 * RunningMoments.Of(_upper).StandardError);

    /// <summary>The lower ends as a distribution: the upper bound of the distribution function.</summary>
    public Staircase Left => field ??= new(_lower, _mass);

    public Staircase Right => field ??= new(_upper, _mass);

    public FocalElement this[int index] => new(_lower[index], _upper[index], _mass[index]);

    /// <summary>Elements in the order of their centres, with equal intervals joined and empty masses left out.</summary>
    public static FocalBox Merged(IEnumerable<FocalElement> elements)
    {
        FocalElement[] sorted = [.. elements.Where(element => element.Mass > 0)];
        Array.Sort(sorted, (a, b) => (a.Lower + a.Upper, a.Lower, a.Upper).CompareTo((b.Lower + b.Upper, b.Lower, b.Upper)));
        List<double> lower = [], upper = [], mass = [];
        foreach (FocalElement element in sorted)
        {
            if (mass.Count > 0 && lower[^1] == element.Lower && upper[^1] == element.Upper)
            {
                mass[^1] += element.Mass;
                continue;
            }
            lower.Add(element.Lower);
            upper.Add(element.Upper);
            mass.Add(element.Mass);
        }
        return new([.. lower], [.. upper], [.. mass]);
    }

    /// <summary>The box between two step functions, each given as the level that it reaches at ascending values, ending at 1.</summary>
    public static FocalBox Between(IReadOnlyList<(double X, double Level)> left, IReadOnlyList<(double X, double Level)> right)
    {
        var elements = new List<FocalElement>();
        double reached = 0;
        for (int i = 0, j = 0; i < left.Count && j < right.Count;)
        {
            double level = Math.Min(left[i].Level, right[j].Level);
            if (level > reached) elements.Add(new(Math.Min(left[i].X, right[j].X), Math.Max(left[i].X, right[j].X), level - reached));
            reached = Math.Max(reached, level);
            if (left[i].Level <= right[j].Level) i++;
            else j++;
        }
        return Merged(elements);
    }

    /// <summary>Running sums, with Kahan's compensation.</summary>
    public static double[] Cumulative(double[] mass)
    {
        var sums = new double[mass.Length];
        double sum = 0, lost = 0;
        for (int i = 0; i < mass.Length; i++)
        {
            double term = mass[i] - lost;
            sums[i] = sum + term;
            (lost, sum) = (sums[i] - sum - term, sums[i]);
        }
        return sums;
    }

    public override Interval Cdf(double x) => new(Right.Cdf(x), Left.Cdf(x));

    public override double Belief(Interval interval) => Mass(element => element.Lower >= interval.Lower && element.Upper <= interval.Upper);

    public override double Plausibility(Interval interval) => Mass(element => element.Upper >= interval.Lower && element.Lower <= interval.Upper);

    public double Mass(Func<FocalElement, bool> counts) => Elements.All(counts) ? 1 : Math.Min(1, Elements.Where(counts).Sum(element => element.Mass));

    /// <summary>Replaces each uniform level by the ends of the element that it picks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pick(ReadOnlySpan<double> levels, Span<double> lower, Span<double> upper)
    {
        double[] reached = _reached ??= Cumulative(_mass);
        int[] guide = _guide ??= Guide(reached);
        for (int i = 0; i < levels.Length; i++)
        {
            double level = levels[i];
            int index = guide[(int)(level * (guide.Length - 1))];
            while (index < reached.Length - 1 && reached[index] < level) index++;
            (lower[i], upper[i]) = (_lower[index], _upper[index]);
        }
    }

    /// <summary>A point of the element that a level picks, at a share of its width.</summary>
    public double Uniformly(double level, double share) => ElementAt(level) is var (lower, upper) && lower < upper ? double.Lerp(lower, upper, share) : lower;

    /// <summary>The same at a level of the element's own confidence distribution, or at that distribution's mean if there is no level.</summary>
    public virtual double Inside(double level, double? confidence) => Uniformly(level, confidence ?? 0.5);

    internal override Interval At(double p, double q) => new(Left.Quantile(p), Right.Quantile(p));

    internal override Interval Draw(double score) => ElementAt(StandardNormal.Cdf(score));

    internal override FocalBox Slices(int levels = DefaultLevels) => this;

    private Interval ElementAt(double level)
    {
        double lower = 0, upper = 0;
        Pick([level], new(ref lower), new(ref upper));
        return new(lower, upper);
    }

    // For evenly spaced levels, the first element that may hold each.
    private static int[] Guide(double[] reached)
    {
        var guide = new int[Math.Min(reached.Length, 1 << 16) + 1];
        for (int k = 0, index = 0; k < guide.Length; k++)
        {
            while (index < reached.Length - 1 && reached[index] < (k - 1e-9) / (guide.Length - 1)) index++;
            guide[k] = index;
        }
        return guide;
    }
}

/// <summary>A distribution function that rises in steps.</summary>
internal sealed class Staircase
{
    public Staircase(double[] values, double[] mass)
    {
        (Values, mass) = ([.. values], [.. mass]);
        if (mass.AsSpan().ContainsAnyExcept(mass[0])) Array.Sort(Values, mass);
        else Array.Sort(Values);
        Levels = FocalBox.Cumulative(mass);
        Levels[^1] = 1;
    }

    public double[] Values { get; }

    /// <summary>The level that is reached at each value.</summary>
    public double[] Levels { get; }

    /// <summary>The integral over all levels of a function of the quantiles of several staircases.</summary>
    public static double Integral(Func<double[], double> integrand, params Staircase[] stairs)
    {
        var (places, values, sum) = (new int[stairs.Length], new double[stairs.Length], 0.0);
        for (double reached = 0; reached < 1;)
        {
            double next = 1;
            for (int k = 0; k < stairs.Length; k++)
            {
                while (stairs[k].Levels[places[k]] <= reached) places[k]++;
                (values[k], next) = (stairs[k].Values[places[k]], Math.Min(next, stairs[k].Levels[places[k]]));
            }
            (sum, reached) = (sum + (next - reached) * integrand(values), next);
        }
        return sum;
    }

    public double Cdf(double x) => Below(Values, Math.BitIncrement(x)) is > 0 and var count ? Math.Min(1, Levels[count - 1]) : 0;

    public double Quantile(double p) => p >= 1 ? Values[^1] : Values[Math.Min(Below(Levels, p * (1 - 1e-14)), Values.Length - 1)];

    private static int Below(double[] ascending, double x)
    {
        int from = 0, to = ascending.Length;
        while (from < to) (from, to) = (from + to) / 2 is var middle && ascending[middle] < x ? (middle + 1, to) : (from, middle);
        return from;
    }
}
