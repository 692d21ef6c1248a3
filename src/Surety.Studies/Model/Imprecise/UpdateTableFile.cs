using System.Globalization;
using Surety.Imprecise;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>
/// An update table as CSV: a row for each probability level and a column for each confidence. Its first cell names the format and its
/// version.
/// </summary>
internal static class UpdateTableFile
{
    private const string Format = "surety update table", Version = "1";
    private const int MaxBytes = 8 << 20;

    public static Table Write(UpdateTable table) => new("table", "Update table",
        [$"{Format} {Version}", .. Enumerable.Range(0, UpdateTable.Confidences)
            .Select(percent => string.Create(CultureInfo.InvariantCulture, $"{percent}%"))],
        [.. Enumerable.Range(0, UpdateTable.Levels).Select(level => (Cell[])
            [new("", level / (UpdateTable.Levels - 1.0)), .. Enumerable.Range(0, UpdateTable.Confidences)
                .Select(column => new Cell("", table[level, column]))])])
    {
        IsFileOnly = true,
    };

    public static UpdateTable Read(YamlNode node, Scope scope) => scope.Source.Once(node, () =>
    {
        string path = scope.Source.Files.Locate(((YamlScalar)node).Text);
        string[] lines = TextDecoder.Decode(scope.Source.Files.Read(path, MaxBytes, node.At)).Text.TrimEnd().ReplaceLineEndings("\n").Split('\n');
        string mark = lines[0].Split(',')[0].Trim('"', ' ');
        if (!mark.StartsWith(Format, StringComparison.Ordinal) || lines[0].Split(',').Length == 1)
            throw new Position(path)
                .Fault("this is not an update table as Surety saves it; run an update analysis with --tables DIR, and name its file NAME-table.csv");
        if (mark[Format.Length..].Trim() != Version)
            throw new Position(path)
                .Fault($"this table has version '{Prose.Excerpt(mark[Format.Length..].Trim(), 20)}', "
                + $"and this Surety reads version {Version}; save it again, or use a newer Surety");
        if (lines.Length != UpdateTable.Levels + 1)
            throw new Position(path, Math.Min(lines.Length, UpdateTable.Levels + 2))
                .Fault($"the table has {Prose.Count(lines.Length - 1, "row")}, and must have {Prose.Count(UpdateTable.Levels)}; save it again");

        var rows = new double[UpdateTable.Levels][];
        for (int level = 0; level < rows.Length; level++)
        {
            var at = new Position(path, level + 2);
            double[] cells = Array.ConvertAll(lines[level + 1].Split(','),
                cell => Scope.IsPlainNumber(cell.Trim('"'), out double value) && value >= 0 ? value
                : throw at.Fault($"'{Prose.Excerpt(cell, 30)}' is not a number of zero or more; save the table again"));
            if (cells.Length != UpdateTable.Confidences + 1 || Math.Abs(cells[0] * (rows.Length - 1) - level) > 1e-6)
                throw at.Fault($"this row must hold the level {Prose.Number(level / (rows.Length - 1.0), 4)} and {UpdateTable.Confidences} values; "
                    + "save the table again");
            double[] row = rows[level] = cells[1..], above = rows[Math.Max(0, level - 1)];
            if (row.Where((value, column) => value < above[column] || value < row[Math.Max(0, column - 1)]).Any())
                throw at.Fault("a value in this row is below the one before it or above it, which no update gives; save the table again");
        }
        return UpdateTable.FromRows(rows);
    });
}
