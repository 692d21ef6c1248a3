using System.Numerics;
using System.Runtime.CompilerServices;

namespace Surety.Numerics;

/// <summary>Sorts many numbers a few times faster than comparisons alone can.</summary>
internal static class Sorting
{
    /// <summary>
    /// An ascending copy of numbers, none of them NaN. They are dealt into buckets by their leading bits, and each bucket is sorted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Ascending(double[] values)
    {
        ulong least = ulong.MaxValue, most = 0;
        foreach (double value in values) (least, most) = (Math.Min(least, Key(value)), Math.Max(most, Key(value)));
        if (most <= least) return [.. values];

        int bits = Math.Clamp(BitOperations.Log2((uint)values.Length), 1, 18), shift = Math.Max(0, BitOperations.Log2(most - least) + 1 - bits);
        var next = new int[(1 << bits) + 1];
        foreach (double value in values) next[((Key(value) - least) >> shift) + 1]++;
        for (int bucket = 1; bucket < next.Length; bucket++) next[bucket] += next[bucket - 1];
        double[] sorted = GC.AllocateUninitializedArray<double>(values.Length);
        foreach (double value in values) sorted[next[(Key(value) - least) >> shift]++] = value;
        for (int bucket = 0, start = 0; bucket < next.Length; start = next[bucket++])
            if (next[bucket] - start > 1) sorted.AsSpan(start..next[bucket]).Sort();
        return sorted;
    }

    // Unsigned integers in the order of the numbers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Key(double value) => BitConverter.DoubleToUInt64Bits(value) is var bits && (long)bits < 0 ? ~bits : bits | 1UL << 63;
}
