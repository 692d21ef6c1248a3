using Surety.Numerics;
using static Surety.Formulas.IntervalArithmetic;

namespace Surety.Formulas;

/// <summary>Bounds on a formula over a box.</summary>
/// <param name="Range">They hold every value that it takes there.</param>
/// <param name="IsLoose">Whether the budget ran out while they might still be over 1 % wider than the true range.</param>
/// <param name="UndefinedAt">A point of the box at which the formula has no value, if one was met.</param>
internal readonly record struct Enclosure(Interval Range, bool IsLoose, double[]? UndefinedAt);

/// <summary>
/// The range of a tape over a box, by branch and bound. An input in which the formula is monotone is moved to its end; the
/// others are halved until the better of the plain and the mean-value bound meets a value that is attained. Each thread needs its own.
/// </summary>
internal sealed class RangeSearch
{
    private const double Tolerance = 1e-5;

    private readonly Tape _tape;
    private readonly IntervalEvaluator _evaluator;
    private readonly Interval[] _slopes, _centre;
    private readonly Multilinearity _linearity;
    private readonly PriorityQueue<(Interval[] Box, int Axis), double> _open = new();
    private Interval _attained;
    private double[]? _undefinedAt;

    public RangeSearch(Tape tape, int dimension)
    {
        Node[] nodes = tape.Nodes;
        (_tape, _evaluator, _linearity) = (tape, new(nodes), new(nodes));
        (_slopes, _centre) = (new Interval[dimension], new Interval[dimension]);

        // Plain interval arithmetic is exact when nothing is used twice. A black box gives the search nothing to work with.
        NeedsSearch = !BlackBox.IsIn(tape) && (_linearity.RepeatsAnything || nodes.Any(node => node.External is IEnclosed { IsExact: false }));
    }

    /// <summary>False if one pass over the tape is all that can be done.</summary>
    public bool NeedsSearch { get; }

    /// <param name="box">An interval for each input.</param>
    /// <param name="budget">The most subdivisions for each end.</param>
    public Enclosure Over(Interval[] box, int budget)
    {
        Interval plain = _evaluator.Evaluate(box);
        _undefinedAt = _evaluator.Clipped || plain.IsUndefined ? FindUndefined(box) : null;
        if (!NeedsSearch || plain.IsUndefined) return new(plain, false, _undefinedAt);

        _attained = new(double.PositiveInfinity, double.NegativeInfinity);
        Interval found = new(Math.Max(plain.Lower, Least(box, 1, budget)), Math.Min(plain.Upper, -Least(box, -1, budget)));
        if (found.Lower > found.Upper) return _attained.Width >= 0 ? new(plain, true, _undefinedAt) : new(Undefined, false, _undefinedAt);
        return new(found, !(0.99 * found.Width <= Math.Max(0, _attained.Width) + 1e-9 * Abs(found).Upper), _undefinedAt);
    }

    // A lower bound on sign·f.
    private double Least(Interval[] whole, int sign, int budget)
    {
        double settled = double.PositiveInfinity;
        _open.Clear();
        Visit([.. whole], sign, ref settled);
        for (double bound; _open.TryDequeue(out var part, out bound); budget--)
        {
            double best = sign > 0 ? _attained.Lower : -_attained.Upper, spread = Math.Max(0, _attained.Width);
            if (budget <= 0 || bound >= best - Tolerance * Math.Min(spread, Math.Max(Math.Abs(best), 1e-3 * spread)) - 1e-13 * Math.Abs(best))
                return Math.Min(settled, bound);

            Interval side = part.Box[part.Axis];
            Interval[] other = [.. part.Box];
            (part.Box[part.Axis], other[part.Axis]) = _linearity.PeaksAtEnds(part.Axis)
                ? (Point(side.Lower), Point(side.Upper))
                : (side with { Upper = side.Middle }, side with { Lower = side.Middle });
            Visit(part.Box, sign, ref settled);
            Visit(other, sign, ref settled);
        }
        return settled;
    }

    private void Visit(Interval[] box, int sign, ref double settled)
    {
        Interval value;
        int axis;
        for (bool moved = true; ;)
        {
            if ((value = _evaluator.Evaluate(box)).IsUndefined) return;
            if ((axis = Array.FindIndex(box, side => side.Width > 0)) < 0) break;
            _evaluator.Slopes(_slopes);
            moved = false;
            for (int i = 0; i < box.Length; i++)
            {
                if (!(box[i].Width > 0)) continue;
                if (_slopes[i].Lower >= 0 || _slopes[i].Upper <= 0)
                    (box[i], moved) = (Point(_slopes[i].Lower >= 0 == sign > 0 ? box[i].Lower : box[i].Upper), true);
                else if (Promise(box, i).CompareTo(Promise(box, axis)) > 0) axis = i;
            }
            if (!moved) break;
        }

        if (axis < 0)
        {
            Attain(value);
            settled = Math.Min(settled, sign > 0 ? value.Lower : -value.Upper);
            return;
        }

        for (int i = 0; i < box.Length; i++) _centre[i] = Point(box[i].Middle);
        Interval form = _evaluator.Evaluate(_centre);
        if (form.IsUndefined)
        {
            _undefinedAt ??= Array.ConvertAll(box, side => side.Middle);
        }
        else
        {
            Attain(form);
            for (int i = 0; i < box.Length; i++) form += _slopes[i] * (box[i] - _centre[i]);
            value = new(Math.Max(value.Lower, form.Lower), Math.Min(value.Upper, form.Upper));
        }
        _open.Enqueue((box, axis), sign > 0 ? value.Lower : -value.Upper);
    }

    // Among infinite slopes, the side that is widest for its size is split.
    private (double, double) Promise(Interval[] box, int axis) => (box[axis].Width * _slopes[axis].Width, box[axis].Width / Abs(box[axis]).Upper);

    private void Attain(Interval value)
    {
        if (double.IsFinite(value.Width)) _attained = Hull(_attained, Point(value.Middle));
    }

    // An argument may seem to leave its domain only because its bounds are loose, or in a branch that is not taken.
    private double[]? FindUndefined(Interval[] box)
    {
        int[] wide = [.. Enumerable.Range(0, box.Length).Where(i => box[i].Width > 0)];
        double[] point = Array.ConvertAll(box, side => side.Middle);
        for (int corner = 0; corner <= 1 << Math.Min(wide.Length, 6); corner++)
        {
            if (double.IsNaN(_tape.Evaluate(point))) return point;
            foreach (var (k, i) in wide.Index()) point[i] = (corner >> (k % 6) & 1) == 0 ? box[i].Lower : box[i].Upper;
        }
        return null;
    }
}
