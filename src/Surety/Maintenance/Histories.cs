namespace Surety.Maintenance;

/// <summary>Inspections sorted into each bridge's history, which ends where a rise in score shows a repair.</summary>
internal sealed class Histories
{
    private readonly Inspection[] _rows;
    private readonly List<(int Start, int Sound, int All)> _bridges = [];

    public Histories(IEnumerable<Inspection> inspections, double riseTolerance)
    {
        _rows = [.. inspections.Where(row => row.Count != 0)];

        // Of two scores at one age the higher comes first, so that their order in the table is never taken for a repair.
        if (Array.Exists(_rows, row => row.Bridge is not null))
            _rows.AsSpan().Sort(static (a, b) => string.CompareOrdinal(a.Bridge, b.Bridge) is not 0 and var order ? order : (a.Age, b.Score).CompareTo((b.Age, a.Score)));
        for (int start = 0, end; start < _rows.Length; start = end)
        {
            int sound = 1;
            double lowest = _rows[start].Score;
            for (end = start + 1; end < _rows.Length && _rows[end].Bridge is { } name && name == _rows[start].Bridge; end++)
            {
                if (_rows[end].Age == _rows[end - 1].Age) Repeats++;
                if (sound == end - start && _rows[end].Score <= lowest + riseTolerance * (1 + 1e-9)) (sound, lowest) = (sound + 1, Math.Min(lowest, _rows[end].Score));
                else Dropped += _rows[end].Count;
            }
            if (sound < end - start) Repaired++;
            _bridges.Add((start, sound, end - start));
        }
    }

    private Histories(Histories whole)
    {
        _rows = whole._rows;
        _bridges = whole._bridges.ConvertAll(bridge => bridge with { Sound = whole.CanHoldOut(bridge) ? bridge.Sound - 1 : bridge.Sound });
    }

    /// <summary>The scores from a rise on.</summary>
    public long Dropped { get; }

    /// <summary>The bridges with a rise.</summary>
    public int Repaired { get; }

    /// <summary>The scores that share their bridge and age with another.</summary>
    public int Repeats { get; }

    /// <summary>The scores that no repair has disturbed.</summary>
    public IEnumerable<Inspection> Sound
    {
        get
        {
            foreach (var (start, sound, _) in _bridges)
                for (int i = start; i < start + sound; i++) yield return _rows[i];
        }
    }

    /// <summary>Successive undisturbed inspections of one bridge.</summary>
    public IEnumerable<(Inspection Before, Inspection After)> Pairs
    {
        get
        {
            foreach (var (start, sound, _) in _bridges)
                for (int i = start + 1; i < start + sound; i++)
                    if (_rows[i].Age > _rows[i - 1].Age) yield return (_rows[i - 1], _rows[i]);
        }
    }

    /// <summary>The last of each bridge's <see cref="Pairs"/>.</summary>
    public IEnumerable<(Inspection Before, Inspection After)> LastPairs =>
        _bridges.Where(CanHoldOut).Select(bridge => (_rows[bridge.Start + bridge.Sound - 2], _rows[bridge.Start + bridge.Sound - 1]));

    /// <summary>The latest inspection of each named bridge, repaired or not.</summary>
    public IEnumerable<Inspection> Latest => _bridges.Select(bridge => _rows[bridge.Start + bridge.All - 1]).Where(row => row.Bridge is not null);

    /// <summary>These histories without the later inspection of <see cref="LastPairs"/>.</summary>
    public Histories Earlier() => new(this);

    /// <summary>The undisturbed scores by age, in classes of a width, or at each age as given when that is null.</summary>
    public ImmutableArray<AgeScores> ByAge(double? step)
    {
        var classes = new Dictionary<double, (Numerics.RunningMoments Scores, double AgeSum)>();
        foreach (Inspection row in Sound)
        {
            double key = step is { } width ? Math.Floor(row.Age / width + 0.5) * width : row.Age;
            var (scores, ageSum) = classes.GetValueOrDefault(key);
            classes[key] = (scores.Merge(new(row.Count, row.Score, 0)), ageSum + row.Count * row.Age);
        }

        // A class of several years stands at the mean age of its scores, which may lie well off its centre.
        return [.. classes.OrderBy(pair => pair.Key).Select(pair => AgeScores.FromMeanSd(step > 1 ? Math.Round(pair.Value.AgeSum / pair.Value.Scores.Count, 2) : pair.Key,
            pair.Value.Scores.Mean, pair.Value.Scores.Count > 1 ? pair.Value.Scores.Sd : null, pair.Value.Scores.Count))];
    }

    private bool CanHoldOut((int Start, int Sound, int All) bridge) => bridge.Sound > 1 && _rows[bridge.Start + bridge.Sound - 1].Age > _rows[bridge.Start + bridge.Sound - 2].Age;
}
