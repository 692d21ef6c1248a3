using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>What is known of a variable without assuming the shape of its distribution. Any mix may be given.</summary>
public sealed record Facts
{
    /// <summary>The lowest and highest possible values; either may be infinite.</summary>
    public Interval Range { get; init; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The mean.</summary>
    public double? Mean { get; init; }

    /// <summary>The standard deviation.</summary>
    public double? Sd { get; init; }

    /// <summary>The median.</summary>
    public double? Median { get; init; }

    /// <summary>Values by their percent, which lies strictly between 0 and 100.</summary>
    public IReadOnlyDictionary<double, double> Percentiles { get; init; } = ImmutableDictionary<double, double>.Empty;
}

/// <summary>
/// The intersection of the boxes of each fact: adjoining intervals for percentiles, Markov's bounds for a mean, and Cantelli's for a
/// spread.
/// </summary>
internal sealed class FactsBox : ProbabilityBox
{
    private readonly (double Level, double Value)[] _knots;
    private readonly Interval _mean;

    private FactsBox(Facts facts, (double Level, double Value)[] knots)
    {
        (Facts, _knots) = (facts, knots);
        Cells = [.. knots.Zip(knots.Skip(1), (from, to) => new FocalElement(from.Value, to.Value, to.Level - from.Level))];
        _mean = new(Cells.Sum(cell => cell.Mass * cell.Lower), Cells.Sum(cell => cell.Mass * cell.Upper));
        if (facts.Mean is { } mean)
        {
            double slack = 1e-12 * Math.Abs(mean);
            Require.That(facts.Range.Contains(Require.Finite(mean)), "mean",
                $"the mean ({Show(mean)}) lies outside the range [{Show(facts.Range.Lower)}, {Show(facts.Range.Upper)}]; correct one of them");
            Require.That(mean >= _mean.Lower - slack && mean <= _mean.Upper + slack, "mean",
                $"no distribution with this range and these percentiles has a mean of {Show(mean)}; "
                    + $"it must be from {Show(_mean.Lower)} to {Show(_mean.Upper)}");
            _mean = new(mean, mean);
        }
        if (facts.Sd is not { } sd) return;

        Require.NotNegative(sd);
        foreach (var (p, x) in knots[1..^1])
            _mean = new(Math.Max(_mean.Lower, x - sd * Math.Sqrt(p / (1 - p))), Math.Min(_mean.Upper, x + sd * Math.Sqrt((1 - p) / p)));
        Require.That(_mean.Lower <= _mean.Upper + 1e-12 * Math.Abs(_mean.Upper),
            "sd", $"no distribution with these percentiles has an sd as small as {Show(sd)}; correct one of them");
        Interval possible = PossibleSd();
        Require.That(sd >= possible.Lower * (1 - 1e-7) && sd <= possible.Upper * (1 + 1e-7), "sd",
            $"no distribution with the other facts has an sd of {Show(sd)}; it must be from {Show(possible.Lower)} to {Show(possible.Upper)}");
    }

    public Facts Facts { get; }

    /// <summary>The intervals between the percentiles, ascending.</summary>
    public FocalElement[] Cells { get; }

    public override Interval Mean => _mean;

    public static FactsBox Of(Facts facts)
    {
        var (lower, upper) = facts.Range;
        Require.That(lower <= upper && lower < double.PositiveInfinity
            && upper > double.NegativeInfinity, "range", "range must be [lower, upper], with the lower end first");
        Require.That(facts.Median is not { } given || facts.Percentiles.GetValueOrDefault(50, given) == given,
            "median", "the median and the 50th percentile differ; keep one");
        var stated = new SortedDictionary<double, double>(facts.Percentiles.ToDictionary());
        if (facts.Median is { } median) stated[50] = median;

        if (!double.IsFinite(lower) && !double.IsFinite(upper) && facts.Sd is null
            && stated.TryGetValue(5, out double least) && stated.TryGetValue(95, out double most))
            return Trimmed(facts with
            {
                Range = new(least, most),
                Percentiles = facts.Percentiles.Where(pair => pair.Key is not (5 or 95)).ToDictionary()
            });

        List<(double Level, double Value)> knots = [(0, lower)];
        string last = "";
        foreach (var (percent, value) in stated)
        {
            var (key, name) = percent == 50 && facts.Median is not null ? ("median", "the median") : ("percentiles", $"the {Show(percent)} % value");
            Require.That(percent is > 0 and < 100, key,
                $"a percentile must lie strictly between 0 and 100, but one is {Show(percent)}; give the ends as the range");
            Require.That(facts.Range.Contains(Require.Finite(value, key)),
                key, $"{name} ({Show(value)}) lies outside the range [{Show(lower)}, {Show(upper)}]; correct one of them");
            Require.That(value >= knots[^1].Value, key,
                $"the percentiles are out of order: {name} ({Show(value)}) is below {last} ({Show(knots[^1].Value)})");
            knots.Add((percent / 100, value));
            last = name;
        }

        var box = new FactsBox(facts, [.. knots, (1, upper)]);
        Require.That(box.At(1e-9, 1 - 1e-9).Lower > double.NegativeInfinity && box.At(1 - 1e-9, 1e-9).Upper < double.PositiveInfinity, "range",
            "these facts leave the value unbounded; give a range, or a mean with an sd or with one end of the range");
        (string Name, double? Value)[] parts = [("min", lower), ("max", upper),
            ("mean", facts.Mean), ("sd", facts.Sd), .. stated.Select(pair => ($"{Show(pair.Key)} %:", (double?)pair.Value))];
        box.Description = "any with " + string.Join(", ", parts.Where(part => part.Value is { } value && double.IsFinite(value))
            .Select(part => $"{part.Name} {Show(part.Value!.Value)}"));
        return box;
    }

