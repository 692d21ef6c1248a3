namespace Surety.FaultTrees;

/// <summary>
/// A gate with what lies under it, down to the events and the solved modules, which are its variables. Its nodes are
/// numbered afresh, each after its arguments, and its root is the last.
/// </summary>
internal sealed class Region
{
    /// <summary>How many rules <see cref="Order"/> knows. No one rule suits every tree, and they differ thirtyfold.</summary>
    public const int Rules = 6;

    private readonly double[] _size;

    /// <param name="circuit">The whole circuit.</param>
    /// <param name="root">The gate.</param>
    /// <param name="solved">The edge in the diagram of each node that is a variable; negative for the others.</param>
    /// <param name="places">Zeros, one for each node of the circuit; they are borrowed and given back.</param>
    public Region(Circuit circuit, int root, int[] solved, int[] places)
    {
        List<int> nodes = [root];
        for (int i = 0; i < nodes.Count; i++)
        {
            if (solved[nodes[i]] >= 0) continue;
            foreach (int literal in circuit[nodes[i]])
                if (places[literal >> 1]++ == 0) nodes.Add(literal >> 1);
        }
        nodes.Sort();
        (Arguments, Needed, Edges, Uses, _size) = (new int[nodes.Count][], new int[nodes.Count], new int[nodes.Count], new int[nodes.Count], new double[nodes.Count]);
        for (int i = 0; i < nodes.Count; i++)
        {
            int node = nodes[i];
            (Uses[i], Edges[i], Needed[i]) = (places[node], solved[node], circuit.Needed(node));
            places[node] = i;
            Arguments[i] = solved[node] >= 0 ? [] : (int[])circuit[node].Clone();
            _size[i] = solved[node] >= 0 ? 1 : 0;
            foreach (ref int literal in Arguments[i].AsSpan())
            {
                literal = 2 * places[literal >> 1] + (literal & 1);
                _size[i] += _size[literal >> 1];
                Links++;
            }
        }
        foreach (int node in nodes) places[node] = 0;
    }

    public int Count => Arguments.Length;

    /// <summary>The number of arguments of all its gates.</summary>
    public int Links { get; }

    public int[][] Arguments { get; }

    /// <inheritdoc cref="Circuit.Needed"/>
    public int[] Needed { get; }

    /// <summary>The edge in the whole diagram of each variable; negative for a gate.</summary>
    public int[] Edges { get; }

    public int[] Uses { get; }

    /// <summary>The variables as a depth-first walk meets them, when it takes each gate's arguments by one of the rules.</summary>
    public List<int> Order(int rule)
    {
        List<int> order = [], pending = [Count - 1];
        var seen = new bool[Count];
        while (pending.Count > 0)
        {
            int node = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            if (seen[node]) continue;
            seen[node] = true;
            if (Edges[node] >= 0) order.Add(node);
            int[] arguments = Arguments[node];
            var ranked = new long[arguments.Length];
            for (int i = 0; i < ranked.Length; i++) ranked[i] = ((long)BitConverter.SingleToInt32Bits((float)Rank(rule, arguments[i] >> 1, i)) << 32) + i;
            Array.Sort(ranked);
            for (int i = ranked.Length - 1; i >= 0; i--) pending.Add(arguments[(int)ranked[i]] >> 1);
        }
        return order;
    }

    // Ranks are never negative, so their bits sort as they do.
    private double Rank(int rule, int node, int position) => rule switch
    {
        0 => 1 / _size[node],
        1 => 0,
        2 => _size[node],
        3 => 1.0 / (1 + position),
        4 => 1.0 / Uses[node] + 1e-3 / _size[node],
        _ => Edges[node] >= 0 ? (Uses[node] == 1 ? 0 : 2) : 1 / _size[node],
    };
}
