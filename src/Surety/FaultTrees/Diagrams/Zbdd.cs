using System.Runtime.CompilerServices;

namespace Surety.FaultTrees;

/// <summary>Families of sets as zero-suppressed diagrams (Minato). Edge 0 is the empty family, and edge 1 holds just the empty set.</summary>
internal sealed class Zbdd : NodeTable
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Family(int level, int high, int low) => (high | low) < 0 ? Stopped : high == 0 ? low : Find(level, high, low);

    /// <summary>The sets of f that are not in g.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Except(int f, int g)
    {
        if (f == 0 || g == 0) return f;
        Node a = Nodes[f >> 1], b = Nodes[g >> 1];
        for (; b.Level < a.Level; b = Nodes[g >> 1]) g = b.Low;
        if (f == g || g == 0) return g == 0 ? f : 0;
        int known = Recall(f, g);
        if (known >= 0) return known;
        if (--Fuel < 0) return Stopped;
        int high = a.Level == b.Level ? Except(a.High, b.High) : a.High;
        if (high < 0) return Stopped;
        int low = Except(a.Low, a.Level == b.Level ? b.Low : g);
        return Remember(f, g, high == a.High && low == a.Low ? f : Family(a.Level, high, low));
    }

    /// <summary>The sets of f that contain no set of g; both hold minimal sets only. One table serves either this or <see cref="Except"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Without(int f, int g)
    {
        if (f <= 0 || g == 0) return f;
        Node a = Nodes[f >> 1], b = Nodes[g >> 1];
        for (; b.Level < a.Level; b = Nodes[g >> 1]) g = b.Low;
        if (f == g || g <= 1) return g == 0 ? f : 0;
        int known = Recall(f, g);
        if (known >= 0) return known;
        if (--Fuel < 0) return Stopped;
        int rest = a.Level == b.Level ? b.Low : g, high = Without(a.Level == b.Level ? Without(a.High, b.High) : a.High, rest);
        if (high < 0) return Stopped;
        int low = Without(a.Low, rest);
        return Remember(f, g, high == a.High && low == a.Low ? f : Family(a.Level, high, low));
    }
}
