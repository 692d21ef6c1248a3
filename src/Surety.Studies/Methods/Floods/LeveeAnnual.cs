using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The yearly and lifetime risk of each crest.</summary>
internal static class LeveeAnnual
{
    public static Outcome? Crests(LeveeCase study)
    {
        if (study.Crests.Count == 0) return null;
        (string Name, double Level, double Cov, AnnualRisk Risk)[] rows =
            [.. study.Crests.SelectMany(crest => study.Covs.Select(cov => (crest.Name, crest.Level, cov, study.Levee.Annual(study.Section(crest.Level, cov)))))];
        var byCrest = rows.GroupBy(row => row.Name).ToList();
        var firsts = byCrest.ConvertAll(group => group.First());
        var figures = new Figures { ["annual"] = Figures.Of(byCrest, group => group.Key, group => group.Select(row => new Figures { ["crest_cov"] = row.Cov }.With(Of(row.Risk))).ToList()) };
        if (study.Life is not null)
            figures["service_life"] = Figures.Of(byCrest, group => group.Key, group => group.SelectMany(row => OverLife(study, row.Risk.Pf).Select(new Figures { ["crest_cov"] = row.Cov }.With)).ToList());

        string answer = string.Join("; ", firsts.Take(4).Select(row => $"'{row.Name}' {Sentence(study, row.Risk.Pf, row.Risk.PfWithSampling)}"));
        return new($"Yearly risk of overtopping{(study.Covs is [0] ? "" : $" at crest cov {Prose.Number(study.Covs[0])}")}: {answer}{(firsts.Count > 4 ? "; …" : ".")}", figures)
        {
            Warnings = [.. firsts.SelectMany(row => row.Risk.Warnings.Select(warning => $"'{row.Name}': {warning}"))],
            Summary = [.. firsts.Select(row => ($"Yearly pf, {row.Name}", Cell.Probability(row.Risk.Pf)))],
            Tables = [new Table("annual", "Risk of overtopping", ["Crest", "Level", "cov", .. Columns(study)],
                [.. rows.Select(row => (Cell[])[row.Name, Cell.Of(row.Level, 6), row.Cov, .. Cells(study, row.Risk)])]).WithoutBlankColumns()],
            Plots = () => [StagePlot(study), .. LifePlot(study, rows.Select(row => (study.Label(row.Name, row.Cov), row.Risk.Pf)))],
        };
    }

    public static Figures Of(AnnualRisk risk) => new Figures
    {
        ["pf"] = risk.Pf,
        ["plain_pf"] = risk.PlainPf,
        ["return_period"] = LeveeCase.Finite(1 / risk.PlainPf),
        ["capacity"] = LeveeCase.Finite(risk.Capacity),
    }.With(WithSampling(risk.PfWithSampling));

    public static Figures WithSampling(double? pf) => pf is null ? [] : new() { ["pf_with_sampling"] = pf };

    public static List<Figures> OverLife(LeveeCase study, double pf) => [.. study.Life!.Years.Select(years => new Figures { ["years"] = years, ["pf"] = study.OverLife(pf, years) })];

    public static string[] Columns(LeveeCase study) => ["Flow at crest", "Plain 1/T", "Yearly pf", "With sampling", .. (study.Life?.Years ?? []).Select(years => $"{Prose.Number(years, 4)} years")];

    public static Cell[] Cells(LeveeCase study, AnnualRisk risk) =>
        [risk.Capacity, Cell.Probability(risk.PlainPf), Cell.Probability(risk.Pf), Cell.Probability(risk.PfWithSampling), .. (study.Life?.Years ?? []).Select(years => Cell.Probability(study.OverLife(risk.Pf, years)))];

    public static string Sentence(LeveeCase study, double pf, double? withSampling)
    {
        string[] more =
        [
            .. study.Life?.Years.Max() is { } years ? [$"{Phrases.Probability(study.OverLife(pf, years))} in {Prose.Number(years, 4)} years"] : (string[])[],
            .. withSampling is { } wider ? [$"{Phrases.Probability(wider)} a year with the record's sampling error"] : (string[])[],
        ];
        return Phrases.Chance(pf) + (more.Length == 0 ? "" : $" ({string.Join(", and ", more)})");
    }

