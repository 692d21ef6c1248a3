using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Surety.Studies;

namespace Surety.Tests.Cli;

public partial class ExampleTests
{
    private static readonly Lazy<JsonSchema> s_schema = new(() => JsonSchema.FromText(Workspace.Cli("schema").Output));

    public static TheoryData<string> Examples => [.. Repository.Examples];

    /// <summary>Each YAML block of the docs that is a whole study, by page and place.</summary>
    public static TheoryData<string, int> DocumentedStudies => [.. Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md").Concat(Directory.EnumerateFiles(Repository.Root, "*.md"))
        .Select(path => Path.GetRelativePath(Repository.Root, path)).SelectMany(page => Studies(page).Select((_, index) => (page, index)))];

    [Theory, MemberData(nameof(Examples))]
    public void Every_example_is_a_starter_that_runs_and_writes_its_tables_and_plots(string name)
    {
        using var workspace = new Workspace();
        CliRun run = workspace.RunExample(name, "--tables", workspace.PathOf("out"));
        Assert.True(run.Exit == 0, run.Errors);
        Assert.Equal(File.ReadAllText(Repository.Example(name)), File.ReadAllText(workspace.PathOf(name + ".yaml")));
        Assert.NotEmpty(Directory.GetFiles(workspace.PathOf("out"), "*.svg"));
        Assert.InRange(run.Output.Split('\n').Length, 3, 60);
    }

    [Theory, MemberData(nameof(Examples))]
    public void Every_example_points_to_the_schema_and_is_valid_against_it(string name)
    {
        string text = File.ReadAllText(Repository.Example(name));
        Assert.StartsWith("# yaml-language-server: $schema=surety.schema.json\n# ", text);
        Assert.True(IsValid(text));
    }

    [Theory, MemberData(nameof(DocumentedStudies))]
    public void Every_study_in_the_docs_runs_beside_the_examples_data(string page, int index)
    {
        using var workspace = new Workspace();
        foreach (string file in Directory.EnumerateFiles(Repository.PathOf("examples"))) File.Copy(file, workspace.PathOf(Path.GetFileName(file)));
        string study = Studies(page)[index];
        CliRun run = workspace.Run(study, ExampleRuns.Permission(study));
        Assert.True(run.Exit == 0, run.Errors);
        Assert.True(IsValid(study));
    }

    [Theory]
    [InlineData("analyses: {a: {method: form}}")]
    [InlineData("analyses: {a: {method: form, failure: x < 0, samples: 5}}")]
    [InlineData("analyses: {a: {failure: x < 0, target_cov: 2}}")]
    [InlineData("analyses: {a: {method: fomr, failure: x < 0}}")]
    [InlineData("analyses: {a: {method: design, vary: c, between: [1, 2], target: {pf: 0.1}, using: {method: form}}}")]
    [InlineData("variables: {x: {distribution: normal, mean: 1}}\nanalyses: {a: {failure: x < 0}}")]
    [InlineData("variables: {x: {distribution: normal, mean: 1, sd: 1, shape: 2}}\nanalyses: {a: {failure: x < 0}}")]
    public void The_schema_refuses_what_the_reader_refuses(string study) => Assert.False(IsValid(study));

    private static List<string> Studies(string page) =>
        [.. YamlBlock().Matches(File.ReadAllText(Repository.PathOf(page))).Select(match => match.Groups[1].Value).Where(block => block.Contains("\nanalyses:") || block.StartsWith("analyses:", StringComparison.Ordinal))];

    private static bool IsValid(string study) =>
        s_schema.Value.Evaluate(JsonDocument.Parse(ToJson(new YamlReader(study, "study", new()).Read()).ToJsonString()).RootElement).IsValid;

    // As an editor sees it: plain scalars are typed by YAML's core schema.
    private static JsonNode ToJson(YamlNode node) => node switch
    {
        YamlMap map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key.Text, ToJson(entry.Value)))),
        YamlList list => new JsonArray([.. list.Items.Select(ToJson)]),
        { IsNull: true } => null,
        YamlScalar { IsPlain: true } scalar when double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
        YamlScalar { IsPlain: true } scalar when bool.TryParse(scalar.Text, out bool flag) => flag,
        _ => ((YamlScalar)node).Text,
    };

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();
}
