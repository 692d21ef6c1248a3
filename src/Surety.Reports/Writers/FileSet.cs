using System.Globalization;
using System.Text;

namespace Surety.Reports;

/// <summary>A report as separate files: each table as CSV that Excel opens correctly, and each plot as SVG.</summary>
internal static class FileSet
{
    /// <summary>The files' names and contents. A name for which <paramref name="isTaken"/> holds is never used.</summary>
    public static IEnumerable<(string Name, byte[] Content)> Of(Report report, Func<string, bool> isTaken)
    {
        var used = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string Name(string stem, string extension) => Enumerable.Range(1, int.MaxValue)
            .Select(n => $"{stem}{(n == 1 ? "" : $"-{n}")}.{extension}").First(name => !isTaken(name) && used.Add(name));

        yield return (Name("answers", "csv"), Csv(Answers(report)));
        foreach (Table table in report.Comparisons().Concat(report.Inputs().Select(input => input.Table with { Name = "input-" + input.Table.Name })))
            yield return (Name(table.Name, "csv"), Csv(table));
        foreach (var (section, plots) in report.Plots())
        {
            string stem = string.Concat(section.Name.Take(50).Select(c => char.IsLetterOrDigit(c) || c is '_' or '-' ? c : '_')).TrimStart('-');
            foreach (Table table in section.Tables) yield return (Name($"{stem}-{table.Name}", "csv"), Csv(table));
            foreach (Plot plot in plots) yield return (Name($"{stem}-{plot.Name}", "svg"), Encoding.UTF8.GetBytes(plot.ToSvg("").ToString(System.Xml.Linq.SaveOptions.DisableFormatting)));
        }
    }

    // The byte order mark is what makes Excel read the file as UTF-8.
    private static byte[] Csv(Table table) => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(string.Concat(
        table.Rows.Prepend([.. table.Columns.Select(column => new Cell(column))]).Select(row => string.Join(',', row.Select(Field)) + "\r\n")))];

    private static string Field(Cell cell)
    {
        if (cell.Number is { } number) return number.ToString("R", CultureInfo.InvariantCulture);

        // A spreadsheet runs a cell that starts with one of these signs; an apostrophe keeps it as text. Where the list
        // separator is a semicolon, Excel also starts a cell after each one, even inside quotes that begin mid-cell.
        string text = cell.Text == "–" ? "" : string.Join(';', UserText.Clean(cell.Text).Split(';').Select(part =>
            part.TrimStart(' ', '"') is [('=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠'), ..] ? "'" + part : part));
        return text.AsSpan().ContainsAny(",\";") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    private static Table Answers(Report report) => new("answers", "Answers", ["Analysis", "Method", "Question", "Answer", "Warnings"],
    [
        .. report.Sections.Select(section => (Cell[])
            [section.Name, section.Method, section.Question ?? "", section.Error is null ? section.Answer ?? "" : $"No result: {section.Error}. {section.Answer}", string.Join(' ', section.Warnings)]),
    ]);
}
