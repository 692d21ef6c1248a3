using System.Text;
using System.Text.Json;
using Surety.Cli;

namespace Surety.Tests.Support;

/// <summary>What one run of the command line printed.</summary>
internal sealed record CliRun(int Exit, string Output, string Errors)
{
    /// <summary>A value under "results" of the JSON output, by a dotted path such as "risk.interval.0".</summary>
    public JsonElement this[string path]
    {
        get
        {
            Assert.True(Output.Length > 0, Errors);
            return path.Split('.').Aggregate(JsonDocument.Parse(Output).RootElement.GetProperty("results"),
                (node, key) => node.ValueKind == JsonValueKind.Array ? node[int.Parse(key, provider: null)] : node.GetProperty(key));
        }
    }

    public double Number(string path) => this[path].GetDouble();

    public string Warnings(string analysis) => string.Join('\n', this[analysis + ".warnings"].EnumerateArray());
}

/// <summary>A temporary folder in which the command line is run, in this process.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("surety 測試 ").FullName;

    public static CliRun Cli(params string[] arguments) => Cli(arguments, CancellationToken.None);

    public static CliRun Cli(string[] arguments, CancellationToken cancellationToken)
    {
        using MemoryStream output = new(), errors = new();
        int exit = CommandLine.Run(arguments, new Terminal(output, errors), cancellationToken);
        return new(exit, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(errors.ToArray()));
    }

    /// <summary>Runs a study that needs no other file, with --json.</summary>
    public static CliRun Json(string study, params string[] options)
    {
        using var workspace = new Workspace();
        return workspace.Run(study, ["--json", .. options]);
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text, Encoding encoding = null)
    {
        File.WriteAllText(PathOf(name), text, encoding ?? new UTF8Encoding(false));
        return PathOf(name);
    }

    /// <summary>Saves a study as study.yaml and runs it.</summary>
    public CliRun Run(string study, params string[] options) => Cli(["run", Write("study.yaml", study), .. options]);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
