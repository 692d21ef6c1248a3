using System.Globalization;

namespace Surety.Reports;

/// <summary>Text as people read it, and for a number its full value, which CSV keeps.</summary>
internal sealed record Cell(string Text, double? Number = null)
{
    public static readonly Cell Blank = new("");

    public static implicit operator Cell(string text) => new(text);

    public static implicit operator Cell(double? value) => Of(value);

    /// <summary>A number to some significant digits; a dash when there is none.</summary>
    public static Cell Of(double? value, int digits = 4) => value is { } number && double.IsFinite(number) ? new(Prose.Number(number, digits), number) : new("–");

    public static Cell Probability(double? value) => value is > 0.999 and < 1 ? Fixed(value, Math.Min(15, 2 - (int)Math.Log10(1 - value.Value)))
        : value is > 0 and <= 0.999 and { } p ? new(p < 1e-3 ? p.ToString("0.00e0", CultureInfo.InvariantCulture) : Fixed(p, 2 - (int)Math.Floor(Math.Log10(p))).Text, p)
        : Of(value, 3);

    public static Cell Fixed(double? value, int decimals) => value is { } number && Math.Abs(number) < 1e9
        ? new((Math.Round(number, decimals) + 0.0).ToString("F" + decimals, CultureInfo.InvariantCulture), number) : Of(value);

    /// <summary>A share, shown as a percentage and saved as a fraction.</summary>
    public static Cell Percent(double? share) => share is { } number && double.IsFinite(number) ? new(Fixed(100 * number, 1).Text + " %", number) : Of(null);

    public static Cell Count(long value) => new(Prose.Count(value), value);
}

/// <summary>A table of results.</summary>
/// <param name="Name">A short lower-case name for its file.</param>
/// <param name="Title">Its caption.</param>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">One cell for each heading.</param>
internal sealed record Table(string Name, string Title, IReadOnlyList<string> Columns, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>Whether the terminal shows it only on request. Reports and files always hold it.</summary>
    public bool IsDetail { get; init; }

    /// <summary>Whether it is data for another study to read, and so is written only as a file.</summary>
    public bool IsFileOnly { get; init; }

    /// <summary>Whether a column holds numbers, and so is aligned to the right.</summary>
    public bool IsNumeric(int column) => Rows.Any(row => row[column].Number is not null);

    /// <summary>This table without the columns that are blank in every row.</summary>
    public Table WithoutBlankColumns()
    {
        int[] kept = [.. Enumerable.Range(0, Columns.Count).Where(column => Rows.Any(row => row[column].Text is not ("" or "–")))];
        return this with { Columns = Array.ConvertAll(kept, column => Columns[column]), Rows = [.. Rows.Select(row => Array.ConvertAll(kept, column => row[column]))] };
    }
}
