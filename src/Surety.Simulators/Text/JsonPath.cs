using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Surety.Simulators;

/// <summary>The way to one number in a JSON document: names joined by dots, [index], and ['a name with dots'].</summary>
internal sealed partial class JsonPath
{
    private readonly string[] _steps;

    public JsonPath(string path)
    {
        Match match = Syntax().Match(path.Trim());
        Require.That(match.Success && path.Trim().Length > 0, nameof(path), $"'{Prose.Excerpt(path)}' is not a JSON path; write names and indexes as in results.stress[0]");
        _steps = [.. match.Groups["step"].Captures.Select(step => step.Value)];
    }

    /// <exception cref="FormatException">There is no finite number there.</exception>
    public double Read(string text)
    {
        using var document = JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        JsonElement found = _steps.Aggregate(document.RootElement, Step);
        string written = found.ValueKind == JsonValueKind.String ? found.GetString()! : found.GetRawText();
        return NumberText.Read(written, 0, written.Length);
    }

    private static JsonElement Step(JsonElement node, string step) => node.ValueKind switch
    {
        JsonValueKind.Object => node.TryGetProperty(step, out JsonElement value) ? value
            : throw new FormatException($"the JSON has no '{step}'; {Prose.Suggest(step, node.EnumerateObject().Select(property => property.Name))}"),
        JsonValueKind.Array => int.TryParse(step, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int index) && index < node.GetArrayLength() && index >= -node.GetArrayLength()
            ? node[index < 0 ? node.GetArrayLength() + index : index]
            : throw new FormatException($"the JSON has a list of {node.GetArrayLength()} where the path has '{step}'; indexes count from 0"),
        _ => throw new FormatException($"the JSON has {Prose.Excerpt(node.GetRawText(), 40)} where the path goes on to '{step}'"),
    };

    [GeneratedRegex("""^(?>\$?)(\.?(?<step>(?>[^.\[\]]+))|\[(?<step>-?[0-9]+)\]|\['(?<step>[^']*)'\]|\["(?<step>[^"]*)"\])*$""", RegexOptions.ExplicitCapture)]
    private static partial Regex Syntax();
}
