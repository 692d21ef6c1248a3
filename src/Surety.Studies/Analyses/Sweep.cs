using Surety.Reports;

namespace Surety.Studies;

/// <summary>Repeats an analysis over a grid of constants, the first name slowest. Every point uses the same seed.</summary>
internal sealed class Sweep(IReadOnlyList<(string Name, IReadOnlyList<double> Values)> axes)
{
    public const int MaxPoints = 10_000;

    private const int MostCurves = 7;

    private static readonly Key<double> s_from = Shapes.Number.Required("from", "the first value"), s_to = Shapes.Number.Required("to", "the last value");
    private static readonly Key<long> s_count = Shapes.Whole(2, MaxPoints).Required("count", "how many evenly spaced values");

    private static readonly Shape<IReadOnlyList<(string Name, IReadOnlyList<double> Values)>> s_axes = Shapes.Named(Shapes.Either(
        node => node is YamlMap,
        Shapes.Record([s_from, s_to, s_count], IReadOnlyList<double> (range) => [.. Enumerable.Range(0, (int)range.Get(s_count))
            .Select(i => (range.Get(s_from) * (range.Get(s_count) - 1 - i) + range.Get(s_to) * i) / (range.Get(s_count) - 1))]),
        Shapes.ListOf(Shapes.Number)));

    public static Key<Sweep?> Key { get; } = new Shape<Sweep>(Read, s_axes.Schema).Optional("sweep", "constants with the values to repeat the analysis at, such as {height: [4, 5, 6]}");

    private IEnumerable<OrderedDictionary<string, double>> Points => axes.Aggregate(
        (IEnumerable<OrderedDictionary<string, double>>)[[]],
        (points, axis) => points.SelectMany(point => axis.Values.Select(value => new OrderedDictionary<string, double>(point) { [axis.Name] = value })));

    /// <summary>Throws the faults of the first point at which the study is not sound.</summary>
    public void Check(Analysis analysis)
    {
        foreach (var point in Points) analysis.At(point);
    }

    public Outcome Run(Analysis analysis, RunContext run)
    {
        List<OrderedDictionary<string, double>> points = [.. Points];
        var rows = new List<Row>();
        foreach (var point in points)
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            var part = new PartProgress(run.Progress, rows.Count, points.Count);
            part.Report(default);
            try
            {
                // Plots and tables are dropped here, because they hold on to each point's model.
                Outcome outcome = analysis.At(point).Run(run with { Progress = part });
                rows.Add(new(point, outcome.Figures, outcome.Summary, outcome.Warnings, outcome.Error));
            }
            catch (AnalysisException failed)
            {
                rows.Add(new(point, [], [], [], failed.Message));
            }
        }

