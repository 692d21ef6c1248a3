namespace Surety.Formulas;

/// <summary>Builds the nodes of a tape. It folds constants and shares equal operations as it goes.</summary>
internal sealed class TapeBuilder
{
    private readonly List<Node> _nodes = [];
    private readonly Dictionary<Node, int> _places = [];

    /// <summary>The source text given to the nodes that are added next.</summary>
    public Func<string>? Source { get; set; }

    public int Count => _nodes.Count;

    public Tape Extract(int result) => Tape.Extract(_nodes, result);

    public double? ConstantAt(int place) => _nodes[place].Op == Op.Constant ? _nodes[place].Value : null;

    public int Constant(double value) => Add(new(Op.Constant, [], value));

    public int Input(int index) => Add(new(Op.Input, [], index));

    public int Apply(UnaryFunction function, int operand) => Fold(new(Op.Unary, [operand]) { Function = function });

    public int Call(ExternalFunction function, int[] operands) => Add(new(Op.External, operands) { External = function });

    /// <summary>An operation of another tape, on other operands.</summary>
    public int Copy(Node node, int[] operands)
    {
        Source = node.Source;
        return node.Op is Op.Input or Op.Constant or Op.External ? Add(node with { Operands = operands }) : Fold(node with { Operands = operands });
    }

    public int Apply(Op op, params int[] operands)
    {
        if (op == Op.If && ConstantAt(operands[0]) is { } margin && !double.IsNaN(margin)) return operands[margin < 0 ? 1 : 2];
        if (op != Op.Power || ConstantAt(operands[1]) is not { } power) return Fold(new(op, operands));
        return power == 1 ? operands[0] : power == 0.5 ? Apply(Functions.Sqrt, operands[0]) : Fold(new(Op.ConstantPower, [operands[0]], power));
    }

    public Comparison Compare(int lesser, int greater, bool inclusive, string text, string lesserText = "", string greaterText = "")
    {
        int difference = ConstantAt(greater) == 0 ? lesser : Apply(Op.Subtract, lesser, greater);
        return new(inclusive ? Apply(Op.Inclusive, difference) : difference, lesser, greater, inclusive, text) { LesserText = lesserText, GreaterText = greaterText };
    }

    /// <summary>"a or b" when one is needed, "a and b" when both are. A run of the same kind becomes one vote.</summary>
    public Vote Join(Condition a, Condition b, bool both)
    {
        Condition[] members = [.. Members(a).Concat(Members(b)).DistinctBy(member => member.Place)];
        return new(Apply(both ? Op.Both : Op.Either, a.Place, b.Place), both ? members.Length : 1, members);

        Condition[] Members(Condition part) => part is Vote vote && vote.Needed == (both ? vote.Members.Length : 1) ? vote.Members : [part];
    }

    /// <summary>The margin of a vote is its needed-th smallest member; reached[k] holds the (k + 1)-th smallest so far.</summary>
    public Vote AtLeast(int needed, Condition[] members)
    {
        var reached = new int[needed];
        for (int seen = 0; seen < members.Length; seen++)
        {
            for (int k = Math.Min(seen, needed - 1); k >= Math.Max(0, needed - members.Length + seen); k--)
            {
                int through = k == 0 ? members[seen].Place : Apply(Op.Both, reached[k - 1], members[seen].Place);
                reached[k] = k == seen ? through : Apply(Op.Either, reached[k], through);
            }
        }
        return new(reached[^1], needed, members);
    }

    public Condition Not(Condition condition)
    {
        condition.Negation ??= condition switch
        {
            Comparison c => Compare(c.Greater, c.Lesser, !c.Inclusive, $"not {c.Text}", c.GreaterText, c.LesserText),
            Vote vote => AtLeast(vote.Members.Length - vote.Needed + 1, Array.ConvertAll(vote.Members, Not)),
            _ => throw new ArgumentOutOfRangeException(nameof(condition)),
        };
        condition.Negation.Negation ??= condition;
        return condition.Negation;
    }

    /// <summary>A condition used as a number is 1 where it holds and 0 elsewhere.</summary>
    public int Number(Operand operand) => operand is Condition ? Apply(Op.If, operand.Place, Constant(1), Constant(0)) : operand.Place;

    private int Fold(Node node)
    {
        if (!Array.TrueForAll(node.Operands, operand => _nodes[operand].Op == Op.Constant)) return Add(node);
        int undefined = node.Operands.FirstOrDefault(operand => double.IsNaN(_nodes[operand].Value), -1);
        double value = node.Compute(Known(0), Known(1), Known(2));
        return double.IsNaN(value) && undefined >= 0 ? undefined : Constant(value);

        double Known(int k) => k < node.Operands.Length ? _nodes[node.Operands[k]].Value : 0;
    }

    private int Add(Node node)
    {
        if (_places.TryGetValue(node, out int place)) return place;
        _nodes.Add(node with { Source = Source });
        return _places[node] = _nodes.Count - 1;
    }
}
