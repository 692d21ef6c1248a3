using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The risk of crests that are set at a safety factor times a design stage.</summary>
internal static class LeveeSafetyFactors
{
    public static Outcome? Run(LeveeCase study)
    {
        if (study.Keys.Get(LeveeKeys.SafetyFactor) is not { } keys) return null;
        IReadOnlyList<double> lives = study.Life?.Years ?? [1], periods = keys.Get(LeveeKeys.FactorPeriods);
        Row[] rows = [.. periods.SelectMany(period => keys.Get(LeveeKeys.Factors).Select(factor => Solve(study, period, factor)))];
        var entries = rows.SelectMany(row => lives.Select(years => new Figures
        {
            ["return_period"] = row.Period,
            ["factor"] = row.Factor,
            ["crest"] = row.Crest,
            ["years"] = years,
            ["pf"] = study.OverLife(row.Pf, years),
        }));
        Cell[] Cells(Row row) =>
        [
            Cell.Of(row.Period, 6), row.Factor, Cell.Fixed(row.Crest, 2),
            .. lives.Select(years => Cell.Probability(study.OverLife(row.Pf, years))),
        ];
        var table = new Table("safety-factor", "Risk of overtopping by safety factor",
            ["Return period", "Factor", LeveeUnits.Heading("Crest", study.Units.Stage), .. lives.Select(LeveeCase.Years)],
            [.. rows.Select(Cells)]);
        Series Curve(double period, double years) => Series.Of($"{Prose.Number(period, 6)}-year flood, {LeveeCase.Years(years)}",
            Mark.LineWithPoints, rows.Where(row => row.Period == period).OrderBy(row => row.Factor),
            row => row.Factor, row => study.OverLife(row.Pf, years));
        var curves = periods.SelectMany((period, i) => lives.Select((years, k) => Curve(period, years) with { Colour = i, Pattern = k }));

        // Beside named crests, the table says it better than one more sentence.
        Row safest = rows.MaxBy(row => row.Crest)!;
        string answer = study.Crests.Count > 0 ? ""
            : $"At {Prose.Number(safest.Factor, 4)} times the {Prose.Number(safest.Period, 6)}-year stage, the crest is "
                + $"{study.Level(safest.Crest)} and the yearly risk {LeveeAnnual.Chance(safest.Pf)}.";
        return new(answer, new() { ["safety_factor"] = entries.ToList() })
        {
            Warnings = [.. study.Levee.Annual(study.Section(safest.Crest)).Warnings.Select(warning =>
                $"At the greatest safety factor: {warning}")],
            Tables = [table with { IsDetail = rows.Length > 8 && study.Crests.Count > 0 }],
            Plots = () => LeveeCharts.Split("safety-factor", "Risk of overtopping against safety factor",
                new("Safety factor: crest / design stage"), new("Probability of overtopping", Scale.LogIfWide), curves),
        };
    }

    private static Row Solve(LeveeCase study, double period, double factor)
    {
        study.Run.CancellationToken.ThrowIfCancellationRequested();
        LeveeSection section = study.Levee.WithSafetyFactor(study.Section(0), period, factor);
        return new(period, factor, section.Crest, study.Levee.Pf(section));
    }

    private sealed record Row(double Period, double Factor, double Crest, double Pf);
}
