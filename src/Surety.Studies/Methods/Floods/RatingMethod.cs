using Surety.Floods;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class RatingMethod() : Method("rating", "Rating curve",
    "Fits a power law of the flow to measured stages, by least squares on the logarithms. It holds only within the measured flows, and while the channel stays the same.")
{
    public static readonly Role Flow = new("flow", CellKind.Number, Need.Required, "q", "discharge", "discharge_va", "streamflow", "流量", "實測流量", "实测流量") { Rule = (flow => flow >= 0, "zero or more") };

    public static readonly Role Stage = new("stage", CellKind.Number, Need.Required, "h", "level", "water level", "gage height", "gauge height", "gage_height_va", "gage_ht", "水位", "水位高", "實測水位", "实测水位")
    {
        Rule = (stage => Math.Abs(stage) < 1e100, "within ±1e100"),
    };

    private static readonly Key<DataSource> s_data = DataSource.Shape(Flow, Stage, Role.Site).Required("data", "the gaugings: flows with their stages");

    private static readonly Key<double?> s_offset = Shapes
        .Either(node => (node as YamlScalar)?.Text.ToLowerInvariant() is "fit", Shapes.Choice<double?>("offset", ("fit", null)), Shapes.Number.Select(stage => (double?)stage))
        .Default("offset", "the stage of zero flow, or 'fit' to estimate it", 0);

    private static readonly Key<IReadOnlyList<double>> s_flows = Shapes.ListOf(Shapes.Positive).Default("flows", "flows at which to give the stage", []);

    public override bool UsesVariables => false;

    public override IReadOnlyList<Key> Keys => [s_data, DataSource.Where, s_offset, s_flows];

    public static DataTable Data(Fields keys) => keys.Get(s_data).Read(keys.Get(DataSource.Where));

    public override string? Question(Fields keys) => keys.Get(s_data).FileName;

    public override void Check(Fields keys)
    {
        DataTable table = Data(keys);
        for (int row = 0; row < table.Count; row++)
        {
            if (table.Numbers(Flow)[row] > 0 && table.Numbers(Stage)[row] <= keys.Get(s_offset))
                throw table.At(row).Fault($"the stage {Prose.Number(table.Numbers(Stage)[row], 6)} is not above that of zero flow ({Prose.Number(keys.Get(s_offset)!.Value, 6)}); give a lower 'offset', or offset: fit");
        }
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        DataTable table = Data(keys);
        (double Flow, double Stage)[] gaugings = [.. table.Numbers(Flow).Zip(table.Numbers(Stage)).Where(row => row.First > 0)];
        RatingFit fit = RatingFit.Run(gaugings, keys.Get(s_offset));
        Rating rating = fit.Rating;
        IReadOnlyList<double> flows = keys.Get(s_flows);
        Interval Band(double flow) => new(fit.Offset + (rating.Stage(flow) - fit.Offset) * Math.Exp(-StandardNormal.Z95 * fit.ResidualSd),
            fit.Offset + (rating.Stage(flow) - fit.Offset) * Math.Exp(StandardNormal.Z95 * fit.ResidualSd));
        string Label(string word, Role role) => LeveeUnits.Heading(word, table.Unit(role));
        double low = flows.Append(fit.Measured.Lower).Min(), high = flows.Append(fit.Measured.Upper).Max();
        double[] curve = [.. Enumerable.Range(0, 61).Select(i => low * Math.Pow(high / low, i / 60.0))];

        var figures = new Figures
        {
            ["n"] = gaugings.Length,
            ["exponent"] = fit.Exponent,
            ["intercept"] = fit.Intercept,
            ["offset"] = fit.Offset,
            ["r_squared"] = fit.RSquared,
            ["residual_sd"] = fit.ResidualSd,
            ["measured"] = fit.Measured,
            ["stages"] = flows.Select(flow => new Figures { ["flow"] = flow, ["stage"] = rating.Stage(flow), ["interval"] = Band(flow) }).ToList(),
        };
        return new($"Stage = {(fit.Offset == 0 ? "" : Prose.Number(fit.Offset, 5) + " + ")}{Prose.Number(Math.Exp(fit.Intercept), 5)} × Q^{Prose.Number(fit.Exponent, 5)}, "
            + $"with a scatter of {Prose.Percent(fit.ResidualSd)} (R² {Prose.Number(fit.RSquared)}), for flows from {Prose.Number(fit.Measured.Lower, 4)} to {Prose.Number(fit.Measured.Upper, 4)}.", figures)
        {
            How = table.Description,
            Warnings =
            [
                .. table.Warnings, .. gaugings.Length < table.Count ? [$"Left out {Prose.Count(table.Count - gaugings.Length, "gauging")} of zero flow, which has no logarithm."] : (string[])[],
                .. fit.Warnings, .. ((double[])[low, high]).SelectMany(flow => rating.Beyond(flow, "A stage is asked at")),
            ],
            Summary = [("Exponent", fit.Exponent), ("Intercept", fit.Intercept), ("Scatter", fit.ResidualSd)],
            Tables = flows.Count == 0 ? [] : [new("stages", "Stages", [Label("Flow", Flow), Label("Stage", Stage), "95 % of gaugings from", "to"],
                [.. flows.Select(flow => (Cell[])[flow, rating.Stage(flow), Band(flow).Lower, Band(flow).Upper])])],
            Plots = () => [new Chart("rating", "Rating curve", new(Label("Flow", Flow), Scale.LogIfWide), new(Label("Stage", Stage)),
            [
                Series.Band("95 % of gaugings", curve, flow => flow, Band) with { Colour = 0 },
                Series.Of("Fitted", Mark.Line, curve, flow => flow, rating.Stage) with { Colour = 0 },
                Series.Of("Gauged", Mark.Points, gaugings.Where((_, i) => i % (1 + gaugings.Length / 2000) == 0), row => row.Flow, row => row.Stage) with { Colour = 1 },
            ])],
            Result = fit,
        };
    }
}
