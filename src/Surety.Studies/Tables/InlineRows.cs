namespace Surety.Studies;

/// <summary>A table written in the study: a list of values, of lists, or of keys with values. A header is made up for it.</summary>
internal sealed class InlineRows(YamlList list, string[] header, Scope scope) : Rows(list.At.File)
{
    private int _row = -2;

    public override void Dispose() { }

    /// <summary>The keys that the rows use; for plain values the main role; for lists the roles in their order.</summary>
    public static string[] Header(YamlList list, IReadOnlyList<Role> roles)
    {
        if (list.Items.Count == 0) throw list.Fault("this list is empty; give at least one row");
        if (list.Items.FirstOrDefault(item => item.IsGarbled || item.GetType() != list.Items[0].GetType()) is { } odd)
        {
            throw odd.IsGarbled ? new FaultException()
                : odd.Fault("this row is not written like the first; write every row in the same way");
        }
        string[] required = [.. roles.Where(role => role.Need == Need.Required).Select(role => role.Name)];
        if (list.Items[0] is YamlMap)
        {
            return [.. list.Items.Cast<YamlMap>().SelectMany(row => row.Entries)
                .Select(entry => entry.Key.Text).Distinct(StringComparer.OrdinalIgnoreCase)];
        }
        int width = (list.Items[0] as YamlList)?.Items.Count ?? 1;
        if (list.Items.OfType<YamlList>().FirstOrDefault(row => row.Items.Count != width) is { } ragged)
            throw ragged.Fault($"this row has {ragged.Items.Count} values, and the first has {width}; give each row the same");
        return width == required.Length ? required
            : width > required.Length && width <= roles.Count ? [.. roles.Take(width).Select(role => role.Name)]
            : throw list.Items[0].Fault($"write each row as {{{string.Join(", ", required.Select(name => name + ": …"))}}}");
    }

    public override bool Next()
    {
        if (++_row >= list.Items.Count) return false;
        (Count, Line) = (header.Length, (_row < 0 ? list : list.Items[_row]).At.Line);
        return true;
    }

    public override double? Stored(int cell) => Node(cell) is { } node && !CellText.IsMissing(this[cell])
        && (CellText.IsNumber(this[cell]) || CellText.Year(this[cell]) is null) ? scope.Number(node) : null;

    public override Position At(int cell) => (Node(cell) ?? (_row < 0 ? list : list.Items[_row])).At;

    protected override ReadOnlySpan<char> Text(int cell) =>
        _row < 0 ? header[cell] : Node(cell) is { IsNull: false } node ? node.As<YamlScalar>("one value").Text : "";

    private YamlNode? Node(int cell) =>
        _row < 0 ? null : list.Items[_row] switch { YamlMap map => map[header[cell]], YamlList row => row.Items[cell], var value => value };
}
