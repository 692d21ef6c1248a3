using System.CommandLine;
using System.Globalization;
using Surety.Reports;
using Surety.Studies;

namespace Surety.Cli;

/// <summary>The run and check commands.</summary>
internal sealed class RunCommand(Terminal terminal)
{
    private readonly Argument<string> _file = new("FILE") { Description = "The study (.yaml, .yml or .json)." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document in place of tables." };
    private readonly Option<bool> _details = new("--details") { Description = "Print every table in full." };
    private readonly Option<string> _report = new("--report") { Description = "Write a self-contained HTML report.", HelpName = "OUT.html" };
    private readonly Option<string> _tables = new("--tables") { Description = "Write each table as CSV and each plot as SVG.", HelpName = "DIR" };
    private readonly Option<string[]> _only = new("--only") { Description = "Run just this analysis; may be repeated.", HelpName = "NAME" };
    private readonly Option<string[]> _set = new("--set") { Description = "Give a constant another value; may be repeated.", HelpName = "NAME=VALUE" };
    private readonly Option<string> _seed = new("--seed") { Description = "The seed of the random numbers (1 by default).", HelpName = "N" };
    private readonly Option<string> _threads = new("--threads") { Description = "The most threads to use; it never changes a figure.", HelpName = "N" };
    private readonly SimulatorFlags _simulators = new();

    public static Command Create(Terminal terminal, CancellationToken cancellationToken)
    {
        var run = new RunCommand(terminal);
        var command = new Command("run", "Run a study and show its results.")
        {
            run._file, run._json, run._details, run._report, run._tables, run._only, run._set, run._seed, run._threads,
            run._simulators.Allow, run._simulators.Jobs, run._simulators.Executor,
        };
        command.SetAction(parsed => run.Run(parsed, cancellationToken));
        return command;
    }

    public static Command CreateCheck(Terminal terminal)
    {
        var check = new RunCommand(terminal);
        var command = new Command("check", "Find the faults in a study without computing.") { check._file, check._set };
        command.SetAction(parsed =>
        {
            Study study = check.Load(parsed);
            terminal.Output.WriteLine(UserText.Clean($"{study.Scope.Source.Path}: no faults; {study.Scope.Model.Joint.Dimension} variable(s), and analyses {Prose.List(study.Analyses.Select(entry => entry.Name), most: 10)}."));
            foreach (string line in SimulatorFlags.Commands(study)) terminal.Output.WriteLine(UserText.Clean($"With --allow-commands, {line}"));
        });
        return command;
    }

    private static long? Whole(ParseResult parsed, Option<string> option, long least, long most) => parsed.GetValue(option) is not { } text ? null
        : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most ? value
        : throw new UsageException($"{option.Name} must be a whole number from {least} to {Prose.Count(most)}, not '{text}'");

    // An argument as it must be typed again; single quotes keep a shell from reading anything into it.
    public static string Quoted(string word) => word.All(c => char.IsLetterOrDigit(c) || "._-=/+%".Contains(c)) ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private Study Load(ParseResult parsed)
    {
        if (string.IsNullOrWhiteSpace(parsed.GetValue(_file))) throw new UsageException("the name of the study file is empty");
        Study study = Study.Load(parsed.GetValue(_file)!, [.. (parsed.GetValue(_set) ?? []).Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? (name, value) : throw new UsageException($"--set takes NAME=VALUE, such as --set height=4.5, not '{setting}'"))]);
        if (study.GuessedEncoding is { } encoding) terminal.Tell($"note: {study.Scope.Source.Path} was read as {encoding}; if names look wrong, save it as UTF-8");
        RunPlan.Check(study);
        return study;
    }

    private int Run(ParseResult parsed, CancellationToken cancellationToken)
    {
        var context = new RunContext(Whole(parsed, _seed, 0, long.MaxValue) ?? 1, (int?)Whole(parsed, _threads, 1, 4096), null, cancellationToken);
        Study study = Load(parsed);
        string[] only = parsed.GetValue(_only) ?? [], known = [.. study.Analyses.Select(entry => entry.Name)];
        if (only.Except(known).FirstOrDefault() is { } unknown) throw new UsageException($"--only: the study has no analysis '{unknown}'; {Prose.Suggest(unknown, known)}");
        var simulators = _simulators.Read(parsed, study, terminal) with { Jobs = (int?)Whole(parsed, _simulators.Jobs, 1, 100_000), CancellationToken = cancellationToken };
        var outputs = new OutputFiles(study.Scope.Source.Files.Paths);
        string? page = parsed.GetValue(_report), folder = parsed.GetValue(_tables);
        outputs.Prepare(page, folder);

        Report report;
        using (var bar = terminal.ErrorsAreScreen ? new ProgressBar(terminal.Errors, Math.Min(terminal.Screen.Width, 79)) : null)
        {
            report = SimulatorSession.Of(study.Scope).During(study, simulators, starting => StudyRunner.Run(study, only, context, name =>
            {
                starting(name);
                return bar?.Start(name);
            }));
        }
        string[] repeat = ["surety", "run", Path.GetFileName(study.Scope.Source.Path), "--seed", $"{context.Seed}",
            .. (parsed.GetValue(_set) ?? []).SelectMany(setting => (string[])["--set", setting]), .. only.SelectMany(name => (string[])["--only", name]),
            .. SimulatorFlags.Commands(study).Take(1).Select(_ => _simulators.Allow.Name)];
        report = report with { Command = string.Join(' ', repeat.Select(Quoted)) };

        Show(report, parsed.GetValue(_json), parsed.GetValue(_details));
        if (page is not null)
        {
            OutputFiles.Replace(page, new HtmlWriter(report).Write());
            terminal.Tell($"Report written to {page}");
        }
        if (folder is not null) terminal.Tell($"{outputs.WriteSet(report, folder)} tables and plots written to {folder}");
        return report.Sections.Any(section => section.Error is not null) ? ExitCode.NoResult : ExitCode.Success;
    }

    // Warnings belong on standard error, and also beside their figures wherever those go. On a screen, once does both.
    private void Show(Report report, bool json, bool details)
    {
        bool oneScreen = terminal.OutputIsScreen && terminal.ErrorsAreScreen && !json;
        if (json) JsonWriter.Write(report, terminal.OutputStream);
        else new TerminalWriter(terminal.Output, oneScreen ? terminal.Errors : terminal.Output, details ? terminal.Screen with { Height = null } : terminal.Screen).Write(report);
        foreach (Section section in oneScreen ? [] : report.Sections)
        {
            if (section.Error is not null) terminal.Tell($"error: {section.Name}: {section.Error}");
            foreach (string warning in section.Warnings) terminal.Tell($"warning: {section.Name}: {warning}");
        }
    }
}
