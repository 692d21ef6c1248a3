using System.Text;

namespace Surety.Studies;

/// <summary>Tells a data file's format and encoding from its content.</summary>
internal static class TableFile
{
    public const long MaxBytes = 4L << 30;

    private const int Chunk = 1 << 18;

    // A tab comes first, so that a single column of decimal commas is not split.
    private const string Separators = "\t;,|， ";

    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);

    /// <summary>The ways in which the file might be a table. It is recorded as an input.</summary>
    public static List<Layout> Layouts(string path, Encoding? encoding, InputFiles files, Position askedAt)
    {
        using FileStream file = files.Open(path, MaxBytes, askedAt);
        byte[] head = new byte[Chunk];
        Array.Resize(ref head, file.ReadAtLeast(head, Chunk, throwOnEndOfStream: false));
        if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]) return Workbook.Sheets(path);
        if (encoding is null)
        {
            (encoding, bool guessed) = Detect(file, head);
            if (guessed) files.Note(path, $"read as {TextDecoder.NameOf(encoding)}");
        }
        string text = encoding.GetString(head).TrimStart('\uFEFF');
        if (text.TrimEnd('\0').Contains('\0') || text.StartsWith("%PDF", StringComparison.Ordinal))
            throw new Position(path).Fault("this is neither text nor an Excel workbook; save the table as CSV or .xlsx");
        if (text.TrimStart() is ['<', '!' or '?' or 'h' or 'H', ..])
        {
            throw new Position(path)
                .Fault("this is a web page or XML, not a table; download the data again as text, or save it as CSV or .xlsx");
        }
        LineReader Lines() => new(new StreamReader(Open(path), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16), path);
        return WatstoreRows.IsIn(text) ? [new(() => new WatstoreRows(Lines(), path))]
            : [.. Separators.Where(separator => separator == '\t' || text.Contains(separator))
                .Select(separator => new Layout(() => new DelimitedRows(Lines(), path, separator), separator))];
    }

    // Plain ASCII says nothing, so the first stretch that has other bytes decides.
    private static (Encoding Encoding, bool Guessed) Detect(FileStream file, byte[] head)
    {
        Span<byte> part = head;
        if (head.Length == Chunk && !part.Contains((byte)0))
        {
            byte[] buffer = new byte[Chunk];
            while (!part.IsEmpty && Ascii.IsValid(part)) part = buffer.AsSpan(0, file.Read(buffer));
            if (part.IsEmpty) return (Encoding.UTF8, false);
            file.Position -= part.Length - part.IndexOfAnyInRange((byte)0x80, (byte)0xFF);
            part = buffer.AsSpan(0, file.ReadAtLeast(buffer, Chunk, throwOnEndOfStream: false));
            if (part.Length == Chunk && part.LastIndexOfAny((byte)'\n', (byte)'\r') is > 0 and var end) part = part[..end];
        }
        return TextDecoder.Detect(part);
    }
}
