using Surety.Maintenance;

namespace Surety.Studies;

/// <summary>The curve of a deterioration analysis, or of one of its groups, as another analysis names it.</summary>
internal sealed class CurveReference
{
    public static readonly Key<AnalysisReference> Curve = AnalysisReference.To("deterioration").Required("curve", "the name of a deterioration analysis");
    public static readonly Key<string?> Group = Shapes.Text.Optional("group", "which of its groups, if it has group_by");

    private readonly AnalysisReference _analysis;
    private readonly string? _group;

    /// <exception cref="FaultException">The group is missing, unknown or needless.</exception>
    public CurveReference(Fields keys)
    {
        _analysis = keys.Get(Curve);
        _group = keys.Get(Group)?.Trim();
        Inventory inventory = Inventory.Of(_analysis.Analysis.Keys);
        MaxScore = inventory.MaxScore;
        string[] groups = [.. inventory.Groups.Select(group => group.Name)];
        if (Array.Exists(groups, IsChosen)) return;
        throw keys.Fault(Group, groups is [""] ? $"'{_analysis.Name}' has no groups; remove 'group', or give that analysis a 'group_by'"
            : _group is null ? $"'{_analysis.Name}' has a curve for each group; choose one with 'group': {Prose.List(groups, "or")}"
            : $"'{_analysis.Name}' has no group '{Prose.Excerpt(_group)}'; {Prose.Suggest(_group, groups)}");
    }

    public double MaxScore { get; }

    public IReadOnlyList<double> Thresholds => _analysis.Analysis.Keys.Get(DeteriorationMethod.Thresholds);

    /// <exception cref="AnalysisException">There is no such curve.</exception>
    public DeteriorationResult Result(RunContext run)
    {
        GroupCurve curve = _analysis.Result<GroupCurve[]>(run).First(group => IsChosen(group.Name));
        return curve.Result ?? throw new AnalysisException($"it needs {this}, which has no result: {curve.Error}");
    }

    public override string ToString() => _group is null ? $"'{_analysis.Name}'" : $"'{_analysis.Name}' ({Prose.Excerpt(_group)})";

    private bool IsChosen(string group) => Spellings.AreAlike(group, _group ?? "");
}
