using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Surety.Numerics;

/// <summary>The few values of a block that a fast vector pass could not handle, packed together for a second, slower pass.</summary>
internal sealed class MarkedLanes
{
    private readonly ulong[] _marks = new ulong[Block.Size / 64];
    private readonly double[] _packed = new double[Block.Size];
    private readonly int[] _places = new int[Block.Size];
    private int _count;

    /// <summary>Cleared marks for the first pass to fill: one byte for each vector, one bit for each lane.</summary>
    public Span<byte> Start()
    {
        Array.Clear(_marks);
        return MemoryMarshal.AsBytes(_marks.AsSpan());
    }

    /// <summary>The marked values, padded with a harmless probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Gather(Span<double> values)
    {
        int count = 0;
        for (int word = 0; word < _marks.Length; word++)
        {
            for (ulong bits = _marks[word]; bits != 0; bits &= bits - 1)
            {
                int place = word * 64 + BitOperations.TrailingZeroCount(bits);
                _places[count] = place;
                _packed[count++] = values[place];
            }
        }
        _packed.AsSpan(count..Block.Padded(count)).Fill(0.05);
        return _packed.AsSpan(0, Block.Padded(_count = count));
    }

    /// <summary>Puts the gathered values, as they are now, back in their places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(Span<double> values)
    {
        for (int i = 0; i < _count; i++) values[_places[i]] = _packed[i];
    }
}
