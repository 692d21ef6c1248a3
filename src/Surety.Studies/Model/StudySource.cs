using Surety.Formulas;

namespace Surety.Studies;

/// <summary>What stays the same however often a study's model is read again: its text, its tree and its files.</summary>
internal sealed class StudySource(string path, string text, YamlMap root, InputFiles files)
{
    private readonly Dictionary<YamlScalar, Formula> _formulas = [];
    private readonly Dictionary<object, object> _kept = [];
    private readonly Dictionary<object, (string Constants, object Value)> _latest = [];
    private readonly HashSet<YamlScalar> _prose = [];

    public string Path => path;

    public string Text => text;

    public YamlMap Root => root;

    public InputFiles Files => files;

    /// <summary>Numbers or formulas from the command line that stand in place of some constants' own.</summary>
    public IReadOnlyDictionary<string, YamlScalar> Settings { get; init; } = ImmutableDictionary<string, YamlScalar>.Empty;

    /// <summary>Whether a whole section of names could not be read, so that an unknown name is no news.</summary>
    public bool NamesAreIncomplete { get; set; }

    /// <summary>Something costly that does not depend on the constants, such as a file's content, made once for each key.</summary>
    public T Once<T>(object key, Func<T> make) where T : class => (T)(_kept.TryGetValue(key, out object? kept) ? kept : _kept[key] = make());

    /// <summary>Something costly that depends on some constants. It is made again when their values, given as text, differ from the last time.</summary>
    public T Latest<T>(object key, string constants, Func<T> make) where T : class
    {
        if (_latest.TryGetValue(key, out var kept) && kept.Constants == constants) return (T)kept.Value;
        T made = make();
        _latest[key] = (constants, made);
        return made;
    }

    /// <summary>The names in all the values, at any depth, that can be read as formulas.</summary>
    public IEnumerable<string> NamesUnder(IEnumerable<YamlNode?> nodes) => nodes.SelectMany(node => node switch
    {
        YamlMap map => NamesUnder(map.Entries.Select(entry => entry.Value)),
        YamlList list => NamesUnder(list.Items),
        YamlScalar scalar when !Scope.IsPlainNumber(scalar.Text, out _) => TryParse(scalar)?.Names.SelectMany(term => (string[])[term.Name, Lexer.Plain(term.Name)]) ?? [],
        _ => [],
    }).Distinct();

    /// <summary>Null when the text is not a formula.</summary>
    public Formula? TryParse(YamlScalar scalar)
    {
        try
        {
            return _prose.Contains(scalar) ? null : Parse(scalar);
        }
        catch (FormulaException)
        {
            _prose.Add(scalar);
            return null;
        }
    }

    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public Formula Parse(YamlScalar scalar) => _formulas.TryGetValue(scalar, out Formula? known) ? known : _formulas[scalar] = Formula.Parse(scalar.Text);
}
