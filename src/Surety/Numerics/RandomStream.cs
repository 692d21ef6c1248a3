using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Surety.Numerics;

/// <summary>
/// Random numbers from eight lanes of xoshiro256++ (Blackman and Vigna). A stream is named by a seed and a number,
/// usually that of a block, so what it yields does not depend on which thread asks.
/// </summary>
internal sealed class RandomStream
{
    private const int SpareSize = 256;
    private Vector512<ulong> _s0, _s1, _s2, _s3;
    private double[]? _uniforms, _normals;
    private int _uniformsLeft, _normalsLeft;

    public RandomStream(long seed, long number = 0) => Restart(seed, number);

    /// <summary>A seed for a separate purpose, unrelated to the given one and to those of other purposes.</summary>
    public static long Derive(long seed, long purpose) => (long)Mix(Mix((ulong)seed + 0x9E3779B97F4A7C15) + (ulong)purpose);

    /// <summary>The SplitMix64 finaliser: a one-to-one scramble of 64 bits.</summary>
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart(long seed, long number)
    {
        ulong key = (ulong)Derive(seed, number);
        Span<ulong> state = stackalloc ulong[4 * Block.Lanes];
        foreach (ref ulong word in state) word = Mix(key += 0x9E3779B97F4A7C15);
        _s0 = Vector512.Create<ulong>(state);
        _s1 = Vector512.Create<ulong>(state[8..]);
        _s2 = Vector512.Create<ulong>(state[16..]);
        _s3 = Vector512.Create<ulong>(state[24..]);
        _uniformsLeft = _normalsLeft = 0;
    }

    /// <summary>Fills a padded span with odd multiples of 2⁻⁵³: never 0 or 1, and 1 − p is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillUniform(Span<double> values)
    {
        Vector512<ulong> s0 = _s0, s1 = _s1, s2 = _s2, s3 = _s3;
        foreach (ref Vector512<double> target in Block.Vectors(values))
        {
            Vector512<ulong> sum = s0 + s3, bits = ((sum << 23) | (sum >> 41)) + s0, shifted = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = (s3 << 45) | (s3 >> 19);
            target = ((bits >> 12) | Vector512<double>.One.AsUInt64()).AsDouble() - Vector512.Create(1 - 1.0 / (1L << 53));
        }
        (_s0, _s1, _s2, _s3) = (s0, s1, s2, s3);
    }

    /// <summary>Fills at most one padded block with standard normal values.</summary>
    public void FillNormal(Span<double> values)
    {
        FillUniform(values);
        NormalQuantiles.Transform(values);
    }

    public double NextUniform()
    {
        _uniforms ??= new double[SpareSize];
        if (_uniformsLeft == 0) FillUniform(_uniforms.AsSpan(0, _uniformsLeft = SpareSize));
        return _uniforms[--_uniformsLeft];
    }

    public double NextNormal()
    {
        _normals ??= new double[SpareSize];
        if (_normalsLeft == 0) FillNormal(_normals.AsSpan(0, _normalsLeft = SpareSize));
        return _normals[--_normalsLeft];
    }

    /// <summary>A whole number from 0 up to, but not including, the bound.</summary>
    public int NextIndex(int bound) => (int)(NextUniform() * bound);

    /// <summary>A point of independent normal coordinates about the origin.</summary>
    public double[] NextPoint(int dimension, double sd = 1)
    {
        var point = new double[dimension];
        for (int i = 0; i < dimension; i++) point[i] = sd * NextNormal();
        return point;
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = NextIndex(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }
}
