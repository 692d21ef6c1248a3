using Surety.Floods;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class RatingMethod() : Method("rating", "Rating curve",
    "Fits a power law of the flow to measured stages, by least squares on the logarithms. It holds only within the measured flows, "
        + "and while the channel stays the same.")
{
    public static readonly Role Flow = new("flow", CellKind.Number, Need.Required, "q", "discharge",
        "discharge_va", "streamflow", "流量", "實測流量", "实测流量")
    { Rule = (flow => flow >= 0, "zero or more") };

    public static readonly Role Stage = new("stage", CellKind.Number, Need.Required, "h", "level",
        "water level", "gage height", "gauge height", "gage_height_va", "gage_ht", "水位", "水位高", "實測水位", "实测水位")
    {
        Rule = (stage => Math.Abs(stage) < 1e100, "within ±1e100"),
    };

    private static readonly Key<DataSource> s_data = DataSource.Shape(Flow, Stage, Role.Site)
        .Required("data", "the gaugings: flows with their stages");

    private static readonly Key<double?> s_offset = Shapes
        .Either(node => (node as YamlScalar)?.Text.ToLowerInvariant() is "fit",
            Shapes.Choice<double?>("offset", ("fit", null)), Shapes.Number.Select(stage => (double?)stage))
        .Default("offset", "the stage of zero flow, or 'fit' to estimate it", 0);

    private static readonly Key<IReadOnlyList<double>> s_flows = Shapes.ListOf(Shapes.Positive)
        .Default("flows", "flows at which to give the stage", []);

    public override bool UsesVariables => false;

    public override IReadOnlyList<Key> Keys => [s_data, DataSource.Where, s_offset, s_flows];

    public static DataTable Data(Fields keys) => keys.Get(s_data).Read(keys.Get(DataSource.Where));

    public override string? Question(Fields keys) => keys.Get(s_data).Title;

    public override void Check(Fields keys)
    {
        DataTable table = Data(keys);
        for (int row = 0; row < table.Count; row++)
        {
            if (table.Numbers(Flow)[row] > 0 && table.Numbers(Stage)[row] <= keys.Get(s_offset))
            {
                throw table.At(row).Fault(
                    $"the stage {Prose.Number(table.Numbers(Stage)[row], 6)} is not above that of zero flow "
                        + $"({Prose.Number(keys.Get(s_offset)!.Value, 6)}); give a lower 'offset', or offset: fit");
            }
        }
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        DataTable table = Data(keys);
        (double Flow, double Stage)[] gaugings = [.. table.Numbers(Flow).Zip(table.Numbers(Stage)).Where(row => row.First > 0)];
        RatingFit fit = RatingFit.Run(gaugings, keys.Get(s_offset));
        IReadOnlyList<double> flows = keys.Get(s_flows);
        var shown = new Interval(flows.Append(fit.Measured.Lower).Min(), flows.Append(fit.Measured.Upper).Max());
        string flowLabel = LeveeUnits.Heading("Flow", table.Unit(Flow)), stageLabel = LeveeUnits.Heading("Stage", table.Unit(Stage));

        List<string> warnings = [.. table.Warnings, .. fit.Warnings];
        if (gaugings.Length < table.Count)
            warnings.Add($"Left out {Prose.Count(table.Count - gaugings.Length, "gauging")} of zero flow, which has no logarithm.");
        warnings.AddRange(fit.Rating.Beyond(shown.Lower, "A stage is asked at")
            .Concat(fit.Rating.Beyond(shown.Upper, "A stage is asked at")));
        var figures = new Figures
        {
            ["n"] = gaugings.Length,
            ["exponent"] = fit.Exponent,
            ["intercept"] = fit.Intercept,
            ["offset"] = fit.Offset,
            ["r_squared"] = fit.RSquared,
            ["residual_sd"] = fit.ResidualSd,
            ["measured"] = fit.Measured,
            ["stages"] = flows.Select(flow => Describe(fit, flow)).ToList(),
        };
        var stages = new Table("stages", "Stages", [flowLabel, stageLabel, "95 % of gaugings from", "to"],
            [.. flows.Select(flow => (Cell[])[flow, fit.Rating.Stage(flow), Band(fit, flow).Lower, Band(fit, flow).Upper])]);
        return new(Answer(fit, table.Unit(Flow)), figures)
        {
            How = table.Description,
            Warnings = warnings,
            Summary = [("Exponent", fit.Exponent), ("Intercept", fit.Intercept), ("Scatter", fit.ResidualSd)],
            Tables = flows.Count == 0 ? [] : [stages],
            Plots = () => [new Chart("rating", "Rating curve", new(flowLabel, Scale.LogIfWide),
                new(stageLabel), Curves(fit, gaugings, shown))],
            Result = fit,
        };
    }

    private static string Answer(RatingFit fit, string? unit) =>
        $"Stage = {(fit.Offset == 0 ? "" : Prose.Number(fit.Offset, 5) + " + ")}{Prose.Number(Math.Exp(fit.Intercept), 5)} × "
        + $"Q^{Prose.Number(fit.Exponent, 5)}, with a scatter of {Prose.Percent(fit.ResidualSd)} (R² {Prose.Number(fit.RSquared)}), "
        + $"for flows from {Prose.Number(fit.Measured.Lower, 4)} to {Phrases.Amount(fit.Measured.Upper, unit)}.";

    private static Figures Describe(RatingFit fit, double flow) =>
        new() { ["flow"] = flow, ["stage"] = fit.Rating.Stage(flow), ["interval"] = Band(fit, flow) };

    // Where 95 % of gaugings fall.
    private static Interval Band(RatingFit fit, double flow)
    {
        double depth = fit.Rating.Stage(flow) - fit.Offset, factor = Math.Exp(StandardNormal.Z95 * fit.ResidualSd);
        return new(fit.Offset + depth / factor, fit.Offset + depth * factor);
    }

    private static Series[] Curves(RatingFit fit, (double Flow, double Stage)[] gaugings, Interval shown)
    {
        const int Steps = 60, MostPoints = 2000;
        double[] flows = [.. Enumerable.Range(0, Steps + 1)
            .Select(i => shown.Lower * Math.Pow(shown.Upper / shown.Lower, (double)i / Steps))];
        var points = gaugings.Where((_, i) => i % (1 + gaugings.Length / MostPoints) == 0);
        return
        [
            Series.Band("95 % of gaugings", flows, flow => flow, flow => Band(fit, flow)) with { Colour = 0 },
            Series.Of("Fitted", Mark.Line, flows, flow => flow, fit.Rating.Stage) with { Colour = 0 },
            Series.Of("Gauged", Mark.Points, points, row => row.Flow, row => row.Stage) with { Colour = 1 },
        ];
    }
}
