using System.Text;
using Surety.Reports;

namespace Surety.Cli;

/// <summary>The two output streams, and what lies behind them.</summary>
internal sealed class Terminal(Stream output, Stream errors)
{
    private static readonly UTF8Encoding s_utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Stream OutputStream => output;

    public TextWriter Output { get; } = new StreamWriter(output, s_utf8) { AutoFlush = true };

    public TextWriter Errors { get; } = new StreamWriter(errors, s_utf8) { AutoFlush = true };

    public bool OutputIsScreen { get; init; }

    public bool ErrorsAreScreen { get; init; }

    /// <summary>The layout for piped output, unless a screen gives its own.</summary>
    public Screen Screen { get; init; } = new(100, 60, Colour: false);

    public static Terminal OfProcess()
    {
        bool dumb = Environment.GetEnvironmentVariable("TERM") == "dumb", screen = !Console.IsOutputRedirected;
        if (OperatingSystem.IsWindows() && (screen || !Console.IsErrorRedirected)) Console.OutputEncoding = s_utf8;

        // The classic Windows console shows escape codes as text; the terminals that do not announce themselves.
        bool colour = screen && !dumb && Environment.GetEnvironmentVariable("NO_COLOR") is not { Length: > 0 }
            && (!OperatingSystem.IsWindows() || (Environment.GetEnvironmentVariable("WT_SESSION") ?? Environment.GetEnvironmentVariable("TERM_PROGRAM")) is not null);
        return new(Console.OpenStandardOutput(), Console.OpenStandardError())
        {
            OutputIsScreen = screen,
            ErrorsAreScreen = !Console.IsErrorRedirected && !dumb,
            Screen = screen && Console.WindowWidth >= 30 ? new(Math.Min(Console.WindowWidth - 1, 120), Console.WindowHeight, colour) : new(100, 60, colour),
        };
    }

    /// <summary>One line on standard error, with anything that could steer the terminal removed.</summary>
    public void Tell(string line) => Errors.WriteLine(UserText.Clean(line));
}
