using System.Text;
using System.Text.Json;

namespace Surety.Tests.Maintenance;

public class BridgeStudyTests
{
    private const string Scores = "id,age,score,kind\na,1,92,steel\na,11,70,steel\nb,1,88,steel\nb,11,50,steel\nc,1,95,RC\nc,11,85,RC\nd,1,91,RC\nd,11,75,RC\n";

    private const string Plan = "p: {method: maintenance, curve: c, policies: {thresholds: [50, 60], inspection_intervals: [2], repairs: {fix: {cost: 1, restores: 90}}}, "
        + "horizon: 40, discount_rate: 3%, inspection_cost: 0.1, failure_score: 40, failure_cost: 30, samples: 300}";

    private static CliRun Run(string table, string keys = "", string other = "", Encoding encoding = null)
    {
        using var workspace = new Workspace();
        workspace.Write("t.csv", table, encoding);
        string data = keys.Contains("data:") ? "" : "data: t.csv, ";
        return workspace.Run($"analyses:\n  c: {{method: deterioration, {data}{keys}}}\n  {other}", "--json");
    }

    [Fact]
    public void The_salt_zone_example_gives_the_published_figures()
    {
        using var workspace = new Workspace();
        CliRun run = workspace.RunExample("salt-zone", "--json");
        Near.Relative(129.21, run.Number("density.trend.a"), 0.001);
        Assert.Equal(80, run.Number("index.best.0.threshold"));

        // Twelve bridges at 95, three at 85, fourteen at 75 and three at 65.
        Near.Relative(82.5, run.Number("direct.years.2.mean"), 1e-12);
        Near.Relative(Math.Sqrt(3600.0 / 31), run.Number("direct.years.2.sd"), 1e-12);
    }

    [Fact]
    public void The_inventory_example_agrees_with_SciPy()
    {
        using var workspace = new Workspace();
        CliRun run = workspace.RunExample("bridge-inventory", "--json");
        Near.Relative(11.0374, 1 / run.Number("deck.states.2.rate"), 1e-3);
        Near.Absolute(239.66, run.Number("deck_plan.best_policy.cost"), 4 * run.Number("deck_plan.best_policy.standard_error"));
        Assert.Equal(run.Number("girder.groups.steel.forecast.20.pf.5"), run.Number("steel_bridge.years.20.components.g2"));
    }

    [Fact]
    public void A_Big5_register_with_Republic_of_China_years_gives_ages_and_due_years()
    {
        const string Table = "橋梁檢測紀錄\n橋梁名稱,竣工年度,檢測日期,評分\n中正橋,85,95/07/02,80\n中正橋,85,1050702,40\n光復橋,民國90年,民國100年,100\n光復橋,民國90年,2021,50\n舊橋,50,105/07/02,5\n";
        CliRun run = Run(Table, "thresholds: [25], where: built >= 1990 and age <= 20", encoding: CodePagesEncodingProvider.Instance.GetEncoding(950));
        Assert.Equal([10, 20], run["c.years"].EnumerateArray().Select(year => year.GetProperty("age").GetDouble()));
        Assert.Equal("中正橋", run["c.ranking.0.id"].GetString());
        Near.Absolute(2016.5 + 10 * Math.Log2(40 / 25.0), run.Number("c.ranking.0.due"), 0.01);
        Near.Absolute(2031, run.Number("c.ranking.1.due"), 1e-9);
        Assert.Equal(1, run.Number("c.dropped.where"));
    }

    [Fact]
    public void Bridges_are_followed_through_the_files_of_several_years()
    {
        using var workspace = new Workspace();
        workspace.Write("a.csv", "id,built,score\nx,2000,90\ny,2000,70\ngone,2000,80\n");
        workspace.Write("b.csv", "built,score,id\n2000,60,x\n2000,85,y\n");
        CliRun run = workspace.Run("""
            analyses:
              c: {method: deterioration, thresholds: 50, data: [{file: b.csv, columns: {inspected: 2020}}, {file: a.csv, columns: {inspected: 2010}}]}
            """, "--json");
        Assert.Equal(1, run.Number("c.dropped.repair"));
        Near.Relative(Math.Log(80.0 / 60) / 10, run.Number("c.trend.b"), 1e-12);
        Assert.Contains("1 bridge last inspected more than", run.Warnings("c"));
    }

