using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Surety.Studies;

/// <summary>One sheet of an Excel workbook.</summary>
internal sealed class WorkbookRows(IExcelDataReader reader, string file) : Rows(file)
{
    public const long MaxUnpacked = 1L << 30;

    /// <summary>The table of shared text is held in memory, so it has a lower limit.</summary>
    public const long MaxSharedText = 200L << 20;

    protected override IDisposable Owned => reader;

    public static List<Layout> Sheets(string path) => Guarded(path, () =>
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        RefuseExpansion(path);
        var sheets = new List<Layout>();
        using IExcelDataReader book = ExcelReaderFactory.CreateReader(TableFile.Open(path));
        do
        {
            int place = sheets.Count;
            sheets.Add(new(() => Open(path, place), Sheet: book.Name));
        }
        while (book.NextResult());
        return sheets;
    });

    public override bool Next()
    {
        if (!Guarded(File, reader.Read)) return false;
        (Line, Count) = (Line + 1, reader.FieldCount);
        return true;
    }

    public override double? Stored(int cell) => cell < Count && reader.GetValue(cell) is double value && double.IsFinite(value) ? value : null;

    protected override ReadOnlySpan<char> Text(int cell) => reader.GetValue(cell) switch
    {
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static WorkbookRows Open(string path, int sheet) => Guarded(path, () =>
    {
        IExcelDataReader book = ExcelReaderFactory.CreateReader(TableFile.Open(path));
        for (int i = 0; i < sheet; i++) book.NextResult();
        return new WorkbookRows(book, path);
    });

    // The runtime unpacks no more of an entry than its stated length, so the stated lengths can be trusted.
    private static void RefuseExpansion(string path)
    {
        using FileStream file = TableFile.Open(path);
        if (file.ReadByte() != 'P') return;
        using var zip = new ZipArchive(file);
        if (zip.Entries.Sum(entry => (double)entry.Length) > MaxUnpacked || zip.Entries.Any(entry => entry.Length > MaxSharedText && !entry.FullName.Contains("worksheets/")))
            throw new Position(path).Fault($"this workbook unpacks to more than the limit of {MaxUnpacked >> 20} MB, or {MaxSharedText >> 20} MB of text; save the sheet as CSV");
    }

    // A damaged workbook surfaces as any of a dozen kinds of exception.
    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (FaultException or OutOfMemoryException))
        {
            throw new Position(path).Fault($"this cannot be read as an Excel workbook ({failure.Message.TrimEnd('.')}); save it again as .xlsx without a password, or as CSV");
        }
    }
}
