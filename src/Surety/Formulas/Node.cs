namespace Surety.Formulas;

/// <summary>
/// The operations of a tape. A condition is carried as a margin that is negative where it holds, so that a system of
/// failure modes is itself a performance function.
/// </summary>
internal enum Op
{
    /// <summary>The number in Value.</summary>
    Constant,

    /// <summary>The input whose index is in Value.</summary>
    Input,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,

    /// <summary>The operand to the constant power in Value.</summary>
    ConstantPower,
    Min,
    Max,
    Atan2,

    /// <summary>The node's Function.</summary>
    Unary,

    /// <summary>The operand, but just below zero where it is zero: the margin of ≤.</summary>
    Inclusive,

    /// <summary>The lesser margin; an undefined one does not matter if the other holds.</summary>
    Either,

    /// <summary>The greater margin; an undefined one does not matter if the other does not hold.</summary>
    Both,

    /// <summary>The second operand where the first is negative, else the third.</summary>
    If,

    /// <summary>The node's External function.</summary>
    External,
}

/// <summary>One operation. Its operands are the places of earlier nodes.</summary>
internal sealed record Node(Op Op, int[] Operands, double Value = 0)
{
    /// <summary>What <see cref="Op.Inclusive"/> makes of zero.</summary>
    public const double JustBelowZero = -1e-300;

    public UnaryFunction? Function { get; init; }

    public ExternalFunction? External { get; init; }

    /// <summary>The user's text for this operation, for messages. Equal operations are shared, and keep the first.</summary>
    public Func<string>? Source { get; init; }

    public bool IsSmooth => Op is not (Op.Min or Op.Max or Op.Either or Op.Both or Op.If) && Function?.IsSmooth != false;

    public static double Either(double a, double b) => a < b || (double.IsNaN(b) && a < 0) ? a : double.IsNaN(a) && b >= 0 ? a : b;

    public static double Both(double a, double b) => a > b || (double.IsNaN(b) && a >= 0) ? a : double.IsNaN(a) && b < 0 ? a : b;

    /// <summary>Math.Pow gives 1 for 1^NaN and NaN^0, which would hide an undefined value.</summary>
    public static double Power(double a, double b) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Math.Pow(a, b);

    /// <summary>The value of a formula operation from those of its operands.</summary>
    public double Compute(double a, double b, double c) => Op switch
    {
        Op.Constant => Value,
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Power => Power(a, b),
        Op.ConstantPower => Power(a, Value),
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Atan2 => Math.Atan2(a, b),
        Op.Unary => Function!.Value(a),
        Op.Inclusive => a == 0 ? JustBelowZero : a,
        Op.Either => Either(a, b),
        Op.Both => Both(a, b),
        Op.If => a < 0 ? b : a >= 0 ? c : double.NaN,
        _ => throw new InvalidOperationException($"{Op} takes its value from outside the tape"),
    };

    /// <summary>For an operation that passes on one of its operands, the place of that operand; otherwise −1.</summary>
    public int Chosen(double[] values, double result) => Op switch
    {
        Op.Inclusive => Operands[0],
        Op.Min or Op.Max or Op.Either or Op.Both => Operands[values[Operands[0]].Equals(result) ? 0 : 1],
        Op.If => Operands[values[Operands[0]] < 0 ? 1 : values[Operands[0]] >= 0 ? 2 : 0],
        _ => -1,
    };

    public bool Equals(Node? other) => other is not null && Op == other.Op && Value.Equals(other.Value)
        && ReferenceEquals(Function, other.Function) && External == other.External && Operands.AsSpan().SequenceEqual(other.Operands);

    public override int GetHashCode()
    {
        int hash = (int)Op * 31 + Value.GetHashCode();
        foreach (int operand in Operands) hash = hash * 1_000_003 + operand;
        return hash;
    }
}
