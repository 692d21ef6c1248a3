namespace Surety.Studies;

/// <summary>Slips that YAML accepts without complaint and reads as something else.</summary>
internal static class YamlSlips
{
    public static bool HasFullWidthPunctuation(string text) => text.Any("：，｛｝［］".Contains);

    public static string PunctuationHint(string text) =>
        HasFullWidthPunctuation(text) ? "; YAML needs plain ':' ',' and brackets, not full-width ones"
        : text.Contains(':') ? "; put a space after the colon"
        : text.Contains('=') ? "; write 'name: value', with a colon" : "";

    /// <summary>Why a key inside {...} has no colon and value.</summary>
    public static string BareKey(string key, YamlNode? before) => before switch
    {
        YamlScalar { Text: var text } when OpensBracket(text) =>
            $"inside {{...}} a comma ends the value, so the formula was cut after '{Prose.Excerpt(text)}'; put the whole formula in quotes",
        YamlScalar { Text: [.., >= '0' and <= '9'] text } when key is [>= '0' and <= '9', ..] =>
            $"'{Prose.Excerpt(text)},{Prose.Excerpt(key)}' is split at its comma; write a decimal point (0.75), and no thousands separator",
        _ => $"'{Prose.Excerpt(key)}' has no value{(PunctuationHint(key) is { Length: > 0 } hint ? hint : "; write 'key: value', and put text that holds a comma in quotes")}",
    };

    /// <summary>A fault in a [...] list whose commas were not all meant to separate items; null if it looks sound.</summary>
    public static Fault? InList(IReadOnlyList<YamlNode> items)
    {
        if (items.OfType<YamlScalar>().FirstOrDefault(item => item.IsPlain && OpensBracket(item.Text)) is { } cut && cut != items[^1])
            return new(cut.At, $"inside [...] a comma ends the item, so it was cut after '{Prose.Excerpt(cut.Text)}'; put the whole item in quotes");

        // In [1,5, 2,5] or [1,000, 2,000] some commas join digits while others have a space. [1,5,10] is a plain list.
        var joins = Enumerable.Range(1, Math.Max(0, items.Count - 1)).Where(i => Joins(items[i - 1], items[i])).ToList();
        bool spacedToo = Enumerable.Range(1, Math.Max(0, items.Count - 1)).Any(i => items[i - 1] is YamlScalar a && items[i].At.Line == a.At.Line && items[i].At.Column > a.At.Column + a.Text.Length + 1);
        int suspect = joins.Find(i => ((YamlScalar)items[i]).Text is ['0', >= '0' and <= '9', ..] || (spacedToo && !joins.Contains(i - 1) && !joins.Contains(i + 1)));
        return suspect == 0 ? null : new(items[suspect - 1].At,
            $"'{((YamlScalar)items[suspect - 1]).Text},{((YamlScalar)items[suspect]).Text}' would be read as two numbers; if it is one, write a decimal point and no thousands separator, and if it is two, put a space after the comma");
    }

    private static bool OpensBracket(string text) => text.Count(c => c is '(' or '（') > text.Count(c => c is ')' or '）');

    private static bool Joins(YamlNode first, YamlNode second) =>
        first is YamlScalar { IsPlain: true, Text: [.., >= '0' and <= '9'] } a && second is YamlScalar { IsPlain: true, Text: [>= '0' and <= '9', ..] } b
        && !a.Text.Contains('.') && !b.Text.Contains('.') && a.At.Line == b.At.Line && b.At.Column == a.At.Column + a.Text.Length + 1;
}
