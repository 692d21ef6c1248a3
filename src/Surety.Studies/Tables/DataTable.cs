namespace Surety.Studies;

/// <summary>The usable rows of a table, by role, with the line that each came from and an account of those left out.</summary>
internal sealed class DataTable
{
    private const int MostLinesListed = 5;

    private readonly TableHeader _header;
    private readonly string? _fileName;
    private readonly OrderedDictionary<Role, Binding> _bindings;
    private readonly List<double>[] _numbers;
    private readonly List<string>[] _texts;
    private readonly List<int> _lines = [], _doubtful = [];
    private readonly OrderedDictionary<string, (int Count, List<int> Lines)> _dropped = [];

    // Equal texts share one string.
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _known = new HashSet<string>()
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public DataTable(DataSource source, TableHeader header, OrderedDictionary<Role, Binding> bindings)
    {
        (_fileName, _header, _bindings) = (source.FileName, header, bindings);
        _numbers = [.. bindings.Select(_ => new List<double>())];
        _texts = [.. bindings.Select(_ => new List<string>())];
    }

    public int Count => _lines.Count;

    /// <summary>Every header of the table, for a message.</summary>
    public IEnumerable<string> Headers => _header.Names;

    /// <summary>The rows that did not meet 'where'.</summary>
    public int Unmatched { get; set; }

    /// <summary>The lines of units, notes and totals.</summary>
    public int PassedOver { get; private set; }

    /// <summary>The rows left out for a blank or missing cell, by reason.</summary>
    public IEnumerable<(string Reason, int Count)> Dropped => _dropped.Select(pair => (pair.Key, pair.Value.Count));

    /// <summary>One for each reason that rows were left out; a method adds these to its own.</summary>
    public IEnumerable<string> Warnings => _dropped
        .Select(pair => $"{Prose.Count(pair.Value.Count, "row")} of {Name} with {pair.Key} (blank or marked as missing) "
            + $"{(pair.Value.Count == 1 ? "was" : "were")} left out: {Lines(pair.Value.Lines, pair.Value.Count)}.")
        .Concat(_doubtful.Count == 0 ? []
            : [$"Text in {Name} was taken for a note and left out: {Lines(_doubtful, _doubtful.Count)}. "
                + "If it is a mistyped value, correct it."])
        .Concat(Doubts.Select(doubt => _fileName is null ? doubt : $"{_fileName}: {doubt}"));

    /// <summary>Further warnings, about the table as a whole.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>What was read, and which column was taken for each role, as a sentence for the result.</summary>
    public string Description =>
        $"Read {Prose.Count(Count, "row")} of {Name}{(_header.Layout.Sheet is { } sheet ? $", sheet '{sheet}'" : "")}"
        + (_fileName is null || _header.Row < 0 ? ""
            : $": {Prose.List(_bindings.Select(pair => $"{pair.Key.Name} from '{Prose.Excerpt(pair.Value.Text)}'"))}")
        + (Unmatched > 0 ? $"; {Prose.Count(Unmatched)} more did not meet 'where'" : "")
        + (PassedOver > 0 ? $"; passed over {Prose.Count(PassedOver, "line")} of units, notes or totals." : ".");

    private string Name => _fileName ?? "the data";

    /// <summary>The headers of the columns that no role took.</summary>
    public IEnumerable<string> Unread =>
        _header.Cells.Where((cell, column) => cell.Length > 0 && !_bindings.Values.Any(binding => binding.Columns.Contains(column)));

    public bool Has(Role role) => _bindings.ContainsKey(role);

    /// <summary>The header or formula that was taken for a role that the table has.</summary>
    public string Header(Role role) => _bindings[role].Text;

    /// <summary>The unit in a role's header, if any.</summary>
    public string? Unit(Role role) => _bindings.GetValueOrDefault(role) is { Formula: null } binding ? HeaderText.Unit(binding.Text) : null;

    /// <summary>The values of a number, year or date role that the table has; NaN where a sparse role is blank.</summary>
    public IReadOnlyList<double> Numbers(Role role) => _numbers[_bindings.IndexOf(role)];

    /// <summary>The values of a text role that the table has.</summary>
    public IReadOnlyList<string> Texts(Role role) => _texts[_bindings.IndexOf(role)];

    /// <summary>Where a row stands, for a fault that a method finds in it.</summary>
    public Position At(int row) => new(_header.At.File, _lines[row]);

    public void Add(Rows rows, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            var (role, binding) = _bindings.GetAt(i);
            if (role.Kind != CellKind.Text)
            {
                _numbers[i].Add(values[i]);
                continue;
            }
            ReadOnlySpan<char> cell = rows[binding.Columns[0]];
            if (!_known.TryGetValue(cell, out string? text)) _known.Set.Add(text = cell.ToString());
            _texts[i].Add(text);
        }
        _lines.Add(rows.Line);
    }

    public void Drop(string reason, int line)
    {
        var (count, lines) = _dropped.GetValueOrDefault(reason);
        lines ??= [];
        if (count < MostLinesListed) lines.Add(line);
        _dropped[reason] = (count + 1, lines);
    }

    /// <summary>Counts a line that is no row of data. Always true.</summary>
    public bool PassOver(int line, bool doubtful = false)
    {
        PassedOver++;
        if (doubtful) _doubtful.Add(line);
        return true;
    }

    private static string Lines(List<int> lines, int count) =>
        $"line{(count == 1 ? "" : "s")} {string.Join(", ", lines.Take(MostLinesListed))}{(count > MostLinesListed ? ", …" : "")}";
}