    [Fact]
    public void Groups_have_their_own_curves_and_one_ranking()
    {
        CliRun run = Run(Scores, "group_by: kind, thresholds: [45], listed: 3", "m: {method: maintenance, curve: c, group: RC, ages: 11}");
        Near.Relative(Math.Log(1.5) / 10, run.Number("c.groups.steel.trend.b"), 1e-12);
        Near.Relative(Math.Log(93 / 80.0) / 10, run.Number("c.groups.RC.trend.b"), 1e-12);
        Assert.Equal(["b", "a", "d"], run["c.ranking"].EnumerateArray().Select(bridge => bridge.GetProperty("id").GetString()));
        Assert.Equal(run.Number("c.groups.RC.years.1.pf.45"), run.Number("m.costs.0.pf"));
    }

    [Fact]
    public void A_long_ranking_follows_the_plots_in_the_report()
    {
        using var workspace = new Workspace();
        workspace.Write("a.csv", "id,age,score\n" + string.Concat(Enumerable.Range(0, 50).Select(i => $"bridge-{i},{i / 5},{99 - i}\n")));
        workspace.Run("analyses: {c: {method: deterioration, data: a.csv, thresholds: 40}}", "--report", workspace.PathOf("a.html"));
        string page = File.ReadAllText(workspace.PathOf("a.html"));
        int Place(string text) => page.IndexOf(text, StringComparison.Ordinal);
        Assert.InRange(Place("Score against age"), Place(">bridge-49<"), Place(">bridge-0<"));
        Assert.Contains(">bridge-49<", page);
    }

    [Fact]
    public void Names_match_whatever_their_case_or_width_and_a_missing_mark_is_no_name()
    {
        CliRun run = Run("id,age,score,kind\nB1,1,90,RC\nｂ１,5,80,rc\n-,1,70,ＲＣ\n-,5,75,RC\n", "group_by: kind, thresholds: 50",
            "m: {method: maintenance, curve: c, group: rc}");
        Assert.Equal(0, run.Exit);
        Assert.Equal("RC", Assert.Single(run["c.groups"].EnumerateObject()).Name);
        Assert.Equal((1, 0), (run.Number("c.bridges"), run.Number("c.dropped.repair")));
    }

    [Fact]
    public void A_group_that_cannot_be_fitted_leaves_the_others_standing()
    {
        CliRun run = Run(Scores + "e,5,90,timber\n", "group_by: kind, procedure: markov");
        Assert.Equal(0, run.Exit);
        Assert.Contains("In 'timber': There is no curve", run.Warnings("c"));
        Assert.True(run.Number("c.groups.steel.states.0.rate") > 0);
    }

    [Fact]
    public void Dropped_rows_are_counted_by_reason_and_an_age_without_spread_is_null()
    {
        CliRun run = Run(Scores + "a,12,99,steel\ne,3,N,RC\nf,,80,RC\ng,30,40,RC\nh,2,80,timber\n", "where: {kind: [steel, RC]}, thresholds: [60]");
        Assert.Equal("""{"where":1,"missing":2,"repair":1}""", JsonSerializer.Serialize(run["c.dropped"]));
        Assert.Equal(JsonValueKind.Null, run["c.years.2.pf.60"].ValueKind);
        Assert.Contains("At age 30 there is one score", run.Warnings("c"));
    }

    [Theory]
    [InlineData("age,from,to,count\n1,90,80,1\n1,70,80,1\n2,0,10,0\n")]
    [InlineData("橋齡,平均值,標準差,n\n1,80,7.0710678118654755,2\n")]
    [InlineData("age,score,count\n1,85,1\n1,75,1\n")]
    public void Every_layout_gives_the_same_age(string table)
    {
        CliRun run = Run(table);
        Assert.Equal((1, 2), (run["c.years"].GetArrayLength(), run.Number("c.years.0.n")));
        Near.Relative(Math.Sqrt(Math.Log(1 + 50.0 / 6400)), run.Number("c.years.0.sigma_log"), 1e-12);
    }

    [Fact]
    public void When_no_policy_meets_the_floor_the_nearest_is_shown()
    {
        CliRun run = Run(Scores, "", Plan.Replace("samples", "min_reliability: 0.9999, inspection_error: 0.6, samples").Replace("[2]", "[15]"));
        Assert.Equal(JsonValueKind.Null, run["p.best_policy"].ValueKind);
        Assert.False(run["p.nearest_policy.meets_floor"].GetBoolean());
        Assert.Contains("No policy with inspections meets", run.Warnings("p"));
    }

