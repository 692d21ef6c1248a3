using System.CommandLine;
using Surety.Simulators;
using Surety.Studies;

namespace Surety.Cli;

/// <summary>The options of the run command that concern outside programs.</summary>
internal sealed class SimulatorFlags
{
    public Option<bool> Allow { get; } = new("--allow-commands") { Description = "Let the study run its simulators' commands." };

    public Option<string> Jobs { get; } = new("--jobs") { Description = "The most simulator runs under way at once; it never changes a figure.", HelpName = "N" };

    public Option<string> Executor { get; } = new("--executor") { Description = "Where simulators run: local (the default) or slurm.", HelpName = "NAME" };

    /// <summary>A line for each of a study's simulators, with its whole command.</summary>
    public static IEnumerable<string> Commands(Study study) =>
        (SimulatorSession.Of(study.Scope).Simulators ?? []).Select(simulator => $"simulator {simulator.Name} runs: {simulator.Value.Command}");

    /// <exception cref="UsageException">The study has commands that have not been allowed, or the executor is unknown.</exception>
    public SimulatorOptions Read(ParseResult parsed, Study study, Terminal terminal)
    {
        ExecutorKind executor = parsed.GetValue(Executor)?.ToLowerInvariant() switch
        {
            null or "local" => ExecutorKind.Local,
            "slurm" => ExecutorKind.Slurm,
            var other => throw new UsageException($"--executor must be local or slurm, not '{other}'"),
        };
        if (Commands(study).Any() && !parsed.GetValue(Allow))
        {
            foreach (string line in Commands(study)) terminal.Tell(line);
            throw new UsageException("this study runs the commands above, which can do anything that you can; if you trust them and the files that they use, add --allow-commands");
        }
        var gate = new Lock();
        return new()
        {
            Folder = SimulatorSession.FolderOf(study),
            Executor = executor,
            Notify = text =>
            {
                lock (gate)
                {
                    // On a screen the progress bar holds the line.
                    if (terminal.ErrorsAreScreen) terminal.Errors.Write($"\r{new string(' ', Math.Min(terminal.Screen.Width, 79))}\r");
                    terminal.Tell($"note: {text}");
                }
            },
        };
    }
}
