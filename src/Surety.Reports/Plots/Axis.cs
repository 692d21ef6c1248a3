using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace Surety.Reports;

internal enum Scale
{
    Linear,
    Log,

    /// <summary>Logarithmic when the positive values span more than a factor of 30, as probabilities often do.</summary>
    LogIfWide,
}

/// <summary>An axis of a chart.</summary>
internal sealed record Axis(string Title, Scale Scale = Scale.Linear)
{
    /// <summary>A fixed lower end; otherwise the data decide.</summary>
    public double? Min { get; init; }

    /// <summary>A fixed upper end.</summary>
    public double? Max { get; init; }

    /// <summary>Ticks at chosen places with their own labels, as on probability paper.</summary>
    public IReadOnlyList<(double At, string Label)>? Ticks { get; init; }

    /// <summary>How many characters of tick labels fit along it when it is horizontal.</summary>
    public int Room { get; init; } = 52;

    public bool IsLog(IEnumerable<double> values) => values.Where(value => value > 0 && double.IsFinite(value)).ToList() is { Count: > 0 } positive
        && (Scale == Scale.Log || (Scale == Scale.LogIfWide && positive.Max() > 30 * positive.Min() && !values.Any(value => value < 0)));

    /// <summary>The axis for OxyPlot, spanning the drawable values.</summary>
    public OxyPlot.Axes.Axis Build(AxisPosition position, bool log, IReadOnlyList<double> values)
    {
        double Plain(double value) => log ? Math.Log10(value) : value;
        double? min = log && Min <= 0 ? null : Min;
        double low = Plain(min ?? values.DefaultIfEmpty(1).Min()), high = Plain(Max ?? values.DefaultIfEmpty(1).Max());
        double margin = high - low > 1e-12 * Math.Abs(high) ? 0.04 * (high - low) : log ? 0.5 : low == 0 ? 1 : 0.1 * Math.Abs(low);
        (low, high) = (min is null || high <= low ? low - margin : low, Max is null || high <= low ? Math.Max(low, high) + margin : high);

        int room = position == AxisPosition.Bottom ? Room : int.MaxValue;
        var ticks = Ticks?.Where(tick => Plain(tick.At) >= low && Plain(tick.At) <= high).ToList()
            ?? (log ? LogTicks(low, high, room) : LinearTicks(low, high, room));
        OxyPlot.Axes.Axis axis = log ? new FixedLog(ticks) : new FixedLinear(ticks);
        (axis.Minimum, axis.Maximum) = log ? (Math.Pow(10, low), Math.Pow(10, Math.Min(high, 308))) : (low, high);
        axis.LabelFormatter = value => ticks.MinBy(tick => Math.Abs(tick.At - value)).Label;
        (axis.Position, axis.Title, axis.ClipTitle) = (position, Canvas.Label(Title, position == AxisPosition.Bottom ? 52 : 34), false);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor, axis.FontSize) = (LineStyle.Solid, Canvas.Grid, Canvas.Frame, 12);
        (axis.MajorTickSize, axis.AxisTitleDistance) = (4, 6);
        return axis;
    }

    // Steps of 1, 2 or 5 times a power of ten; along the bottom, as many as their labels leave room for.
    private static List<(double At, string Label)> LinearTicks(double low, double high, int room)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 8)));
        List<(double At, string Label)> ticks = [];
        foreach (double step in (double[])[unit, 2 * unit, 5 * unit, 10 * unit, 20 * unit, 50 * unit])
        {
            double first = Math.Ceiling(low / step - 1e-9);
            double size = Math.Max(Math.Abs(low), Math.Abs(high));
            int digits = Math.Clamp((int)Math.Ceiling(Math.Log10(size / step)) + 1, 2, 15), decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9));

            // One notation for the whole axis.
            string Label(double at) => size is >= 1e-3 and < 1e6 ? Cell.Fixed(at, Math.Min(15, decimals)).Text
                : at == 0 ? "0" : at.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
            ticks = [.. Enumerable.Range(0, Math.Clamp((int)(high / step - first + 1 + 1e-9), 0, 100)).Select(i => (first + i) * step).Select(at => (at, Label(at)))];
            if (ticks.Count <= 8 && Length(ticks) <= room) break;
        }
        return ticks;
    }

    private static List<(double At, string Label)> LogTicks(double low, double high, int room)
    {
        if (high - low < 0.8) return LinearTicks(Math.Pow(10, low), Math.Pow(10, high), Math.Min(room, 52));
        int every = (int)Math.Ceiling((high - low) / 7);
        var ticks = DecadeTicks(low, high, every, high - low < 2.4 ? [1, 2, 5] : [1]);
        if (Length(ticks) > room && high - low < 2.4) ticks = DecadeTicks(low, high, every, [1, 3]);
        while (Length(ticks) > room && ticks.Count > 2) ticks = DecadeTicks(low, high, every++, [1]);
        return ticks;
    }

    private static int Length(List<(double At, string Label)> ticks) => ticks.Sum(tick => tick.Label.Length + 2);

    private static List<(double At, string Label)> DecadeTicks(double low, double high, int every, double[] leading)
    {
        int first = (int)Math.Floor(low);
        return [.. Enumerable.Range(first, (int)Math.Ceiling(high) - first + 1).Where(power => power % every == 0)
            .SelectMany(power => leading.Select(lead => (At: lead * Math.Pow(10, power), Label: low >= -3.3 && high < 6 ? Prose.Number(lead * Math.Pow(10, power)) : Power(lead, power))))
            .Where(tick => Math.Log10(tick.At) >= low - 1e-9 && Math.Log10(tick.At) <= high + 1e-9)];
    }

    private static string Power(double lead, int power) => power == 0 ? Prose.Number(lead) : $"{Prose.Number(lead)}e{power.ToString(CultureInfo.InvariantCulture)}";

    private sealed class FixedLinear(List<(double At, string Label)> ticks) : LinearAxis
    {
        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (ticks.ConvertAll(tick => tick.At), ticks.ConvertAll(tick => tick.At), []);
    }

    private sealed class FixedLog(List<(double At, string Label)> ticks) : LogarithmicAxis
    {
        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorTickValues = majorLabelValues = ticks.ConvertAll(tick => tick.At);
            minorTickValues = [];
        }
    }
}
