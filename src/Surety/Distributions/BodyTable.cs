using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// A law's quantiles between the levels 1/512 and 511/512 as sixteen polynomials, one for each halving of either tail.
/// AVX-512 picks among sixteen coefficients in one instruction, so any smooth law is sampled faster than one logarithm.
/// </summary>
internal sealed class BodyTable
{
    private const int Terms = 12, Halvings = 8;

    // As a share of the rise across a piece: far below any sampling error, even at 1e12 samples.
    private const double Tolerance = 1e-8;

    [ThreadStatic] private static MarkedLanes? t_beyond;

    // For each power, the coefficients of the lower tail's pieces and then of the upper tail's.
    private readonly double[] _coefficients;
    private readonly int _start;

    // The loop is bound by its loads, and one that straddles two cache lines costs double; so the table is pinned and aligned.
    private BodyTable(double[] coefficients)
    {
        _coefficients = GC.AllocateArray<double>(coefficients.Length + Block.Lanes, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_coefficients, 0) & 63) / sizeof(double);
        coefficients.CopyTo(_coefficients, _start);
    }

    /// <summary>The table; null if the processor lacks the instruction, or the law is not smooth enough.</summary>
    public static BodyTable? Of(Distribution law)
    {
        if (!Avx512F.IsSupported) return null;
        var coefficients = new double[Terms * 2 * Halvings];
        for (int piece = 0; piece < 2 * Halvings; piece++)
        {
            double unit = Math.ScaleB(1, -2 - piece % Halvings);
            bool upper = piece >= Halvings;
            if (Chebyshev.FitChecked(t => upper ? law.InverseSurvival((1.5 + t) * unit) : law.Quantile((1.5 + t) * unit), Terms, Tolerance, law.Support) is not { } fit) return null;
            for (int k = 0; k < Terms; k++) coefficients[k * 2 * Halvings + piece] = fit[k];
        }
        return new(coefficients);
    }

    /// <summary>Replaces a padded block of probabilities by their quantiles; the few beyond the table go to the law itself.</summary>
    public void Transform(Span<double> values, Distribution law)
    {
        MarkedLanes beyond = t_beyond ??= new();
        TransformBody(Block.Vectors(values), Block.Vectors(_coefficients.AsSpan(_start)), beyond.Start());
        law.FromUniformsDirectly(beyond.Gather(values));
        beyond.Scatter(values);
    }

    // Two vectors at a time share each load of coefficients; an odd last vector is done twice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TransformBody(Span<Vector512<double>> vectors, Span<Vector512<double>> table, Span<byte> marks)
    {
        table = table[..(2 * Terms)];
        for (int i = 0; i < vectors.Length; i += 2)
        {
            int j = Math.Min(i + 1, vectors.Length - 1);
            Pair pair = new(vectors[i], vectors[j], table[22], table[23]);
            pair.Step(table[20], table[21]);
            pair.Step(table[18], table[19]);
            pair.Step(table[16], table[17]);
            pair.Step(table[14], table[15]);
            pair.Step(table[12], table[13]);
            pair.Step(table[10], table[11]);
            pair.Step(table[8], table[9]);
            pair.Step(table[6], table[7]);
            pair.Step(table[4], table[5]);
            pair.Step(table[2], table[3]);
            pair.Step(table[0], table[1]);
            Vector512<double> first = vectors[i], second = vectors[j];
            (vectors[i], marks[i]) = (Vector512.ConditionalSelect(IsBeyond(first), first, pair.FirstSum), (byte)IsBeyond(first).ExtractMostSignificantBits());
            (vectors[j], marks[j]) = (Vector512.ConditionalSelect(IsBeyond(second), second, pair.SecondSum), (byte)IsBeyond(second).ExtractMostSignificantBits());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> IsBeyond(Vector512<double> p) => Vector512.LessThan(Tail(p), Vector512.Create(0.5 / (1 << Halvings)));

    // Just under one half, so that the median itself falls in the first piece.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Tail(Vector512<double> p) => Vector512.MinNative(Vector512.MinNative(p, Vector512<double>.One - p), Vector512.Create(0.49999999999999994));

    /// <summary>Horner's rule on two vectors. A tail's binary exponent names its piece, and its mantissa is the place within it.</summary>
    private struct Pair
    {
        private readonly Vector512<long> _firstPiece, _secondPiece;
        private readonly Vector512<double> _firstPlace, _secondPlace;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair(Vector512<double> first, Vector512<double> second, Vector512<double> lower, Vector512<double> upper)
        {
            (_firstPiece, _secondPiece, _firstPlace, _secondPlace) = (Piece(first), Piece(second), Place(first), Place(second));
            FirstSum = Avx512F.PermuteVar8x64x2(lower, _firstPiece, upper);
            SecondSum = Avx512F.PermuteVar8x64x2(lower, _secondPiece, upper);
        }

        public Vector512<double> FirstSum { get; private set; }

        public Vector512<double> SecondSum { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step(Vector512<double> lower, Vector512<double> upper)
        {
            FirstSum = Vector512.FusedMultiplyAdd(FirstSum, _firstPlace, Avx512F.PermuteVar8x64x2(lower, _firstPiece, upper));
            SecondSum = Vector512.FusedMultiplyAdd(SecondSum, _secondPlace, Avx512F.PermuteVar8x64x2(lower, _secondPiece, upper));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<long> Piece(Vector512<double> p) =>
            Vector512.ConditionalSelect(Vector512.GreaterThan(p, Vector512.Create(0.5)).AsInt64(), Vector512.Create(1021L + Halvings), Vector512.Create(1021L)) - (Tail(p).AsInt64() >>> 52);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<double> Place(Vector512<double> p) => ((Tail(p) & Vector512.Create((1L << 52) - 1).AsDouble()) | Vector512<double>.One) - Vector512.Create(1.5);
    }
}
