using System.Numerics;
using System.Runtime.CompilerServices;

namespace Surety.FaultTrees;

/// <summary>Rules that put a region's variables in order. No one rule suits every tree, and their diagrams differ a hundredfold.</summary>
internal static class Ordering
{
    /// <summary>How many rules there are. The first is cheap, and is the only one that small regions need.</summary>
    public const int Rules = 8;

    // The most that a rule may spend on one region, in visits to a link or a word of bits.
    private const long MostWork = 1 << 24;

    public static List<int> Of(Region region, int rule) => rule switch
    {
        0 => DepthFirst(region, (node, _) => 1 / region.Size[node]),
        1 => ByWeight(region, 0.5),
        2 => ByOverlap(region),
        3 => ByWeight(region, 0.95),
        4 => DepthFirst(region, (node, _) => 1.0 / region.Uses[node] + 1e-3 / region.Size[node]),
        5 => DepthFirst(region, (_, position) => 1.0 / (1 + position)),
        6 => DepthFirst(region, (_, _) => 0),
        _ => DepthFirst(region, (node, _) => region.Size[node]),
    };

    /// <summary>The variables as a walk meets them, when it takes each gate's arguments by a rank of their node and position.</summary>
    private static List<int> DepthFirst(Region region, Func<int, int, double> rank)
    {
        List<int> order = [], pending = [region.Count - 1];
        var seen = new bool[region.Count];
        while (pending.Count > 0)
        {
            int node = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            if (seen[node]) continue;
            seen[node] = true;
            if (region.Edges[node] >= 0) order.Add(node);
            int[] arguments = region.Arguments[node];
            var ranked = new long[arguments.Length];
            for (int i = 0; i < ranked.Length; i++) ranked[i] = Key(rank(arguments[i] >> 1, i), i);
            Array.Sort(ranked);
            for (int i = ranked.Length - 1; i >= 0; i--) pending.Add(arguments[(int)ranked[i]] >> 1);
        }
        return order;
    }

    /// <summary>
    /// Each gate shares its weight among the arguments that are still open, and the heaviest variable is placed next, as in
    /// Minato's dynamic weight assignment. Dividing by a power of its first weight favours one whose gates are nearly closed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> ByWeight(Region region, double power)
    {
        int[][] arguments = region.Arguments;
        List<int> left = [], order = [];
        var open = new int[region.Count];
        for (int node = 0; node < open.Length; node++)
        {
            if (arguments[node].Length > 0) continue;
            open[node] = 1;
            left.Add(node);
        }
        double[] weights = new double[open.Length], scale = new double[open.Length];
        var keys = new long[left.Count];
        int batch = (int)(1 + (long)left.Count * region.Links / MostWork);
        while (left.Count > 0)
        {
            for (int node = 0; node < open.Length; node++)
            {
                int count = arguments[node].Length == 0 ? open[node] : 0;
                foreach (int literal in arguments[node]) count += Math.Min(1, open[literal >> 1]);
                (open[node], weights[node]) = (count, 0);
            }
            weights[^1] = 1;
            for (int node = open.Length - 1; node >= 0; node--)
            {
                if (open[node] == 0) continue;
                double share = weights[node] / open[node];
                foreach (int literal in arguments[node]) weights[literal >> 1] += share;
            }

            int best = 0;
            for (int i = 0; i < left.Count; i++)
            {
                if (order.Count == 0) scale[left[i]] = Math.Pow(weights[left[i]] + 1e-30, power);
                keys[i] = Key(scale[left[i]] / (weights[left[i]] + 1e-30), left[i]);
                if (keys[i] < keys[best]) best = i;
            }
            if (batch == 1) keys[0] = keys[best];
            else Array.Sort(keys, 0, left.Count);
            for (int i = 0; i < Math.Min(batch, left.Count); i++)
            {
                order.Add((int)keys[i]);
                open[(int)keys[i]] = 0;
            }
            left.RemoveAll(node => open[node] == 0);
        }
        return order;
    }

    /// <summary>A depth-first walk that turns next to the argument with the least share of variables that are not yet placed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> ByOverlap(Region region)
    {
        int words = (region.Count + 63) / 64;
        long work = 0;
        foreach (int[] arguments in region.Arguments) work += (long)words * (1 + (long)arguments.Length * arguments.Length / 4);
        if (work > MostWork) return DepthFirst(region, (node, _) => region.Edges[node] < 0 ? 1 / region.Size[node] : region.Uses[node] == 1 ? 0 : 2);

        // A row of bits for each node tells which variables lie under it.
        ulong[] under = new ulong[words * region.Count], placed = new ulong[words];
        for (int node = 0; node < region.Count; node++)
        {
            if (region.Edges[node] >= 0) under[node * words + node / 64] = 1UL << node;
            foreach (int literal in region.Arguments[node])
                for (int word = 0; word < words; word++) under[node * words + word] |= under[(literal >> 1) * words + word];
        }
        List<int> order = [], path = [region.Count - 1];
        while (path.Count > 0)
        {
            int next = -1;
            double least = double.MaxValue;
            foreach (int literal in region.Arguments[path[^1]])
            {
                int all = 0, fresh = 0;
                for (int word = 0; word < words; word++)
                {
                    ulong bits = under[(literal >> 1) * words + word];
                    all += BitOperations.PopCount(bits);
                    fresh += BitOperations.PopCount(bits & ~placed[word]);
                }
                double share = (double)fresh / all + 1e-5 * fresh;
                if (fresh > 0 && share < least) (next, least) = (literal >> 1, share);
            }
            if (next < 0)
            {
                path.RemoveAt(path.Count - 1);
            }
            else if (region.Edges[next] < 0)
            {
                path.Add(next);
            }
            else
            {
                order.Add(next);
                placed[next / 64] |= 1UL << next;
            }
        }
        return order;
    }

    // Ranks are never negative, so their bits sort as they do.
    private static long Key(double rank, int index) => ((long)BitConverter.SingleToInt32Bits((float)rank) << 32) + index;
}
