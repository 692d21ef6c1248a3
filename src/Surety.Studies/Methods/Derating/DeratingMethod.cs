using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class DeratingMethod() : Method(Word, "Derating",
    "Each part's load over its rating is held against its kind's limit times its derating curve. "
    + "Failure rates come from the study's own formulas, and add up as if any part's failure stopped the whole.")
{
    public const string Word = "derating";

    private const int MostCurves = 12, MostPoints = 1000;

    public override IReadOnlyList<Key> Keys => PartsList.Keys;

    public override void Check(Fields keys) => PartsList.Read(keys);

    public override Outcome Run(Fields keys, RunContext run)
    {
        var (parts, table) = PartsList.Read(keys);
        DeratingResult result = Derating.Run(parts);
        PartCheck[] failing = [.. result.Parts.Where(check => !check.Passes)];
        Figures figures = new()
        {
            ["passes"] = result.Passes && !table.Dropped.Any(),
            ["failure_rate"] = result.FailureRate,
            ["mtbf"] = result.Mtbf,
            ["parts"] = Figures.Of(result.Parts, check => check.Part.Name, Describe),
        };
        string verdict = failing.Length == 0 ? (parts.Count == 1 ? "The part passes." : $"All {Prose.Count(parts.Count)} parts pass.")
            : $"{Prose.Count(failing.Length)} of {Prose.Count(parts.Count, "part")} {(failing.Length == 1 ? "does" : "do")} not pass: "
                + $"{Prose.List(failing.Select(check => Prose.Excerpt(check.Part.Name, 40)), most: 6)}.";
        if (table.Dropped.Sum(dropped => dropped.Count) is > 0 and var skipped) verdict += $" {Prose.Count(skipped, "incomplete row")} could not be checked.";
        string rate = result.Mtbf is { } mtbf ? $" In series, the failure rate is {Prose.Number(1 / mtbf)} and the MTBF {Prose.Number(mtbf)}." : "";
        (string, Cell) count = ("Parts that do not pass", Cell.Count(failing.Length));
        string[] columns = ["Part", "Verdict", "Stress ratio", "Allowed", "Smallest rating", "Junction (°C)", "Failure rate"];
        return new(verdict + rate, figures)
        {
            How = table.Description,
            Warnings = [.. table.Warnings, .. result.Warnings],
            Summary = result.FailureRate is null ? [count] : [("Failure rate", result.FailureRate), count],
            Tables =
            [
                new Table("parts", "Parts, those that do not pass first", columns,
                    [.. result.Parts.OrderBy(check => check.Passes).Select(Row)]).WithoutBlankColumns(),
                Given(parts),
            ],
            Plots = () => Plots(result),
        };
    }

    private static Figures Describe(PartCheck check) => new()
    {
        ["stress_ratio"] = check.Part.StressRatio,
        ["allowed"] = check.Allowed,
        ["passes"] = check.Passes,
        ["smallest_rating"] = check.SmallestRating,
        ["junction_temperature"] = check.Part.JunctionTemperature,
        ["failure_rate"] = check.FailureRate,
        ["quantity"] = check.Part.Quantity,
    };

    private static Cell[] Row(PartCheck check)
    {
        string verdict = (check.IsOverstressed, check.IsOverheated) switch
        {
            (true, true) => "overstressed, too hot",
            (true, false) => "overstressed",
            (false, true) => "too hot",
            _ => "passes",
        };
        return [check.Part.Name, verdict, check.Part.StressRatio, check.Allowed, check.SmallestRating, check.Part.JunctionTemperature, check.FailureRate];
    }

    private static Table Given(List<Part> parts)
    {
        string[] columns = ["Part", "Kind", "Quantity", "Rated", "Applied", "Temperature (°C)", "Thermal resistance"];
        Cell[] Cells(Part part) => [part.Name, part.Kind.Name, Cell.Count(part.Quantity), part.Rated, part.Applied, part.Temperature, part.ThermalResistance];
        return new Table("working-points", "Working points", columns, parts.ConvertAll(Cells)) { IsDetail = true }.WithoutBlankColumns();
    }

    private static IEnumerable<Plot> Plots(DeratingResult result)
    {
        var kinds = result.Parts.GroupBy(check => check.Part.Kind).OrderBy(kind => kind.All(check => check.Passes));
        foreach (var (index, kind) in kinds.Take(MostCurves).Index()) yield return Curve($"curve-{index + 1}", kind.Key, [.. kind]);
        if (result.Parts.Count < 2 || result.FailureRate is not (> 0 and { } total)) yield break;
        var shares = result.Parts.Select(check => (check.Part.Name, Share: 100 * check.Part.Quantity * check.FailureRate!.Value / total))
            .OrderByDescending(part => part.Share).Take(12).ToList();
        yield return new BarChart("failure-rates", "The parts that fail most often", new("Share of the failure rate (%)"),
            shares.ConvertAll(part => part.Name), [new(null, shares.ConvertAll(part => part.Share))]);
    }

    private static Chart Curve(string name, PartKind kind, List<PartCheck> checks)
    {
        double coolest = Math.Min(kind.Curve[0].Temperature, checks.Min(check => check.Part.Temperature)) - 15;
        (double Temperature, double Share)[] curve = [(coolest, kind.Curve[0].Share), .. kind.Curve, (kind.Curve[^1].Temperature, 0)];
        List<Series> series =
        [
            Series.Of("Allowed", Mark.Area, curve, point => point.Temperature, point => kind.Limit * point.Share) with { Colour = 2 },
            Series.Of("Derating curve", Mark.Line, curve, point => point.Temperature, point => point.Share) with { Colour = 0 },
        ];

        // A few parts are named one by one.
        foreach (var group in checks.GroupBy(check => (check.Passes, Name: checks.Count <= 3 ? check.Part.Name : null)))
        {
            string label = group.Key.Name is { } part ? Prose.Excerpt(part, 16) + (group.Key.Passes ? "" : " (fails)")
                : group.Key.Passes ? "Passes" : "Does not pass";
            Series points = Series.Of(label, checks.Count <= 40 ? Mark.Highlight : Mark.Points,
                group.Take(MostPoints), check => check.Part.Temperature, check => check.Part.StressRatio);
            series.Add(points with { Colour = group.Key.Name is not null ? series.Count : group.Key.Passes ? 0 : 1 });
        }
        string cut = checks.Count > MostPoints ? $" (at most {Prose.Count(MostPoints)} of each verdict)" : "";
        return new(name, $"Working points of {Prose.Excerpt(kind.Name, 40)}{cut}", new("Temperature (°C)"), new("Stress ratio") { Min = 0 }, series);
    }
}
