namespace Surety.Studies;

/// <summary>The units of a levee analysis: those that the study gives, or else those in the headers of its data.</summary>
internal sealed record LeveeUnits(string? Flow, string? Stage, string? Cost)
{
    private static readonly Key<string?> s_flow = Shapes.Text.Optional("flow", "such as m³/s");
    private static readonly Key<string?> s_stage = Shapes.Text.Optional("stage", "of stages and crests, such as m");
    private static readonly Key<string?> s_cost = Shapes.Text.Optional("cost", "of construction and damage");

    // The spellings of one unit. Others are not compared, since a header's brackets may hold anything.
    private static readonly string[][] s_spellings =
    [
        ["m3/s", "m3s", "m^3/s", "m3/sec", "cms", "cumecs", "秒立方公尺", "立方公尺/秒", "立方米/秒"],
        ["ft3/s", "ft3s", "ft^3/s", "cfs"],
        ["l/s"],
        ["m", "meters", "metres", "公尺", "米"],
        ["cm", "公分"],
        ["ft", "feet"],
    ];

    public static Key<LeveeUnits> Key { get; } = Shapes
        .Record([s_flow, s_stage, s_cost], keys => new LeveeUnits(keys.Get(s_flow), keys.Get(s_stage), keys.Get(s_cost)))
        .Default("units", "labels for the results; nothing is converted", new(null, null, null));

    /// <summary>A heading with its unit, if that is known.</summary>
    public static string Heading(string word, string? unit) => unit is null ? word : $"{word} ({unit})";

    /// <exception cref="FaultException">The peaks, a rating and the study disagree on a unit.</exception>
    public static LeveeUnits Of(Fields keys)
    {
        LeveeUnits given = keys.Get(Key);
        RatingSource? rating = keys.Get(LeveeKeys.Rating);
        string? peaks = keys.Get(LeveeKeys.Flood).Reference is { } flood ? FrequencyMethod.Unit(flood.Analysis.Keys) : null;
        var reaches = keys.Get(LeveeKeys.Reaches)
            .Select(reach => ($"the rating of '{reach.Name}'", reach.Value.Get(LeveeKeys.ReachRating).FlowUnit));
        return new(
            Agreed(keys, "flow", [("'units'", given.Flow), ("the peaks", peaks), ("the rating", rating?.FlowUnit), .. reaches]),
            Agreed(keys, "stage", [("'units'", given.Stage), ("the rating", rating?.StageUnit)]),
            given.Cost);
    }

    private static string? Agreed(Fields keys, string role, (string Source, string? Unit)[] claims)
    {
        if (claims.Where(claim => Kind(claim.Unit) >= 0).DistinctBy(claim => Kind(claim.Unit)).ToList() is [var one, var other, ..])
        {
            throw keys.Fault(keys.Has(Key) ? Key : LeveeKeys.Flood,
                $"the {role} is in {one.Unit} in {one.Source}, but in {other.Unit} in {other.Source}, and nothing is converted; "
                + $"convert the data with a formula, as in data: {{file: …, columns: {{{role}: HEADER * FACTOR}}}}");
        }
        return claims.Select(claim => claim.Unit).FirstOrDefault(unit => unit is not null);
    }

    private static int Kind(string? unit) =>
        Array.FindIndex(s_spellings, spellings => spellings.Contains(HeaderText.Folded(unit ?? "").Replace('³', '3')));
}
