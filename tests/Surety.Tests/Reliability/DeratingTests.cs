using System.Text;
using System.Text.Json;
using Surety.Reliability;

namespace Surety.Tests.Reliability;

public class DeratingTests
{
    private const string Kinds = "kinds: {npn: {curve: [[25, 1], [175, 0]], limit: 0.5, max_junction: 110, failure_rate: 1e-8 * T * S}}";
    private const string Row = "{part: Q1, kind: npn, rated: 2, applied: 0.5, temperature: 40}";

    private static readonly PartKind s_kind = new("npn", [(25, 1), (125, 0.5)], limit: 0.6) { MaxJunction = 100 };

    [Theory, InlineData(-40, 0.6), InlineData(25, 0.6), InlineData(45, 0.54), InlineData(125, 0.3), InlineData(126, 0)]
    public void The_curve_is_flat_then_straight_then_zero(double temperature, double allowed)
    {
        DeratingResult result = Derating.Run([new("Q", s_kind, 1, 0.3, temperature) { ThermalResistance = 0 }]);
        Near.Absolute(allowed, result.Parts[0].Allowed, 1e-15);
        Assert.Equal(allowed == 0, result.Parts[0].IsOverstressed);
        Assert.Equal(allowed == 0, result.Warnings.Any(warning => warning.Contains("curve ends")));
    }

    [Fact]
    public void The_smallest_rating_just_passes_and_does_not_cool_a_junction()
    {
        var part = new Part("Q", s_kind, 1, 0.7, 45) { ThermalResistance = 80 };
        double smallest = Derating.Run([part]).Parts[0].SmallestRating.Value;
        PartCheck[] checks = [.. Derating.Run([part with { Rated = smallest }, part with { Rated = 0.999 * smallest }]).Parts];
        Near.Relative(0.7 / 0.54, smallest, 1e-14);
        Near.Relative(101, part.JunctionTemperature, 1e-14);
        Assert.Equal([(false, true, false), (true, true, false)], checks.Select(check => (check.IsOverstressed, check.IsOverheated, check.Passes)));
    }

    [Fact]
    public void A_big5_parts_list_adds_up_by_quantity_and_feeds_events_through_a_sweep()
    {
        using var workspace = new Workspace();
        workspace.Write("零件.csv", "零件,種類,額定值(W),使用值(W),溫度(°C),數量,熱阻\n電晶體甲,npn,2,0.5,40,3,100\nQ-2,ＮＰＮ,1,0.5,100,,\n",
            CodePagesEncodingProvider.Instance.GetEncoding(950));
        CliRun run = workspace.Run($$"""
            constants: {k: 1}
            events: {a: {rate: 主板.parts.Q_2.failure_rate}, b: {rate: 主板.failure_rate} }
            analyses:
              主板: {method: derating, data: 零件.csv, {{Kinds.Replace("T * S", "T * S * k")}} }
              t: {method: fault_tree, top: a or b, mission_time: 1000, sweep: {k: [1, 2]} }
            """, "--json");
        Near.Relative(1 / (3 * 1e-7 + 5e-7), run.Number("主板.mtbf"), 1e-12);
        Near.Relative(90, run.Number("主板.parts.電晶體甲.junction_temperature"), 1e-12);
        Assert.False(run["主板.parts.Q-2.passes"].GetBoolean());
        Assert.Contains("Q-2 was not checked", run.Warnings("主板"));
        Near.Relative(1 - Math.Exp(-2 * 1.3e-3), run.Number("t.rows.1.probability"), 1e-10);
    }

    [Fact]
    public void One_unknown_rate_leaves_the_whole_unknown()
    {
        CliRun run = Workspace.Json($$"""
            analyses:
              d:
                method: derating
                data: [{{Row}}, {part: R1, kind: film, rated: 1, applied: 0.1, temperature: 40}]
                {{Kinds.Replace("kinds: {", "kinds: {film: {curve: [[70, 1], [155, 0]], limit: 0.5}, ")}}
            """);
        Assert.Equal(JsonValueKind.Null, run["d.failure_rate"].ValueKind);
        Assert.Contains("no failure rate for R1", run.Warnings("d"));
    }

    [Fact]
    public void A_list_with_an_incomplete_row_does_not_pass()
    {
        CliRun run = Workspace.Json($"analyses:\n  d:\n    method: derating\n    data: [{Row}, {Row.Replace("Q1", "Q2").Replace("0.5", "NA")}]\n    {Kinds}");
        Assert.True(run["d.parts.Q1.passes"].GetBoolean());
        Assert.False(run["d.passes"].GetBoolean());
    }

    [Theory]
    [InlineData("rated (W),applied (kW),temperature,rth", "", "different units")]
    [InlineData("rated (kW),applied (kW),temperature,rth (K/W)", "", "different units")]
    [InlineData("rated,applied,temperature (℉),rth", "", "not in °C")]
    [InlineData("rated (w),applied (W),temperature (℃),rth (K/W)", "", null)]
    [InlineData("rated (max),applied (typ),temperature,rth", "", null)]
    [InlineData("rated (W),applied (mW),temperature (°F),rth", ", columns: {applied: applied / 1000, temperature: (temperature - 32) / 1.8}", null)]
    public void Headers_in_units_that_do_not_go_together_are_refused(string headers, string columns, string words)
    {
        using var workspace = new Workspace();
        workspace.Write("parts.csv", $"part,kind,{headers}\nQ1,npn,2,0.5,40,10\n");
        CliRun run = workspace.Run($"analyses:\n  d:\n    method: derating\n    data: {{file: parts.csv{columns}}}\n    {Kinds}", "--json");
        Assert.True(run.Exit == (words is null ? 0 : 2), run.Errors);
        Assert.Contains(words ?? "", run.Errors);
    }

    [Theory]
    [InlineData("kind: npn", "kind: npm", 4, "did you mean 'npn'")]
    [InlineData("rated: 2", "rated: 0", 4, "greater than zero")]
    [InlineData(Row, Row + ", " + Row, 4, "already on line")]
    [InlineData("T * S", "Tj", 4, "thermal_resistance")]
    [InlineData("[175, 0]", "[20, 0]", 5, "must rise")]
    [InlineData("[25, 1]", "[25, 100]", 5, "50%")]
    [InlineData("limit: 0.5", "limit: 50", 5, "at most 1")]
    [InlineData("d.parts.Q1", "d.parts.Q7", 6, "did you mean 'parts.Q1.failure_rate'")]
    [InlineData("1e-8 * T", "-1e-8 * T", 6, "zero or more")]
    public void A_fault_is_placed_and_explained(string right, string wrong, int line, string words)
    {
        string study = $"analyses:\n  d:\n    method: derating\n    data: [{Row}]\n    {Kinds}\nevents: {{a: {{rate: d.parts.Q1.failure_rate}}}}";
        CliRun run = Workspace.Json(study.Replace(right, wrong));
        Assert.Equal(2, run.Exit);
        Assert.Contains($"study.yaml:{line}:", run.Errors);
        Assert.Contains(words, run.Errors);
    }
}
