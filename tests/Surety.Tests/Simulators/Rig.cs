using System.Diagnostics;
using Surety.Simulators;

namespace Surety.Tests.Simulators;

/// <summary>A study whose simulator is a shell script with R and S as $1 and $2. The script notes each start in a log, so tests can count real runs.</summary>
internal sealed class Rig : IDisposable
{
    /// <summary>Prints R − S to six digits, as most programs would. Its index is 2 / √2, and pf is <see cref="Pf"/>.</summary>
    public const string Margin = "awk -v r=\"$1\" -v s=\"$2\" 'BEGIN { printf \"g = %.6g\\nsum = %.6g\\n\", r - s, r + s }'";

    public const double Pf = 0.0786496;

    private readonly List<Process> _started = [];

    public Rig(string analyses, string script = Margin, string keys = "")
    {
        Assert.SkipWhen(!OperatingSystem.IsLinux() || Programs.Find("awk") is null, "these tests need Linux, with sh and awk");
        Script(script);
        Study(analyses, keys);
    }

    public Workspace Workspace { get; } = new();

    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>The arguments of every run that has started.</summary>
    public string[] Calls => Lines("calls.log");

    public string[] Journal => [.. Stored("journal.tsv").SelectMany(File.ReadLines).Where(line => line.StartsWith("ok\t", StringComparison.Ordinal))];

    public static void Until(Func<bool> holds, string what)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(20)) Assert.True(clock.Elapsed.TotalSeconds < 90, $"waited in vain for {what}");
    }

    /// <summary>Whether a process has gone, or only waits to be reaped.</summary>
    public static bool HasEnded(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return true;
        }
    }

    public static void Signal(Process process, string signal)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -s {signal} {process.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Starts a process without any settings that the user has for a real cluster.</summary>
    public static Process Launch(string program, string[] arguments, Dictionary<string, string> environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SLURM" or "SBATCH" or "SQUEUE" or "SCANCEL" or "SINFO").ToList()) start.Environment.Remove(name);
        foreach (var (name, value) in environment) start.Environment[name] = value;
        return Process.Start(start);
    }

    public static CliRun Finish(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        Assert.True(process.WaitForExit(120_000), "the command did not end");
        return new(process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>In the script, $home is the study's folder.</summary>
    public void Script(string script) => Workspace.Write("model.sh", $"home={Programs.Quote(Workspace.Folder)}\necho \"$1 $2\" >> \"$home/calls.log\"\n{script}\n");

    public void Study(string analyses, string keys = "") => Workspace.Write("study.yaml", $$$"""
        constants: {c: 0}
        variables:
          R: {distribution: normal, mean: 4, sd: 1}
          S: {distribution: normal, mean: 2, sd: 1}
        simulators:
          model:
            command: [sh, model.sh, "{{R}}", "{{S}}"]
            files: [model.sh]
            outputs: {g: {pattern: 'g = (\S+)'}, sum: {pattern: 'sum = (\S+)'}}
            {{{keys.Replace("\n", "\n    ")}}}
        analyses: { {{{analyses}}} }
        """);

    public string[] Lines(string file) => File.Exists(Workspace.PathOf(file)) ? File.ReadAllLines(Workspace.PathOf(file)) : [];

    /// <summary>The files and folders of a name that are kept beside the journals.</summary>
    public string[] Stored(string pattern) => Directory.Exists(Workspace.PathOf("study.runs"))
        ? [.. Directory.GetDirectories(Workspace.PathOf("study.runs")).SelectMany(store => Directory.GetFileSystemEntries(store, pattern))] : [];

    public void Forget()
    {
        Directory.Delete(Workspace.PathOf("study.runs"), recursive: true);
        File.Delete(Workspace.PathOf("calls.log"));
    }

    public CliRun Run(params string[] options) => Workspace.Cli(Arguments(options));

    /// <summary>Starts the command as a process of its own, which hears Ctrl-C even if the tests were started deaf to it.</summary>
    public Process Start(params string[] options)
    {
        _started.Add(Launch("env", ["--default-signal=INT", "dotnet", Path.Combine(AppContext.BaseDirectory, "Surety.Cli.dll"), .. Arguments(options)], Environment));
        return _started[^1];
    }

    public void Dispose()
    {
        foreach (Process process in _started)
        {
            if (!process.HasExited) process.Kill(entireProcessTree: true);
            process.Dispose();
        }
        Workspace.Dispose();
    }

    private string[] Arguments(string[] options) => ["run", Workspace.PathOf("study.yaml"), "--json", "--allow-commands", .. options];
}
