namespace Surety.Formulas;

/// <summary>
/// Splits a margin into the separate ways in which it can be negative: the members of an "or", and those that min, max
/// and if hide. The slope of the whole shows only the branch that governs at one point; a branch alone shows its own.
/// </summary>
internal sealed class Branches
{
    private const int MostBranches = 128, MostNodes = 4000;

    private readonly List<Node> _nodes;

    // For each node, what can take its place when a low value is the danger, and when a high one is. Null if only itself.
    private readonly List<Branch>?[] _low, _high;

    private Branches(Tape tape)
    {
        _nodes = [.. tape.Nodes];
        (_low, _high) = (new List<Branch>?[_nodes.Count], new List<Branch>?[_nodes.Count]);
        for (int place = 0; place < _low.Length; place++) (_low[place], _high[place]) = (Split(place, low: true), Split(place, low: false));
    }

    /// <summary>Tapes that are negative only where this one is; none if it does not split, or is too large to.</summary>
    public static List<Tape> Of(Tape tape)
    {
        if (!tape.HasDerivatives || tape.Nodes.Length > MostNodes || Array.TrueForAll(tape.Nodes, node => node.IsSmooth)) return [];
        var split = new Branches(tape);
        return split._low[^1]?.ConvertAll(branch => Tape.Extract(split._nodes, split.Join(branch.Guard, branch.Place))) ?? [];
    }

    private List<Branch>? Split(int place, bool low)
    {
        Node node = _nodes[place];
        int[] at = node.Operands;
        IEnumerable<Branch> branches = node.Op switch
        {
            Op.Min or Op.Either when low => [.. Parts(at[0], low), .. Parts(at[1], low)],
            Op.Max when !low => [.. Parts(at[0], low), .. Parts(at[1], low)],
            Op.If => [.. Guarded(at[1], at[0]), .. Guarded(at[2], Add(new(Op.Inclusive, [Add(new(Op.Subtract, [Add(new(Op.Constant, [])), at[0]]))])))],
            Op.Inclusive => Through(0, low),
            Op.Add => [.. Through(0, low), .. Through(1, low)],
            Op.Subtract => [.. Through(0, low), .. Through(1, !low)],
            Op.Multiply or Op.Divide when _nodes[at[1]] is { Op: Op.Constant } factor => Through(0, low == factor.Value > 0),
            Op.Multiply when _nodes[at[0]] is { Op: Op.Constant } factor => Through(1, low == factor.Value > 0),
            _ => [],
        };
        return branches.Distinct().ToList() is { Count: > 0 and <= MostBranches } all ? all : null;

        // This operation again, on each branch of one operand.
        IEnumerable<Branch> Through(int operand, bool side) => ((side ? _low : _high)[at[operand]] ?? [])
            .Select(branch => branch with { Place = Add(node with { Operands = [.. at.Select((other, k) => k == operand ? branch.Place : other)] }) });

        IEnumerable<Branch> Guarded(int operand, int condition) => Parts(operand, low).Select(branch => branch with { Guard = Join(branch.Guard, condition) });
    }

    private List<Branch> Parts(int place, bool low) => (low ? _low : _high)[place] ?? [new(place, null)];

    private int Join(int? guard, int margin) => guard is { } condition ? Add(new(Op.Both, [condition, margin])) : margin;

    private int Add(Node node)
    {
        _nodes.Add(node);
        return _nodes.Count - 1;
    }

    /// <summary>A node, and the margin of the condition under which it counts.</summary>
    private sealed record Branch(int Place, int? Guard);
}
