using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>One event's importance in each draw.</summary>
/// <param name="Lower">The lower ends.</param>
/// <param name="Upper">The upper ends.</param>
/// <param name="Noise">How far rounding may have moved them.</param>
/// <param name="Undefined">The draws in which it has no value; their ends are infinite.</param>
/// <param name="MetUndefined">Whether it had no value at some corner.</param>
internal sealed record Measured(double[] Lower, double[] Upper, double[] Noise, int Undefined, bool MetUndefined);

/// <summary>
/// The range of an importance measure over each draw. A ratio of multilinear functions has its extremes at corners, but at
/// other corners for each event. A few inputs have all their corners tried. With many, each event's extreme corners are
/// found by a search on the mean draw and on as many others as is affordable, and are tried in every draw.
/// </summary>
internal sealed class ImportanceCorners
{
    private const int MostSearches = 16;

    private readonly BoxProblem _problem;
    private readonly ImportanceMeasure _measure;
    private readonly int[] _wide;
    private readonly bool _triesAll;
    private readonly int _searches;
    private readonly Interval[] _typical;

    public ImportanceCorners(BoxProblem problem, ImportanceMeasure measure, int events)
    {
        (_problem, _measure) = (problem, measure);
        _wide = [.. problem.Inputs.Where(i => problem.Boxes[i]?.Area > 0)];
        _triesAll = _wide.Length <= 2 || Math.Pow(2, _wide.Length) * 2 * problem.PointCost * events * 1000 <= BoxProblem.Work;
        _searches = (int)Math.Clamp(BoxProblem.Work / (4 * problem.PointCost * events * (1000 + 2 * _wide.Length)), 1, MostSearches);
        _typical = [.. problem.Inputs.Select(i => problem.Boxes[i]?.Slices().Mean ?? problem.BoxOf(i).Quantile(0.5))];
        var linearity = new Multilinearity(problem.Tape.Nodes);
        Doubt = !_triesAll
            ? "There are too many corners to try them all, so each event's importance was taken at those that a search found to be extreme. "
            + "Its intervals are estimates, and may be somewhat narrow."
            : _wide.All(linearity.PeaksAtEnds) ? null
            : "An input is shared among events or enters through a formula, "
            + "so an importance may peak inside its interval. Only the ends were tried, and the intervals may be somewhat narrow.";
    }

    /// <summary>Why the ranges are only estimates; null if they are exact.</summary>
    public string? Doubt { get; }

    /// <summary>The cost of one event in one draw.</summary>
    public double DrawCost => (_triesAll ? Math.Pow(2, _wide.Length) : 2 * _searches) * (2 * _problem.PointCost + 10);

    /// <param name="name">The event.</param>
    /// <param name="blocks">The draws.</param>
    /// <param name="columns">Room for one block of points.</param>
    public Measured Measure(string name, DrawBlock[] blocks, double[][] columns)
    {
        var gauge = new Gauge(_problem.Tape, name, _measure, columns);
        bool[][] corners = _triesAll
            ? [.. Enumerable.Range(0, 1 << _wide.Length).Select(bits => _wide.Select((_, w) => (bits >> w & 1) == 1).ToArray())]
            : [.. Searched(blocks).SelectMany(box => Extremes(box, gauge, columns)).DistinctBy(corner => string.Concat(corner))];

        int count = blocks.Sum(block => block.Count), undefined = 0;
        double[] lower = [.. Enumerable.Repeat(double.NaN, count)], upper = [.. lower], noise = new double[count];
        bool metUndefined = false;
        foreach (var (number, block) in blocks.Index())
        {
            foreach (int i in _problem.Inputs) block.Lower[i].CopyTo(columns[i], 0);
            foreach (bool[] corner in corners)
            {
                for (int w = 0; w < _wide.Length; w++) (corner[w] ? block.Upper : block.Lower)[_wide[w]].CopyTo(columns[_wide[w]], 0);
                gauge.Evaluate(block.Count);
                for (int k = 0, at = number * Block.Size; k < block.Count; k++, at++)
                {
                    double value = gauge.Values[k];
                    metUndefined |= double.IsNaN(value);
                    (lower[at], upper[at], noise[at]) = (double.MinNumber(lower[at], value),
                        double.MaxNumber(upper[at], value), double.MaxNumber(noise[at], gauge.Noise[k]));
                }
            }
        }
        for (int k = 0; k < count; k++)
        {
            if (!double.IsNaN(lower[k])) continue;
            (lower[k], upper[k]) = IntervalArithmetic.Entire;
            undefined++;
        }
        return new(lower, upper, noise, undefined, metUndefined);
    }

