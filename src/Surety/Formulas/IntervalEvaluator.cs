using System.Runtime.CompilerServices;
using Surety.Numerics;
using static Surety.Formulas.IntervalArithmetic;

namespace Surety.Formulas;

/// <summary>An external function that can bound itself. Any other is a black box, whose range is only estimated.</summary>
internal interface IEnclosed
{
    /// <summary>Whether <see cref="Enclose"/> gives the true range, not just bounds on it.</summary>
    bool IsExact { get; }

    /// <summary>Whether it is linear in each argument while the others are held, so that its extremes lie at corners.</summary>
    bool IsMultilinear { get; }

    /// <summary>The rough number of operations in one evaluation.</summary>
    long Cost { get; }

    /// <summary>Bounds on its value over a box; and, unless the span is empty, on its slope in each argument.</summary>
    Interval Enclose(ReadOnlySpan<Interval> arguments, Span<Interval> slopes);
}

/// <summary>
/// Runs a tape over a box of intervals, and bounds its slopes there by a backward sweep. It holds buffers, so each thread needs its
/// own.
/// </summary>
internal sealed class IntervalEvaluator(Node[] nodes)
{
    private static readonly Interval s_one = Point(1), s_either = new(0, 1);

    private readonly Interval[] _values = new Interval[nodes.Length], _weights = new Interval[nodes.Length];
    private readonly bool[] _clipped = new bool[nodes.Length];
    private readonly IntervalFunction?[] _functions = Array.ConvertAll(nodes, node => node.Function is { } function
        ? IntervalFunctions.Of(function) : null);
    private readonly Interval[] _arguments = new Interval[2 * nodes.Max(node => node.Operands.Length)];

    /// <summary>Whether some argument may have left its function's domain in the last box. The bounds cover the rest of the box.</summary>
    public bool Clipped { get; private set; }

    /// <summary>The bounds of a node in the last box.</summary>
    public Interval this[int place] => _values[place];

    /// <summary>Bounds on the result; undefined if it is so throughout the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interval Evaluate(ReadOnlySpan<Interval> box)
    {
        Clipped = false;
        for (int i = 0; i < nodes.Length; i++)
        {
            Node node = nodes[i];
            _clipped[i] = false;
            _values[i] = node.Op switch
            {
                Op.Constant => Point(node.Value),
                Op.Input => box[(int)node.Value],
                Op.External => Call(node, []),
                _ => Apply(i, node, _values[node.Operands[0]], _values[node.Operands[^1]]),
            };
        }
        return _values[^1];
    }

