using Surety.Maintenance;
using Surety.Reports;
using static Surety.Studies.InspectionColumns;

namespace Surety.Studies;

/// <summary>The rows of one group of like bridges: either scores or summarised ages. Without 'group_by' the name is empty.</summary>
internal sealed record BridgeGroup(string Name, List<Inspection> Inspections, List<AgeScores> Ages);

/// <summary>The tables of a deterioration analysis, checked against the scale and sorted into groups.</summary>
internal sealed class Inventory
{
    private const int MostGroups = 100, MostFaults = 10;

    public static readonly Key<IReadOnlyList<DataSource>> Data = Tables.Required("data",
        "the inspections: age and score, with id if bridges were followed; or binned or summarised ages; or a list of files");

    public static readonly Key<YamlScalar?> GroupBy = BridgeKeys.Written("a header")
        .Optional("group_by", "a column whose values each get a curve of their own");

    public static readonly Key<double?> MaxScoreKey = Shapes.Positive.Where(top => top <= 1e6, "at most 1e6")
        .Optional("max_score", "the top of the scale; by default the first of 1, 9, 10 and 100 that holds the scores");

    private readonly InspectionTable[] _tables;

    private Inventory(Fields keys)
    {
        YamlScalar? groupBy = keys.Get(GroupBy);
        _tables = [.. keys.Get(Data).Select(source => new InspectionTable(groupBy is null ? source : source.With(Group, groupBy), keys.Get(DataSource.Where)))];
        if (!Array.TrueForAll(_tables, table => table.IsSummarised == IsSummarised && table.Has(Id) == _tables[0].Has(Id)))
            throw keys.Fault(Data, "the files must be alike: all with an id or none, and all summarised or none");
        if (_tables.Length > 1 && _tables[0].Has(Id) && !Array.TrueForAll(_tables, table => table.Has(Inspected)))
        {
            throw keys.Fault(Data, "to follow bridges through several files, give each its date or year, such as columns: {inspected: 2017}; "
                + "without it, a rebuilt bridge's inspections would be put in the wrong order");
        }
        MaxScore = keys.Get(MaxScoreKey) ?? GuessScale();
        Groups = Sort(keys);
    }

    public double MaxScore { get; }

    public bool IsSummarised => _tables[0].IsSummarised;

    /// <summary>In the order of their names, numbers by value.</summary>
    public IReadOnlyList<BridgeGroup> Groups { get; }

    public IEnumerable<string> Warnings => _tables.SelectMany(table => table.Rows.Warnings);

    public string Description => string.Join(' ', _tables.Select(table => table.Rows.Description));

    /// <summary>The rows that were left out before the fit, by reason.</summary>
    public Figures Dropped => new()
    {
        ["where"] = _tables.Sum(table => table.Rows.Unmatched),
        ["missing"] = _tables.Sum(table => table.Rows.Dropped.Sum(reason => reason.Count)),
    };

    /// <summary>The inventory of an analysis, which is read once for the same constants.</summary>
    /// <exception cref="FaultException">A table is faulty.</exception>
    public static Inventory Of(Fields keys)
    {
        string constants = string.Join(' ', keys.Scope.Overrides.Select(pair => FormattableString.Invariant($"{pair.Key}={pair.Value}")));
        return keys.Scope.Source.Latest((keys.Map[Data.Name], typeof(Inventory)), constants, () => new Inventory(keys));
    }

    // A stray 77 among ratings of 0 to 9 must be refused, and not widen the scale to 100.
    private double GuessScale()
    {
        double highest = 0, highestRating = 0;
        long ratings = 0, all = 0;
        foreach (InspectionTable table in _tables)
        {
            for (int row = 0; row < table.Rows.Count; row++, all++)
            {
                double score = table.Highest(row);
                highest = Math.Max(highest, score);
                if (score > 10) continue;
                highestRating = Math.Max(highestRating, score);
                ratings++;
            }
        }
        return Math.Min(100, Deterioration.ScaleOf(ratings >= 0.75 * all ? highestRating : highest));
    }

    private List<BridgeGroup> Sort(Fields keys)
    {
        var groups = new Dictionary<string, BridgeGroup>();
        var faults = new List<Fault>();
        Spellings names = new(), ids = new();
        if (!keys.Has(GroupBy) && !IsSummarised) groups[""] = new("", new(_tables.Sum(table => table.Rows.Count)), []);
        foreach (InspectionTable table in _tables)
        {
            for (int row = 0; row < table.Rows.Count && faults.Count < MostFaults; row++)
            {
                string name = names.Of(table.GroupOf(row));
                if (!groups.TryGetValue(name, out BridgeGroup? group)) groups[name] = group = new(name, [], []);
                if (groups.Count > MostGroups)
                    throw keys.Fault(GroupBy, $"this column has more than {MostGroups} different values; group by one that has a few, such as the material");
                try
                {
                    Add(table, row, group, ids);
                }
                catch (FaultException fault)
                {
                    faults.AddRange(fault.Faults);
                }
            }
        }
        if (faults.Count > 0) throw new FaultException(faults);
        List<BridgeGroup> filled = [.. groups.Values.Where(group => group.Ages.Count + group.Inspections.Count > 0)
            .OrderBy(group => CellText.Number(group.Name, '.') ?? double.MaxValue).ThenBy(group => group.Name, StringComparer.Ordinal)];
        return filled.Count > 0 ? filled : throw keys.Fault(Data, "every count is 0, so there is no score; check the count column");
    }

    private void Add(InspectionTable table, int row, BridgeGroup group, Spellings ids)
    {
        if (table.Highest(row) > MaxScore)
        {
            throw table.Rows.At(row).Fault($"a {(IsSummarised ? "mean " : "")}score of {Prose.Number(table.Highest(row), 6)} is above the top of the scale, "
                + $"{Prose.Number(MaxScore, 6)}; correct it, or set 'max_score' if the scale goes higher");
        }
        if (!IsSummarised)
        {
            if (table.Inspection(row, ids) is { Count: > 0 } inspection) group.Inspections.Add(inspection);
            return;
        }
        AgeScores year = table.Summary(row);
        if (group.Ages.Exists(other => other.Age == year.Age))
            throw table.Rows.At(row).Fault($"age {Prose.Number(year.Age, 6)} is summarised twice; keep one row, or tell them apart with 'group_by'");
        group.Ages.Add(year);
    }
}
