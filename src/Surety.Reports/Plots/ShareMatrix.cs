using System.Xml.Linq;

namespace Surety.Reports;

/// <summary>
/// A square table of shares from 0 to 1, each written in its cell: blue above a threshold, orange as far below a half, and
/// grey between. Only the first rows are drawn. A column bears the number of its row.
/// </summary>
internal sealed record ShareMatrix(string Name, string Title, IReadOnlyList<string> Names, Func<int, int, double> Share, double Threshold)
    : Plot(Name, Title)
{
    private const int Most = 12, Left = 150, Top = 22;

    protected override (int, int, IEnumerable<XElement>) Draw()
    {
        int count = Math.Min(Most, Names.Count), width = Math.Min(48, (Canvas.Width - Left - 8) / count),
            height = Math.Min(width, 32), bottom = Top + count * height;
        var group = new XElement(Svg + "g", new XAttribute("font-family", Canvas.Font),
            new XAttribute("font-size", 11), new XAttribute("fill", "#222B33"),
            Box(0, 0, Canvas.Width, bottom + 34, "#FFFFFF"));
        var labels = new List<XElement>();
        for (int row = 0; row < count; row++)
        {
            int y = Top + row * height;
            labels.Add(Text($"{UserText.Fit(UserText.Clean(Names[row]), 17)} ({row + 1})", Left - 8, y + height / 2 + 4, "end"));
            labels.Add(Text($"{row + 1}", Left + row * width + width / 2, Top - 7, "middle"));
            foreach (int column in Enumerable.Range(0, count).Where(column => column != row))
            {
                double share = Share(row, column);
                group.Add(Box(Left + column * width, y, width - 1, height - 1, Fill(share)));
                labels.Add(Text(Cell.Fixed(100 * share, 0).Text, Left + column * width + width / 2, y + height / 2 + 4, "middle"));
            }
        }
        group.Add(labels);
        foreach (var (place, (label, share)) in new[] { ("row is greater", 1.0), ("undecided", 0.5), ("row is smaller", 0.0) }.Index())
            group.Add(Box(60 + 125 * place, bottom + 12, 12, 12, Fill(share)), Text(label, 78 + 125 * place, bottom + 22, "start"));
        return (Canvas.Width, bottom + 34, [group]);
    }

    private static XElement Box(int x, int y, int width, int height, string fill) =>
        new(Svg + "rect", new XAttribute("x", x), new XAttribute("y", y),
            new XAttribute("width", width), new XAttribute("height", height), new XAttribute("fill", fill));

    private static XElement Text(string text, int x, int y, string anchor) =>
        new(Svg + "text", new XAttribute("x", x), new XAttribute("y", y), new XAttribute("text-anchor", anchor), text);

    private string Fill(double share) => share > Threshold ? "#A9D3EE" : 1 - share > Threshold ? "#F8CFAE" : "#E4E8EC";
}
