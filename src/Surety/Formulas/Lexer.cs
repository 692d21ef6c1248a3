using System.Globalization;
using System.Text;

namespace Surety.Formulas;

internal enum TokenKind { Number, Name, Sign, Exponent, End }

internal sealed record Token(TokenKind Kind, string Text, int Start, int End, double Value = 0);

/// <summary>Splits a formula into numbers, names in any script, and signs.</summary>
internal sealed class Lexer(string text)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private readonly string _plain = Plain(text);
    private int _at;

    /// <summary>Full-width and typographic characters as their plain twins, one for one, so that offsets stay valid.</summary>
    public static string Plain(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(c => c switch
    {
        >= '！' and <= '～' => (char)(c - '！' + '!'),
        '−' or '–' or '—' or '‐' or '‑' or '﹣' => '-',
        '×' or '·' or '⋅' or '∙' or '∗' or '﹡' => '*',
        '÷' or '∕' or '⁄' => '/',
        '﹢' => '+',
        '﹙' => '(',
        '﹚' => ')',
        '、' or '﹐' => ',',
        '\u200B' or '\uFEFF' => ' ',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    }));

    public static bool IsName(string text) =>
        text.Length > 0 && NameEnd(Plain(text), 0) == text.Length && text is not ("and" or "or" or "not");

    public Token Next()
    {
        while (_at < _plain.Length && char.IsWhiteSpace(_plain[_at])) _at++;
        int start = _at;
        if (start == _plain.Length) return new(TokenKind.End, "", start, start);
        if (char.IsAsciiDigit(Peek(0)) || (Peek(0) == '.' && char.IsAsciiDigit(Peek(1)))) return Number();
        if (Superscripts.Contains(Peek(Peek(0) == '⁻' ? 1 : 0))) return Exponent();
        _at = NameEnd(_plain, start);
        if (_at > start) return new(TokenKind.Name, text[start.._at], start, _at);

        (string sign, int length) = (Peek(0), Peek(1)) switch
        {
            ('*', '*') => ("^", 2),
            ('<', '>') => ("!=", 2),
            ('<' or '>' or '=' or '!', '=') => (_plain.Substring(start, 2), 2),
            ('≤' or '≦' or '⩽', _) => ("<=", 1),
            ('≥' or '≧' or '⩾', _) => (">=", 1),
            ('≠', _) => ("!=", 1),
            ('+' or '-' or '*' or '/' or '^' or '<' or '>' or '(' or ')' or ',', _) => (Peek(0).ToString(), 1),
            _ => throw new FormulaException(Refusal(Peek(0)), text, start),
        };
        return new(TokenKind.Sign, sign, start, _at += length);
    }

    private static int NameEnd(string plain, int start)
    {
        int at = start;
        while (at < plain.Length && Rune.TryGetRuneAt(plain, at, out Rune rune))
        {
            bool inner = rune.Value is '\'' or '′' or (>= '₀' and <= '₉')
                || Rune.GetUnicodeCategory(rune) is UnicodeCategory.DecimalDigitNumber or UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

            // A dot joins the parts of a path, as in cooling.pump.
            inner |= rune.Value == '.' && at + 1 < plain.Length && (char.IsLetterOrDigit(plain, at + 1) || plain[at + 1] == '_');
            if (!(Rune.IsLetter(rune) || rune.Value is '_' or '〇' || (at > start && inner))) break;
            at += rune.Utf16SequenceLength;
        }
        return at;
    }

    private string Refusal(char c) => c switch
    {
        '=' => "a single '=' has no meaning in a formula; write '==' to compare, and leave out a leading 'name ='",
        '&' => "write 'and' in place of '&'",
        '|' => "write 'or' in place of '|', or abs(x) for an absolute value",
        '!' => "write 'not' in place of '!'",
        '[' or ']' or '{' or '}' => "a formula takes round brackets only",
        '%' => "'%' may only follow a number, as in 15%",
        ';' => "separate a function's arguments by commas, not semicolons",
        '√' => "write sqrt(x) for a square root",
        '°' => "angles are in radians; write 30 * pi / 180 for 30°",
        '±' => "a formula has one value; give the scatter as a variable",
        _ => $"'{StringInfo.GetNextTextElement(text, _at)}' has no meaning in a formula; say it with numbers, names and + - * / ^",
    };

    private char Peek(int ahead) => _at + ahead < _plain.Length ? _plain[_at + ahead] : '\0';

    private Token Number()
    {
        int start = _at;
        SkipDigits(0);
        if (Peek(0) == '.') SkipDigits(1);
        if (Peek(0) is 'e' or 'E' && char.IsAsciiDigit(Peek(Peek(1) is '+' or '-' ? 2 : 1))) SkipDigits(2);
        double value = double.Parse(_plain.AsSpan(start.._at), CultureInfo.InvariantCulture);
        if (double.IsInfinity(value)) throw new FormulaException("this number is too large; the limit is about 1e308", text, start);
        int gap = Peek(0) == ' ' ? 1 : 0;
        if (Peek(gap) is '%' or '‰') (value, _at) = (value / (Peek(gap) == '%' ? 100 : 1000), _at + gap + 1);
        if (_at < text.Length && text[_at] == '·' && char.IsAsciiDigit(Peek(1)))
            throw new FormulaException("a raised dot between digits may be a decimal point or a product; write '.' or '*'", text, _at);
        return new(TokenKind.Number, text[start.._at], start, _at, value);
    }

    private Token Exponent()
    {
        int start = _at;
        double value = 0, sign = Peek(0) == '⁻' ? -1 : 1;
        for (_at += sign < 0 ? 1 : 0; Superscripts.IndexOf(Peek(0)) is >= 0 and var digit; _at++) value = 10 * value + digit;
        return new(TokenKind.Exponent, text[start.._at], start, _at, sign * value);
    }

    private void SkipDigits(int after)
    {
        for (_at += after; char.IsAsciiDigit(Peek(0));) _at++;
    }
}
