using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.FaultTrees;

/// <summary>
/// Sure bounds on the probability of logic that is too large for an exact diagram. Each gate gets one diagram that implies
/// it and one that it implies. Whenever one outgrows a limit, its least probable parts are cut off, always to the safe side.
/// The first diagram also falls short of the gate by no more than all that was cut off under it, which is often the closer bound.
/// </summary>
internal sealed class Truncation
{
    // The sums are of positive terms, so their rounding is far inside this share.
    private const double Margin = 1e-10;

    private const int FirstLimit = 64;

    private readonly Bdd _bdd;
    private readonly Region _region;
    private readonly List<double> _p = [], _q = [];
    private readonly int _limit;

    // By literal, a diagram that implies it. The negation of the opposite literal's is then one that it implies.
    private readonly int[] _under;

    // By literal, the probability that was cut off while its own diagram was built.
    private readonly double[] _lost;
    private int[] _places = [];

    public Truncation(Region region, List<int> order, double[] values, int limit, long fuel, int mostNodes)
    {
        (_region, _limit, _under, _bdd) = (region, limit, new int[2 * region.Count], new() { Fuel = fuel, MostNodes = mostNodes });
        _lost = new double[_under.Length];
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
        long fuel = budget.Steps + 5000L * region.Links;
        Budget.WithStack(region.Count, () =>
        {
            double? Try(int rule, int limit)
            {
                var pass = new Truncation(region, Ordering.Of(region, rule), values, limit, fuel, Math.Max(budget.Nodes / 2, 8 * region.Count));
                Interval? found = pass.Run(compilation.IsNegated ? 1 : 0, budget.CancellationToken);
                fuel = pass._bdd.Fuel;
                (lower, upper) = (Math.Max(lower, found?.Lower ?? 0), Math.Min(upper, found?.Upper ?? 1));
                return found?.Upper - found?.Lower;
            }

            // Each round keeps the better half of the orders, and triples the limit.
            List<int> rules = [.. Enumerable.Range(0, Ordering.Rules)];
            for (int limit = FirstLimit; rules.Count > 0 && limit < budget.Nodes && upper - lower > 1e-9 * upper; limit *= 3)
            {
                var widths = rules.ConvertAll(rule => (Rule: rule, Width: Try(rule, limit))).FindAll(pass => pass.Width is not null);
                rules = [.. widths.OrderBy(pass => pass.Width).Take((widths.Count + 1) / 2).Select(pass => pass.Rule)];
            }
        });

        return new(lower * (1 - Margin), Math.Min(1, upper * (1 + Margin)));
    }

    /// <summary>The bounds at this limit, of the region's root or (1) of its negation; null if the steps run out.</summary>
    public Interval? Run(int negated, CancellationToken cancellationToken)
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
                int own = 2 * node + sign;
                _under[own] = Attempt.Vote(sign == 0 ? needed : edges.Length - needed + 1, edges.Length,
                    (already, i, oneShort) => Cut(_bdd.Or(already, _bdd.And(edges[i], oneShort)), ref _lost[own]));
                if (_under[own] < 0) return null;
            }
            foreach (int literal in arguments)
                if (--usesLeft[literal >> 1] == 0) _under[literal] = _under[literal ^ 1] = 0;
        }
        int root = 2 * (_region.Count - 1) + negated;
        double least = Probability(_under[root]), most = Probability(_under[root ^ 1] ^ 1);
        return new(Math.Max(least, most * (1 - Margin) - LostUnder(root ^ 1) * (1 + Margin)), Math.Min(most, least + LostUnder(root)));
    }

    private double LostUnder(int root)
    {
        var reached = new bool[_lost.Length];
        reached[root] = true;
        double sum = 0;
        for (int literal = root; literal >= 0; literal--)
        {
            if (!reached[literal]) continue;
            sum += _lost[literal];
            foreach (int argument in _region.Arguments[literal >> 1]) reached[argument ^ (literal & 1)] = true;
        }
        return sum;
    }

    private double Probability(int edge) => edge < 2 ? edge : Weigh(Reached(edge))[^1];

    /// <summary>A diagram that implies this one, without the nodes through which the least probability flows, which is added to what is lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Cut(int root, ref double lost)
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
        values[1] = 0;
        for (int i = 2; i < edges.Count; i++)
        {
            // The values turn into what each node loses; one that is cut off loses all that it had.
            if (flow[i] < least) continue;
            NodeTable.Node node = _bdd.Nodes[edges[i] >> 1];
            int high = _places[node.High ^ (edges[i] & 1)], low = _places[node.Low ^ (edges[i] & 1)];
            values[i] = _p[node.Level] * values[high] + _q[node.Level] * values[low];
            if ((kept[i] = _bdd.Decide(node.Level, kept[high], kept[low])) < 0) return NodeTable.Stopped;
        }
        lost += values[^1];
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
