using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>A structure of finitely many focal elements. It takes over the arrays that it is given, and scales the masses to sum to 1.</summary>
internal class FocalBox : ProbabilityBox
{
    private readonly double[] _lower, _upper, _mass;
    private double[]? _reached;
    private int[]? _guide;
    private StrongBox<Interval>? _mean;

    public FocalBox(double[] lower, double[] upper, double[] mass)
    {
        (_lower, _upper, _mass) = (lower, upper, mass);
        double total = mass.AsSpan().ContainsAnyExcept(mass[0]) ? Cumulative(mass)[^1] : mass[0] * mass.Length;
        for (int i = 0; i < mass.Length; i++) mass[i] /= total;
    }

    public int Count => _mass.Length;

    /// <summary>The probability that was left out where infinite tails were cut.</summary>
    public double TailCut { get; set; }

    /// <summary>Makes it again from finer slices; null if its elements are exact.</summary>
    public Lazy<ProbabilityBox>? Finer { get; set; }

    public IEnumerable<FocalElement> Elements => Enumerable.Range(0, Count).Select(i => this[i]);

    public override Interval Mean => (_mean ??= new(new(_lower.Dot(_mass), _upper.Dot(_mass)))).Value;

    public override double Area
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            double area = 0;
            for (int i = 0; i < _mass.Length; i++) area += _upper[i] > _lower[i] ? _mass[i] * (_upper[i] - _lower[i]) : 0;
            return area;
        }
    }

    /// <summary>For a sample of equal masses, the bounds on the mean, each widened by its 95 % error.</summary>
    public Interval MeanWithError =>
        new(Mean.Lower - StandardNormal.Z95 * RunningMoments.Of(_lower).StandardError,
            Mean.Upper + StandardNormal.Z95 * RunningMoments.Of(_upper).StandardError);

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

    /// <summary>Records bounds on the mean that are narrower than the elements give.</summary>
    public void KnowMean(Interval mean) => _mean = new(mean);

    public override Interval Cdf(double x) => new(Right.Cdf(x), Left.Cdf(x));

    public override double Belief(Interval interval) => Mass(element => element.Lower >= interval.Lower && element.Upper <= interval.Upper);

    public override double Plausibility(Interval interval) => Mass(element => element.Upper >= interval.Lower && element.Lower <= interval.Upper);

    public double Mass(Func<FocalElement, bool> counts) =>
        Elements.All(counts) ? 1 : Math.Min(1, Elements.Where(counts).Sum(element => element.Mass));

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
    public double Uniformly(double level, double share) =>
        ElementAt(level) is var (lower, upper) && lower < upper ? double.Lerp(lower, upper, share) : lower;

    /// <summary>The same at a level of the element's own confidence distribution, or at that distribution's mean if there is no level.</summary>
    public virtual double Inside(double level, double? confidence) => Uniformly(level, confidence ?? 0.5);

    internal override Interval At(double p, double q) => new(Left.Quantile(p), Right.Quantile(p));

    internal override Interval Draw(double score) => ElementAt(StandardNormal.Cdf(score));

    internal override ProbabilityBox ForRareEvents() => Finer?.Value ?? this;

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
