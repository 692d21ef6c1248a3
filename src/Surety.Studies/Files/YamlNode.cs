namespace Surety.Studies;

/// <summary>A value of a study file, with its place.</summary>
internal abstract class YamlNode(Position at)
{
    public Position At => at;

    /// <summary>Whether YAML split it in a way that has been reported; what is in it would only give further, misleading faults.</summary>
    public bool IsGarbled { get; set; }

    /// <summary>Whether nothing was written, or null.</summary>
    public bool IsNull => this is YamlScalar { IsPlain: true, Text: "" or "~" or "null" or "Null" or "NULL" };

    public FaultException Fault(string message) => at.Fault(message);

    /// <summary>This node as the kind that is expected here, or a fault that says what is expected.</summary>
    public T As<T>(string expected) where T : YamlNode
    {
        if (IsGarbled) throw new FaultException();
        if (this is T wanted && !IsNull) return wanted;
        string found = this switch { { IsNull: true } => "nothing", YamlScalar scalar => $"'{Prose.Excerpt(scalar.Text, 40)}'", YamlList => "a list", _ => "keys and values" };
        throw Fault($"expected {expected}, but found {found}{(typeof(T) == typeof(YamlMap) && this is YamlScalar text ? YamlSlips.PunctuationHint(text.Text) : "")}");
    }
}

/// <param name="at">Where it starts.</param>
/// <param name="text">Its text, without quotes.</param>
/// <param name="isPlain">Whether it was written without quotes.</param>
/// <param name="isOneLine">Whether it stands on one line.</param>
internal sealed class YamlScalar(Position at, string text, bool isPlain = true, bool isOneLine = true) : YamlNode(at)
{
    public string Text => text;

    public bool IsPlain => isPlain;

    /// <summary>The place of a character of the text; of the whole, when it runs over several lines.</summary>
    public Position PlaceOf(int offset) => isOneLine ? At with { Column = At.Column + offset + (isPlain ? 0 : 1) } : At;
}

internal sealed class YamlList(Position at, List<YamlNode> items) : YamlNode(at)
{
    public IReadOnlyList<YamlNode> Items => items;
}

internal sealed record YamlEntry(YamlScalar Key, YamlNode Value);

internal sealed class YamlMap(Position at, List<YamlEntry> entries) : YamlNode(at)
{
    public IReadOnlyList<YamlEntry> Entries => entries;

    /// <summary>The value of a key, whatever its case.</summary>
    public YamlNode? this[string key] => entries.Find(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase))?.Value;

    public YamlMap Only(params string[] keys) => new(At, entries.FindAll(entry => keys.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase)));

    public YamlMap Without(params string[] keys) => new(At, entries.FindAll(entry => !keys.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase)));
}
