using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>What went wrong in bounding some draws.</summary>
/// <param name="Loose">The draws whose search ran out of budget.</param>
/// <param name="UndefinedAt">The first point that was met at which the function has no value.</param>
internal readonly record struct Flaws(int Loose, double[]? UndefinedAt)
{
    public static Flaws operator +(Flaws a, Flaws b) => new(a.Loose + b.Loose, a.UndefinedAt ?? b.UndefinedAt);
}

/// <summary>
/// Bounds a tape over each draw of a block. Where it is proved monotone over the whole block, two corners of each draw are
/// computed in vector code; otherwise each draw is searched. It holds buffers, so each thread needs its own.
/// </summary>
/// <param name="tape">The function.</param>
/// <param name="dimension">The number of its inputs.</param>
/// <param name="known">The <see cref="Directions"/> that hold for every draw, if they have been found.</param>
internal sealed class BlockBounder(Tape tape, int dimension, int[]? known = null)
{
    // A few draws of a formula are cheap enough to be rounded outward one by one. Those of a gate are not.
    private readonly int _leastBlock = Array.Exists(tape.Nodes, node => node.External is IEnclosed) ? Block.Lanes : 256;

    private readonly bool _hasBlackBox = BlackBox.IsIn(tape);
    private readonly Interval[] _box = new Interval[dimension];

    private IntervalEvaluator Evaluator => field ??= new(tape.Nodes);

    private RangeSearch Search => field ??= new(tape, dimension);

    private double[][] Corner => field ??= Block.Columns(dimension);

    private BlockEvaluator Points => field ??= new(tape, Corner);

    /// <summary>For each input, 1 if the tape surely does not fall with it anywhere in a box, −1 if it does not rise, and otherwise 0.</summary>
    public int[] Directions(Interval[] box)
    {
        var slopes = new Interval[dimension];
        Evaluator.Evaluate(box);
        Evaluator.Slopes(slopes);
        return Array.ConvertAll(slopes, slope => slope.Lower >= 0 ? 1 : slope.Upper <= 0 ? -1 : 0);
    }

    /// <summary>Writes both bounds for each draw; they are NaN where the function has no value at all.</summary>
    public Flaws Run(DrawBlock draws, Span<double> lower, Span<double> upper, int budget)
    {
        int count = draws.Count;
        if (count >= _leastBlock && CornersOf(draws) is { } directions)
        {
            AtCorner(draws, directions, -1).CopyTo(lower);
            (directions.AsSpan().ContainsAnyExcept(0) ? AtCorner(draws, directions, 1) : lower[..count]).CopyTo(upper);
            return Ordered(draws, lower, upper);
        }

        Flaws flaws = default;
        for (int k = 0; k < count; k++)
        {
            for (int i = 0; i < dimension; i++) _box[i] = new(draws.Lower[i][k], draws.Upper[i][k]);
            Enclosure found = Search.Over(_box, budget);
            (lower[k], upper[k]) = found.Range;
            flaws += new Flaws(found.IsLoose ? 1 : 0, found.UndefinedAt);
        }
        return flaws;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Interval Hull(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Vector512<double> least = Vector512.Create(lower), most = Vector512.Create(upper);
        for (int k = Block.Lanes; k < lower.Length; k += Block.Lanes)
        {
            int at = Math.Min(k, lower.Length - Block.Lanes);
            (least, most) = (Vector512.Min(least, Vector512.Create(lower[at..])), Vector512.Max(most, Vector512.Create(upper[at..])));
        }
        Interval hull = new(least[0], most[0]);
        for (int lane = 1; lane < Block.Lanes; lane++) hull = IntervalArithmetic.Hull(hull, new(least[lane], most[lane]));
        return hull;
    }

    // Rounding can swap two corners that are nearly equal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Flaws Ordered(DrawBlock draws, Span<double> lower, Span<double> upper)
    {
        int undefined = -1;
        for (int k = 0; k < draws.Count; k++)
        {
            if (lower[k] <= upper[k]) continue;
            (lower[k], upper[k]) = (Math.Min(lower[k], upper[k]), Math.Max(lower[k], upper[k]));
            if (undefined < 0 && double.IsNaN(lower[k])) undefined = k;
        }
        return new(0, undefined < 0 ? null : Array.ConvertAll(draws.Lower, column => column[undefined]));
    }

    // The direction of each input, with 0 for one that has no width; null if corners do not suffice.
    private int[]? CornersOf(DrawBlock draws)
    {
        int count = draws.Count;
        var wide = new bool[dimension];
        for (int i = 0; i < dimension; i++) wide[i] = !draws.Lower[i].AsSpan(0, count).SequenceEqual(draws.Upper[i].AsSpan(0, count));
        int[]? OfWide(int[] directions) => directions.Where((direction, i) => wide[i] && direction == 0).Any()
            ? null : [.. directions.Select((direction, i) => wide[i] ? direction : 0)];

        if (OfWide(known ?? new int[dimension]) is { } sure) return sure;
        if (_hasBlackBox) return null;
        for (int i = 0; i < dimension; i++) _box[i] = Hull(draws.Lower[i].AsSpan(0, count), draws.Upper[i].AsSpan(0, count));
        return OfWide(Directions(_box));
    }

    private Span<double> AtCorner(DrawBlock draws, int[] directions, int end)
    {
        for (int i = 0; i < dimension; i++)
            (directions[i] == end ? draws.Upper : draws.Lower)[i].AsSpan(0, Block.Padded(draws.Count)).CopyTo(Corner[i]);
        return Points.Evaluate(draws.Count);
    }
}
