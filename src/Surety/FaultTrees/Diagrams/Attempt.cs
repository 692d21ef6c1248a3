namespace Surety.FaultTrees;

/// <summary>The building of a region's diagram in one order of its variables. It can be stopped and taken up again, so that orders can race.</summary>
internal sealed class Attempt
{
    private readonly Region _region;
    private readonly int[] _edges, _usesLeft;
    private int[]? _sorted;
    private int _node, _position, _collectAt = 1 << 18;

    public Attempt(Region region, int rule)
    {
        (Rule, _region, _edges, _usesLeft) = (rule, region, new int[region.Count], (int[])region.Uses.Clone());
        foreach (int node in Ordering.Of(region, rule))
        {
            int edge = region.Edges[node];
            _edges[node] = edge < 2 ? edge : Bdd.Decide(Variables.Count, 1, 0) ^ (edge & 1);
            if (edge >= 2) Variables.Add(edge & ~1);
        }
    }

    public int Rule { get; }

    public Bdd Bdd { get; } = new();

    /// <summary>The edge in the whole diagram of the variable at each level.</summary>
    public List<int> Variables { get; } = [];

    public long Spent { get; private set; }

    /// <summary>Every attempt builds the gates in the same sequence, so their progress can be compared.</summary>
    public long Progress => ((long)_node << 32) + _position;

    /// <summary>Whether it stopped for want of memory.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>Works on for some steps; true once the diagram is whole.</summary>
    public bool Advance(long steps, int mostNodes)
    {
        (Bdd.Fuel, Bdd.MostNodes) = (steps, mostNodes);
        for (bool collected = false; _node < _region.Count;)
        {
            if (Bdd.Count >= _collectAt) Collect();
            if (Step())
            {
                collected = false;
                continue;
            }
            IsStuck = Bdd.Fuel >= 0 && collected;
            if (Bdd.Fuel < 0 || collected) break;
            Collect();
            collected = true;
        }
        Spent += steps - Bdd.Fuel;
        return _node == _region.Count;
    }

    /// <summary>Leaves just the nodes of the finished diagram, and gives its root.</summary>
    public int Finish()
    {
        Bdd.Collect(_edges.AsSpan(^1), willGoOn: false);
        return _edges[^1];
    }

    /// <summary>A vote, by counting: reached[k] holds when at least k of the arguments so far do.</summary>
    public static int Vote(int needed, int count, Func<int, int, int, int> orAnd)
    {
        var reached = new int[needed + 1];
        reached[0] = 1;
        for (int seen = 0; seen < count; seen++)
            for (int k = Math.Min(seen + 1, needed); k >= Math.Max(1, needed - count + seen + 1); k--)
                if ((reached[k] = orAnd(reached[k], seen, reached[k - 1])) < 0) return NodeTable.Stopped;
        return reached[needed];
    }

    private int EdgeOf(int literal) => _edges[literal >> 1] ^ (literal & 1);

    private void Collect()
    {
        Bdd.Collect(_edges);
        _collectAt = Math.Max(_collectAt, Math.Max(3 * Bdd.Count, Bdd.Nodes.Length * 3 / 4));
    }

    private bool Step()
    {
        int[] arguments = _region.Arguments[_node];
        if (arguments.Length > 0)
        {
            int[] sorted = _sorted ??= LowestFirst(arguments);
            bool isVote = _region.Needed[_node] > 0;
            int edge = isVote ? Vote(_region.Needed[_node], sorted.Length, (already, i, oneShort) => Bdd.Or(already, Bdd.And(EdgeOf(sorted[i]), oneShort)))
                : Bdd.And(_position == 0 ? 1 : _edges[_node], EdgeOf(sorted[_position]));
            if (edge < 0) return false;
            _edges[_node] = edge;
            if (!isVote && ++_position < sorted.Length) return true;
            foreach (int literal in arguments)
                if (--_usesLeft[literal >> 1] == 0) _edges[literal >> 1] = 0;
        }
        (_node, _position, _sorted) = (_node + 1, 0, null);
        return true;
    }

    // Joining from the bottom of the order upwards leaves what is built already untouched.
    private int[] LowestFirst(int[] arguments)
    {
        var keys = new long[arguments.Length];
        for (int i = 0; i < keys.Length; i++) keys[i] = ((long)-Bdd.Nodes[_edges[arguments[i] >> 1] >> 1].Level << 32) + arguments[i];
        Array.Sort(keys);
        var sorted = new int[keys.Length];
        for (int i = 0; i < keys.Length; i++) sorted[i] = (int)keys[i];
        return sorted;
    }
}
