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
internal sealed class BlockBounder(Tape tape, int dimension)
{
    // Fewer draws than this do not repay the proof, and are all rounded outward.
    private const int LeastBlock = 256;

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
        if (count >= LeastBlock && CornersOf(draws) is { } directions)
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
        var wide = new bool[dimension];
        for (int i = 0; i < dimension; i++)
        {
            ReadOnlySpan<double> lower = draws.Lower[i].AsSpan(0, draws.Count), upper = draws.Upper[i].AsSpan(0, draws.Count);
            (wide[i], _box[i]) = (!lower.SequenceEqual(upper), Hull(lower, upper));
        }
        if (!wide.Contains(true)) return new int[dimension];
        if (_hasBlackBox) return null;
        int[] directions = Directions(_box);
        for (int i = 0; i < dimension; i++)
        {
            if (!wide[i]) directions[i] = 0;
            else if (directions[i] == 0) return null;
        }
        return directions;
    }

    private Span<double> AtCorner(DrawBlock draws, int[] directions, int end)
    {
        for (int i = 0; i < dimension; i++) (directions[i] == end ? draws.Upper : draws.Lower)[i].CopyTo(Corner[i], 0);
        return Points.Evaluate(draws.Count);
    }
}