    /// <summary>
    /// Where each of some masses lies in the distribution of least variance with this mean: as near to one value as its interval
    /// allows.
    /// </summary>
    public static double[] Tightest(FocalElement[] cells, double mean)
    {
        double Excess(double centre) => cells.Sum(cell => cell.Mass * Math.Clamp(centre, cell.Lower, cell.Upper)) - mean;
        double reach = (Math.Abs(mean) + cells.SelectMany(cell => (double[])[cell.Lower, cell.Upper])
            .Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max()) * 2 / cells.Min(cell => cell.Mass);
        double found = Excess(-reach) >= 0 ? -reach : Excess(reach) <= 0 ? reach : Roots.Find(Excess, -reach, reach);
        return Array.ConvertAll(cells, cell => Math.Clamp(found, cell.Lower, cell.Upper));
    }

    public override Interval Quantile(double probability) =>
        Array.FindIndex(_knots, knot => Math.Abs(knot.Level - probability) < 1e-14) is > 0 and var found && found < _knots.Length - 1
            ? new(_knots[found].Value, _knots[found].Value) : base.Quantile(probability);

    internal override Interval At(double p, double q)
    {
        int cell = 0;
        while (cell < Cells.Length - 1 && _knots[cell + 1].Level < p) cell++;
        var (lower, upper, _) = Cells[cell];

        // A bound that is undefined, as zero over zero is at the very ends, says nothing.
        void Meet(double least, double most) => (lower, upper) = (double.MaxNumber(lower, least), double.MinNumber(upper, most));
        if (Facts.Mean is { } mean) Meet(mean - (Facts.Range.Upper - mean) * (q / p), mean + (mean - Facts.Range.Lower) * (p / q));
        if (Facts.Sd is { } sd) Meet(_mean.Lower - sd * Math.Sqrt(q / p), _mean.Upper + sd * Math.Sqrt(p / q));
        if (Facts.Sd == 0 || Facts.Mean == Facts.Range.Lower || Facts.Mean == Facts.Range.Upper) Meet(_mean.Lower, _mean.Upper);
        return new(Math.Min(lower, upper), Math.Max(lower, upper));
    }

    // A row of generic data, whose 5 % and 95 % values stand for the range.
    private static FactsBox Trimmed(Facts facts)
    {
        var (least, most) = facts.Range;
        Require.That(least <= most, "percentiles",
            $"the percentiles are out of order: the 95 % value ({Show(most)}) is below the 5 % value ({Show(least)})");
        Require.That(facts.Median is not { } median || facts.Range.Contains(median), "median",
            "the percentiles are out of order: "
                + $"the median ({Show(facts.Median ?? 0)}) is not between the 5 % and 95 % values ({Show(least)} and {Show(most)})");
        try
        {
            FactsBox box = Of(facts);
            box.Warnings =
                ["the 5 % and 95 % values are taken as the range, which cuts off the tails; give the true minimum and maximum if they are known."];
            return box;
        }
        catch (ArgumentException refused)
        {
            throw new ArgumentException($"{refused.Reason()} (the 5 % and 95 % values are taken as the range, "
                + "unless a true minimum and maximum are given)", refused.ParamName);
        }
    }

    private static string Show(double value) => Prose.Number(value, 6);

    private Interval PossibleSd()
    {
        bool bounded = double.IsFinite(Facts.Range.Upper - Facts.Range.Lower);
        if (Facts.Mean is not { } mean)
            return new(0, bounded ? Math.Sqrt(-Roots.Minimum(m => -MostVariance(m), _mean.Lower, _mean.Upper, 0).Value) : double.PositiveInfinity);
        double least = Tightest(Cells, mean).Zip(Cells, (x, cell) => cell.Mass * (x - mean) * (x - mean)).Sum();
        return new(Math.Max(0, Math.Sqrt(least) - 1e-12 * Math.Abs(mean)), bounded
            ? Math.Sqrt(MostVariance(mean)) : mean == Facts.Range.Lower || mean == Facts.Range.Upper ? 0 : double.PositiveInfinity);
    }

    // All mass lies at the ends of the cells, and the highest cells are raised first.
    private double MostVariance(double mean)
    {
        double spare = mean - Cells.Sum(cell => cell.Mass * cell.Lower), variance = 0;
        foreach (var (lower, upper, mass) in Cells.Reverse())
        {
            double raised = upper > lower ? Math.Clamp(spare / (upper - lower), 0, mass) : 0;
            spare -= raised * (upper - lower);
            variance += raised * (upper - mean) * (upper - mean) + (mass - raised) * (lower - mean) * (lower - mean);
        }
        return variance;
    }
}
