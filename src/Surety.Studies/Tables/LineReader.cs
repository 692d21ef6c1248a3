namespace Surety.Studies;

/// <summary>The lines of a text of any size, with any line ends, without a string for each.</summary>
internal sealed class LineReader(TextReader reader, string file) : IDisposable
{
    public const int MaxLength = 1_000_000;

    private char[] _buffer = new char[1 << 15];
    private int _start, _end;
    private bool _afterReturn, _ended;

    /// <summary>The number of the last line read.</summary>
    public int Number { get; private set; }

    /// <summary>The next line, which stays valid until the following call.</summary>
    public bool Next(out ReadOnlySpan<char> line)
    {
        for (; ; Fill())
        {
            if (_afterReturn && _start < _end) (_start, _afterReturn) = (_buffer[_start] == '\n' ? _start + 1 : _start, false);
            line = _buffer.AsSpan(_start.._end);
            int length = line.IndexOfAny('\r', '\n');
            if ((length < 0 ? line.Length : length) > MaxLength)
            {
                throw new Position(file, Number + 1)
                    .Fault($"this line is longer than the limit of {Prose.Count(MaxLength)} characters; check that the file is a table");
            }
            if (length < 0 && !_ended) continue;
            if (line.IsEmpty) return false;
            (_afterReturn, _start) = length < 0 ? (false, _end) : (line[length] == '\r', _start + length + 1);
            line = (length < 0 ? line : line[..length]).TrimStart('\uFEFF').TrimEnd("\0\u001A");
            Number++;
            return true;
        }
    }

    public void Dispose() => reader.Dispose();

    private void Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        if (_end == _buffer.Length) Array.Resize(ref _buffer, 2 * _end);
        int read = reader.Read(_buffer.AsSpan(_end));
        (_end, _ended) = (_end + read, read == 0);
    }
}
