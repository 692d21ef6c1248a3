using Surety.Numerics;

namespace Surety.Formulas;

/// <summary>Runs a tape over a block of samples, one vector pass for each operation. It holds buffers, so each thread needs its own.</summary>
internal sealed class BlockEvaluator
{
    private readonly Node[] _nodes;

    // The column that holds each node's values. A column is reused once its node is no longer needed, to stay in the cache.
    private readonly double[][] _columns;

    /// <param name="tape">The formula.</param>
    /// <param name="inputs">The columns that the inputs are read from; they are never changed.</param>
    public BlockEvaluator(Tape tape, double[][] inputs)
    {
        _nodes = tape.Nodes;
        _columns = new double[_nodes.Length][];
        var lastUse = new int[_nodes.Length];
        var needsColumn = new bool[_nodes.Length];
        needsColumn[^1] = true;
        for (int i = 0; i < _nodes.Length; i++)
        {
            foreach (int operand in _nodes[i].Operands)
            {
                lastUse[operand] = i;
                needsColumn[operand] |= _nodes[i].Op is Op.External or Op.If or Op.Power or Op.Atan2;
            }
        }

        var free = new Stack<double[]>();
        for (int i = 0; i < _nodes.Length; i++)
        {
            Node node = _nodes[i];
            _columns[i] = node.Op switch
            {
                Op.Input => inputs[(int)node.Value],
                Op.Constant => new double[needsColumn[i] ? Block.Size : Block.Lanes],
                _ => free.Count > 0 ? free.Pop() : new double[Block.Size],
            };
            if (node.Op == Op.Constant) _columns[i].AsSpan().Fill(node.Value);
            foreach (int operand in node.Operands.Distinct())
                if (lastUse[operand] == i && _nodes[operand].Op is not (Op.Input or Op.Constant)) free.Push(_columns[operand]);
        }
    }

    /// <summary>The results for the first samples of the inputs; to be read before the next call, and not written.</summary>
    public Span<double> Evaluate(int count)
    {
        int length = Block.Padded(count);
        for (int i = 0; i < _nodes.Length; i++)
        {
            Node node = _nodes[i];
            if (node.Op is Op.Input or Op.Constant) continue;
            if (node.External is { } external) external.Evaluate(ColumnsOf(node), _columns[i].AsSpan(0, count));
            else BlockOperations.Apply(node, _columns[node.Operands[0]], _columns[node.Operands[Math.Min(1, node.Operands.Length - 1)]], _columns[node.Operands[^1]], _columns[i].AsSpan(0, length));
        }
        return _columns[^1].AsSpan(0, count);
    }

    private double[][] ColumnsOf(Node node) => Array.ConvertAll(node.Operands, operand => _columns[operand]);
}
