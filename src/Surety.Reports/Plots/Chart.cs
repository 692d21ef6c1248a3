using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Surety.Reports;

internal enum Mark
{
    Line,
    LineWithPoints,

    /// <summary>Many small points.</summary>
    Points,

    /// <summary>A few large points.</summary>
    Highlight,

    /// <summary>The shaded area between Y and Y2, or between Y and zero.</summary>
    Area,

    /// <summary>A dashed line across the whole chart at each X, or at each Y when there is no X.</summary>
    Rule,
}

/// <summary>One set of data in a chart. A point that is not finite breaks a line.</summary>
/// <param name="Label">Its name in the legend; none when null.</param>
/// <param name="Mark">How it is drawn.</param>
/// <param name="X">The horizontal values.</param>
/// <param name="Y">The vertical values.</param>
internal sealed record Series(string? Label, Mark Mark, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    public IReadOnlyList<double>? Y2 { get; init; }

    /// <summary>A place in the palette, to match another series; by default the series' own place.</summary>
    public int? Colour { get; init; }

    /// <summary>A place among the dashes and markers, to tell apart lines of one colour; by default that of the colour.</summary>
    public int? Pattern { get; init; }

    /// <summary>Draws a line unbroken; by default each colour has its own dashes.</summary>
    public bool IsSolid { get; init; }

    public static Series Of<T>(string? label, Mark mark, IEnumerable<T> items, Func<T, double> x, Func<T, double> y) =>
        new(label, mark, [.. items.Select(x)], [.. items.Select(y)]);

    public static Series Band<T>(string? label, IEnumerable<T> items, Func<T, double> x, Func<T, Numerics.Interval> range) =>
        Of(label, Mark.Area, items, x, item => range(item).Upper) with { Y2 = [.. items.Select(item => range(item).Lower)] };
}

/// <summary>A chart of lines, points and areas on two axes. Series are drawn in order, so areas should come first.</summary>
internal sealed record Chart(string Name, string Title, Axis X, Axis Y, IReadOnlyList<Series> Series) : Plot(Name, Title)
{
    private static readonly LineStyle[] s_dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.Dot, LineStyle.LongDash];
    private static readonly MarkerType[] s_markers = [MarkerType.Circle, MarkerType.Triangle, MarkerType.Square, MarkerType.Diamond];

    protected override (int, int, IEnumerable<XElement>) Draw()
    {
        double[] xs = [.. Series.SelectMany(series => series.X)], ys = [.. Series.SelectMany(series => series.Y.Concat(series.Y2 ?? []))];
        bool logX = X.IsLog(xs), logY = Y.IsLog(ys);
        int labelWidth = Series.Sum(series => series.Label is null ? 0 : Math.Min(30, UserText.Width(series.Label)) + 7);
        PlotModel model = Canvas.New(legend: labelWidth > 0);
        var across = X.Build(AxisPosition.Bottom, logX, Array.FindAll(xs, x => Drawable(x, logX)));
        var up = Y.Build(AxisPosition.Left, logY, Array.FindAll(ys, y => Drawable(y, logY)));
        model.Axes.Add(across);
        model.Axes.Add(up);

        DataPoint At(double x, double y) => Drawable(x, logX) && Drawable(y, logY) ? new(x, y) : DataPoint.Undefined;
        foreach (var (place, series) in Series.Index())
        {
            int index = series.Colour ?? place;
            OxyPlot.Series.Series drawn = series.Mark switch
            {
                Mark.Area => Area(series, index, logX, up),
                Mark.Rule => Line(series, index, series.X.Count > 0
                    ? series.X.SelectMany(x => (DataPoint[])[At(x, up.Minimum), At(x, up.Maximum), DataPoint.Undefined])
                    : series.Y.SelectMany(y => (DataPoint[])[At(across.Minimum, y), At(across.Maximum, y), DataPoint.Undefined])),
                Mark.Points or Mark.Highlight => Scatter(series, index, series.X.Zip(series.Y, At)),
                _ => Line(series, index, series.X.Zip(series.Y, At)),
            };
            drawn.Title = series.Label is null ? null : Canvas.Label(series.Label, 30);
            model.Series.Add(drawn);
        }
        return Canvas.Export(model, 290 + 17 * ((labelWidth + 47) / 48));
    }

    private static bool Drawable(double value, bool log) => Math.Abs(value) < 1e300 && (!log || value > 1e-300);

    private static LineSeries Line(Series series, int index, IEnumerable<DataPoint> points)
    {
        var line = new LineSeries
        {
            Color = Canvas.Colour(index),
            StrokeThickness = series.Mark == Mark.Rule ? 1.5 : 2,
            LineStyle = series.IsSolid ? LineStyle.Solid : series.Mark == Mark.Rule ? LineStyle.Dash : s_dashes[(series.Pattern ?? index) % s_dashes.Length],
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.7,
            MarkerType = series.Mark == Mark.LineWithPoints && series.X.Count <= 40 ? s_markers[(series.Pattern ?? index) % s_markers.Length] : MarkerType.None,
            MarkerFill = Canvas.Colour(index),
            MarkerSize = 3,
        };
        line.Points.AddRange(points);
        return line;
    }

    private static ScatterSeries Scatter(Series series, int index, IEnumerable<DataPoint> points)
    {
        bool large = series.Mark == Mark.Highlight;
        var scatter = new ScatterSeries
        {
            MarkerType = large ? MarkerType.Diamond : s_markers[index % s_markers.Length],
            MarkerSize = large ? 5.5 : series.X.Count > 150 ? 1.8 : 3,
            MarkerFill = OxyColor.FromAColor(large ? (byte)255 : (byte)160, Canvas.Colour(index)),
            MarkerStroke = OxyColors.White,
            MarkerStrokeThickness = large ? 1 : 0,
        };
        scatter.Points.AddRange(points.Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y)));
        return scatter;
    }

    // An edge that leaves the chart, as zero does on a log scale, runs along the frame.
    private static AreaSeries Area(Series series, int index, bool logX, OxyPlot.Axes.Axis up)
    {
        var area = new AreaSeries { Fill = OxyColor.FromAColor(70, Canvas.Colour(index)), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, StrokeThickness = 0, MinimumSegmentLength = 0.7 };
        for (int i = 0; i < series.X.Count; i++)
        {
            double top = series.Y[i], bottom = series.Y2?[i] ?? 0;
            if (!Drawable(series.X[i], logX) || double.IsNaN(top) || double.IsNaN(bottom)) continue;
            area.Points.Add(new(series.X[i], Math.Clamp(top, up.Minimum, up.Maximum)));
            area.Points2.Add(new(series.X[i], Math.Clamp(bottom, up.Minimum, up.Maximum)));
        }
        return area;
    }
}
