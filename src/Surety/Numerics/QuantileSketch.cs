using System.Runtime.CompilerServices;

namespace Surety.Numerics;

/// <summary>
/// Percentiles of any number of values in bounded memory. Values fall into bins a thousandth as wide as their distance
/// from a centre; each bin keeps its count and its extremes, so the order of arrival changes nothing.
/// </summary>
internal sealed class QuantileSketch(double centre)
{
    private const int BinBits = 10, BinsPerPage = 1 << BinBits;

    private record struct Bin(long Count, double Least, double Most);

    // One page for each sign and binary exponent that occurs.
    private readonly Bin[]?[] _pages = new Bin[]?[1 << 12];
    private (long Before, Bin Bin)[]? _filled;

    public long Count { get; private set; }

    /// <summary>A centre that suits values like these: zero, unless they crowd about a value far from it.</summary>
    public static double CentreFor(IEnumerable<double> pilot)
    {
        double[] sorted = [.. pilot.Where(double.IsFinite)];
        if (sorted.Length == 0) return 0;
        Array.Sort(sorted);
        double median = sorted[sorted.Length / 2];
        return sorted[sorted.Length * 3 / 4] - sorted[sorted.Length / 4] < 0.2 * Math.Abs(median) ? median : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            long bits = BitConverter.DoubleToInt64Bits(value - centre);
            ulong ascending = (ulong)(bits ^ ((bits >> 63) | long.MinValue));
            Include((int)(ascending >> (52 - BinBits)), new(1, value, value));
        }
    }

    public void Add(QuantileSketch other)
    {
        foreach (var (index, bin) in other.Bins()) Include(index, bin);
    }

    /// <summary>The value with this share of the others below it, interpolated between neighbours.</summary>
    public double Quantile(double share)
    {
        double rank = Math.Clamp(share, 0, 1) * (Count - 1);
        double below = AtRank((long)rank);
        return below + (rank - Math.Floor(rank)) * (AtRank((long)Math.Ceiling(rank)) - below);
    }

    /// <summary>The share of the values that are at most this one.</summary>
    public double ShareUpTo(double value)
    {
        if (Filled().LastOrDefault(entry => entry.Bin.Least <= value) is not { Bin.Count: > 0 } last) return 0;
        var (count, least, most) = last.Bin;
        return (last.Before + (value >= most ? count : 1 + (count - 1) * (value - least) / (most - least))) / Count;
    }

    private double AtRank(long rank)
    {
        var (before, bin) = Filled().Last(entry => entry.Before <= rank);
        return bin.Count == 1 ? bin.Least : bin.Least + (bin.Most - bin.Least) * (rank - before) / (bin.Count - 1);
    }

    private (long Before, Bin Bin)[] Filled()
    {
        long before = 0;
        return _filled ??= [.. Bins().Select(entry => ((before += entry.Bin.Count) - entry.Bin.Count, entry.Bin))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Include(int index, Bin added)
    {
        ref Bin bin = ref (_pages[index >> BinBits] ??= new Bin[BinsPerPage])[index & (BinsPerPage - 1)];
        bin = bin.Count == 0 ? added : new(bin.Count + added.Count, double.MinNative(bin.Least, added.Least), double.MaxNative(bin.Most, added.Most));
        Count += added.Count;
        _filled = null;
    }

    private IEnumerable<(int Index, Bin Bin)> Bins()
    {
        for (int page = 0; page < _pages.Length; page++)
        {
            if (_pages[page] is not { } bins) continue;
            for (int i = 0; i < BinsPerPage; i++)
                if (bins[i].Count > 0) yield return (page * BinsPerPage + i, bins[i]);
        }
    }
}
