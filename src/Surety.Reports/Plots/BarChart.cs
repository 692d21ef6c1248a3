using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Surety.Reports;

/// <summary>One value for each category of a bar chart.</summary>
internal sealed record Bars(string? Label, IReadOnlyList<double> Values);

/// <summary>Horizontal bars, first category on top. Only the first twenty are drawn, so give the largest first.</summary>
internal sealed record BarChart(string Name, string Title, Axis Value, IReadOnlyList<string> Categories, IReadOnlyList<Bars> Series) : Plot(Name, Title)
{
    private const int Most = 20;

    protected override (int, int, IEnumerable<XElement>) Draw()
    {
        int count = Math.Min(Most, Categories.Count);
        double[] values = [.. Series.SelectMany(bars => bars.Values.Take(count)).Where(double.IsFinite)];
        bool log = Value.IsLog(values), legend = Series.Any(bars => bars.Label is not null);
        PlotModel model = Canvas.New(legend);
        var categories = new CategoryAxis { Position = AxisPosition.Left, StartPosition = 1, EndPosition = 0, GapWidth = 0.45, TickStyle = TickStyle.None, AxisTickToLabelDistance = 8 };
        categories.Labels.AddRange(Categories.Take(count).Select(category => Canvas.Label(category, 24)));
        model.Axes.Add(categories);
        Axis along = Value with { Room = Value.Room - categories.Labels.Select(UserText.Width).DefaultIfEmpty().Max() + 4 };
        var axis = (log || values.Any(value => value < 0) ? along : along with { Min = 0 })
            .Build(AxisPosition.Bottom, log, log ? [.. values.Where(value => value > 0).SelectMany(value => (double[])[value, value / 3])] : [0, .. values]);
        model.Axes.Add(axis);
        foreach (var (index, bars) in Series.Index())
        {
            double start = log ? axis.Minimum : 0;
            var drawn = new BarSeries { Title = bars.Label is null ? null : Canvas.Label(bars.Label, 24), FillColor = OxyColor.FromAColor(index % 2 == 0 ? (byte)255 : (byte)150, Canvas.Colour(index)), BaseValue = start, BaseLine = start };
            drawn.Items.AddRange(bars.Values.Take(count).Select(value => new BarItem(double.IsFinite(value) && (!log || value > 0) ? value : start)));
            model.Series.Add(drawn);
        }
        return Canvas.Export(model, 62 + (legend ? 24 : 0) + Math.Max(2, count) * (14 + 10 * Series.Count));
    }
}
