namespace Surety.Formulas;

/// <summary>
/// A compiled formula: its operations in the order of evaluation, the result last. The same tape is run over single
/// points (here), over blocks, over gradients and over Taylor series.
/// </summary>
internal sealed class Tape(Node[] nodes)
{
    public Node[] Nodes => nodes;

    /// <summary>The indexes of the inputs that it reads.</summary>
    public IEnumerable<int> Inputs => nodes.Where(node => node.Op == Op.Input).Select(node => (int)node.Value);

    /// <summary>Whether exact derivatives are available: true unless an external function takes part.</summary>
    public bool HasDerivatives { get; } = Array.TrueForAll(nodes, node => node.Op != Op.External);

    /// <summary>The part of a list of nodes that one of them depends on.</summary>
    public static Tape Extract(IReadOnlyList<Node> all, int result)
    {
        var needed = new HashSet<int> { result };
        for (var pending = new Stack<int>([result]); pending.TryPop(out int place);)
            foreach (int operand in all[place].Operands)
                if (needed.Add(operand)) pending.Push(operand);
        int[] kept = [.. needed];
        Array.Sort(kept);
        return new([.. kept.Select(place => all[place] with { Operands = Array.ConvertAll(all[place].Operands, operand => Array.BinarySearch(kept, operand)) })]);
    }

    /// <summary>The same formula, reading each input from a new index.</summary>
    public Tape WithInputs(Func<int, int> newIndex) =>
        new(Array.ConvertAll(nodes, node => node.Op == Op.Input ? node with { Value = newIndex((int)node.Value) } : node));

    public double Evaluate(double[] inputs) => Values(inputs)[^1];

    /// <summary>The value of every node.</summary>
    public double[] Values(double[] inputs)
    {
        var values = new double[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            Node node = nodes[i];
            int[] at = node.Operands;
            if (node.Op == Op.Input) values[i] = inputs[(int)node.Value];
            else if (node.External is { } external) external.Evaluate(Arguments(values, at), values.AsSpan(i, 1));
            else values[i] = node.Compute(at.Length > 0 ? values[at[0]] : 0, at.Length > 1 ? values[at[1]] : 0, at.Length > 2 ? values[at[2]] : 0);
        }
        return values;
    }

    /// <summary>The node at which the result first stops being a finite number, for these inputs.</summary>
    public Node Culprit(double[] inputs)
    {
        double[] values = Values(inputs);
        for (int place = nodes.Length - 1; ;)
        {
            int next = nodes[place].Chosen(values, values[place]);
            Func<int, bool> broken = double.IsNaN(values[place]) ? i => double.IsNaN(values[i]) : i => !double.IsFinite(values[i]);
            if (next < 0) next = nodes[place].Operands.FirstOrDefault(broken, -1);
            if (next < 0) return nodes[place];
            place = next;
        }
    }

    private static double[][] Arguments(double[] values, int[] places) => Array.ConvertAll(places, place => new[] { values[place] });
}
