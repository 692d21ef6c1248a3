using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.FaultTrees;

/// <summary>
/// Sure bounds on the probability of logic that is too large for an exact diagram. Each gate gets one diagram that implies
/// it and one that it implies. Whenever one outgrows a limit, its least probable parts are cut off, always to the safe side.
/// </summary>
internal sealed class Truncation
{
    private readonly Bdd _bdd;
    private readonly Region _region;
    private readonly List<double> _p = [], _q = [];
    private readonly int _limit;

    // By literal, a diagram that implies it. The negation of the opposite literal's is then one that it implies.
    private readonly int[] _under;
    private int[] _places = [];

    private Truncation(Region region, List<int> order, double[] values, int limit, long fuel, int mostNodes)
    {
        (_region, _limit, _under, _bdd) = (region, limit, new int[2 * region.Count], new() { Fuel = fuel, MostNodes = mostNodes });
        foreach (int node in order)
        {
            _under[2 * node + 1] = (_under[2 * node] = _bdd.Decide(_p.Count, 1, 0)) ^ 1;
            _p.Add(values[region.Edges[node]]);
            _q.Add(values[region.Edges[node] ^ 1]);
        }
    }

    /// <summary>The bounds from ever larger limits, until the budget is spent.</summary>
    public static Interval Bounds(Compilation compilation, double[] probabilities, Budget budget)
    {
        Region region = compilation.Unsolved!;
        double[] values = compilation.Diagram.Values(probabilities);
        double lower = 0, upper = 1;
        long fuel = budget.Steps / 2 + 2000L * region.Links;
        Budget.WithStack(region.Count, () =>
        {
            bool Try(int rule, int limit, out double width)
            {
                var pass = new Truncation(region, Ordering.Of(region, rule), values, limit, fuel, Math.Max(budget.Nodes / 2, 8 * region.Count));
                Interval? found = pass.Run(compilation.IsNegated ? 1 : 0, budget.CancellationToken);
                (fuel, width) = (pass._bdd.Fuel, found is { } range ? range.Upper - range.Lower : 1);
                (lower, upper) = (Math.Max(lower, found?.Lower ?? 0), Math.Min(upper, found?.Upper ?? 1));
                return found is not null && width > 1e-9 * upper;
            }

            int best = 0;
            double narrowest = 2;
            for (int rule = 0; rule < Ordering.Rules; rule++)
                if (Try(rule, 64, out double width) && width < narrowest) (best, narrowest) = (rule, width);
            for (int limit = 256; limit < budget.Nodes && Try(best, limit, out _);) limit *= 3;
        });

        // The sums are of positive terms, so their rounding is far inside this margin.
        return new(lower * (1 - 1e-10), Math.Min(1, upper * (1 + 1e-10)));
    }

    private Interval? Run(int negated, CancellationToken cancellationToken)
    {
        int[] usesLeft = (int[])_region.Uses.Clone();
        int collectAt = 1 << 16;
        for (int node = 0; node < _region.Count; node++)
        {
            int[] arguments = _region.Arguments[node];
            if (arguments.Length == 0) continue;
            cancellationToken.ThrowIfCancellationRequested();
            if (_bdd.Count > Math.Min(collectAt, _bdd.MostNodes / 2))
            {
                _bdd.Fuel -= _bdd.Count / 8;
                _bdd.Collect(_under);
                collectAt = Math.Max(collectAt, 3 * _bdd.Count);
            }
            int needed = _region.Needed[node] > 0 ? _region.Needed[node] : arguments.Length;
            for (int sign = 0; sign < 2; sign++)
            {
                int[] edges = [.. arguments.Select(literal => _under[literal ^ sign]).OrderByDescending(edge => _bdd.Nodes[edge >> 1].Level)];
                _under[2 * node + sign] = Attempt.Vote(sign == 0 ? needed : edges.Length - needed + 1, edges.Length, (already, i, oneShort) => Cut(_bdd.Or(already, _bdd.And(edges[i], oneShort))));
                if (_under[2 * node + sign] < 0) return null;
            }
            foreach (int literal in arguments)
                if (--usesLeft[literal >> 1] == 0) _under[literal] = _under[literal ^ 1] = 0;
        }
        int root = 2 * (_region.Count - 1) + negated;
        return new(Probability(_under[root]), Probability(_under[root ^ 1] ^ 1));
    }

    private double Probability(int edge) => edge < 2 ? edge : Weigh(Reached(edge))[^1];

    /// <summary>A diagram that implies this one, without the nodes through which the least probability flows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Cut(int root)
    {
        if (root < 2) return root;
        List<int> edges = Reached(root);
        if ((_bdd.Fuel -= edges.Count) < 0) return NodeTable.Stopped;
        if (edges.Count <= _limit) return root;

        double[] values = Weigh(edges), flow = new double[edges.Count];
        flow[^1] = 1;
        for (int i = edges.Count - 1; i >= 2; i--)
        {
            NodeTable.Node node = _bdd.Nodes[edges[i] >> 1];
            flow[_places[node.High ^ (edges[i] & 1)]] += flow[i] * _p[node.Level];
            flow[_places[node.Low ^ (edges[i] & 1)]] += flow[i] * _q[node.Level];
            flow[i] *= values[i];
        }
        double[] sorted = flow[2..];
        Array.Sort(sorted);
        double least = sorted[^(_limit - 2)];
        var kept = new int[edges.Count];
        kept[1] = 1;
        for (int i = 2; i < edges.Count; i++)
        {
            if (flow[i] < least) continue;
            NodeTable.Node node = _bdd.Nodes[edges[i] >> 1];
            if ((kept[i] = _bdd.Decide(node.Level, kept[_places[node.High ^ (edges[i] & 1)]], kept[_places[node.Low ^ (edges[i] & 1)]])) < 0) return NodeTable.Stopped;
        }
        return kept[^1];
    }

    /// <summary>The two constants, then the edges under a root, each after its children. Their places in that list are noted.</summary>
    private List<int> Reached(int root)
    {
        if (_places.Length < 2 * _bdd.Count) _places = new int[2 * _bdd.Nodes.Length];
        List<int> edges = [0, 1];
        _places[1] = 1;
        Visit(root, edges);
        return edges;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int edge, List<int> edges)
    {
        if (_places[edge] < edges.Count && edges[_places[edge]] == edge) return;
        NodeTable.Node node = _bdd.Nodes[edge >> 1];
        Visit(node.High ^ (edge & 1), edges);
        Visit(node.Low ^ (edge & 1), edges);
        _places[edge] = edges.Count;
        edges.Add(edge);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Weigh(List<int> edges)
    {
        var values = new double[edges.Count];
        values[1] = 1;
        for (int i = 2; i < edges.Count; i++)
        {
            NodeTable.Node node = _bdd.Nodes[edges[i] >> 1];
            values[i] = _p[node.Level] * values[_places[node.High ^ (edges[i] & 1)]] + _q[node.Level] * values[_places[node.Low ^ (edges[i] & 1)]];
        }
        return values;
    }
}
