using Surety.Formulas;

namespace Surety.Studies;

/// <summary>The row of a file that names its columns. It is found by trying the first rows in every layout.</summary>
/// <param name="Layout">The separator or sheet in which it was found.</param>
/// <param name="Row">How many rows come before it; −1 for a single column of numbers without a header.</param>
/// <param name="Cells">The headers.</param>
/// <param name="At">Its place.</param>
internal sealed record TableHeader(Layout Layout, int Row, string[] Cells, Position At)
{
    public const int MostRowsAbove = 100;

    public IEnumerable<string> Names => Cells.Where(cell => cell.Length > 0).Select(cell => Prose.Excerpt(cell, 40));

    public static TableHeader Find(DataSource source, List<Layout> layouts)
    {
        var faults = new FaultList();
        var found = new List<(TableHeader Header, (int Roles, int Support) Score)>();
        foreach (Layout layout in layouts)
            faults.Try(() => found.AddRange(Candidates(source, layout).OrderByDescending(candidate => candidate.Score).Take(1)));
        if (found.Count == 0)
        {
            throw faults.Any ? new FaultException(faults.Sorted[0])
                : source.Fault("file", $"'{source.FileName}' is empty; it needs a header and rows of data");
        }
        var (best, score) = found.OrderByDescending(candidate => candidate.Score).First();
        if (score.Roles == 0 && faults.Any) throw new FaultException(faults.Sorted[0]);
        string[] sheets = [.. found
            .Where(other => other.Header.Layout.Sheet is not null && other.Score.Roles > 0 && other.Header.IsComplete(source))
            .Select(other => $"'{other.Header.Layout.Sheet}'")];
        if (sheets.Length < 2) return best;
        throw source.Fault("sheet", $"the sheets {Prose.List(sheets)} of '{source.FileName}' all have such a table; "
            + "choose one with data: {file: …, sheet: …}");
    }

    /// <summary>The columns that have a header, by the strictest comparison that finds any.</summary>
    public int[] Named(string header) =>
        Matching(cell => cell == header.Trim()) is { Length: > 0 } exact ? exact
        : Matching(cell => HeaderText.Folded(cell) == HeaderText.Folded(header)) is { Length: > 0 } folded ? folded
        : Matching(cell => HeaderText.Bare(cell) == HeaderText.Folded(header));

    /// <summary>The columns that have one of a role's usual headers.</summary>
    public int[] Usual(Role role) => Matching(cell => role.Headers.Contains(HeaderText.Bare(cell)));

    private int[] Matching(Func<string, bool> test) =>
        [.. Enumerable.Range(0, Cells.Length).Where(i => Cells[i].Length is > 0 and < 200 && test(Cells[i]))];

    private bool Has(DataSource source, Role role) => !source.Columns.TryGetValue(role, out YamlScalar? given) ? Usual(role).Length > 0
        : Named(given.Text).Length > 0
            || (source.TryParse(given) is Formula formula && formula.Names.Any(term => Named(term.Name).Length > 0));

    // A column that the study names outweighs any guess. A stand-in role, such as 'to' or 'n', may by itself be a cell of data.
    private int Evidence(DataSource source)
    {
        Role[] found = [.. source.Roles.Where(role => Has(source, role))];
        int named = found.Count(source.Columns.ContainsKey);
        return named == 0 && found is [{ Unless: not null }] ? 0 : named * source.Roles.Count + found.Length;
    }

    private bool IsComplete(DataSource source) => source.Roles.All(role => role.Need != Need.Required || Has(source, role));

    // Support tells a header from a title with the same words: the rows under it have numbers in its columns.
    private static IEnumerable<(TableHeader Header, (int Roles, int Support) Score)> Candidates(DataSource source, Layout layout)
    {
        var top = new List<TableHeader>();
        using (Rows rows = layout.Open())
        {
            for (int row = 0; top.Count < MostRowsAbove + 3 && rows.Next(); row++)
            {
                if (rows.FirstFilled >= 0) top.Add(new(layout, row, rows.ToArray(), rows.At(0)));
                if (top.Count == 1 && rows is InlineRows or WatstoreRows) return [(top[0], (1, 0))];

                // Ten rows of figures in a row are data, and a header does not come after them.
                if (top.Count > 12 && top[^10..].All(HasNumber)
                    && top[..^10].Any(above => above.IsComplete(source) && above.Cells.Length == top[^1].Cells.Length)) break;
            }
        }
        if (top.Count > 0 && top.All(row => row.Names.Count() == 1) && top[0].Cells is [var only] && CellText.IsNumber(only))
            return [(top[0] with { Row = -1, Cells = [""] }, (0, int.MaxValue))];
        return top.Take(MostRowsAbove)
            .Select((header, place) => (header, (header.Evidence(source), Support(header, top.Skip(place + 1).Take(3)))));
    }

    private static bool HasNumber(TableHeader row) => row.Cells.Any(cell => CellText.IsNumber(cell));

    private static int Support(TableHeader header, IEnumerable<TableHeader> below) => below
        .Where(row => row.Names.Count() <= header.Names.Count())
        .SelectMany(row => header.Cells.Zip(row.Cells))
        .Count(pair => pair.First.Length > 0 && !CellText.IsNumber(pair.First) && CellText.IsNumber(pair.Second));
}
