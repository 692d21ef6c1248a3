using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Surety.Simulators;

/// <summary>A place in a template that a value fills; at full precision when it has no format.</summary>
internal sealed record Placeholder(string Name, FieldFormat? Format, int Start, string Written)
{
    /// <exception cref="AnalysisException">The value does not fit its field.</exception>
    public string Write(double value) => Format is null ? value.ToString("R", CultureInfo.InvariantCulture)
        : Format.Write(value) ?? throw new AnalysisException($"{Name} = {Prose.Number(value, 6)} does not fit {Written}; widen the field, or give the width alone");
}

/// <summary>A template that cannot be read, with the place in its text.</summary>
internal sealed class TemplateException(string message, int offset) : ArgumentException(message)
{
    public int Offset => offset;
}

/// <summary>A text with placeholders. Only double braces before a name open one, so JSON and C keep their own braces.</summary>
internal sealed partial class Template
{
    /// <exception cref="TemplateException">A placeholder is not closed, or its format is unknown.</exception>
    public Template(string text) => (Text, Placeholders) = (text, [.. Opening().Matches(text).Select(Read)]);

    public string Text { get; }

    public Placeholder[] Placeholders { get; }

    public string Fill(Func<string, double> valueOf)
    {
        var filled = new StringBuilder();
        int done = 0;
        foreach (Placeholder field in Placeholders)
        {
            filled.Append(Text, done, field.Start - done).Append(field.Write(valueOf(field.Name)));
            done = field.Start + field.Written.Length;
        }
        return filled.Append(Text, done, Text.Length - done).ToString();
    }

    private static Placeholder Read(Match match)
    {
        if (!match.Groups["end"].Success) throw new TemplateException($"'{Prose.Excerpt(match.Value, 30)}' is not closed; write a placeholder as {{{{name}}}}", match.Index);
        string[] parts = match.Groups["body"].Value.Split([':', '：'], 2, StringSplitOptions.TrimEntries);
        FieldFormat? format = parts.Length == 1 ? null
            : FieldFormat.Parse(parts[1]) ?? throw new TemplateException($"unknown format '{Prose.Excerpt(parts[1])}'; use {FieldFormat.Examples}", match.Index);
        return new(parts[0], format, match.Index, match.Value);
    }

    [GeneratedRegex(@"(\{\{|｛｛)(?<body>[\t\p{Zs}]*[\p{L}_\uD800-\uDBFF][^{}｝\r\n]*)(?<end>\}\}|｝｝)?", RegexOptions.ExplicitCapture)]
    private static partial Regex Opening();
}
