using System.Text;
using System.Xml.Linq;

namespace Surety.Reports;

/// <summary>
/// Writes a report as one self-contained page. The page is built as a tree and only then written out, so a user's text
/// has no way to become markup.
/// </summary>
internal sealed class HtmlWriter(Report report)
{
    private const int MostRows = 200;

    private int _plots;

    public byte[] Write()
    {
        using var style = new StreamReader(typeof(HtmlWriter).Assembly.GetManifestResourceStream("report.css")!);
        XElement? inputs = Inputs();

        // A lone analysis that directly follows the answers would say the same thing twice in a row.
        bool repeatAnswers = inputs is not null || report.Sections.Count > 1;
        XElement page = Tag("html", Attribute("lang", "en"),
            Tag("head",
                new XElement("meta", Attribute("charset", "utf-8")),
                new XElement("meta", Attribute("name", "viewport"), Attribute("content", "width=device-width, initial-scale=1")),
                new XElement("meta", Attribute("http-equiv", "Content-Security-Policy"), Attribute("content", "default-src 'none'; style-src 'unsafe-inline'; img-src data:")),
                new XElement("link", Attribute("rel", "icon"), Attribute("href", "data:,")),
                Tag("title", report.Title),
                new XElement("style", style.ReadToEnd())),
            Tag("body",
                Tag("header", Tag("h1", report.Title), report.Description is null ? null : Tag("p", report.Description), Tag("p.meta", $"Calculated with Surety {Report.Version}, seed {report.Seed}")),
                Tag("main", Answers(), inputs, report.Plots().Select((entry, index) => Analysis(entry.Section, entry.Plots, index, repeatAnswers)), Reproduction())));
        return Encoding.UTF8.GetBytes("<!DOCTYPE html>\n" + page.ToString(SaveOptions.DisableFormatting) + "\n");
    }

    // "p.meta" is a p of class meta. The empty string keeps an empty element from closing itself, which HTML does not allow.
    private static XElement Tag(string selector, params object?[] content)
    {
        string[] parts = selector.Split('.');
        return new(parts[0], parts.Length > 1 ? Attribute("class", string.Join(' ', parts[1..])) : null, "", content.Select(item => item is string text ? UserText.Clean(text) : item));
    }

    private static XAttribute Attribute(string name, string value) => new(name, value);

    // A long table of details would push the plots out of sight, so it follows them, folded.
    private static bool IsFolded(Table table) => table.IsDetail && table.Rows.Count > 12;

    private static IEnumerable<XElement?> Verdict(Section section) =>
    [
        section.Answer is null ? null : Tag("p.answer", section.Answer.Replace(" %", "\u00A0%")),
        section.Error is null ? null : Tag("p.error", Tag("strong", "No result: "), section.Error + "."),
        .. section.Warnings.Select(warning => Tag("p.warning", Tag("strong", "Warning: "), warning)),
    ];

    private XElement Answers() => Tag("section.answers",
        Tag("h2", "Answers"),
        report.Sections.Select((section, index) => Tag("div.card",
            Tag("p.asked", Tag("a", Attribute("href", $"#analysis-{index + 1}"), section.Name), " ", section.Question is null ? null : Tag("code", Prose.Excerpt(section.Question, 200)), " ", Tag("span.meta", section.MethodTitle)),
            Verdict(section))),
        report.Comparisons().Select(table => Grid(table)));

    private XElement? Inputs() => report.Inputs().ToList() is { Count: > 0 } inputs
        ? Tag("section.inputs", Tag("h2", "Inputs"), Tag("div.flow", inputs.Select(input => Grid(input.Table, input.Sketches)))) : null;

    private XElement Analysis(Section section, List<Plot> plots, int index, bool withAnswer) => Tag("section.analysis", Attribute("id", $"analysis-{index + 1}"),
        Tag("div.opening",
            Tag("h2", section.Name, " ", Tag("span.meta", section.MethodTitle)),
            section.Question is null ? null : Tag("p.asked", Tag("code", Prose.Excerpt(section.Question, 1000))),
            withAnswer ? Verdict(section) : null),
        section.How is null ? null : Tag("p", section.How),
        Tag("div.flow",
            section.ShownTables.Where(table => !IsFolded(table)).Select(table => Grid(table)),
            plots.Select(plot => Tag(plot.IsWide ? "figure.wide" : "figure", Tag("figcaption", plot.Title), Picture(plot)))),
        section.ShownTables.Where(IsFolded).Select(table => Tag("details", Tag("summary", $"{table.Title}: {Prose.Count(table.Rows.Count)} rows"), Grid(table))),
        Tag("p.about", Tag("strong", "Method and limits. "), section.About));

    private XElement Reproduction() => Tag("section.reproduce",
        Tag("h2", "To reproduce"),
        Tag("p", $"Surety {Report.Version} with seed {report.Seed} gives these figures at any thread count: ", Tag("code", report.Command)),
        Tag("dl", report.Files().SelectMany(file => (XElement[])[Tag("dt", file.Name, file.Note is null ? null : Tag("span.meta", $" {file.Note}")), Tag("dd", "SHA-256 ", Tag("code", file.Sha256))])),
        new XElement("pre", "\n" + UserText.Clean(report.StudyText, keepLines: true)));

    private XElement Picture(Plot plot) => plot.ToSvg($"p{++_plots}-");

    private XElement Grid(Table table, IReadOnlyList<Sparkline?>? sketches = null)
    {
        string[] kinds = [.. table.Columns.Select((_, column) => table.IsNumeric(column) ? ".number" : table.Rows.Any(row => UserText.Width(row[column].Text) > 20) ? ".long" : "")];
        return Tag("div.table",
            Tag("p.caption", table.Title),
            Tag("div.scroll", Tag("table",
                Tag("thead", Tag("tr", table.Columns.Select((column, i) => Tag("th" + kinds[i], column)), sketches is null ? null : Tag("th", "Density"))),
                Tag("tbody", table.Rows.Take(MostRows).Select((row, r) => Tag("tr",
                    row.Select((cell, i) => Tag("td" + kinds[i], cell.Text)),
                    sketches is null ? null : Tag("td.sketch", sketches.ElementAtOrDefault(r) is { } sketch ? Picture(sketch) : null)))))),
            table.Rows.Count <= MostRows ? null : Tag("p.meta", $"The first {MostRows} of {Prose.Count(table.Rows.Count)} rows; --tables saves them all."));
    }
}
