using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The yearly and lifetime risk of each crest.</summary>
internal static class LeveeAnnual
{
    public static Outcome? Run(LeveeCase study)
    {
        if (study.Crests.Count == 0) return null;
        Row[][] byCrest = [.. study.Crests.Select(crest => study.Covs
            .Select(cov => new Row(crest.Name, crest.Level, cov, study.Levee.Annual(study.Section(crest.Level, cov)))).ToArray())];
        Row[] firsts = Array.ConvertAll(byCrest, rows => rows[0]);
        Figures ByCrest(Func<Row, IEnumerable<Figures>> entries) => Figures.Of(byCrest, rows => rows[0].Name,
            rows => rows.SelectMany(row => entries(row).Select(new Figures { ["crest_cov"] = row.Cov }.With)).ToList());

        var figures = new Figures { ["annual"] = ByCrest(row => [Of(row.Risk)]) };
        if (study.Life is not null) figures["service_life"] = ByCrest(row => OverLife(study, row.Risk.Pf));
        var table = new Table("annual", "Risk of overtopping",
            ["Crest", LeveeUnits.Heading("Level", study.Units.Stage), "cov", .. Columns(study)],
            [.. byCrest.SelectMany(rows => rows)
                .Select(row => (Cell[])[row.Name, Cell.Fixed(row.Level, 2), study.CovCell(row.Cov), .. Cells(study, row.Risk)])]);
        var curves = byCrest.SelectMany((rows, crest) => rows.Select((row, cov) =>
            LifeCurve(study, study.Label(row.Name, row.Cov), row.Risk.Pf) with { Colour = crest, Pattern = cov }));
        return new(Answer(study, firsts), figures)
        {
            Warnings = [.. byCrest.SelectMany(rows =>
                rows.MaxBy(row => row.Cov)!.Risk.Warnings.Select(warning => $"'{rows[0].Name}': {warning}"))],
            Summary = [.. firsts.Select(row => ($"Yearly pf, {row.Name}", Cell.Probability(row.Risk.Pf)))],
            Tables = [table.WithoutBlankColumns()],
            Plots = () => [StagePlot(study), .. LifePlot(study, "service-life", curves)],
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

    public static List<Figures> OverLife(LeveeCase study, double pf) =>
        [.. study.Lives.Select(years => new Figures { ["years"] = years, ["pf"] = study.OverLife(pf, years) })];

    public static string[] Columns(LeveeCase study) =>
        [LeveeUnits.Heading("Capacity", study.Units.Flow), "Plain 1/T",
            "Yearly pf", "With sampling", .. study.Lives.Select(LeveeCase.Years)];

    public static Cell[] Cells(LeveeCase study, AnnualRisk risk) =>
    [
        risk.Capacity, Cell.Probability(risk.PlainPf), Cell.Probability(risk.Pf), Cell.Probability(risk.PfWithSampling),
        .. study.Lives.Select(years => Cell.Probability(study.OverLife(risk.Pf, years))),
    ];

    /// <summary>"0.98 % (1 in 100)".</summary>
    public static string Chance(double pf) =>
        Phrases.Chance(pf).Split(", about ") is [var share, var odds] ? $"{share} ({odds})" : Phrases.Chance(pf);

    /// <summary>The sentences that follow one on some yearly risks: the same with the sampling error, and over the longest life.</summary>
    public static string Sequel(LeveeCase study, IReadOnlyList<AnnualRisk> risks)
    {
        string Each(Func<AnnualRisk, double> pf) => Prose.List(risks.Select(risk => Phrases.Probability(pf(risk))));
        string life = study.Life is null ? ""
            : $" Over {LeveeCase.Years(study.Lives.Max())} it is {Each(risk => study.OverLife(risk.Pf, study.Lives.Max()))}.";
        return risks[0].PfWithSampling is null ? life
            : $"{life} With the record's sampling error, the yearly risk is {Each(risk => risk.PfWithSampling!.Value)}.";
    }

    public static Series LifeCurve(LeveeCase study, string label, double pf) =>
        Series.Of(label, Mark.Line, Enumerable.Range(0, 51).Select(i => study.Lives.Max() * i / 50),
            years => years, years => study.OverLife(pf, years));

    public static IEnumerable<Plot> LifePlot(LeveeCase study, string name, IEnumerable<Series> curves) => study.Life is null ? []
        : LeveeCharts.Split(name, "Risk of overtopping against service life",
            new("Service life (years)") { Min = 0 }, new("Probability of overtopping") { Min = 0 }, curves);

    private static string Answer(LeveeCase study, Row[] crests)
    {
        Row[] named = [.. crests.Take(LeveeCase.MostInAnswer)];
        return $"The yearly risk of overtopping is {Prose.List(named.Select(row => $"{Chance(row.Risk.Pf)} for '{row.Name}'"))}"
            + (named.Length < crests.Length ? "; the table has the other crests." : ".")
            + Sequel(study, Array.ConvertAll(named, row => row.Risk));
    }

    private static Chart StagePlot(LeveeCase study)
    {
        IEnumerable<double> periods = Enumerable.Range(0, 41).Select(i => 2 * Math.Pow(1000, i / 40.0));
        Series stage = Series.Of("Flood stage", Mark.Line, periods, period => period,
            period => study.Rating!.Stage(study.Levee.Flood.InverseSurvival(1 / period)));
        Series[] crests = [.. study.Crests.Take(LeveeCharts.MostCurves - 2)
            .Select(crest => new Series(crest.Name, Mark.Rule, [], [crest.Level]))];
        return new("stage", "Flood stage and crests", new("Return period (years)", Scale.Log),
            new(LeveeUnits.Heading("Level", study.Units.Stage)),
            [.. crests, stage with { IsSolid = true }]);
    }

    private sealed record Row(string Name, double Level, double Cov, AnnualRisk Risk);
}
