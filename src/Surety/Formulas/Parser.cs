namespace Surety.Formulas;

/// <summary>Turns a formula's tokens into postfix order, by precedence climbing.</summary>
internal sealed class Parser
{
    /// <summary>Brackets, calls, signs and powers may nest this deep. Length is not limited.</summary>
    public const int MaxDepth = 200;

    private const int Or = 1, And = 2, Not = 3, Comparison = 4, Sum = 5, Product = 6, Negation = 7, Power = 8;

    private readonly string _text;
    private readonly Lexer _lexer;
    private readonly List<Term> _terms = [];
    private Token _token;
    private int _end, _depth;

    public Parser(string text)
    {
        (_text, _lexer) = (text, new Lexer(text));
        _token = _lexer.Next();
    }

    public Term[] Parse()
    {
        Expression(Or);
        return _token.Kind == TokenKind.End ? [.. _terms] : throw Unexpected();
    }

    private static int Precedence(string sign) => sign switch
    {
        "or" or "xor" => Or,
        "and" => And,
        "<" or "<=" or ">" or ">=" or "==" or "!=" => Comparison,
        "+" or "-" => Sum,
        "*" or "/" => Product,
        "^" => Power,
        _ => 0,
    };

    private void Expression(int weakest)
    {
        if (++_depth > MaxDepth) throw Fault($"the formula is nested more than {MaxDepth} deep; split it into named formulas");
        int start = _token.Start;
        Operand();
        for (bool compared = false; Word() is var sign && Precedence(sign) is var precedence && precedence >= weakest;)
        {
            if (precedence == Comparison && compared) throw Fault("comparisons cannot be chained; write 'a < x and x < b'");
            compared = precedence == Comparison;
            Token written = _token;
            Advance();
            if (written.Kind == TokenKind.Exponent) _terms.Add(new(TermKind.Number, "", written.Start, _end, Value: written.Value));
            else Expression(precedence == Power ? Negation : precedence + 1);
            _terms.Add(new(TermKind.Operator, precedence == Power ? "^" : sign, start, _end, Arity: 2));
        }
        _depth--;
    }

    private void Operand()
    {
        Token first = _token;
        string word = Word();
        if (word is "-" or "+" or "not")
        {
            Advance();
            Expression(word == "not" ? Not : Negation);
            if (word != "+") _terms.Add(new(TermKind.Operator, word, first.Start, _end, Arity: 1));
        }
        else if (word == "(")
        {
            Advance();
            Expression(Or);
            Close(first);
        }
        else if (first.Kind is TokenKind.Number or TokenKind.Name && first.Text is not ("and" or "or"))
        {
            Advance();
            if (first.Kind == TokenKind.Number) _terms.Add(new(TermKind.Number, "", first.Start, _end, Value: first.Value));
            else if (_token.Text == "(") Call(first);
            else _terms.Add(new(TermKind.Name, first.Text, first.Start, _end));
        }
        else
        {
            throw Fault(first.Kind != TokenKind.End ? $"a number, a name or '(' should come here, not '{first.Text}'"
                : _end == 0 ? "the formula is empty; write one" : "the formula ends too soon; a number or a name should follow");
        }
    }

    private void Call(Token name)
    {
        Token open = _token;
        int count = 0;
        do
        {
            Advance();
            Expression(Or);
            count++;
        }
        while (_token.Text == ",");
        Close(open);
        string function = Functions.Resolve(Lexer.Plain(name.Text), count, out string? fault) ?? throw new FormulaException(fault!, _text, name.Start);
        _terms.Add(new(TermKind.Call, function, name.Start, _end, count));
    }

    private void Close(Token open)
    {
        if (_token.Kind == TokenKind.End) throw new FormulaException("this '(' is never closed; add a ')'", _text, open.Start);
        if (_token.Text != ")") throw Unexpected();
        Advance();
    }

    private string Word() => _token.Kind == TokenKind.Exponent ? "^" : Lexer.Plain(_token.Text).ToLowerInvariant();

    private void Advance() => (_end, _token) = (_token.End, _lexer.Next());

    private FormulaException Unexpected() => Fault(_token.Text switch
    {
        ")" => "this ')' closes nothing; remove it, or add a '('",
        "," => "a comma may only separate a function's arguments; write a decimal point (0.75), and no thousands separator",
        _ => $"an operator is missing before '{Prose.Excerpt(_token.Text)}'; write '*' to multiply, and leave units out",
    });

    private FormulaException Fault(string message) => new(message, _text, _token.Start);
}
