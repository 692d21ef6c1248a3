namespace Surety.FaultTrees;

/// <summary>
/// A gate with what lies under it, down to the events and the solved modules, which are its variables. Its nodes are
/// numbered afresh, each after its arguments, and its root is the last.
/// </summary>
internal sealed class Region
{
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
        Arguments = new int[nodes.Count][];
        (Needed, Edges, Uses, Size) = (new int[nodes.Count], new int[nodes.Count], new int[nodes.Count], new double[nodes.Count]);
        for (int i = 0; i < nodes.Count; i++)
        {
            int node = nodes[i];
            (Uses[i], Edges[i], Needed[i]) = (places[node], solved[node], circuit.Needed(node));
            places[node] = i;
            Arguments[i] = solved[node] >= 0 ? [] : (int[])circuit[node].Clone();
            Size[i] = solved[node] >= 0 ? 1 : 0;
            foreach (ref int literal in Arguments[i].AsSpan())
            {
                literal = 2 * places[literal >> 1] + (literal & 1);
                Size[i] += Size[literal >> 1];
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

    /// <summary>How many gates use each node.</summary>
    public int[] Uses { get; }

    /// <summary>The number of variables under each node, repeats included.</summary>
    public double[] Size { get; }
}
