namespace Surety.Studies;

/// <summary>One way to see a file as rows: a separator, or a sheet. It can be opened again and again.</summary>
/// <param name="Open">Starts at the first row.</param>
/// <param name="Separator">What parts the cells of a text file.</param>
/// <param name="Sheet">The sheet's name in a workbook.</param>
/// <param name="Owner">What to dispose of once the file has been read.</param>
internal sealed record Layout(Func<Rows> Open, char? Separator = null, string? Sheet = null, IDisposable? Owner = null);

/// <summary>A cursor over the rows of a table. Only the current row is held.</summary>
internal abstract class Rows(string file) : IDisposable
{
    public string File => file;

    /// <summary>The line on which the row starts, or its number in a sheet.</summary>
    public int Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>The number of cells in the header, once that has been passed.</summary>
    public int Width { get; set; }

    /// <summary>The place of the first cell that is not blank; −1 in a blank row.</summary>
    public int FirstFilled => FilledFrom(0);

    /// <summary>A cell without the spaces around it; empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int cell] => cell < Count ? Text(cell).Trim() : [];

    public abstract bool Next();

    /// <summary>The value of a cell that is stored as a number, and so has no decimal mark to doubt.</summary>
    public virtual double? Stored(int cell) => null;

    public virtual Position At(int cell) => new(file, Line, cell + 1);

    public int FilledFrom(int cell)
    {
        while (cell < Count && this[cell].IsEmpty) cell++;
        return cell < Count ? cell : -1;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(cell => this[cell].ToString())];

    public abstract void Dispose();

    protected abstract ReadOnlySpan<char> Text(int cell);
}
