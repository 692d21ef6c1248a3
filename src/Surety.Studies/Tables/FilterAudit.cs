namespace Surety.Studies;

/// <summary>Watches what 'where' is applied to, for a text that no row holds and for a year of the wrong calendar.</summary>
internal sealed class FilterAudit(ColumnPlan plan, TableHeader header)
{
    private readonly HashSet<string>[] _unseen =
        [.. plan.Matches.Select(match => match.Texts.ToHashSet(StringComparer.OrdinalIgnoreCase))];

    private readonly Dictionary<(int Condition, int Column), (double Least, double Most)> _years = [];

    public IEnumerable<string> Warnings => plan.Matches.Zip(_unseen).Where(pair => pair.Second.Count > 0).Select(pair =>
        $"No row has {Prose.List(pair.Second.Select(text => $"'{Prose.Excerpt(text, 40)}'"), "or")} "
        + $"in column '{Prose.Excerpt(header.Cells[pair.First.Column], 40)}'; check the spelling in 'where'.");

    public void SawText(int match, string text) => _unseen[match].Remove(text);

    public void SawValues(int condition, double[] inputs)
    {
        foreach (var (column, _, _, _) in plan.Conditions[condition].Limits)
        {
            var (least, most) = _years.GetValueOrDefault((condition, column), (inputs[column], inputs[column]));
            _years[(condition, column)] = (Math.Min(least, inputs[column]), Math.Max(most, inputs[column]));
        }
    }

    /// <exception cref="FaultException">A Republic of China year is compared with years of the Common Era, or the reverse.</exception>
    public void CheckCalendars()
    {
        foreach (var ((condition, column), (least, most)) in _years)
        {
            foreach (var (_, name, year, at) in plan.Conditions[condition].Limits.Where(limit => limit.Column == column))
            {
                int shift = year is > 1 and < 200 && least > 1000 ? CellText.RepublicOffset
                    : year is > CellText.RepublicOffset and < 2200 && most < 200 ? -CellText.RepublicOffset : 0;
                if (shift == 0) continue;
                throw at.Fault($"'{Prose.Excerpt(name.Name)}' runs from {Prose.Number(least, 6)} to {Prose.Number(most, 6)} here, "
                    + $"so {Prose.Number(year, 6)} seems to be in a different calendar; write {Prose.Number(year + shift, 6)}");
            }
        }
    }
}
