using System.Runtime.CompilerServices;

namespace Surety.Studies;

/// <summary>
/// CSV, TSV and RDB; a space as the separator stands for any run of blanks. The splitting is our own because every row must
/// know its line, and a stray quotation mark must never swallow the rows after it.
/// </summary>
internal sealed class DelimitedRows(LineReader lines, string file, char separator) : Rows(file)
{
    private char[] _text = new char[1024];
    private (int Start, int End, int Column)[] _cells = new (int, int, int)[64];
    private int _length;

    public override void Dispose() => lines.Dispose();

    public override bool Next()
    {
        if (!lines.Next(out ReadOnlySpan<char> line)) return false;
        Line = lines.Number;
        if (IsComment(line))
        {
            Count = 0;
            return true;
        }
        Split(line, apostrophes: false);

        // The US National Bridge Inventory quotes its text with apostrophes.
        if (Width > 0 && Count > Width && lines.Number == Line && line.Contains('\'')) Split(line, apostrophes: true);
        return true;
    }

    public override Position At(int cell) => new(File, Line, cell < Count ? _cells[cell].Column : 1);

    protected override ReadOnlySpan<char> Text(int cell) => _text.AsSpan(_cells[cell].Start.._cells[cell].End);

    // A header may start with a column '#', and a row with '#N/A' or '#12'.
    private bool IsComment(ReadOnlySpan<char> line)
    {
        if (!line.StartsWith('#')) return false;
        if (Width == 0) return !line[1..].TrimStart(' ').StartsWith(separator);
        return !line.StartsWith("#N/A") && (line.Length == 1 || line[1] is ' ' or '#' or '\t' || !line.Contains(separator));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(ReadOnlySpan<char> line, bool apostrophes)
    {
        (Count, _length) = (0, 0);
        if (separator != ' ' && !apostrophes && !line.Contains('"'))
        {
            Append(line);
            int from = 0;
            for (int i = 0; i < line.Length; i++)
            {
                if (line[i] != separator) continue;
                Add(from, i, from + 1);
                from = i + 1;
            }
            Add(from, line.Length, from + 1);
            return;
        }
        for (int column = 1; ;)
        {
            int start = _length, before = line.Length;
            line = separator == ' ' ? line.Trim() : line.TrimStart(' ');
            if (line.StartsWith("=\"")) line = line[1..];
            if (line.StartsWith('"')) line = Quoted(line[1..], column);
            else if (apostrophes && line.StartsWith('\'') && line[1..].IndexOf(['\'', separator]) is >= 0 and var close)
                line = Append(line, close + 2);
            int end = separator == ' ' ? line.IndexOfAny(" \t\u3000") : line.IndexOf(separator);
            line = Append(line, end < 0 ? line.Length : end);
            Add(start, _length, column);
            if (line.IsEmpty) return;
            line = line[1..];
            column = Math.Max(1, column + before - line.Length);
        }
    }

    // Copies a quoted cell, over line ends if need be, and returns what follows it.
    private ReadOnlySpan<char> Quoted(ReadOnlySpan<char> line, int column)
    {
        for (bool continued = false; ;)
        {
            int quote = line.IndexOf('"');
            if (continued && LooksLikeRow(quote < 0 ? line : line[..quote])) throw Unclosed();
            if (quote < 0)
            {
                Append(line);
                Append(" ");
                if (_length > LineReader.MaxLength || !lines.Next(out line)) throw Unclosed();
                continued = true;
                continue;
            }
            line = Append(line, quote)[1..];
            if (!line.StartsWith('"')) return line;
            line = Append(line, 1);
        }

        FaultException Unclosed() =>
            new Position(File, Line, column)
                .Fault("this quotation mark is not closed in its row, and would swallow the rows after it; close it or remove it");
    }

    private bool LooksLikeRow(ReadOnlySpan<char> line)
    {
        if (Width == 0 || line.Count(separator) < Width - 1) return false;
        foreach (Range cell in line.Split(separator))
            if (CellText.IsNumber(line[cell].Trim())) return true;
        return false;
    }

    private ReadOnlySpan<char> Append(ReadOnlySpan<char> line, int count)
    {
        Append(line[..count]);
        return line[count..];
    }

    private void Append(ReadOnlySpan<char> text)
    {
        if (_length + text.Length > _text.Length) Array.Resize(ref _text, 2 * (_length + text.Length));
        text.CopyTo(_text.AsSpan(_length));
        _length += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start, int end, int column)
    {
        if (Count == _cells.Length) Array.Resize(ref _cells, 2 * Count);
        _cells[Count++] = (start, end, column);
    }
}
