using System.Text.RegularExpressions;

namespace Surety.Studies;

/// <summary>One pass over the rows under a header, which keeps only the values of the roles.</summary>
internal sealed partial class TableScan
{
    public const int MaxRows = 20_000_000;

    private const int MostFaults = 10, MostSitesListed = 1000;

    private readonly DataSource _source;
    private readonly TableHeader _header;
    private readonly YamlNode? _where;
    private readonly ColumnPlan _plan;
    private readonly CellReader _cells;
    private readonly FilterAudit _audit;
    private readonly DataTable _table;
    private readonly (Role Role, Binding Binding)[] _roles;
    private readonly int[] _numeric;
    private readonly double[] _inputs, _values;
    private readonly List<string> _sites = [];
    private readonly List<Fault> _faults = [];

    // Text that is a note if no data follows it, and otherwise a fault.
    private Fault? _note;
    private int _dataRows, _usualCount;
    private bool _afterBlank;

    public TableScan(DataSource source, TableHeader header, YamlNode? where)
    {
        (_source, _header, _where, _plan) = (source, header, where, new ColumnPlan(source, header, where));
        _roles = [.. _plan.Roles.Select(pair => (pair.Key, pair.Value))];
        _numeric = _plan.Numeric;
        _cells = new(header, _plan, source.DecimalMark);
        _audit = new(_plan, header);
        _table = new(source, header, _plan.Roles);
        (_inputs, _values) = (new double[header.Cells.Length], new double[_roles.Length]);
    }

    public DataTable Run()
    {
        using Rows rows = _header.Layout.Open();
        for (int row = 0; row <= _header.Row; row++) rows.Next();
        rows.Width = _header.Cells.Length;
        while (_faults.Count < MostFaults && rows.Next())
        {
            try
            {
                Visit(rows);
            }
            catch (FaultException fault)
            {
                if (fault.Faults.Count == 0 || _table.Count == MaxRows) throw;
                _faults.AddRange(fault.Faults);
            }
        }
        if (_faults.Count > 0) throw new FaultException(_faults);
        string sites = Prose.List(_sites.Select(site => $"'{Prose.Excerpt(site, 30)}'"));
        bool mayPool = _source.Roles.Any(role => role.MayPool) && !_header.Cells.Contains("site_no");
        if (_source.Site is null && _sites.Count > 1 && !mayPool)
        {
            throw _source.Fault("file",
                $"'{_source.FileName}' holds several stations, which must not be pooled: {sites}; "
                + $"choose one with data: {{file: …, site: '{_sites[0]}'}}");
        }
        if (_source.Site is { } wanted && _sites.Count > 0 && !_sites.Exists(site => IsSite(site, wanted)))
            throw _source.Fault("site", $"'{_source.FileName}' has no station '{Prose.Excerpt(wanted)}'; it has {sites}");
        _audit.CheckCalendars();
        _table.Doubts.AddRange(_audit.Warnings);
        if (_table.Count > 0) return _table;
        string dropped = string.Concat(_table.Warnings.Select(warning => $" ({warning.TrimEnd('.')})"));
        throw _table.Unmatched > 0
            ? _where!.Fault($"none of the {Prose.Count(_dataRows)} rows meets this condition and has all its values; widen it")
            : _header.At.Fault($"there is no row of data under this header{dropped}; check that it is the right file");
    }

    // WATSTORE adds ".00" to some station numbers, and spreadsheets drop their leading zeros.
    private static bool IsSite(ReadOnlySpan<char> site, ReadOnlySpan<char> wanted) =>
        (site.EndsWith(".00") ? site[..^3] : site).TrimStart('0')
            .Equals((wanted.EndsWith(".00") ? wanted[..^3] : wanted).TrimStart('0'), StringComparison.OrdinalIgnoreCase);

