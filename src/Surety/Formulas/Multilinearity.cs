namespace Surety.Formulas;

/// <summary>
/// Finds the inputs in which a tape is a straight line, or a straight line in one monotone function of the input. Each thread needs
/// its own.
/// </summary>
internal sealed class Multilinearity
{
    private readonly Node[] _nodes;
    private readonly int[] _uses, _lastUser, _degrees;
    private readonly Dictionary<int, bool> _known = [];

    public Multilinearity(Node[] nodes)
    {
        (_nodes, _uses, _lastUser, _degrees) = (nodes, new int[nodes.Length], new int[nodes.Length], new int[nodes.Length]);
        for (int i = 0; i < nodes.Length; i++)
        {
            foreach (int operand in nodes[i].Operands.Where(operand => nodes[operand].Op != Op.Constant))
            {
                _uses[operand]++;
                _lastUser[operand] = i;
            }
        }
    }

    /// <summary>Whether any input, or any result that depends on one, is used twice.</summary>
    public bool RepeatsAnything => _uses.Max() > 1;

    /// <summary>Whether the extremes over an input surely lie at the ends of its interval, whatever the other inputs are.</summary>
    public bool PeaksAtEnds(int input) => _known.TryGetValue(input, out bool known) ? known : _known[input] = Find(input);

    private bool Find(int input)
    {
        int place = Array.FindIndex(_nodes, node => node.Op == Op.Input && (int)node.Value == input);
        if (place < 0) return true;
        while (_uses[place] == 1 && IsMonotoneStep(_nodes[_lastUser[place]])) place = _lastUser[place];

        Array.Clear(_degrees);
        _degrees[place] = 1;
        for (int i = place + 1; i < _nodes.Length; i++)
        {
            Node node = _nodes[i];
            int sum = 0, most = 0;
            foreach (int operand in node.Operands) (sum, most) = (sum + _degrees[operand], Math.Max(most, _degrees[operand]));
            _degrees[i] = node switch
            {
                { Op: Op.Add or Op.Subtract or Op.Inclusive } => most,
                { Op: Op.Multiply } or { External: IEnclosed { IsMultilinear: true } } => Math.Min(2, sum),
                { Op: Op.Divide } when _degrees[node.Operands[1]] == 0 => most,
                _ => sum == 0 ? 0 : 2,
            };
        }
        return _degrees[^1] <= 1;
    }

    // As in the probability 1 − exp(−rate · time).
    private static bool IsMonotoneStep(Node node) =>
        node.Op is Op.Add or Op.Subtract or Op.Multiply || node.Function?.Name is "exp" or "expm1" or "Phi";
}
