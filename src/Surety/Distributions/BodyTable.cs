using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// A law's quantiles between the levels 1/512 and 511/512 as 64 polynomials, four for each halving of either tail, so that
/// any smooth law is sampled faster than one logarithm. A level's key is one bit for its side, the last three bits of its
/// tail's exponent, and the mantissa: the top six bits name the piece, and the rest are the place within it.
/// </summary>
internal sealed class BodyTable
{
    private const int Terms = 8, PieceBits = 6, PiecesPerTail = 32, PlaceBits = 50;

    // The top is just under one half, so that the median itself falls in the innermost piece.
    private const double LeastTail = 1.0 / 512, GreatestTail = 0.49999999999999994;

    // As a share of the rise across a piece: far below any sampling error, even at 1e12 samples.
    private const double Tolerance = 1e-8;

    [ThreadStatic] private static MarkedLanes? t_beyond;

    private readonly Piece[] _pieces;

    private BodyTable(Piece[] pieces) => _pieces = pieces;

    /// <summary>The table; null if the law is not smooth enough.</summary>
    public static BodyTable? Of(Distribution law)
    {
        var pieces = new Piece[2 * PiecesPerTail];
        for (int i = 0; i < pieces.Length; i++)
        {
            long bits = BitConverter.DoubleToInt64Bits(LeastTail) + ((long)(i % PiecesPerTail) << PlaceBits);
            double start = BitConverter.Int64BitsToDouble(bits), width = BitConverter.Int64BitsToDouble(bits + (1L << PlaceBits)) - start, middle = start + width / 2;
            bool upper = i >= PiecesPerTail;
            if (Chebyshev.FitChecked(t => upper ? law.InverseSurvival(middle + t * width) : law.Quantile(middle + t * width), Terms, Tolerance, law.Support) is not { } c) return null;
            pieces[(bits >> PlaceBits) % PiecesPerTail + (upper ? PiecesPerTail : 0)] = MemoryMarshal.Cast<double, Piece>(c)[0];
        }
        return new(pieces);
    }

    /// <summary>Replaces a padded block of probabilities by their quantiles; the few beyond the table go to the law itself.</summary>
    public void Transform(Span<double> values, Distribution law)
    {
        MarkedLanes beyond = t_beyond ??= new();
        ToKeys(Block.Vectors(values), beyond.Start());
        law.FromUniformsDirectly(beyond.Gather(values));
        if (Fma.IsSupported) EvaluateVectors(MemoryMarshal.Cast<double, Vector256<double>>(values), _pieces);
        else EvaluateEach(values, _pieces);
        beyond.Scatter(values);
    }

    // A pass of its own, so that the loads of coefficients do not wait for this arithmetic. Marked values stay as they are.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ToKeys(Span<Vector512<double>> vectors, Span<byte> marks)
    {
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector512<double> p = vectors[i], tail = Vector512.MinNative(Vector512.MinNative(p, Vector512<double>.One - p), Vector512.Create(GreatestTail));
            Vector512<double> beyond = Vector512.LessThan(tail, Vector512.Create(LeastTail)), upperSign = (Vector512.Create(0.5) - p) & Vector512.Create(-0.0);
            vectors[i] = Vector512.ConditionalSelect(beyond, p, (tail << 9 >>> 1) | upperSign);
            marks[i] = (byte)beyond.ExtractMostSignificantBits();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void EvaluateEach(Span<double> values, Piece[] pieces)
    {
        foreach (ref double value in values)
        {
            ulong key = BitConverter.DoubleToUInt64Bits(value);
            double place = BitConverter.UInt64BitsToDouble(key << PieceBits >> 12 | BitConverter.DoubleToUInt64Bits(1)) - 1.5;
            ref Piece c = ref pieces[key >> (64 - PieceBits)];
            Vector128<double> square = Vector128.Create(place * place), sums = Vector128.MultiplyAddEstimate(c[3], square, c[2]);
            sums = Vector128.MultiplyAddEstimate(Vector128.MultiplyAddEstimate(sums, square, c[1]), square, c[0]);
            value = double.MultiplyAddEstimate(sums[1], place, sums[0]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void EvaluateVectors(Span<Vector256<double>> vectors, Piece[] pieces)
    {
        const int Shift = 64 - PieceBits;
        Span<Piece> table = pieces.AsSpan(0, 1 << PieceBits);
        foreach (ref Vector256<double> vector in vectors)
        {
            ref Keys keys = ref Unsafe.As<Vector256<double>, Keys>(ref vector);
            Vector256<double> place = (vector << PieceBits >>> 12 | Vector256<double>.One) - Vector256.Create(1.5), square = place * place;
            Vector256<double> first = Sums(ref table[(int)(keys[0] >> Shift)], ref table[(int)(keys[2] >> Shift)], Avx.UnpackLow(square, square));
            Vector256<double> second = Sums(ref table[(int)(keys[1] >> Shift)], ref table[(int)(keys[3] >> Shift)], Avx.UnpackHigh(square, square));
            vector = Fma.MultiplyAdd(Avx.UnpackHigh(first, second), place, Avx.UnpackLow(first, second));
        }
    }

    /// <summary>Horner's rule on the even and the odd terms of two pieces at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Sums(ref Piece a, ref Piece b, Vector256<double> squares)
    {
        Vector256<double> sums = Fma.MultiplyAdd(Vector256.Create(a[3], b[3]), squares, Vector256.Create(a[2], b[2]));
        sums = Fma.MultiplyAdd(sums, squares, Vector256.Create(a[1], b[1]));
        return Fma.MultiplyAdd(sums, squares, Vector256.Create(a[0], b[0]));
    }

    /// <summary>A polynomial's coefficients, constant first, in pairs of an even and an odd power.</summary>
    [InlineArray(Terms / 2)]
    private struct Piece
    {
        private Vector128<double> _pair;
    }

    /// <summary>A vector of keys seen in memory, from where an index loads faster than it leaves a vector register.</summary>
    [InlineArray(4)]
    private struct Keys
    {
        private ulong _key;
    }
}