    [Theory, InlineData(Plan), InlineData("p: {method: bridge_system, components: {deck: {curve: c, threshold: 50}}}")]
    public void Nothing_is_planned_on_a_trend_that_improves(string analysis)
    {
        CliRun run = Run("age,score\n1,60\n1,70\n9,80\n9,90\n", "", analysis);
        Assert.Equal(1, run.Exit);
        Assert.Contains("do not fall with age", run["p.error"].GetString());
    }

    [Theory]
    [InlineData(Scores, "data: {file: t.csv, columns: {score: scoer}}", "", "did you mean 'score'?")]
    [InlineData(Scores, "group_by: knid", "", "did you mean 'kind'?")]
    [InlineData(Scores, "where: age > 99", "", "none of the 8 rows")]
    [InlineData(Scores + "e,4,120,RC\n", "", "", "t.csv:10:1: a score of 120 is above the top of the scale, 100")]
    [InlineData(Scores + "e,4,-1,RC\n", "", "", "t.csv:10:5")]
    [InlineData("age,score\n1,9\n2,8\n3,77\n4,6\n", "", "", "t.csv:4:1: a score of 77 is above the top of the scale, 9")]
    [InlineData("age,score\n1,9\n2,8\n", "thresholds: [60]", "", "60 is above the top of the scale, 9")]
    [InlineData("built,inspected,score\n85,2017,80\n", "", "", "Republic of China")]
    [InlineData("built,inspected,score\n2018,2017,80\n", "", "", "t.csv:2:1: a bridge built in 2018")]
    [InlineData("age,deck\n1,9\n", "", "", "recognised as the score among 'age' and 'deck'")]
    [InlineData("no,deck,pier\n1,N,8\n2,7,7\n", "", "", "recognised as the age among 'no', 'deck' and 'pier'")]
    [InlineData("age,from,to\n1,80,90\n", "", "", "recognised as the count")]
    [InlineData("age,score,count\n1,80,0\n", "", "", "every count is 0")]
    [InlineData("age,mean,sd\n1,80,5\n1,70,5\n", "", "", "t.csv:3:1: age 1 is summarised twice")]
    [InlineData("age,mean,sd\n1,80,5\n", "procedure: markov", "", "needs single or binned scores")]
    [InlineData("age,mu_log,sigma_log\n1,80,0.1\n", "", "", "the mean of the logarithm")]
    [InlineData(Scores, "data: [[1, 80, 90, 3]]", "", "must be [age, score]")]
    [InlineData(Scores, "data: [t.csv, t.csv]", "", "give each its date or year")]
    [InlineData(Scores, "density_trend: {a: 1, b: 1}", "", "needs procedure: density")]
    [InlineData(Scores, "", "p: {method: maintenance, curve: c}", "give the 'thresholds'")]
    [InlineData(Scores, "", "p: {method: maintenance, curve: c, thresholds: 60, horizon: 9}", "'horizon' needs 'policies'")]
    [InlineData(Scores, "group_by: kind", Plan, "choose one with 'group': RC or steel")]
    [InlineData(Scores, "", "p: {method: bridge_system, components: {deck: {curve: c, threshold: 50}}, failure: dekc}", "did you mean 'deck'?")]
    [InlineData(Scores, "", "p: {method: bridge_system, components: {deck: {curve: c}}}", "give the 'threshold'")]
    public void Bad_input_is_refused_with_its_place_and_remedy(string table, string keys, string other, string message)
    {
        CliRun run = Run(table, keys, other);
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Errors);
    }

    [Theory]
    [InlineData("[50, 60]", "[30, 60]", "every threshold must be above failure_score (40)")]
    [InlineData("[2]", "[40]", "every interval must be from 1 to 39 years")]
    [InlineData("restores: 90", "restores: 120", "'fix' must restore a score")]
    [InlineData("failure_cost: 30, ", "", "'policies' needs 'failure_cost'")]
    [InlineData("samples", "current_score: 20, samples", "current_score must be")]
    public void Policies_that_contradict_the_scale_or_the_horizon_are_refused(string sound, string faulty, string message)
    {
        CliRun run = Run(Scores, "", Plan.Replace(sound, faulty));
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Errors);
    }
}
