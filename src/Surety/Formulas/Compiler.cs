namespace Surety.Formulas;

/// <summary>Resolves the names in formulas and turns them into nodes. Named formulas are compiled once, on first use.</summary>
internal sealed class Compiler(IReadOnlyDictionary<string, Definition> definitions)
{
    /// <summary>The most operations in one compiled formula, named parts included.</summary>
    public const int MaxNodes = 1_000_000;

    private readonly Dictionary<string, Operand> _bound = [];

    public TapeBuilder Builder { get; } = new();

    /// <summary>The name as it is defined: itself, or its plain twin when typed in full width. Null if neither is known.</summary>
    public static string? Spelling(string name, Func<string, bool> isDefined) => isDefined(name) ? name : isDefined(Lexer.Plain(name)) ? Lexer.Plain(name) : null;

    public static bool IsPi(string name) => Lexer.Plain(name) is "pi" or "π";

    public static string Unknown(string name, IEnumerable<string> known) =>
        $"unknown name '{Prose.Excerpt(name)}'; {(name == "e" ? "write exp(x) for a power of e" : Prose.Suggest(name, known))}";

    /// <exception cref="FormulaException">A name is unknown or circular, or a number stands where a condition must.</exception>
    public Operand Compile(Formula formula)
    {
        IEnumerable<string> Unbound(IEnumerable<string> names) =>
            names.Select(name => Spelling(name, definitions.ContainsKey)).OfType<string>().Where(name => !_bound.ContainsKey(name));

        foreach (string name in Dependencies.Order(
            Unbound(formula.Names.Select(term => term.Name)),
            name => Unbound(definitions[name].Uses),
            cycle => throw new FormulaException(Dependencies.Describe(cycle), formula.Text, 0)))
        {
            Builder.Source = () => name;
            _bound[name] = definitions[name] switch
            {
                Definition.Constant constant => new(Builder.Constant(constant.Value)),
                Definition.Input input => new(Builder.Input(input.Index)),
                Definition.Named named => Run(named.Formula, name),
                Definition.External call => new(Builder.Call(call.Function, [.. call.Arguments.Select(argument => Builder.Number(_bound[argument]))])),
                _ => throw new InvalidOperationException("a kind of definition that the compiler does not know"),
            };
        }
        return Run(formula, owner: null);
    }

    public Tape CompileNumber(Formula formula) => Builder.Extract(Builder.Number(Compile(formula)));

    public Condition CompileCondition(Formula formula) => Compile(formula) as Condition
        ?? throw new FormulaException($"this is a number, not a condition; compare it, as in '{Prose.Excerpt(formula.Text.Trim())} < 0'", formula.Text, 0);

    private Operand Run(Formula formula, string? owner)
    {
        var stack = new List<(Operand Value, Term Written)>();
        foreach (Term term in formula.Terms)
        {
            Builder.Source = () => Prose.Excerpt(formula.TextOf(term)) + (owner is null ? "" : $" in formula {owner}");
            var arguments = stack[^term.Arity..];
            stack.RemoveRange(stack.Count - term.Arity, term.Arity);
            Operand result = term.Kind switch
            {
                TermKind.Number => new(Builder.Constant(term.Value)),
                TermKind.Name => Lookup(formula, term),
                _ => Apply(formula, term, arguments.ConvertAll(argument => argument.Value), k => formula.TextOf(arguments[k].Written)),
            };
            stack.Add((result, term));
            if (result is Condition { Depth: > Parser.MaxDepth })
                throw formula.Fault(term, $"conditions are nested more than {Parser.MaxDepth} deep; use a fault tree for logic of this size");
            if (Builder.Count > MaxNodes) throw formula.Fault(term, $"the formula needs more than {Prose.Count(MaxNodes)} operations; simplify it");
        }
        return stack[0].Value;
    }

    private Operand Lookup(Formula formula, Term term) =>
        Spelling(term.Name, definitions.ContainsKey) is { } name ? _bound[name]
        : IsPi(term.Name) ? new(Builder.Constant(Math.PI))
        : throw formula.Fault(term, Unknown(term.Name, definitions.Keys));

    private Operand Apply(Formula formula, Term term, List<Operand> arguments, Func<int, string> textOf)
    {
        return term.Name switch
        {
            "+" => Arithmetic(Op.Add),
            "-" => term.Arity == 1 ? new(Builder.Apply(Op.Subtract, Builder.Constant(0), Number(0))) : Arithmetic(Op.Subtract),
            "*" => Arithmetic(Op.Multiply),
            "/" => Arithmetic(Op.Divide),
            "^" => Arithmetic(Op.Power),
            "min" => Arithmetic(Op.Min),
            "max" => Arithmetic(Op.Max),
            "atan2" => Arithmetic(Op.Atan2),
            "<" or "<=" => Order(0, 1, inclusive: term.Name == "<="),
            ">" or ">=" => Order(1, 0, inclusive: term.Name == ">="),
            "==" => Builder.Compare(Gap(), Builder.Constant(0), inclusive: true, formula.TextOf(term), "difference", "0"),
            "!=" => Builder.Compare(Builder.Constant(0), Gap(), inclusive: false, formula.TextOf(term), "0", "difference"),
            "and" or "or" => Builder.Join(Truth(0), Truth(1), both: term.Name == "and"),
            "xor" => Enumerable.Range(0, term.Arity).Select(Truth).Aggregate((a, b) =>
                Builder.Join(Builder.Join(a, Builder.Not(b), both: true), Builder.Join(Builder.Not(a), b, both: true), both: false)),
            "not" => Builder.Not(Truth(0)),
            "atleast" => AtLeast(),
            "if" => If(),
            _ => new(Builder.Apply(Functions.Unary(term.Name), Number(0))),
        };

        int Number(int k) => Builder.Number(arguments[k]);

        Condition Truth(int k) => arguments[k] as Condition
            ?? throw formula.Fault(term, $"'{term.Name}' needs a condition where it has a number; compare the number, as in 'g < 0'");

        Operand Arithmetic(Op op) => new(arguments.Select(Builder.Number).Aggregate((a, b) => Builder.Apply(op, a, b)));

        Comparison Order(int lesser, int greater, bool inclusive) =>
            Builder.Compare(Number(lesser), Number(greater), inclusive, formula.TextOf(term), textOf(lesser), textOf(greater));

        int Gap() => Builder.Apply(Functions.Abs, Builder.Apply(Op.Subtract, Number(0), Number(1)));

        Operand If()
        {
            if (arguments[1] is not Condition then || arguments[2] is not Condition otherwise) return new(Builder.Apply(Op.If, Truth(0).Place, Number(1), Number(2)));
            return Builder.Join(Builder.Join(Truth(0), then, both: true), Builder.Join(Builder.Not(Truth(0)), otherwise, both: true), both: false);
        }

        Vote AtLeast()
        {
            int members = term.Arity - 1;
            if (Builder.ConstantAt(Number(0)) is not { } needed || needed != Math.Floor(needed) || needed < 1 || needed > members)
                throw formula.Fault(term, $"the first argument of atleast must be a constant whole number from 1 to {members}, the number of conditions");
            if (needed * (members - needed) > MaxNodes / 2) throw formula.Fault(term, "this vote is too large for a formula; use a fault tree");
            return Builder.AtLeast((int)needed, [.. Enumerable.Range(1, members).Select(Truth)]);
        }
    }
}
