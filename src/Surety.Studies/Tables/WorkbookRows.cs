using System.Globalization;
using ExcelDataReader;

namespace Surety.Studies;

/// <summary>One sheet of an Excel workbook.</summary>
internal sealed class WorkbookRows(Workbook book, IExcelDataReader reader) : Rows(book.Path)
{
    private readonly Func<bool> _read = reader.Read;

    // A cell's text is asked for several times, and writing a number out is most of the cost of a row.
    private readonly string?[] _texts = new string?[reader.FieldCount];

    public override bool Next()
    {
        if (!book.Guarded(_read)) return false;
        Line++;
        Count = _texts.Length;
        Array.Clear(_texts);
        return true;
    }

    public override double? Stored(int cell) =>
        cell < Count && reader.GetValue(cell) is double value && double.IsFinite(value) ? value : null;

    public override void Dispose() => book.GiveBack(reader);

    protected override ReadOnlySpan<char> Text(int cell) => _texts[cell] ??= reader.GetValue(cell) switch
    {
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
