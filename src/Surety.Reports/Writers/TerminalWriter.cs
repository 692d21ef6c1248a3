namespace Surety.Reports;

/// <summary>The room and the abilities of a terminal.</summary>
/// <param name="Width">Columns.</param>
/// <param name="Height">The lines that tables may fill; null for every table in full.</param>
/// <param name="Colour">Whether to use ANSI bold and colour.</param>
internal sealed record Screen(int Width, int? Height, bool Colour);

/// <summary>Writes results for a terminal: every answer with its warnings first, then the tables that fit.</summary>
/// <param name="output">Receives answers and tables.</param>
/// <param name="alerts">Receives warnings and errors, in their place among the answers.</param>
/// <param name="screen">The layout.</param>
internal sealed class TerminalWriter(TextWriter output, TextWriter alerts, Screen screen)
{
    private const string Bold = "1", Dim = "2", Yellow = "33", Red = "31";
    private const int MostRows = 12, LeastRows = 4;

    private int _lines;

    public void Write(Report report)
    {
        Paragraph(output, report.Title, 0, Bold);
        foreach (Section section in report.Sections)
        {
            Line(output, "");
            string name = UserText.Fit(UserText.Clean(section.Name), screen.Width / 2);
            string asked = UserText.Clean(section.Question is null ? section.Method : $"{section.Method}, {section.Question}");
            Line(output, $"{Styled(name, Bold)}  {Styled(UserText.Fit(asked, screen.Width - UserText.Width(name) - 2), Dim)}");
            if (section.Answer is not null) Paragraph(output, section.Answer, 2);
            if (section.How is not null && screen.Height is null) Paragraph(output, section.How, 2, Dim);
            if (section.Error is not null) Paragraph(alerts, $"No result: {section.Error}.", 2, Red);
            foreach (string warning in section.Warnings) Paragraph(alerts, $"Warning: {warning}", 2, Yellow);
        }

        int hidden = 0;
        foreach (Table table in report.Comparisons().Concat(report.Sections.SelectMany(section => section.ShownTables.Select(table => table with { Title = $"{section.Name}: {table.Title}" }))))
        {
            // A table takes a blank line, its title and its headings; the closing note and the prompt take three more.
            int room = screen.Height is { } height ? Math.Min(MostRows, height - _lines - 6) : int.MaxValue;
            if ((table.IsDetail && screen.Height is not null) || room < Math.Min(LeastRows, table.Rows.Count)) hidden++;
            else if (table.Rows.Count > 0) Write(table, table.Rows.Count <= room ? table.Rows.Count : room - 1);
        }
        if (hidden == 0) return;
        Line(output, "");
        Paragraph(output, $"--details shows {hidden} more table{(hidden == 1 ? "" : "s")}; --report FILE.html adds plots.", 0, Dim);
    }

    private void Write(Table table, int rows)
    {
        string[][] cells = [[.. table.Columns.Select(column => UserText.Clean(column))], .. table.Rows.Take(rows).Select(row => Array.ConvertAll(row, cell => UserText.Clean(cell.Text)))];
        int[] widths = [.. table.Columns.Select((_, column) => cells.Max(row => UserText.Width(row[column])))];
        bool[] numeric = [.. table.Columns.Select((_, column) => table.IsNumeric(column))];

        // Text gives way before the screen's edge does; numbers are never cut.
        while (screen.Height is not null && widths.Sum() + 2 * widths.Length > screen.Width
            && Enumerable.Range(0, widths.Length).Where(column => !numeric[column] && widths[column] > 14).OrderBy(column => widths[column]).LastOrDefault(-1) is >= 0 and var widest)
            widths[widest] = Math.Min(widths[widest] - 1, screen.Width);

        Line(output, "");
        Paragraph(output, table.Title, 0, Bold);
        foreach (var (index, row) in cells.Index())
        {
            string text = string.Concat(row.Select((cell, column) =>
            {
                string fitted = UserText.Fit(cell, widths[column]), gap = new(' ', widths[column] - UserText.Width(fitted));
                return "  " + (numeric[column] ? gap + fitted : fitted + gap);
            })).TrimEnd();
            Line(output, index == 0 ? Styled(text, Dim) : text);
        }
        if (rows < table.Rows.Count) Paragraph(output, $"… {Prose.Count(table.Rows.Count - rows)} more rows with --details", 2, Dim);
    }

    private void Paragraph(TextWriter target, string text, int indent, string? style = null)
    {
        foreach (string line in UserText.Wrap(UserText.Clean(text), screen.Width - indent)) Line(target, new string(' ', indent) + Styled(line, style));
    }

    private void Line(TextWriter target, string text)
    {
        target.WriteLine(text);
        _lines++;
    }

    private string Styled(string text, string? style) => screen.Colour && style is not null ? $"\e[{style}m{text}\e[0m" : text;
}
