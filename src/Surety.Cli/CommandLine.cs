using System.CommandLine;
using Surety.Reports;
using Surety.Studies;

namespace Surety.Cli;

/// <summary>Bad usage, or an output that cannot be written.</summary>
internal sealed class UsageException(string message) : Exception(message);

internal static class ExitCode
{
    public const int Success = 0, NoResult = 1, BadInput = 2;
}

/// <summary>Reads the arguments, starts the command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    private const int MostFaults = 100;

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        var schema = new Command("schema", "Print the JSON Schema of a study file, for editors.");
        schema.SetAction(_ => JsonWriter.Write(Study.Schema(), terminal.OutputStream));
        var root = new Command("surety", "How likely is this to fail, how sure are we, and what should we do?")
        {
            RunCommand.Create(terminal, cancellationToken), RunCommand.CreateCheck(terminal), NewCommand.Create(terminal), schema,
            new System.CommandLine.Help.HelpOption(), new VersionOption(),
        };
        try
        {
            // A file name that starts with '@' is a file name, not a list of arguments.
            ParseResult parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0) throw new UsageException(Explain(parsed));
            return parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Errors, EnableDefaultExceptionHandler = false });
        }
        catch (FaultException bad)
        {
            foreach (Fault fault in bad.Faults.Take(MostFaults)) terminal.Tell(fault.ToString());
            if (bad.Faults.Count > MostFaults) terminal.Tell($"… and {Prose.Count(bad.Faults.Count - MostFaults)} more faults");
            return ExitCode.BadInput;
        }
        catch (UsageException usage)
        {
            terminal.Tell($"surety: {usage.Message}");
            return ExitCode.BadInput;
        }
        catch (Exception failure)
        {
            terminal.Tell($"surety: {Bug.Describe(failure)}");
            return ExitCode.NoResult;
        }
    }

    private static string Explain(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = $"see 'surety{(command.Subcommands.Count > 0 ? "" : " " + command.Name)} --help'";

        // A misspelt option before the file is taken for the file, which leaves the file as the unmatched word.
        string? stray = parsed.Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
            .Select(token => token.Value).Concat(parsed.UnmatchedTokens).FirstOrDefault();
        if (stray is null) return $"{parsed.Errors[0].Message.TrimEnd('.')}; {help}";
        if (command.Subcommands.Count > 0)
            return File.Exists(stray) ? $"to run this study, type 'surety run {stray}'" : $"unknown command '{stray}'; {Prose.Suggest(stray, command.Subcommands.Select(sub => sub.Name))}";
        return stray.StartsWith('-') ? $"unknown option '{stray}'; {Prose.Suggest(stray, [.. command.Options.Select(option => option.Name), "--help"])}" : $"unexpected '{stray}'; put a path with spaces in quotes, and {help}";
    }
}
