using System.Xml.Linq;

namespace Surety.Reports;

internal enum TreeSymbol { Event, House, Folded, And, Or, Not }

/// <summary>One event or gate of a drawn tree. One without a name has no box, just its symbol.</summary>
internal sealed class TreeBox(string? name, string? description, TreeSymbol symbol)
{
    public string? Name => name;

    public string? Description => description;

    public TreeSymbol Symbol { get; set; } = symbol;

    /// <summary>The letters inside a gate's symbol.</summary>
    public string Sign { get; set; } = "";

    /// <summary>A figure beside or under the symbol.</summary>
    public string? Note { get; init; }

    public List<TreeBox> Inputs { get; } = [];
}

/// <summary>A fault tree in the usual symbols, top event first. Each leaf takes a column, and each gate stands over the middle of its inputs.</summary>
internal sealed record TreeDrawing(string Name, string Title, TreeBox Root) : Plot(Name, Title)
{
    private const int Column = 92, BoxHeight = 46, Level = 104, Margin = 6, Letters = 14;
    private const string Ink = "#222B33", Line = "#6B7783";

    protected override (int, int, IEnumerable<XElement>) Draw()
    {
        var group = new XElement(Svg + "g", new XAttribute("font-family", Canvas.Font),
            new XAttribute("font-size", 11), new XAttribute("text-anchor", "middle"), new XAttribute("fill", Ink));
        int columns = Columns(Root), width = Math.Max(Canvas.Width, columns * Column + 2 * Margin), height = Levels(Root) * Level + Margin;
        group.Add(Shape($"M0 0H{width}V{height}H0Z", "#FFFFFF", "none"));
        Place(Root, (width - columns * Column) / 2, Margin, group);
        return (width, height, [group]);
    }

    private static int Columns(TreeBox box) => Math.Max(1, box.Inputs.Sum(Columns));

    private static int Levels(TreeBox box) => 1 + box.Inputs.Select(Levels).DefaultIfEmpty().Max();

    /// <summary>Draws a box with all under it, and gives the place of its stem.</summary>
    private static int Place(TreeBox box, int left, int top, XElement group)
    {
        var stems = new List<int>();
        foreach (TreeBox input in box.Inputs)
        {
            stems.Add(Place(input, left, top + Level, group));
            left += Columns(input) * Column;
        }
        int x = stems.Count == 0 ? left + Column / 2 : (stems[0] + stems[^1]) / 2, y = top + BoxHeight + 8, bus = top + Level - 10;
        group.Add(Shape($"M{x} {top}V{y}"
            + (stems.Count == 0 ? "" : $"V{bus}M{stems[0]} {bus}H{stems[^1]}{string.Concat(stems.Select(stem => $"M{stem} {bus}v10"))}"), "none", Line));
        if (box.Name is not null) group.Add(Label(box, x, top));
        group.Add(box.Symbol switch
        {
            TreeSymbol.Event => Shape($"M{x} {y}a10 10 0 1 0 0 20a10 10 0 1 0 0 -20Z", "#FBE3D0"),
            TreeSymbol.House => Shape($"M{x} {y}l11 9v11h-22v-11Z", "#E4E8EC"),
            TreeSymbol.Folded => Shape($"M{x} {y}l12 20h-24Z", "#FFFFFF"),
            TreeSymbol.And => Shape($"M{x - 18} {y + 30}v-12a18 18 0 0 1 36 0v12Z", "#D5E9F5"),
            TreeSymbol.Or => Shape($"M{x - 19} {y + 33}q-1 -24 19 -33q20 9 19 33q-19 -9 -38 0Z", "#D5F0E6"),
            _ => Shape($"M{x} {y}a15 15 0 1 0 0 30a15 15 0 1 0 0 -30Z", "#FFFFFF"),
        });
        if (box.Sign.Length > 0) group.Add(Text(UserText.Fit(box.Sign, 7), x, y + (box.Symbol == TreeSymbol.Not ? 19 : 23), new XAttribute("font-size", 10)));
        if (box.Note is { } note) group.Add(stems.Count == 0 ? Text(note, x, y + 34) : Text(note, x + 26, y + 22, new XAttribute("text-anchor", "start")));
        return x;
    }

    private static XElement Label(TreeBox box, int x, int top)
    {
        string name = UserText.Clean(box.Name!), description = UserText.Clean(box.Description ?? "");
        string[] heading = [.. UserText.Wrap(UserText.Fit(name, 3 * (Letters - 2)), Letters - 2).Take(3)],
            words = description.Length == 0 ? [] : [.. UserText.Wrap(description, Letters)];
        string[] lines = [.. heading.Concat(words).Take(3)];
        if (heading.Length < 3 && heading.Length + words.Length > 3) lines[2] = UserText.Fit(lines[2] + " " + words[3 - heading.Length], Letters);
        return new(Svg + "g", new XElement(Svg + "title", description.Length == 0 ? name : $"{name}: {description}"),
            Shape($"M{x - Column / 2 + 2} {top}h{Column - 4}v{BoxHeight}h{4 - Column}Z", "#FFFFFF"),
            lines.Select((line, i) => Text(line, x, top + BoxHeight / 2 + 4 + 13 * i - 13 * (lines.Length - 1) / 2,
                i < heading.Length ? new XAttribute("font-weight", 600) : new XAttribute("font-size", 10))));
    }

    private static XElement Shape(string path, string fill, string stroke = Ink) =>
        new(Svg + "path", new XAttribute("d", path), new XAttribute("fill", fill), new XAttribute("stroke", stroke));

    private static XElement Text(string text, int x, int y, XAttribute? style = null) =>
        new(Svg + "text", new XAttribute("x", x), new XAttribute("y", y), style, text);
}
