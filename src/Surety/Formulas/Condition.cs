namespace Surety.Formulas;

/// <summary>What a formula, or a part of one, stands for while it is compiled: a number or a condition.</summary>
/// <param name="place">The node that holds the number, or the condition's margin.</param>
internal class Operand(int place)
{
    public int Place => place;
}

/// <summary>A condition, with the structure that system reliability needs. Its margin is negative where it holds.</summary>
internal abstract class Condition(int margin) : Operand(margin)
{
    public abstract int Depth { get; }

    /// <summary>The opposite condition, once it has been needed.</summary>
    public Condition? Negation { get; set; }
}

/// <summary>Holds when the lesser side is below the greater, or, if inclusive, equal to it.</summary>
internal sealed class Comparison(int margin, int lesser, int greater, bool inclusive, string text) : Condition(margin)
{
    public int Lesser => lesser;

    public int Greater => greater;

    public bool Inclusive => inclusive;

    public string Text => text;

    /// <summary>The two sides as the user wrote them.</summary>
    public string LesserText { get; init; } = "";

    public string GreaterText { get; init; } = "";

    public override int Depth => 0;
}

/// <summary>Holds when at least a number of its members do: 1 for "or", all for "and".</summary>
internal sealed class Vote(int margin, int needed, Condition[] members) : Condition(margin)
{
    public int Needed => needed;

    public Condition[] Members => members;

    public override int Depth { get; } = 1 + members.Max(member => member.Depth);
}