    // The golden ratio spreads the chosen draws over an enumeration as well as over a sample.
    private IEnumerable<Interval[]> Searched(DrawBlock[] blocks) => Enumerable.Range(1, _searches - 1)
        .Select(k => Math.DivRem((int)(k * 0.618033988749895 % 1 * blocks.Sum(block => block.Count)), Block.Size))
        .Select(at => _problem.Inputs.Select(i =>
        new Interval(blocks[at.Quotient].Lower[i][at.Remainder], blocks[at.Quotient].Upper[i][at.Remainder])).ToArray())
        .Prepend(_typical);

    // From the centre of a draw every input moves at once to its better end, and then moves again if that gains.
    private bool[][] Extremes(Interval[] box, Gauge gauge, double[][] columns)
    {
        double End(int w, bool isUpper) => isUpper ? box[_wide[w]].Upper : box[_wide[w]].Lower;
        double[] centre = Array.ConvertAll(box, side => side.Middle), rises = Changes(gauge, columns, centre, w => End(w, true), out _);
        bool[] Extreme(int sign)
        {
            bool[] first = Array.ConvertAll(rises, rise => sign * rise > 0);
            double[] gains = Changes(gauge, columns, PointAt(first), w => End(w, !first[w]), out double reached);
            bool[] second = [.. first.Zip(gains, (isUpper, gain) => isUpper ^ (sign * gain > 0))];
            foreach (var (i, value) in PointAt(second).Index()) columns[i].AsSpan(0, Block.Lanes).Fill(value);
            gauge.Evaluate(1);
            return sign * gauge.Values[0] > sign * reached ? second : first;
        }
        double[] PointAt(bool[] corner)
        {
            double[] point = [.. centre];
            for (int w = 0; w < _wide.Length; w++) point[_wide[w]] = End(w, corner[w]);
            return point;
        }
        return [Extreme(-1), Extreme(1)];
    }

    // How the measure changes as each input alone moves from a point to one of its ends; zero within rounding.
    private double[] Changes(Gauge gauge, double[][] columns, double[] point, Func<int, double> moved, out double here)
    {
        var changes = new double[_wide.Length];
        here = double.NaN;
        for (int first = 0; first < _wide.Length; first += Block.Size - 1)
        {
            int count = Math.Min(Block.Size - 1, _wide.Length - first);
            foreach (int i in _problem.Inputs) columns[i].AsSpan(0, Block.Padded(count + 1)).Fill(point[i]);
            for (int k = 0; k < count; k++) columns[_wide[first + k]][k] = moved(first + k);
            gauge.Evaluate(count + 1);
            here = gauge.Values[count];
            for (int k = 0; k < count; k++) changes[first + k] = Math.Abs(gauge.Values[k] - here) > gauge.Noise[count] ? gauge.Values[k] - here : 0;
        }
        return changes;
    }

    /// <summary>One event's measure over a block of points, from two of: the result, the result with the event, and the result without it.</summary>
    private sealed class Gauge(Tape tape, string name, ImportanceMeasure measure, double[][] columns)
    {
        private const double Rounding = 1e-13;

        private readonly BlockEvaluator _first =
            new(GateEnclosure.Forced(tape, name, measure is ImportanceMeasure.Raw or ImportanceMeasure.Birnbaum ? 1 : 0), columns);
        private readonly BlockEvaluator _second = new(measure == ImportanceMeasure.Birnbaum ? GateEnclosure.Forced(tape, name, 0) : tape, columns);

        public double[] Values { get; } = new double[Block.Size];

        public double[] Noise { get; } = new double[Block.Size];

        public void Evaluate(int count)
        {
            ReadOnlySpan<double> first = _first.Evaluate(count), second = _second.Evaluate(count);
            for (int k = 0; k < count; k++)
            {
                Values[k] = measure switch
                {
                    ImportanceMeasure.Birnbaum => first[k] - second[k],
                    ImportanceMeasure.Rrw => second[k] / first[k],
                    ImportanceMeasure.Raw => first[k] / second[k],
                    _ => 1 - first[k] / second[k],
                };
                Noise[k] = Rounding * (measure == ImportanceMeasure.Birnbaum
                    ? Math.Abs(first[k]) + Math.Abs(second[k]) : 1 + (double.IsFinite(Values[k]) ? Math.Abs(Values[k]) : 0));
            }
        }
    }
}
