using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Surety.Studies;

/// <summary>An Excel workbook. Opening one costs a pass over its sheets, so a reader that is done with is kept for the next use.</summary>
internal sealed class Workbook(string path) : IDisposable
{
    public const long MaxUnpacked = 1L << 30;

    /// <summary>The table of shared text is held in memory, so it has a lower limit.</summary>
    public const long MaxSharedText = 200L << 20;

    /// <summary>Every cell of a sheet's rectangle is visited, blank or not.</summary>
    public const long MaxCells = 200_000_000;

    private IExcelDataReader? _spare;

    public string Path => path;

    /// <summary>Its sheets, which share it; it is for their user to dispose of.</summary>
    public static List<Layout> Sheets(string path)
    {
        var book = new Workbook(path);
        return book.Guarded(() =>
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            book.RefuseExpansion();
            var sheets = new List<Layout>();
            IExcelDataReader reader = book._spare = book.NewReader();
            do
            {
                int place = sheets.Count;
                sheets.Add(new(() => book.Open(place), Sheet: reader.Name, Owner: book));
            }
            while (reader.NextResult());
            return sheets;
        });
    }

    /// <summary>Turns the dozen kinds of exception in which a damaged workbook surfaces into a fault.</summary>
    public T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (FaultException or OutOfMemoryException))
        {
            Dispose();
            throw new Position(path).Fault($"this cannot be read as an Excel workbook ({failure.Message.TrimEnd('.')}); "
                + "save it again as .xlsx without a password, or as CSV");
        }
    }

    public void GiveBack(IExcelDataReader reader)
    {
        _spare?.Dispose();
        _spare = reader;
    }

    public void Dispose()
    {
        _spare?.Dispose();
        _spare = null;
    }

    private IExcelDataReader NewReader()
    {
        FileStream file = TableFile.Open(path);
        try
        {
            return ExcelReaderFactory.CreateReader(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private WorkbookRows Open(int sheet) => Guarded(() =>
    {
        IExcelDataReader reader = _spare ??= NewReader();
        reader.Reset();
        for (int i = 0; i < sheet; i++) reader.NextResult();
        if ((long)reader.RowCount * reader.FieldCount > MaxCells)
        {
            throw new Position(path).Fault($"the sheet '{Prose.Excerpt(reader.Name)}' spans {Prose.Count(reader.RowCount)} rows and "
                + $"{Prose.Count(reader.FieldCount)} columns, more than the limit of {Prose.Count(MaxCells)} cells; "
                + "clear any stray cell far from the table (Ctrl+End finds it)");
        }
        _spare = null;
        return new WorkbookRows(this, reader);
    });

    // The runtime unpacks no more of an entry than its stated length, so the stated lengths can be trusted.
    private void RefuseExpansion()
    {
        using FileStream file = TableFile.Open(path);
        if (file.ReadByte() != 'P') return;
        using var zip = new ZipArchive(file);
        bool muchText = zip.Entries.Any(entry => entry.Length > MaxSharedText && !entry.FullName.Contains("worksheets/"));
        if (muchText || zip.Entries.Sum(entry => (double)entry.Length) > MaxUnpacked)
        {
            throw new Position(path).Fault($"this workbook unpacks to more than the limit of {MaxUnpacked >> 20} MB, "
                + $"or {MaxSharedText >> 20} MB of text; save the sheet as CSV");
        }
    }
}