    public static IEnumerable<Plot> LifePlot(LeveeCase study, IEnumerable<(string Label, double Pf)> curves, string name = "service-life") => study.Life is null ? []
        : [new Chart(name, "Risk of overtopping against service life", new("Service life (years)") { Min = 0 }, new("Probability of overtopping") { Min = 0 },
            [.. curves.Take(LeveeCase.MostCurves).Select(curve => Series.Of(curve.Label, Mark.Line, Enumerable.Range(0, 51).Select(i => study.Life.Years.Max() * i / 50),
                years => years, years => study.OverLife(curve.Pf, years)))])];

    private static Chart StagePlot(LeveeCase study) => new("stage", "Flood stage against return period", new("Return period (years)", Scale.Log), new("Stage"),
    [
        Series.Of("Stage", Mark.Line, Enumerable.Range(0, 41).Select(i => 2 * Math.Pow(1000, i / 40.0)), period => period, period => study.Rating!.Stage(study.Levee.Flood.InverseSurvival(1 / period))),
        .. study.Crests.Take(LeveeCase.MostCurves - 1).Select(crest => new Series(crest.Name, Mark.Rule, [], [crest.Level])),
    ]);
}

/// <summary>The risk of several sections under one flood.</summary>
internal static class LeveeReaches
{
    public static Outcome? Run(LeveeCase study)
    {
        var given = study.Keys.Get(LeveeKeys.Reaches);
        if (given.Count == 0) return null;
        Reach Resolve(Fields keys) =>
            new(new(keys.Get(LeveeKeys.ReachRating).Resolve(keys, study.Run), keys.Get(LeveeKeys.ReachCrest), keys.Get(LeveeKeys.ReachCov)), keys.Get(LeveeKeys.ReachRouting)?.Table);
        RiverRisk river = study.Levee.Annual([.. given.Select(reach => Resolve(reach.Value))]);
        (string Name, Fields Keys, AnnualRisk Risk)[] rows = [.. given.Zip(river.Reaches, (reach, risk) => (reach.Name, reach.Value, risk))];
        Figures figures = new Figures { ["pf"] = river.Pf, ["governing"] = rows[river.Governing].Name, ["sections"] = Figures.Of(rows, row => row.Name, row => LeveeAnnual.Of(row.Risk)) }
            .With(LeveeAnnual.WithSampling(river.PfWithSampling)).With(study.Life is null ? [] : new() { ["service_life"] = LeveeAnnual.OverLife(study, river.Pf) });
        var whole = new AnnualRisk(river.Pf, double.NaN, double.NaN, []) { PfWithSampling = river.PfWithSampling };
        return new($"The yearly risk that any reach is overtopped is {LeveeAnnual.Sentence(study, river.Pf, river.PfWithSampling)}; '{rows[river.Governing].Name}' governs.", new() { ["reaches"] = figures })
        {
            Warnings = [.. rows.SelectMany(row => row.Keys.Get(LeveeKeys.ReachRating).Warnings.Concat(row.Keys.Get(LeveeKeys.ReachRouting)?.Warnings ?? []).Concat(row.Risk.Warnings)
                .Select(warning => $"'{row.Name}': {warning}"))],
            Summary = [("Yearly pf, any reach", Cell.Probability(river.Pf))],
            Tables = [new Table("reaches", "Risk by reach", ["Reach", .. LeveeAnnual.Columns(study)],
                [.. rows.Select(row => (Cell[])[row.Name, .. LeveeAnnual.Cells(study, row.Risk)]), ["any", .. LeveeAnnual.Cells(study, whole)]]).WithoutBlankColumns()],
            Plots = () =>
            [
                new BarChart("reaches", "Yearly risk by reach", new("Probability of overtopping", Scale.LogIfWide), ["any", .. rows.Select(row => row.Name)], [new(null, [river.Pf, .. rows.Select(row => row.Risk.Pf)])]),
                .. LeveeAnnual.LifePlot(study, rows.Select(row => (row.Name, row.Risk.Pf)).Prepend(("any", river.Pf)), "reaches-service-life"),
            ],
        };
    }
}
