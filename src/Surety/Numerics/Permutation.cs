using System.Numerics;
using System.Runtime.CompilerServices;

namespace Surety.Numerics;

/// <summary>A random order of 0 … n − 1 that is computed, not stored, so a Latin hypercube of any size needs no memory.</summary>
internal sealed class Permutation
{
    private readonly long[]? _table;
    private readonly ulong _length, _mask, _key0, _key1, _key2, _key3;
    private readonly int _shift;

    public Permutation(long length, long seed)
    {
        _length = (ulong)length;
        _mask = BitOperations.RoundUpToPowerOf2(_length) - 1;
        _shift = (BitOperations.PopCount(_mask) + 1) / 2;
        (_key0, _key1, _key2, _key3) = (Key(0), Key(1), Key(2), Key(3));

        // A few bits do not scramble well, and a short order costs nothing to keep.
        if (length > Block.Size) return;
        _table = new long[length];
        for (int i = 0; i < length; i++) _table[i] = i;
        new RandomStream(seed).Shuffle<long>(_table);

        ulong Key(int round) => (ulong)RandomStream.Derive(seed, round);
    }

    /// <summary>Each round is one-to-one on the next power of two; values past the end walk on until they land inside.</summary>
    public long this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (_table is not null) return _table[index];
            ulong x = (ulong)index;
            do x = Round(Round(Round(Round(x, _key0), _key1), _key2), _key3);
            while (x >= _length);
            return (long)x;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Round(ulong x, ulong key)
    {
        x = (x * (key | 1) + (key >> 24)) & _mask;
        return x ^ (x >> _shift);
    }
}
