using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Surety.Simulators;

/// <summary>One line of the queue: a task, or the waiting tasks of an array.</summary>
internal sealed record SlurmTask(string State, string Reason)
{
    public bool IsOver => State is "BOOT_FAIL" or "CANCELLED" or "COMPLETED" or "DEADLINE" or "FAILED" or "NODE_FAIL" or "OUT_OF_MEMORY" or "PREEMPTED" or "REVOKED" or "TIMEOUT";
}

/// <summary>Slurm's own commands. Jobs are found by their names, which are known before they are submitted, and nothing needs accounting.</summary>
internal static partial class SlurmClient
{
    /// <summary>The most tasks in one array; zero where the site allows no arrays.</summary>
    public static int ArrayLimit() => Limits().Matches(Call("scontrol", ["show", "config"]))
        .Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture)).DefaultIfEmpty(1001).Min();

    /// <summary>Whether a refusal is for the number of jobs, of the user, the account or the whole cluster, so that fewer may be accepted.</summary>
    public static bool IsQueueFull(AnalysisException refusal) => QueueFull().IsMatch(refusal.Message);

    public static void Submit(string name, string folder, string script, IEnumerable<string> options) =>
        Call("sbatch", ["--parsable", $"--job-name={name}", $"--chdir={folder}", "--output=/dev/null", "--export=ALL", "--nodes=1", "--ntasks=1", "--requeue", .. options, script]);

    /// <summary>The tasks of a name, with those that ended in the last few minutes.</summary>
    public static SlurmTask[] Tasks(string name) =>
    [
        .. Call("squeue", ["--noheader", "--all", "--states=all", $"--name={name}", "--format=%T|%r"]).Split('\n', StringSplitOptions.TrimEntries)
            .Select(line => line.Split('|', 2)).Where(fields => fields.Length == 2).Select(fields => new SlurmTask(fields[0], fields[1])),
    ];

    public static void Cancel(string name) => Call("scancel", ["--quiet", $"--name={name}"]);

    /// <exception cref="AnalysisException">The command is missing, or failed.</exception>
    private static string Call(string command, string[] arguments)
    {
        string program = Programs.Find(command) ?? throw new AnalysisException($"Slurm's {command} was not found; run on the cluster's login node, or leave out --executor slurm");
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's own defaults would filter the queue, make a command wait or ask, or send a job to a cluster that is not watched.
        foreach (string name in start.Environment.Keys.Where(name => Meddling().IsMatch(name)).ToList()) start.Environment.Remove(name);
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new AnalysisException($"{command} failed: {Prose.Excerpt(errors.Result.Trim().ReplaceLineEndings(" | "), 600)}");
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*|max_array_tasks)=\s*([0-9]{1,9})")]
    private static partial Regex Limits();

    [GeneratedRegex("SubmitJob|Unable to create job record|temporarily un")]
    private static partial Regex QueueFull();

    [GeneratedRegex("^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|ARRAY_INX|ERROR|CLUSTERS)$)")]
    private static partial Regex Meddling();
}
