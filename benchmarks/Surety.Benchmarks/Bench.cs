using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Surety.Benchmarks;

/// <summary>One subject's measurements, printed as Markdown tables.</summary>
internal abstract class Benchmark(string name)
{
    public string Name => name;

    public abstract void Run(Bench bench, string[] arguments);

    protected static void Heading(params string[] columns)
    {
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    protected static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}

/// <summary>What a whole process cost, and what it printed.</summary>
internal sealed record Cost(double WallSeconds, double CpuSeconds, double PeakMegabytes, int Exit, string Output)
{
    /// <summary>The named analysis in the output of 'surety run --json'.</summary>
    public JsonElement Result(string analysis) => JsonDocument.Parse(Output).RootElement.GetProperty("results").GetProperty(analysis);
}

/// <summary>A scratch folder, the command line compiled as it is shipped (ReadyToRun), and a way to time processes with GNU time.</summary>
internal sealed class Bench : IDisposable
{
    /// <summary>Debian's packages of OpenTURNS and numpy belong to the system's own Python.</summary>
    public const string Python = "/usr/bin/python3";

    private readonly string _folder = Directory.CreateTempSubdirectory("surety-bench").FullName;
    private string? _program;

    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PeerScript(string name) => Path.Combine(Root, "benchmarks", "peers", name);

    public string PathOf(string name) => Path.Combine(_folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public bool HasPython(string module) => File.Exists(Python) && Time(Python, "-c", $"import {module}").Exit == 0;

    /// <summary>Runs the surety command, which must not refuse its input.</summary>
    public Cost Surety(params string[] arguments) =>
        Time(_program ??= Publish(), arguments) is { Exit: 0 or 1 } cost ? cost : throw new InvalidOperationException($"surety {string.Join(' ', arguments)} failed: {File.ReadAllText(PathOf("errors.txt"))}");

    public Cost Time(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo("/usr/bin/time", ["-o", PathOf("time.txt"), "-f", "%U %S %M", program, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double wall = clock.Elapsed.TotalSeconds;
        File.WriteAllText(PathOf("errors.txt"), errors.Result);
        double[] used = [.. File.ReadLines(PathOf("time.txt")).Last().Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        return new(wall, used[0] + used[1], used[2] / 1024, process.ExitCode, output);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static string FindRoot(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "Surety.slnx")) ? folder.FullName : FindRoot(folder.Parent!);

    private string Publish()
    {
        string target = Path.Combine(Root, "artifacts", "benchmark-tool");
        Cost build = Time("dotnet", "publish", Path.Combine(Root, "src", "Surety.Cli"), "-o", target, "--use-current-runtime", "--no-self-contained", "-p:PublishReadyToRun=true");
        return build.Exit == 0 ? Path.Combine(target, "Surety.Cli") : throw new InvalidOperationException(build.Output);
    }
}
