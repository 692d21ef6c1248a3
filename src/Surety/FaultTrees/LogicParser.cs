using Surety.Formulas;

namespace Surety.FaultTrees;

/// <summary>Reads a formula as the logic of a gate.</summary>
internal static class LogicParser
{
    /// <summary>A part that is read so far. A run of one operator stays open, so that "a or b or c" is one gate.</summary>
    private sealed record Part(Term Term, List<Logic>? Run = null, Logic? Whole = null);

    public static Logic? Truth(string word) => word.ToLowerInvariant() switch { "true" => Logic.True, "false" => Logic.False, _ => null };

    /// <param name="formula">The formula.</param>
    /// <param name="resolve">What a name stands for; null if it is no event or gate.</param>
    /// <param name="constant">The value of a name that is a constant, for the count of a vote.</param>
    /// <exception cref="FormulaException">The formula is not logic.</exception>
    public static Logic Read(Formula formula, Func<string, Logic?> resolve, Func<string, double?> constant)
    {
        var stack = new List<Part>();
        foreach (Term term in formula.Terms)
        {
            List<Part> parts = stack[^term.Arity..];
            stack.RemoveRange(stack.Count - term.Arity, term.Arity);
            stack.Add(term.Arity == 0 ? new(term) : term.Name switch
            {
                "and" or "or" or "xor" => Join(term, parts),
                "not" => new(term, Whole: Logic.Not(Close(parts[0]))),
                "atleast" => new(term, Whole: Logic.AtLeast(Needed(parts[0].Term, parts.Count - 1), parts.Skip(1).Select(Close))),
                _ => throw formula.Fault(term, $"a gate joins events with and, or, not, xor and atleast(k, …), and '{term.Name}' has no meaning in it"
                    + (term.Name == "-" ? "; write '_' for a '-' in a name" : "")),
            });
        }
        return Close(stack[0]);

        Part Join(Term term, List<Part> parts)
        {
            List<Logic> run = parts[0].Run is { } open && parts[0].Term.Name == term.Name ? open : [Close(parts[0])];
            for (int i = 1; i < parts.Count; i++) run.Add(Close(parts[i]));
            return new(term, run);
        }

        Logic Close(Part part) => part switch
        {
            { Whole: { } whole } => whole,
            { Run: { } run } => part.Term.Name == "and" ? Logic.And(run) : part.Term.Name == "or" ? Logic.Or(run) : Logic.Xor(run),
            _ => (part.Term.Kind == TermKind.Name ? resolve(part.Term.Name) : null)
                ?? throw formula.Fault(part.Term,
                $"'{Prose.Excerpt(formula.TextOf(part.Term))}' is not an event or a gate; define an event with that probability, and name the event here"),
        };

        int Needed(Term count, int members) =>
            (count.Kind == TermKind.Number ? count.Value : count.Kind == TermKind.Name ? constant(count.Name) : null) is { } needed
                && needed == Math.Floor(needed) && needed >= 1 && needed <= members
                ? (int)needed : throw formula.Fault(count,
                $"the count of atleast must be a constant whole number from 1 to {members}, the number of its events");
    }
}
