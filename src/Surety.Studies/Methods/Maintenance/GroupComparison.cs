using Surety.Maintenance;
using Surety.Reports;
using static Surety.Studies.BridgeText;

namespace Surety.Studies;

/// <summary>The curves of several groups, side by side.</summary>
internal static class GroupComparison
{
    private const int MostDrawn = 6, EndingLength = 22;

    public static Outcome Describe(GroupCurve[] curves, string column)
    {
        GroupCurve[] fitted = Array.FindAll(curves, curve => curve.Result is not null);
        Figures groups = Figures.Of(curves, curve => curve.Name, curve => curve.Result is { } result
            ? new Figures { ["warnings"] = result.Warnings }.With(CurveOutcome.FiguresOf(result)) : new Figures { ["error"] = curve.Error });
        List<(GroupCurve Curve, string Text)> warnings =
            [.. curves.SelectMany(curve => (curve.Result?.Warnings ?? [$"There is no curve: {curve.Error}."]).Select(text => (curve, text)))];
        var listed = new Table("warnings", "Warnings by group", [column, "Warning"], [.. warnings.Select(warning => (Cell[])[warning.Curve.Name, warning.Text])]);
        return new(Answer(fitted, column), new() { ["groups"] = groups })
        {
            Warnings = [.. Condensed(warnings, curves.Length)],
            Summary = [.. fitted.Take(MostDrawn).SelectMany(curve =>
                CurveOutcome.Summary(curve.Result!).Take(1).Select(figure => ($"{curve.Name}: {figure.Column}", figure.Cell)))],
            Tables = [Overview(fitted, column), .. Stacked(fitted, column), .. warnings.Count == 0 ? [] : (Table[])[listed with { IsDetail = true }]],
            Plots = () => Plots(fitted),
        };
    }

    private static long Scores(GroupCurve curve) => curve.Result?.Years.Sum(year => year.Count ?? 0) ?? 0;

    private static string Answer(GroupCurve[] fitted, string column)
    {
        string opening = $"{Prose.Count(fitted.Length, "group")} by {Prose.Excerpt(column)}";
        var dated = fitted.Select(curve => (curve.Name, Age: curve.Result!.Thresholds.FirstOrDefault()?.FloorAge))
            .Where(group => group.Age is not null).OrderBy(group => group.Age).ToList();
        if (dated.Count == 0) return opening + ".";
        DeteriorationOptions options = fitted[0].Result!.Options;
        string At(int place) => $"at age {Age(dated[place].Age!.Value)} in '{Prose.Excerpt(dated[place].Name)}'";
        return $"{opening}. Reliability against a score below {Score(options.Thresholds[0])} is down to {Floor(options.MinReliability)} "
            + (dated.Count == 1 ? At(0) : $"first {At(0)}, and last {At(dated.Count - 1)}")
            + (dated.Count < fitted.Length ? $"; no age is given for {Prose.Count(fitted.Length - dated.Count, "group")}." : ".");
    }

    // Warnings of one kind end in the same words. Where many groups have one, the largest group's stands for them all.
    private static IEnumerable<string> Condensed(List<(GroupCurve Curve, string Text)> warnings, int groups)
    {
        static string Names(IEnumerable<(GroupCurve Curve, string Text)> some) =>
            Prose.List(some.Select(warning => $"'{Prose.Excerpt(warning.Curve.Name)}'").Distinct(), most: 8);

        foreach (var kind in warnings.GroupBy(warning => warning.Text[^Math.Min(EndingLength, warning.Text.Length)..]))
        {
            var wordings = kind.OrderByDescending(warning => Scores(warning.Curve)).GroupBy(warning => warning.Text).ToList();
            string[] told = [.. wordings.Select(same => same.Count() == groups ? same.Key : $"In {Names(same)}: {same.Key}")];
            if (told.Length > 2) told = [$"{told[0]} Likewise in {Names(wordings.Skip(1).SelectMany(same => same))}; see the table of warnings."];
            foreach (string text in told) yield return text;
        }
    }

    private static Table Overview(GroupCurve[] fitted, string column)
    {
        static Cell[] Row(GroupCurve curve) =>
        [
            curve.Name, Scores(curve) > 0 ? Cell.Count(Scores(curve)) : Cell.Blank, .. CurveOutcome.Summary(curve.Result!).Select(figure => figure.Cell),
            Cell.Of(curve.Result!.DecayInterval?.Lower, 3), Cell.Of(curve.Result.DecayInterval?.Upper, 3),
        ];
        DeteriorationResult first = fitted[0].Result!;
        string[] columns = [column, "n", .. CurveOutcome.Summary(first).Select(figure => figure.Column), $"b, {Floor(first.Options.Confidence)} from", "to"];
        return new Table("groups", "Groups compared", columns, [.. fitted.Select(Row)]).WithoutBlankColumns();
    }

    // The groups' tables of one kind become one, with the group in its first column.
    private static IEnumerable<Table> Stacked(GroupCurve[] fitted, string column) => fitted
        .SelectMany(curve => CurveTables.Of(curve.Result!).Select(table => (curve.Name, Table: table)))
        .GroupBy(part => part.Table.Name)
        .Select(parts => new Table(parts.Key, parts.First().Table.Title, [column, .. parts.First().Table.Columns],
            [.. parts.SelectMany(part => part.Table.Rows.Select(row => (Cell[])[part.Name, .. row]))])
        { IsDetail = true }.WithoutBlankColumns());

    private static IEnumerable<Plot> Plots(GroupCurve[] fitted)
    {
        GroupCurve[] drawn = [.. fitted.OrderByDescending(Scores).Take(MostDrawn)];
        string which = drawn.Length < fitted.Length ? $"the {drawn.Length} largest groups" : "each group";
        IEnumerable<Series> Lines(Func<ConditionCurve, double, double> value) => drawn.Select((curve, index) =>
            Series.Of(curve.Name, Mark.Line, CurvePlots.Ages(curve.Result!), age => age, age => value(curve.Result!.Curve!, age)) with { Colour = index });

        yield return new Chart("curves", $"Forecast and observed mean score of {which}", AgeAxis, new("Score"),
        [
            .. drawn.Select((curve, index) => Series.Of(null, Mark.Points, curve.Result!.Years, year => year.Age, year => year.Mean) with { Colour = index }),
            .. Lines((curve, age) => curve.Mean(age)),
        ]);
        DeteriorationOptions options = fitted[0].Result!.Options;
        if (options.Thresholds is not [var threshold, ..]) yield break;
        yield return new Chart("pf", $"Probability of a score below {Score(threshold)} in {which}", AgeAxis, new("pf") { Min = 0 },
            [.. Lines((curve, age) => curve.Pf(age, threshold)), CurvePlots.Level("floor", 1 - options.MinReliability)]);
    }
}
