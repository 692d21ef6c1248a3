using System.Runtime.CompilerServices;

namespace Surety.FaultTrees;

/// <summary>
/// Binary decision diagrams with negated edges (Brace, Rudell and Bryant). A low edge is never negated, so an edge is
/// negated just when its function holds with every variable false. Each operation passes <see cref="NodeTable.Stopped"/> on.
/// </summary>
internal sealed class Bdd : NodeTable
{
    public static int Not(int edge) => edge < 0 ? edge : edge ^ 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Decide(int level, int high, int low)
    {
        if (high == low) return low;
        int negated = low & 1, edge = Find(level, high ^ negated, low ^ negated);
        return edge < 0 ? edge : edge | negated;
    }

    public int And(int f, int g) => (f | g) < 0 ? Stopped : Conjoin(f, g);

    public int Or(int f, int g) => Not(And(Not(f), Not(g)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Conjoin(int f, int g)
    {
        if (f > g) (f, g) = (g, f);
        if (f <= 1) return f == 0 ? 0 : g;
        if ((f ^ g) <= 1) return f == g ? f : 0;
        Node a = Nodes[f >> 1], b = Nodes[g >> 1];
        int known = Recall(f, g);
        if (known >= 0) return known;
        if (--Fuel < 0) return Stopped;

        int level = Math.Min(a.Level, b.Level), f1 = f, f0 = f, g1 = g, g0 = g;
        if (a.Level == level) (f1, f0) = (a.High ^ (f & 1), a.Low ^ (f & 1));
        if (b.Level == level) (g1, g0) = (b.High ^ (g & 1), b.Low ^ (g & 1));
        int high = Conjoin(f1, g1);
        if (high < 0) return Stopped;
        int low = Conjoin(f0, g0);
        if (low < 0) return Stopped;
        return Remember(f, g, high == f1 && low == f0 ? f : high == g1 && low == g0 ? g : Decide(level, high, low));
    }
}
