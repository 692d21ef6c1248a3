using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The risk of several sections under one flood.</summary>
internal static class LeveeReaches
{
    public static Outcome? Run(LeveeCase study)
    {
        var given = study.Keys.Get(LeveeKeys.Reaches);
        if (given.Count == 0) return null;
        RiverRisk river = study.Levee.Annual([.. given.Select(reach => Resolve(reach.Value, study.Run))]);
        Row[] rows = [.. given.Zip(river.Reaches, (reach, risk) => new Row(reach.Name, reach.Value, risk))];
        string governing = rows[river.Governing].Name;

        Figures figures = new Figures { ["pf"] = river.Pf, ["governing"] = governing }.With(LeveeAnnual.WithSampling(river.PfWithSampling));
        figures["sections"] = Figures.Of(rows, row => row.Name, row => LeveeAnnual.Of(row.Risk));
        if (study.Life is not null) figures["service_life"] = LeveeAnnual.OverLife(study, river.Pf);

        // The river as a whole has no one capacity.
        var whole = new AnnualRisk(river.Pf, double.NaN, double.NaN, []) { PfWithSampling = river.PfWithSampling };
        (string Name, AnnualRisk Risk)[] lines = [.. rows.Select(row => (row.Name, row.Risk)), ("any reach", whole)];
        var table = new Table("reaches", "Risk by reach", ["Reach", .. LeveeAnnual.Columns(study)],
            [.. lines.Select(line => (Cell[])[line.Name, .. LeveeAnnual.Cells(study, line.Risk)])]);
        string answer = $"The yearly risk that any reach is overtopped is {LeveeAnnual.Chance(river.Pf)}, and '{governing}' governs.";
        return new(answer + LeveeAnnual.Sequel(study, [whole]), new() { ["reaches"] = figures })
        {
            How = "The reaches share the flood, and one that is overtopped does not relieve those below it.",
            Warnings = [.. rows.SelectMany(row => Warnings(row, study.Run))],
            Summary = [("Yearly pf, any reach", Cell.Probability(river.Pf))],
            Tables = [table.WithoutBlankColumns()],
            Plots = () =>
            [
                new BarChart("reaches", "Yearly risk by reach", new("Probability of overtopping", Scale.LogIfWide),
                    [.. lines.Select(line => line.Name)], [new(null, [.. lines.Select(line => line.Risk.Pf)])]),
                .. LeveeAnnual.LifePlot(study, "reaches-service-life",
                    lines.Select(line => LeveeAnnual.LifeCurve(study, line.Name, line.Risk.Pf))),
            ],
        };
    }

    private static Reach Resolve(Fields keys, RunContext run)
    {
        Rating rating = keys.Get(LeveeKeys.ReachRating).Resolve(keys, run);
        return new(new(rating, keys.Get(LeveeKeys.ReachCrest), keys.Get(LeveeKeys.ReachCov)), keys.Get(LeveeKeys.ReachRouting)?.Table);
    }

    private static IEnumerable<string> Warnings(Row row, RunContext run) => row.Keys.Get(LeveeKeys.ReachRating).Warnings(run)
        .Concat(row.Keys.Get(LeveeKeys.ReachRouting)?.Warnings ?? [])
        .Concat(row.Risk.Warnings)
        .Select(warning => $"'{row.Name}': {warning}");

    private sealed record Row(string Name, Fields Keys, AnnualRisk Risk);
}