    private void Visit(Rows rows)
    {
        int first = rows.FirstFilled;
        if (first < 0) _afterBlank = _dataRows > 0;
        if (first < 0 || (rows is not InlineRows && IsNoData(rows, first))) return;
        if (_note is { } note)
        {
            _note = null;
            throw new FaultException(note);
        }
        if (_dataRows++ == 0) _usualCount = Math.Max(rows.Count, rows.Width);
        _afterBlank = false;
        if (rows is DelimitedRows && rows.Count > rows.Width) RefuseSplitCells(rows);
        if (!IsAtSite(rows) || !IsWanted(rows)) return;

        string? lacking = null;
        for (int i = 0; i < _roles.Length; i++)
        {
            var (role, binding) = _roles[i];
            _values[i] = role.Kind == CellKind.Text ? rows[binding.Columns[0]].IsEmpty ? double.NaN : 0 : Value(rows, binding, role.Kind);
            if (double.IsNaN(_values[i]))
            {
                if (role.Need != Need.Sparse) lacking ??= role.Name;
            }
            else if (role.Rule is var (test, words) && !test(_values[i]))
            {
                string what = binding.Formula is null ? _cells.Quote(rows, binding.Columns[0])
                    : $"{Prose.Excerpt(binding.Text)} = {Prose.Number(_values[i], 6)}";
                throw rows.At(binding.Columns.FirstOrDefault())
                    .Fault($"{what} is impossible: the {role.Name} must be {words}; correct it, or leave the cell blank if it is missing");
            }
        }
        if (lacking is not null) _table.Drop($"no {lacking}", rows.Line);
        else if (_table.Count < MaxRows) _table.Add(rows, _values);
        else throw rows.At(0).Fault($"the table has more than the limit of {Prose.Count(MaxRows)} rows; split it");
    }

    // Repeated headers, a row of units or RDB widths, and notes and totals under the table.
    private bool IsNoData(Rows rows, int first)
    {
        if (CellText.OpensNote(rows[first]))
        {
            _note ??= new(rows.At(first),
                $"'{Prose.Excerpt(rows[first].ToString(), 40)}' looks like a note or a total, but rows of data follow it; remove this row");

            // An asterisk may also flag a last row of data as provisional.
            bool isFlagged = rows[first][0] is '*' or '※'
                && _numeric.Any(column => CellText.IsNumber(rows[column].TrimStart("*※ ")));
            return _table.PassOver(rows.Line, doubtful: isFlagged);
        }
        bool hasText = false;
        foreach (int column in _numeric)
        {
            ReadOnlySpan<char> cell = rows[column];
            if (CellText.IsMissing(cell)) continue;
            if (char.IsAsciiDigit(cell[0]) && char.IsAsciiDigit(cell[^1]) || CellText.IsNumber(cell) || CellText.Year(cell) is not null)
                return false;
            hasText = true;
        }
        if (!hasText && !_afterBlank) return false;
        string[] cells = rows.ToArray();
        if (hasText && (cells.SequenceEqual(_header.Cells) || cells.All(cell => cell is "" || RdbWidth().IsMatch(cell)))) return true;
        bool hasFigure = cells.Any(cell => cell is not "" && (CellText.IsNumber(cell) || CellText.Year(cell) is not null));
        if (hasFigure || (char.IsAsciiDigit(cells[first][0]) && !_afterBlank)) return false;

        if (_dataRows == 0 && _table.PassedOver == 0) RefuseSubheadings(rows, cells);

        // Only the first line under the header may be one of units.
        if (_dataRows > 0 || _table.PassedOver > 0)
        {
            int unreadable = _numeric.FirstOrDefault(column => !CellText.IsMissing(rows[column]), Math.Min(first, rows.Width - 1));
            _note ??= _cells.Unreadable(rows, unreadable, CellKind.Number).Faults[0];
        }
        return _table.PassOver(rows.Line, doubtful: rows.Width == 1 && !_afterBlank);
    }

    // A merged header stands in the first of its columns, which may hold something else than it names.
    private void RefuseSubheadings(Rows rows, string[] below)
    {
        foreach (var (role, binding) in _roles.Where(pair => pair.Role.Kind == CellKind.Number && pair.Binding.Formula is null))
        {
            int column = binding.Columns[0];
            string[] parts = [.. below.Skip(column)
                .TakeWhile((cell, i) => cell is not "" && (i == 0 || _header.Cells.ElementAtOrDefault(column + i) is ""))];
            if (parts.Length < 2 || HeaderText.IsUnit(parts[0]) || role.Headers.Contains(HeaderText.Bare(parts[0]))) continue;
            throw rows.At(column).Fault($"the header '{Prose.Excerpt(binding.Text, 40)}' spans the columns "
                + $"{Prose.List(parts.Select(part => $"'{Prose.Excerpt(part, 40)}'"))}, so it is not clear which is the {role.Name}; "
                + "give each column one header, all in one row");
        }
    }

