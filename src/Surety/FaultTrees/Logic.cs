using Surety.Formulas;

namespace Surety.FaultTrees;

/// <summary>How a piece of logic follows from its arguments.</summary>
public enum Connective
{
    /// <summary>A basic event: it occurs with some probability, independently of the others.</summary>
    Event,

    /// <summary>A fixed truth; one that has a name is a house event.</summary>
    Constant,

    /// <summary>Every argument occurs.</summary>
    And,

    /// <summary>At least one argument occurs.</summary>
    Or,

    /// <summary>The one argument does not occur.</summary>
    Not,

    /// <summary>At least <see cref="Logic.Needed"/> arguments occur.</summary>
    AtLeast,

    /// <summary>An odd number of the arguments occur.</summary>
    Xor,
}

/// <summary>
/// A gate with all that lies under it, or a single event. Immutable; parts may be shared, and depth is not limited. Events of one name
/// are one event.
/// </summary>
public sealed class Logic
{
    private ImmutableArray<Logic> _events;

    private Logic(Connective connective, Logic[] arguments) => (Connective, Inputs) = (connective, arguments);

    /// <summary>What always occurs.</summary>
    public static Logic True { get; } = new(Connective.Constant, []) { Value = true };

    /// <summary>What never occurs.</summary>
    public static Logic False { get; } = new(Connective.Constant, []);

    /// <summary>Its kind.</summary>
    public Connective Connective { get; }

    /// <summary>What it is made of; empty for an event or a constant.</summary>
    public IReadOnlyList<Logic> Arguments => Inputs.AsReadOnly();

    /// <summary>The name of an event, a house event or a named gate; otherwise null.</summary>
    public string? Name { get; private init; }

    /// <summary>For a basic event, the name under which its probability is looked up; otherwise null.</summary>
    public string? ProbabilityName { get; private init; }

    /// <summary>For a vote, how many arguments must occur.</summary>
    public int Needed { get; private init; }

    /// <summary>For a constant, its truth.</summary>
    public bool Value { get; private init; }

    /// <summary>Its basic events, each once, in the order in which they are first written.</summary>
    public ImmutableArray<Logic> Events => _events.IsDefault
        ? _events = [.. Parts().Where(part => part.Connective == Connective.Event).DistinctBy(part => part.Name)] : _events;

    internal Logic[] Inputs { get; }

    /// <summary>A basic event.</summary>
    /// <param name="name">Its name in cut sets and importance.</param>
    /// <param name="probabilityName">The name under which its probability is looked up; its own by default. Events that share one are
    /// still independent.</param>
    public static Logic Event(string name, string? probabilityName = null) =>
        new(Connective.Event, []) { Name = name, ProbabilityName = probabilityName ?? name };

    /// <summary>A house event: a named switch, which appears in no cut set.</summary>
    public static Logic House(string name, bool value) => new(Connective.Constant, []) { Name = name, Value = value };

    /// <summary>Occurs when every argument does.</summary>
    public static Logic And(params IEnumerable<Logic> arguments) => new(Connective.And, [.. arguments]);

    /// <summary>Occurs when any argument does.</summary>
    public static Logic Or(params IEnumerable<Logic> arguments) => new(Connective.Or, [.. arguments]);

    /// <summary>Occurs when the argument does not.</summary>
    public static Logic Not(Logic argument) => new(Connective.Not, [argument]);

    /// <summary>Occurs when an odd number of the arguments do.</summary>
    public static Logic Xor(params IEnumerable<Logic> arguments) => new(Connective.Xor, [.. arguments]);

    /// <summary>Occurs when at least this many of the arguments do; an argument that is given twice counts twice.</summary>
    public static Logic AtLeast(int needed, params IEnumerable<Logic> arguments)
    {
        Logic[] all = [.. arguments];
        return new(Connective.AtLeast, all) { Needed = (int)Require.Within(needed, 1, all.Length) };
    }

    /// <summary>Logic written with and, or, not, xor, atleast(k, …), true and false.</summary>
    /// <param name="text">Such as "power or atleast(2, a, b, c)".</param>
    /// <param name="resolve">What each name stands for; a basic event by default.</param>
    /// <exception cref="FormulaException">The text is not logic.</exception>
    public static Logic Parse(string text, Func<string, Logic>? resolve = null) =>
        LogicParser.Read(Formula.Parse(text), name => LogicParser.Truth(name) ?? (resolve is null ? Event(name) : resolve(name)), _ => null);

    /// <summary>This logic as a named gate.</summary>
    public Logic Named(string name) => Name is null && Inputs.Length > 0
        ? new(Connective, Inputs) { Name = name, Needed = Needed } : new(Connective.Or, [this]) { Name = name };

    /// <summary>This logic with some of its house events set otherwise.</summary>
    public Logic WithHouseEvents(IReadOnlyDictionary<string, bool> values)
    {
        if (values.Count == 0) return this;
        var changed = new Dictionary<Logic, Logic>();
        foreach (Logic part in Parts())
        {
            if (part is { Connective: Connective.Constant, Name: { } name } && values.TryGetValue(name, out bool value))
                changed[part] = House(name, value);
            else if (Array.Exists(part.Inputs, changed.ContainsKey))
                changed[part] = new(part.Connective,
                    Array.ConvertAll(part.Inputs, input => changed.GetValueOrDefault(input, input)))
                { Name = part.Name, Needed = part.Needed };
        }
        return changed.GetValueOrDefault(this, this);
    }

    /// <summary>Its name, or else its kind.</summary>
    public override string ToString() => Name ?? Connective.ToString();

    /// <summary>Every part once, each after its arguments, and this last.</summary>
    internal List<Logic> Parts()
    {
        List<Logic> parts = [], path = [this];
        List<int> next = [0];
        var seen = new HashSet<Logic>();
        while (path.Count > 0)
        {
            Logic part = path[^1];
            if (next[^1] == part.Inputs.Length)
            {
                parts.Add(part);
                path.RemoveAt(path.Count - 1);
                next.RemoveAt(next.Count - 1);
            }
            else if (part.Inputs[next[^1]++] is var input && seen.Add(input))
            {
                path.Add(input);
                next.Add(0);
            }
        }
        return parts;
    }
}
