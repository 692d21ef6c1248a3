using System.Diagnostics;
using Surety.Reports;

namespace Surety.Cli;

/// <summary>One line on a terminal that shows long work and the time left. Short work never shows it.</summary>
internal sealed class ProgressBar : IProgress<AnalysisProgress>, IDisposable
{
    private const int Cells = 24;

    private readonly TextWriter _screen;
    private readonly int _width;
    private readonly Timer _timer;
    private readonly Stopwatch _clock = new();
    private readonly Lock _gate = new();
    private string _name = "";
    private double _fraction;
    private bool _shown, _closed;

    public ProgressBar(TextWriter screen, int width)
    {
        // The terminal echoes ^C after the line, which must not wrap.
        (_screen, _width) = (screen, width - 3);
        _timer = new Timer(_ => Draw(), null, 700, 200);
    }

    /// <summary>The line for an analysis that has come this far in this time.</summary>
    public static string Line(string name, double fraction, TimeSpan elapsed)
    {
        string label = UserText.Fit(UserText.Clean(name), 24);
        if (fraction < 1e-6) return $"{label}  working, {Duration(elapsed.TotalSeconds)} so far";
        int filled = (int)(fraction * Cells);
        return $"{label}  [{new string('#', filled)}{new string('.', Cells - filled)}] {(int)(100 * fraction),3} %, {Duration(elapsed.TotalSeconds * (1 - fraction) / fraction)} left";
    }

    public IProgress<AnalysisProgress> Start(string name)
    {
        lock (_gate)
        {
            (_name, _fraction) = (name, 0);
            _clock.Restart();
        }
        return this;
    }

    public void Report(AnalysisProgress value) => Volatile.Write(ref _fraction, value.Fraction);

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            _closed = true;
            if (_shown) _screen.Write($"\r{new string(' ', _width)}\r");
        }
    }

    private static string Duration(double seconds) => seconds < 100 ? $"{Math.Ceiling(seconds)} s" : seconds < 6000 ? $"{Math.Round(seconds / 60)} min" : $"{Prose.Number(seconds / 3600, 2)} h";

    private void Draw()
    {
        lock (_gate)
        {
            if (_closed) return;
            string line = UserText.Fit(Line(_name, _fraction, _clock.Elapsed), _width);
            _screen.Write($"\r{line}{new string(' ', _width - UserText.Width(line))}");
            _shown = true;
        }
    }
}
