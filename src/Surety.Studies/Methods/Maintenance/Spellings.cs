using Surety.Formulas;

namespace Surety.Studies;

/// <summary>Names that differ only in case or width are one name, spelt as it was first met.</summary>
internal sealed class Spellings
{
    private readonly Dictionary<string, string> _first = new(StringComparer.OrdinalIgnoreCase);

    public static bool AreAlike(string one, string other) => Lexer.Plain(one).Equals(Lexer.Plain(other), StringComparison.OrdinalIgnoreCase);

    public string Of(string name)
    {
        string key = Lexer.Plain(name);
        return _first.TryGetValue(key, out string? first) ? first : _first[key] = name;
    }
}
