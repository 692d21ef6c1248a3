using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>Inspections sorted into each bridge's history, which ends where a rise in score shows a repair.</summary>
internal sealed class Histories
{
    // An age in whole years may stray from the calendar by up to a year.
    private const double AgeSlack = 1.01;

    private readonly Inspection[] _rows;
    private readonly List<History> _histories = [];

    public Histories(IEnumerable<Inspection> inspections, double riseTolerance)
    {
        _rows = [.. inspections];
        if (Array.Exists(_rows, row => row.Count == 0)) _rows = Array.FindAll(_rows, row => row.Count != 0);
        bool dated = Array.TrueForAll(_rows, row => row.Year is not null);
        if (Array.Exists(_rows, row => row.Id is not null)) Sort(dated);
        for (int start = 0, end; start < _rows.Length; start = end)
        {
            end = start + 1;
            while (IsSameBridge(end) && !(dated && IsReplaced(_rows[end - 1], _rows[end]))) end++;
            if (IsSameBridge(end)) Replaced++;
            _histories.Add(new(start, Follow(start, end, riseTolerance * (1 + 1e-9))));
        }
    }

    private Histories(Histories whole)
    {
        _rows = whole._rows;
        _histories = whole._histories.ConvertAll(history => whole.CanHoldOut(history) ? history with { Sound = history.Sound - 1 } : history);
    }

    /// <summary>The scores from a rise on.</summary>
    public long Dropped { get; private set; }

    /// <summary>The bridges with a rise.</summary>
    public int Repaired { get; private set; }

    /// <summary>How often a bridge's year of building changed, which starts a new history.</summary>
    public int Replaced { get; }

    /// <summary>The scores that share their bridge and age with another.</summary>
    public int Repeats { get; private set; }

    /// <summary>How often a score is above the one before by more than the tolerance, repaired or not.</summary>
    public int Rises { get; private set; }

    /// <summary>How often it is below.</summary>
    public int Falls { get; private set; }

    /// <summary>Whether the scores mostly go up, so that those which are left say nothing of decay.</summary>
    public bool MostlyRise => Rises > Falls;

    /// <summary>The scores that no repair has disturbed.</summary>
    public IEnumerable<Inspection> Sound
    {
        get
        {
            foreach (var (start, sound) in _histories)
                for (int i = start; i < start + sound; i++) yield return _rows[i];
        }
    }

    /// <summary>Successive undisturbed inspections of one bridge.</summary>
    public IEnumerable<(Inspection Before, Inspection After)> Pairs
    {
        get
        {
            foreach (var (start, sound) in _histories)
            {
                for (int i = start + 1; i < start + sound; i++)
                    if (_rows[i].Age > _rows[i - 1].Age) yield return (_rows[i - 1], _rows[i]);
            }
        }
    }

    /// <summary>The last of each bridge's <see cref="Pairs"/>.</summary>
    public IEnumerable<(Inspection Before, Inspection After)> LastPairs =>
        _histories.Where(CanHoldOut).Select(history => (_rows[history.LastSound - 1], _rows[history.LastSound]));

    /// <summary>The latest inspection of each named bridge, repaired or not.</summary>
    public IEnumerable<Inspection> Latest => _rows.Where((row, i) => row.Id is not null && !IsSameBridge(i + 1));

    /// <summary>These histories without the later inspection of <see cref="LastPairs"/>.</summary>
    public Histories Earlier() => new(this);

    /// <summary>The undisturbed scores by age, in classes of a width, or at each age as given when that is null.</summary>
    public ImmutableArray<AgeScores> ByAge(double? step)
    {
        var classes = new Dictionary<double, (RunningMoments Scores, double AgeSum)>();
        foreach (Inspection row in Sound)
        {
            double key = step is { } width ? Math.Round(Math.Floor(row.Age / width + 0.5) * width, 9) : row.Age;
            var (scores, ageSum) = classes.GetValueOrDefault(key);
            classes[key] = (scores.Merge(new(row.Count, row.Score, 0)), ageSum + row.Count * row.Age);
        }
        return [.. classes.OrderBy(pair => pair.Key).Select(pair =>
        {
            // A class of several years stands at the mean age of its scores, which may lie well off its centre.
            var (scores, ageSum) = pair.Value;
            double age = step > 1 ? Math.Round(ageSum / scores.Count, 2) : pair.Key;
            return AgeScores.FromMeanSd(age, scores.Mean, scores.Count > 1 ? scores.Sd : null, scores.Count);
        })];
    }

    private static bool IsReplaced(Inspection before, Inspection after) =>
        Math.Abs(after.Year!.Value - before.Year!.Value - (after.Age - before.Age)) > AgeSlack;

    // Of two scores at one time the higher comes first, so that their order in the table is never taken for a repair.
    private void Sort(bool dated) => _rows.AsSpan().Sort((a, b) =>
    {
        int order = string.CompareOrdinal(a.Id, b.Id);
        if (order == 0 && dated) order = a.Year!.Value.CompareTo(b.Year!.Value);
        return order != 0 ? order : (a.Age, b.Score).CompareTo((b.Age, a.Score));
    });

    private bool IsSameBridge(int row) => row < _rows.Length && _rows[row].Id is { } id && id == _rows[row - 1].Id;

    // Tallies one history, and gives the number of its scores before the first rise.
    private int Follow(int start, int end, double tolerance)
    {
        int sound = 1;
        double lowest = _rows[start].Score;
        for (int i = start + 1; i < end; i++)
        {
            double change = _rows[i].Score - _rows[i - 1].Score;
            if (_rows[i].Age == _rows[i - 1].Age) Repeats++;
            else if (change > tolerance) Rises++;
            else if (change < 0) Falls++;
            if (sound == i - start && _rows[i].Score <= lowest + tolerance) sound++;
            else Dropped += _rows[i].Count;
            lowest = Math.Min(lowest, _rows[i].Score);
        }
        if (sound < end - start) Repaired++;
        return sound;
    }

    private bool CanHoldOut(History history) => history.Sound > 1 && _rows[history.LastSound].Age > _rows[history.LastSound - 1].Age;

    private readonly record struct History(int Start, int Sound)
    {
        public int LastSound => Start + Sound - 1;
    }
}
