using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Surety.Numerics;

namespace Surety.Reports;

/// <summary>Writes results as one JSON document.</summary>
internal static class JsonWriter
{
    /// <summary>The version of the study format and of the result names.</summary>
    public const int FormatVersion = 1;

    public static void Write(Report report, Stream output) => Write(new Figures
    {
        ["surety"] = FormatVersion,
        ["seed"] = report.Seed,
        ["results"] = Figures.Of(report.Sections, section => section.Name, Result),
    }, output);

    public static void Write(Figures document, Stream output)
    {
        // Chinese names stay readable; markup and control characters are still escaped.
        using (var json = new Utf8JsonWriter(output, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) }))
            Write(json, document);
        output.WriteByte((byte)'\n');
    }

    private static Figures Result(Section section)
    {
        // JSON has no NaN or infinity, and a null must not appear unexplained.
        List<string> warnings = [.. section.Warnings], unwritable = [];
        if (warnings.Count == 0) FindUnwritable(section.Figures, "", unwritable);
        if (unwritable.Count > 0) warnings.Add($"{Prose.List(unwritable, most: 5)}: infinite or undefined, and so written as null.");
        Figures result = new Figures { ["method"] = section.Method, ["warnings"] = warnings }.With(section.Figures);
        if (section.Error is not null) result["error"] = section.Error;
        return result;
    }

    private static void FindUnwritable(object? value, string path, List<string> found)
    {
        if (value is double number ? !double.IsFinite(number) : value is Interval range && !double.IsFinite(range.Lower - range.Upper)) found.Add(path.TrimStart('.'));
        else if (value is IDictionary named) foreach (DictionaryEntry entry in named) FindUnwritable(entry.Value, $"{path}.{entry.Key}", found);
        else if (value is IEnumerable items and not string) foreach (var (i, item) in items.Cast<object?>().Index()) FindUnwritable(item, $"{path}.{i}", found);
    }

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case double number when double.IsFinite(number): json.WriteNumberValue(number == 0 ? 0 : number); break;
            case null or double: json.WriteNullValue(); break;
            case int whole: json.WriteNumberValue(whole); break;
            case long whole: json.WriteNumberValue(whole); break;
            case bool flag: json.WriteBooleanValue(flag); break;
            case string text: json.WriteStringValue(text); break;
            case Interval range: Write(json, new object[] { range.Lower, range.Upper }); break;
            case IDictionary named:
                json.WriteStartObject();
                foreach (DictionaryEntry entry in named)
                {
                    json.WritePropertyName((string)entry.Key);
                    Write(json, entry.Value);
                }
                json.WriteEndObject();
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (object? item in items) Write(json, item);
                json.WriteEndArray();
                break;
            default: throw new ArgumentException($"a figure cannot be a {value.GetType().Name}", nameof(value));
        }
    }
}