    /// <summary>Bounds on the result's slope in each input, over the last box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slopes(Span<Interval> slopes)
    {
        slopes.Clear();
        Array.Clear(_weights);
        _weights[^1] = s_one;
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            Node node = nodes[i];
            Interval weight = _weights[i];
            int[] at = node.Operands;

            // Even where a node has no weight, moving its operands could leave its domain, and so make the whole undefined.
            bool isDoubtful = _clipped[i] || _values[i].IsUndefined;
            if ((weight == default && !isDoubtful) || node.Op == Op.Constant) continue;
            if (node.Op == Op.Input)
            {
                slopes[(int)node.Value] += weight;
            }
            else if (isDoubtful || node.External is not (null or IEnclosed))
            {
                foreach (int operand in at) _weights[operand] = Entire;
            }
            else if (node.Op == Op.External)
            {
                Span<Interval> own = _arguments.AsSpan(at.Length, at.Length);
                Call(node, own);
                for (int k = 0; k < at.Length; k++) _weights[at[k]] += weight * own[k];
            }
            else if (node.Op == Op.If)
            {
                Interval margin = _values[at[0]], then = _values[at[1]], otherwise = _values[at[2]];
                bool both = margin.Lower < 0 && margin.Upper >= 0;
                if (margin.Lower < 0) _weights[at[1]] += both ? weight * s_either : weight;
                if (margin.Upper >= 0) _weights[at[2]] += both ? weight * s_either : weight;
                if (both)
                    _weights[at[0]] += then.IsUndefined || otherwise.IsUndefined
                        ? Entire : weight * (otherwise - then) * new Interval(0, double.PositiveInfinity);
            }
            else
            {
                var (byFirst, byLast) = Partials(i, node, _values[at[0]], _values[at[^1]], _values[i]);
                _weights[at[0]] += weight * (byFirst.IsUndefined ? Entire : byFirst);
                if (at.Length > 1) _weights[at[1]] += weight * (byLast.IsUndefined ? Entire : byLast);
            }
        }
    }

    private Interval Apply(int place, Node node, Interval a, Interval b) => node.Op switch
    {
        Op.Either => new(Node.Either(a.Lower, b.Lower), Node.Either(a.Upper, b.Upper)),
        Op.Both => new(Node.Both(a.Lower, b.Lower), Node.Both(a.Upper, b.Upper)),
        _ when a.IsUndefined => Undefined,
        Op.If => _values[node.Operands[1]] is var then && a.Upper < 0 ? then : a.Lower >= 0 || then.IsUndefined
            ? b : b.IsUndefined ? then : Hull(then, b),
        _ when b.IsUndefined => Undefined,
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => node.Operands[0] == node.Operands[1] ? Power(a, 2) : a * b,
        Op.Divide => a / b,
        Op.Min => new(Math.Min(a.Lower, b.Lower), Math.Min(a.Upper, b.Upper)),
        Op.Max => new(Math.Max(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper)),
        Op.Atan2 => IntervalFunctions.Atan2(a, b),
        Op.Inclusive => new(node.Compute(a.Lower, 0, 0), node.Compute(a.Upper, 0, 0)),
        Op.ConstantPower => Raise(place, a, Point(node.Value)),
        Op.Power => Raise(place, a, b),
        _ => Inside(place, a, node.Function!.Domain) is { IsUndefined: false } inside ? _functions[place]!.Range(inside) : Undefined,
    };

    private Interval Raise(int place, Interval x, Interval power)
    {
        if (power.Width == 0 && double.IsInteger(power.Lower)) return IntervalFunctions.Raise(x, power.Lower);
        Interval inside = Inside(place, x, new(0, double.PositiveInfinity));

        // A negative base has values, of either sign, at the whole powers.
        if (x.Lower < 0 && Math.Floor(power.Upper) >= power.Lower) return IntervalFunctions.Raise(Abs(x), power) * new Interval(-1, 1);
        return inside.IsUndefined ? Undefined : IntervalFunctions.Raise(inside, power);
    }

    private Interval Inside(int place, Interval x, Interval domain)
    {
        if (x.Lower >= domain.Lower && x.Upper <= domain.Upper) return x;
        Clipped = _clipped[place] = true;
        return x.Upper < domain.Lower || x.Lower > domain.Upper ? Undefined : IntervalFunctions.Within(x, domain.Lower, domain.Upper);
    }

    private (Interval, Interval) Partials(int place, Node node, Interval a, Interval b, Interval result) => node.Op switch
    {
        Op.Add or Op.Inclusive => (s_one, s_one),
        Op.Subtract => (s_one, -s_one),
        Op.Multiply => (b, a),
        Op.Divide => b.Contains(0) ? (Entire, Entire) : (s_one / b, -result / b),
        Op.ConstantPower => (node.Value < 0 && a.Contains(0) ? Entire : Point(node.Value) * IntervalFunctions.Raise(a, node.Value - 1), default),
        Op.Power => a.Lower > 0 ? (b * IntervalFunctions.Raise(a, b - s_one), result * IntervalFunctions.Ln(a)) : (Entire, Entire),
        Op.Atan2 => IntervalFunctions.CrossesCut(a, b) ? (Entire, Entire) : (b / (Power(a, 2) + Power(b, 2)), -a / (Power(a, 2) + Power(b, 2))),
        Op.Min or Op.Either => a.Upper < b.Lower ? (s_one, default) : b.Upper < a.Lower ? (default, s_one) : (s_either, s_either),
        Op.Max or Op.Both => a.Lower > b.Upper ? (s_one, default) : b.Lower > a.Upper ? (default, s_one) : (s_either, s_either),
        _ => (_functions[place]!.Slope(a, result), default),
    };

    private Interval Call(Node node, Span<Interval> slopes)
    {
        Span<Interval> arguments = _arguments.AsSpan(0, node.Operands.Length);
        for (int k = 0; k < arguments.Length; k++)
            if ((arguments[k] = _values[node.Operands[k]]).IsUndefined) return Undefined;
        if (node.External is IEnclosed enclosed) return enclosed.Enclose(arguments, slopes);
        Interval range = BlackBox.Range(node.External!, arguments.ToArray());
        Clipped |= range.IsUndefined;
        return range;
    }
}
