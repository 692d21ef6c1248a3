using Surety.Formulas;

namespace Surety.Studies;

/// <summary>What stays the same however often a study's model is read again: its text, its tree and its files.</summary>
internal sealed class StudySource(string path, string text, YamlMap root, InputFiles files)
{
    private readonly Dictionary<YamlScalar, Formula> _formulas = [];
    private readonly Dictionary<object, object> _kept = [];

    public string Path => path;

    public string Text => text;

    public YamlMap Root => root;

    public InputFiles Files => files;

    /// <summary>Whether a whole section of names could not be read, so that an unknown name is no news.</summary>
    public bool NamesAreIncomplete { get; set; }

    /// <summary>Something costly that does not depend on the constants, such as a file's content, made once for each key.</summary>
    public T Once<T>(object key, Func<T> make) where T : class => (T)(_kept.TryGetValue(key, out object? kept) ? kept : _kept[key] = make());

    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public Formula Parse(YamlScalar scalar) => _formulas.TryGetValue(scalar, out Formula? known) ? known : _formulas[scalar] = Formula.Parse(scalar.Text);
}
