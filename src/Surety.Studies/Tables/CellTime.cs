using System.Globalization;

namespace Surety.Studies;

/// <summary>Cells that may hold a year or a date.</summary>
internal static class CellTime
{
    /// <summary>
    /// A date as a decimal year, taken at noon or in mid-month and so never whole; otherwise the whole year. Null if unreadable or in
    /// doubt.
    /// </summary>
    public static double? Read(ReadOnlySpan<char> cell, Func<double?> wholeYear)
    {
        if (cell.Length == 4 && !cell.ContainsAnyExceptInRange('0', '9')) return wholeYear();

        // Taiwan's registers write 2016-07-31 as 1050731.
        double? packed = cell.Length == 7 && !cell.ContainsAnyExceptInRange('0', '9')
            ? CellText.Date($"{cell[..3]}/{cell[3..5]}/{cell[5..]}") : CellText.Date(cell);

        // In 2016.5 the digits after the point could be a month or a fraction.
        if (cell.Contains('.') && CellText.IsNumber(cell)) return cell.TrimEnd('0').EndsWith('.') ? wholeYear() : null;
        if (packed is not { } date) return CellText.Date(cell, anyOrder: true) is null ? wholeYear() : null;
        var (year, month, day) = ((int)date / 10_000, (int)date / 100 % 100, (int)date % 100);
        if (month == 0 || year < 1) return year;
        return year + (new DateOnly(year, month, day == 0 ? 15 : day).DayOfYear - 0.5)
            / CultureInfo.InvariantCulture.Calendar.GetDaysInYear(year);
    }
}
