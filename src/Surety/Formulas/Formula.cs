namespace Surety.Formulas;

internal enum TermKind { Number, Name, Operator, Call }

/// <summary>One step of a formula in postfix order; Start and End span the whole subexpression that it completes.</summary>
internal sealed record Term(TermKind Kind, string Name, int Start, int End, int Arity = 0, double Value = 0);

/// <summary>A parsed formula. It is held in postfix order, so that a sum of ten thousand terms needs no recursion.</summary>
internal sealed class Formula(string text, Term[] terms)
{
    public string Text => text;

    public Term[] Terms => terms;

    /// <summary>Every use of a name, in the order written.</summary>
    public IEnumerable<Term> Names => terms.Where(term => term.Kind == TermKind.Name);

    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public static Formula Parse(string text) => new(text, new Parser(text).Parse());

    public string TextOf(Term term) => text[term.Start..term.End];

    public FormulaException Fault(Term term, string message) => new(message, text, term.Start);
}
