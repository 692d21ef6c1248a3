namespace Surety.Studies;

/// <summary>
/// Reads the cells of one table as values, and settles its decimal mark from the first number that can be read in only one way.
/// </summary>
internal sealed class CellReader(TableHeader header, ColumnPlan plan, char? mark)
{
    private readonly bool[] _republican =
        Array.ConvertAll(header.Cells, cell => cell.Contains('年') || cell.Contains("民國") || cell.Contains("民国") || cell.Contains("ROC"));

    private readonly int[] _numeric = plan.Numeric;

    private char? _mark = mark;

    /// <summary>The value of a cell that is not missing; null if it cannot be read.</summary>
    public double? Read(Rows rows, int column, CellKind kind)
    {
        if (kind == CellKind.Date) return CellText.Date(rows[column]);
        if (kind == CellKind.Time) return CellTime.Read(rows[column], () => Read(rows, column, CellKind.Year));

        // In USGS peak files, October to December belong to the next water year.
        if (kind == CellKind.Year && header.Cells[column] == WatstoreRows.PeakDate && CellText.Date(rows[column]) is { } date)
            return Math.Floor(date / 10_000) + (date % 10_000 >= 1000 ? 1 : 0);
        double? number = rows.Stored(column) ?? Number(rows, column);
        if (number is not { } value) return kind == CellKind.Year ? CellText.Year(rows[column]) : WithYearSign(rows[column], column);
        if (kind == CellKind.Number) return value;
        return value != Math.Floor(value) || value is < 0 or > 9999 ? CellText.Year(rows[column])
            : value is > 0 and < 200 && _republican[column] ? value + CellText.RepublicOffset : value;
    }

    public FaultException Unreadable(Rows rows, int column, CellKind kind) =>
        rows.At(column).Fault($"{Quote(rows, column)} is not " + kind switch
        {
            CellKind.Date or CellKind.Time => "a date that can be read in only one way; write it as 1996-07-31",
            CellKind.Year => "a year; write it as 1996 or 民國85年",
            _ when CellText.IsNumber(rows[column]) =>
                $"written with a decimal {(_mark == ',' ? "comma" : "point")}, as the other numbers are; write them all alike",
            _ => "a number; correct it, or leave the cell blank to leave the row out",
        });

    public string Quote(Rows rows, int column) =>
        $"'{Prose.Excerpt(rows[column].ToString(), 40)}'{(header.Cells[column] is "" ? "" : $" in column '{Prose.Excerpt(header.Cells[column], 40)}'")}";

    // 25年 is a span of 25 years in a column of ages, and 1936 in a column of calendar years.
    private double? WithYearSign(ReadOnlySpan<char> cell, int column)
    {
        if (!cell.Contains('年')) return null;
        if (CellText.Number(cell.TrimEnd('年').TrimEnd(), _mark ?? '.') is not { } count || count >= 200) return CellText.Year(cell);
        return plan.IsQuantity(column) ? count : plan.IsCalendar(column) ? CellText.Year(cell) : null;
    }

    private static char? Evidence(ReadOnlySpan<char> cell) =>
        (CellText.Number(cell, '.'), CellText.Number(cell, ',')) switch { (not null, null) => '.', (null, not null) => ',', _ => null };

    private double? Number(Rows rows, int column)
    {
        ReadOnlySpan<char> cell = rows[column];
        if (_mark is null && cell.ContainsAny(".,．，") && CellText.IsNumber(cell))
            _mark = Evidence(cell) ?? Settle(rows, column);
        return CellText.Number(cell, _mark ?? '.');
    }

    // Looks through the file for a number that settles it, and failing that goes by custom.
    private char Settle(Rows current, int doubtful)
    {
        bool hasHundreds = false;
        using (Rows rows = header.Layout.Open())
        {
            for (int row = 0; row <= header.Row; row++) rows.Next();
            rows.Width = header.Cells.Length;
            while (rows.Next())
            {
                foreach (int column in _numeric)
                {
                    if (rows[column].ContainsAny('.', ',') && rows.Stored(column) is null && Evidence(rows[column]) is { } found)
                        return found;
                }
                hasHundreds |= rows[doubtful].Length == 3 && !rows[doubtful].ContainsAnyExceptInRange('0', '9');
            }
        }

        // Commas part the cells only where the point is the decimal mark; semicolons mostly where it is not.
        // Elsewhere a point is taken at its word, unless it stands as in 850 and 1.234.
        char? separator = header.Layout.Separator;
        if (separator == ',' || (separator != ';' && !current[doubtful].Contains(',') && !hasHundreds)) return '.';
        throw current.At(doubtful).Fault($"{Quote(current, doubtful)} could hold a decimal mark or a thousands separator, "
            + "and no other number settles it; add decimal: point or decimal: comma beside 'file'");
    }
}