        List<Row> failures = rows.FindAll(row => row.Error is not null), answered = rows.FindAll(row => row.Summary.Count > 0);
        Scope scope = analysis.Keys.Scope;
        string[] columns = [.. rows.SelectMany(row => row.Summary).Select(figure => figure.Column).Distinct()];
        Cell[] Cells(Row row) =>
        [
            .. row.At.Values.Select(value => Cell.Of(value, 6)),
            .. columns.Select(column => row.Summary.FirstOrDefault(figure => figure.Column == column).Cell ?? Cell.Blank),
            row.Error is not null ? "no result" : row.Warnings.Count > 0 ? "warning" : "",
        ];
        return new(Answer(answered, rows.Count), new() { ["rows"] = rows.ConvertAll(row => row.ToFigures()) })
        {
            Error = failures.Count == 0 ? null : $"at {failures[0].Where}{(failures.Count > 1 ? $" and {failures.Count - 1} more of the {rows.Count} points" : "")}, {failures[0].Error}",
            Warnings = [.. Idle(answered), .. Warnings(rows)],
            Tables = [new Table("sweep", "Sweep", [.. axes.Select(axis => scope.Label(axis.Name)), .. columns, "Note"], rows.ConvertAll(Cells)).WithoutBlankColumns()],
            Plots = () => answered.Count == 0 ? [] : [Curves(answered, scope)],
        };
    }

    private static Sweep Read(YamlNode node, Scope scope)
    {
        bool named = scope.Faults.Try(() => scope.Faults.ReadAll(node.As<YamlMap>("constants with their values, such as {height: [4, 5, 6]}").Entries, entry => scope.ConstantName(entry.Key)));
        var axes = s_axes.Read(node, scope);
        double size = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (size > MaxPoints) throw node.Fault($"this sweep has {Prose.Number(size)} points, and the limit is {Prose.Count(MaxPoints)}; use fewer values");
        return named ? new(axes) : throw new FaultException();
    }

    private static string Answer(List<Row> answered, int count)
    {
        List<Row> ordered = [.. answered.Where(row => row.Summary[0].Cell.Number is not null).OrderBy(row => row.Summary[0].Cell.Number)];
        return ordered is not [var least, ..] ? $"The sweep has {count} points." : $"Over {count} points, {least.Summary[0].Column} ranges from {least.Summary[0].Cell.Text} ({least.Where}) to {ordered[^1].Summary[0].Cell.Text} ({ordered[^1].Where}).";
    }

    private IEnumerable<string> Idle(List<Row> rows) => axes
        .Where(axis => rows.Select(row => row.At[axis.Name]).Distinct().Count() > 1 && rows
            .GroupBy(row => string.Join(' ', row.At.Where(pair => pair.Key != axis.Name).Select(pair => pair.Value)))
            .All(along => along.All(row => row.Summary.Select(figure => figure.Cell.Number).SequenceEqual(along.First().Summary.Select(figure => figure.Cell.Number)))))
        .Select(axis => $"The figures are the same at every value of {axis.Name}; check that the analysis uses it.");

    // Warnings that differ only in their numbers are told once.
    private static IEnumerable<string> Warnings(List<Row> rows) => rows
        .SelectMany(row => row.Warnings.Select(text => (row.Where, Text: text)))
        .GroupBy(warning => string.Concat(warning.Text.Where(c => char.IsLetter(c) && c != 'e')))
        .Select(alike => $"At {alike.First().Where}{(alike.Count() > 1 ? $" (and similarly at {alike.Count() - 1} more)" : "")}: {alike.First().Text}");

    private Chart Curves(List<Row> rows, Scope scope)
    {
        string along = axes.MaxBy(axis => axis.Values.Count).Name, figure = rows[0].Summary[0].Column;
        var curves = rows.GroupBy(row => string.Join(", ", row.At.Where(pair => pair.Key != along).Select(pair => $"{pair.Key} = {Prose.Number(pair.Value, 5)}"))).ToList();
        return new("sweep", $"{figure} against {along}{(curves.Count > MostCurves ? $" (the first {MostCurves} of {curves.Count} curves)" : "")}",
            new(scope.Caption(along), rows.All(row => row.At[along] > 0) ? Scale.LogIfWide : Scale.Linear), new(figure, Scale.LogIfWide),
            [.. curves.Take(MostCurves).Select(curve => Series.Of(curve.Key is "" ? null : curve.Key, Mark.LineWithPoints, curve.OrderBy(row => row.At[along]), row => row.At[along], row => row.Summary[0].Cell.Number ?? double.NaN))]);
    }

    private sealed record Row(OrderedDictionary<string, double> At, Figures Figures, IReadOnlyList<(string Column, Cell Cell)> Summary, IReadOnlyList<string> Warnings, string? Error)
    {
        public string Where => string.Join(", ", At.Select(pair => $"{pair.Key} = {Prose.Number(pair.Value, 6)}"));

        public Figures ToFigures() => new Figures { ["at"] = At }.With(Figures).With(Error is null ? new() { ["warnings"] = Warnings } : new() { ["warnings"] = Warnings, ["error"] = Error });
    }
}

/// <summary>Reports the progress of one of several equal parts as that of the whole.</summary>
internal sealed class PartProgress(IProgress<AnalysisProgress>? whole, int done, int parts) : IProgress<AnalysisProgress>
{
    public void Report(AnalysisProgress value) => whole?.Report(value with { Fraction = Math.Min(1, (done + value.Fraction) / parts) });
}