    private void RefuseSplitCells(Rows rows)
    {
        int extra = rows.FilledFrom(rows.Width);
        if (extra < 0 && !(rows.Count > _usualCount && _header.Layout.Separator == ','
            && _numeric.Any(column => !rows[column].IsEmpty && CellText.IsNumber(rows[column + 1])))) return;
        throw rows.At(Math.Max(extra, 0))
            .Fault($"this row has {rows.Count} cells and the header has {rows.Width}, so its columns cannot be trusted; "
            + "put quotation marks around any cell that holds the separator, such as \"1,234.5\", or give every column a header");
    }

    private bool IsAtSite(Rows rows)
    {
        if (!_plan.Roles.TryGetValue(Role.Site, out Binding? binding)) return true;
        ReadOnlySpan<char> site = rows[binding.Columns[0]];

        // In a sheet with merged cells, the station stands only in its first row.
        if (site.IsEmpty) site = _sites.Count > 0 ? _sites[^1] : "";
        else if (_sites.Count == 0 || !site.SequenceEqual(_sites[^1])) Remember(site.ToString());
        return _source.Site is null || IsSite(site, _source.Site);
    }

    private void Remember(string site)
    {
        if (!_sites.Remove(site) && _sites.Count == MostSitesListed)
            _sites.RemoveAt(_sites.FindIndex(other => !IsSite(other, _source.Site)) is >= 0 and var place ? place : 0);
        _sites.Add(site);
    }

    private bool IsWanted(Rows rows)
    {
        bool wanted = true, blank = false;
        for (int i = 0; i < _plan.Matches.Count; i++)
        {
            var (column, texts) = _plan.Matches[i];
            string text = rows[column].Trim('\'').Trim().ToString();
            if (texts.Contains(text, StringComparer.OrdinalIgnoreCase)) _audit.SawText(i, text);
            else if (text is "") blank = true;
            else wanted = false;
        }
        for (int i = 0; wanted && !blank && i < _plan.Conditions.Count; i++)
        {
            double holds = Value(rows, _plan.Conditions[i], CellKind.Number);
            blank = double.IsNaN(holds);
            if (!blank) _audit.SawValues(i, _inputs);
            wanted = holds != 0;
        }

        // Under a merged cell, every row but the first is blank.
        if (!wanted) _table.Unmatched++;
        else if (blank) _table.Drop("no value for 'where' to test", rows.Line);
        return wanted && !blank;
    }

    // NaN when a cell is missing.
    private double Value(Rows rows, Binding binding, CellKind kind)
    {
        bool missing = false;
        CellKind each = binding.Formula is null ? kind : CellKind.Number;
        foreach (int column in binding.Columns)
        {
            if (CellText.IsMissing(rows[column])) missing = true;
            else if (binding.Years.TryGetValue(column, out CellKind time))
                _inputs[column] = Math.Floor(_cells.Read(rows, column, time) ?? throw _cells.Unreadable(rows, column, time));
            else _inputs[column] = _cells.Read(rows, column, each) ?? throw _cells.Unreadable(rows, column, each);
        }
        if (missing) return double.NaN;
        double value = binding.Formula?.Evaluate(_inputs) ?? _inputs[binding.Columns[0]];
        return double.IsFinite(value) && (kind != CellKind.Year || value == Math.Floor(value) && Math.Abs(value) < 1e6) ? value
            : throw rows.At(binding.Columns.FirstOrDefault())
                .Fault($"'{Prose.Excerpt(binding.Text)}' has no {(kind == CellKind.Year ? "whole" : "finite")} value in this row; "
                    + "correct the row or the formula");
    }

    [GeneratedRegex("^[0-9]{1,3}[sdn]$", RegexOptions.IgnoreCase)]
    private static partial Regex RdbWidth();
}
