using System.Text;
using Surety.Numerics;

namespace Surety.Tests.Imprecise;

public class ImpreciseStudyTests
{
    private const string Model = """
        <opsa-mef><define-fault-tree name="plant">
          <define-gate name="no-flow"><and><basic-event name="PUMP-A"/><basic-event name="風扇"/><basic-event name="valve"/></and></define-gate>
          <define-basic-event name="PUMP-A"><float value="0.5"/></define-basic-event>
          <define-basic-event name="風扇"><float value="0.5"/></define-basic-event>
          <define-basic-event name="valve"><float value="0.1"/></define-basic-event>
        </define-fault-tree></opsa-mef>
        """;

    [Theory]
    [InlineData("{focal: [[0, 1, 0.5], [1, 2, 0.3]]}", "masses must sum to 1")]
    [InlineData("{interval: [3, 1]}", "lower end first")]
    [InlineData("{range: [0, 1], mean: 2}", "lies outside the range")]
    [InlineData("{range: [0, 9], percentiles: {5: 4, 95: 2}}", "out of order")]
    [InlineData("{percentiles: {5: 1, 95: 2}, median: 3}", "out of order")]
    [InlineData("{range: [0, 9], percentiles: {0.05: 1, 0.95: 2}}", "by percent")]
    [InlineData("{range: [0, 10], median: 1, mean: 9}", "it must be from 0.5 to 5.5")]
    [InlineData("{range: [0, 1], mean: 0.5, sd: 0.6}", "it must be from 0 to 0.5")]
    [InlineData("{mean: 1}", "unbounded")]
    [InlineData("{interval: [0, 1], mean: 0.5}", "does not go with 'interval'")]
    [InlineData("{range: [0, 1], evidence: {failures: 5, demands: 3}}", "more failures")]
    [InlineData("{interval: [0, 0], evidence: {failures: 1, demands: 3}}", "impossible under the prior")]
    [InlineData("{distribution: uniform, min: 2, max: 3, evidence: {failures: 1, demands: 3}}", "impossible under the prior")]
    [InlineData("{range: [0, 1], update: robust}", "belongs with 'evidence'")]
    [InlineData("{pool: dempster, of: [{interval: [0, 1]}, {interval: [2, 3]}]}", "total conflict")]
    [InlineData("{pool: mixture, of: [a, b]}", "'b' is not a variable")]
    [InlineData("{distribution: normal, mean: 1, sd: [-1, 2]}", "sd must be greater than zero")]
    [InlineData("{distribution: normal, mean: a, sd: 1}", "write the parameter as an interval")]
    [InlineData("{data: [1, 2, 3]}", "'range' of possible values")]
    [InlineData("{distrbution: normal, mean: 1, sd: 1}", "did you mean 'distribution'")]
    public void A_faulty_variable_is_refused_at_its_line_with_the_cause(string variable, string cause)
    {
        CliRun run = Workspace.Json($"variables:\n  a: {{interval: [0, 1]}}\n  x: {variable}\nanalyses: {{b: {{method: bounds, of: x}}}}");
        Assert.Equal(2, run.Exit);
        Assert.Contains("study.yaml:3:", run.Errors);
        Assert.Contains(cause, run.Errors);
    }

    [Theory]
    [InlineData("{failure: a < 0.5}", "use method: bounds")]
    [InlineData("{method: moments, of: a}", "use method: bounds")]
    [InlineData("{method: fault_tree, top: pump}", "use method: bounds")]
    [InlineData("{method: fault_tree, top: tank}", "use method: seismic")]
    [InlineData("{method: bounds, of: tank and pump}", "use method: seismic")]
    [InlineData("{method: bounds, failure: a < 1, limit: 2}", "does not go with 'failure'")]
    [InlineData("{method: update, of: a}", "not a variable with evidence")]
    [InlineData("{method: seismic, top: pump, hazard: [[0.1, 1e-3], [1, 1e-5]]}", "no event of it has a fragility")]
    [InlineData("{method: seismic, top: tank, hazard: [[0.1, 100], [1, 10000]]}", "must not hold return periods")]
    [InlineData("{method: seismic, top: tank, hazard: [{intensity: 0.1, p5: 2, p95: 1}, {intensity: 1, p5: 0.1, p95: 0.2}]}", "out of order")]
    public void An_analysis_that_does_not_suit_its_inputs_is_refused_with_the_remedy(string analysis, string remedy)
    {
        CliRun run = Workspace.Json("variables: {a: {interval: [0, 1]}}\nevents: "
            + "{pump: a, tank: {fragility: {median: 1, beta_r: 0.3, beta_u: 0.3}}}\n" + $"analyses: {{b: {analysis}}}");
        Assert.Equal(2, run.Exit);
        Assert.Contains("study.yaml:3:", run.Errors);
        Assert.Contains(remedy, run.Errors);
    }

    [Theory]
    [InlineData("mean: 1e-3, ", "mean: 1e-6, ", true)]
    [InlineData("", "", false)]
    public void The_mean_of_the_bounds_is_told_apart_from_the_mean_frequency_where_there_is_one(string weak, string strong, bool hasMeanCurve)
    {
        using var workspace = new Workspace();
        CliRun run = workspace.Run($$"""
            events: {tank: {fragility: {median: 1, beta_r: 0.3, beta_u: 0.3} } }
            analyses:
              quake:
                method: seismic
                top: tank
                samples: 200
                hazard: [{intensity: 0.1, {{weak}}p5: 2e-4, p95: 3e-3}, {intensity: 3, {{strong}}p5: 1e-7, p95: 4e-6}]
            """);
        Assert.True(run.Exit == 0, run.Errors);
        Assert.Equal(hasMeanCurve, run.Output.Contains("The mean frequency of tank"));
        Assert.Equal(hasMeanCurve, run.Output.Contains("Mean, from the bounds alone"));
    }

    [Fact]
    public void A_table_of_generic_data_replaces_the_events_of_an_Open_PSA_model()
    {
        using var workspace = new Workspace();
        workspace.Write("plant.xml", Model);
        workspace.Write("data.csv", "事件名稱,5%,95%,單位\nPUMP-A,1e-3,4e-3,/需求\n風扇,1e-5,2e-5,/小時\nPUMP-B,1e-3,4e-3,/需求\n",
            CodePagesEncodingProvider.Instance.GetEncoding(950));
        CliRun run = workspace.Run("open_psa: plant.xml\nevent_data: {file: data.csv, encoding: "
            + "big5}\nanalyses: {risk: {method: bounds, of: no-flow, mission_time: 24}, pinch: {method: pinching, of: no-flow}}", "--json");
        Near.Relative(1e-3 * 0.1 * (1 - Math.Exp(-24e-5)), run.Number("risk.mean.0"), 1e-9);
        Near.Relative(4e-3 * 0.1 * (1 - Math.Exp(-48e-5)), run.Number("risk.mean.1"), 1e-9);
        Assert.Contains("cuts off the tails", run.Warnings("risk"));
        Assert.Contains("no basic event PUMP-B", run.Warnings("risk"));
        Assert.True(run.Number("pinch.pinched.PUMP-A") > run.Number("pinch.pinched.風扇_rate"));
    }

    [Theory]
    [InlineData("a,1e-3,2e-3,3e-3,9e-3,7,5,", "more failures")]
    [InlineData("a,1e-3,2e-2,3e-3,9e-3,,,", "out of order")]
    [InlineData("a,1e-3,2e-3,3e-2,9e-3,,,", "outside the range")]
    [InlineData("a,1e-3,2e-3,3e-3,,,,", "5th and 95th")]
    [InlineData("a,1e-3,2e-3,3e-3,9e-3,1,50,60", "only one of")]
    [InlineData("a,1,2,3,9,,,", "above 1")]
    [InlineData("b,1e-3,2e-3,3e-3,9e-3,,,", "already defined on line 2")]
    public void A_faulty_row_of_event_data_is_refused_at_its_line(string row, string cause)
    {
        using var workspace = new Workspace();
        workspace.Write("data.csv", $"name,5th percentile,median,mean,95th percentile,failures,demands,hours\nb,1e-3,2e-3,3e-3,9e-3,,,\n{row}\n");
        CliRun run = workspace.Run("event_data: data.csv\nanalyses: {risk: {method: bounds, of: b}}");
        Assert.Equal(2, run.Exit);
        Assert.Contains("data.csv:3:", run.Errors);
        Assert.Contains(cause, run.Errors);
    }

    [Fact]
    public void Event_data_takes_a_constant_in_its_settings_and_refuses_one_in_a_row()
    {
        static CliRun Run(string upper) => Workspace.Json($$$"""
            constants: {n: 20, top: 0.01}
            event_data: {data: [{name: a, p5: 1e-3, p95: {{{upper}}}, failures: 1, demands: 300}], curves: n}
            analyses: {u: {method: update, of: a} }
            """);
        Assert.Equal(20, Run("0.01").Number("u.sampled.curves"));
        Assert.Contains("study.yaml:2:", Run("top").Errors);
    }

    [Fact]
    public void A_record_under_headers_that_are_not_known_is_not_passed_over_in_silence()
    {
        using var workspace = new Workspace();
        workspace.Write("data.csv", "name,p5,median,mean,p95,trips,starts\na,1e-3,2e-3,3e-3,9e-3,2,400\n");
        CliRun run = workspace.Run("event_data: data.csv\nanalyses: {risk: {method: bounds, of: a}}", "--json");
        Assert.Contains("taken as failures, and 'trips' and 'starts' went unread", run.Warnings("risk"));
    }

    [Fact]
    public void A_saved_update_table_gives_the_same_box_and_a_damaged_one_is_refused_at_its_line()
    {
        using var workspace = new Workspace();
        CliRun saved = workspace.Run("variables: {p: {range: [1e-4, 4e-3], mean: 1e-3, evidence: {failures: 2, demands: 1500}, curves: 100}}\n"
            + "analyses: {pump: {method: update, of: p}, box: {method: bounds, of: p}}", "--json", "--tables", workspace.PathOf("out"));
        const string Loading = "variables: {p: {table: out/pump-table.csv}}\nanalyses: {box: {method: bounds, of: p}}";
        Assert.Equal(saved["pump.sampled.percentiles"].ToString().Replace(" ", ""),
            workspace.Run(Loading, "--json")["box.percentiles"].ToString().Replace(" ", ""));
        Assert.Equal(saved.Number("pump.sampled.area"), saved.Number("box.area"));

        string text = File.ReadAllText(workspace.PathOf("out/pump-table.csv"));
        (string Text, string Words)[] damaged =
        [
            (text.Replace("table 1", "table 2"), "csv:1:1: this table has version '2'"),
            (text[..(text.Length / 2)], "must have 1,001"),
            (text.Replace("\n0.5,", "\n0.5,9"), "csv:502:1:"),
            (text.Replace("\n0.25,", "\n0.25,x"), "csv:252:1:"),
            ("a,b\n1,2", "not an update table"),
        ];
        foreach (var (content, words) in damaged)
        {
            workspace.Write("out/pump-table.csv", content);
            Assert.Contains(words, workspace.Run(Loading).Errors);
        }
    }

    [Fact]
    public void A_sweep_moves_the_constants_inside_a_box_and_a_pool_reports_its_conflict()
    {
        CliRun run = Workspace.Json("""
            constants: {top: 2}
            variables:
              a: {interval: [0, top]}
              b: {pool: dempster, of: [a, {focal: [[1, 4, 0.75], [5, 6, 0.25]]}]}
            analyses:
              swept: {method: bounds, of: b, sweep: {top: [2, 3]}}
            """);
        Assert.Equal([2, 3], [run.Number("swept.rows.0.mean.1"), run.Number("swept.rows.1.mean.1")]);
        Assert.Equal(0.25, run.Number("swept.rows.0.conflict"));
    }

    [Fact]
    public void Mangled_studies_and_tables_end_in_a_result_or_a_located_error()
    {
        (string Name, string Text)[] files =
        [
            ("study.yaml", """
                variables:
                  a: {focal: [[0.1, 0.3, 0.5], [0.2, 0.6, 0.5]]}
                  b: {range: [0, 0.9], mean: 0.2, sd: 0.1, percentiles: {90: 0.4}}
                  c: {distribution: normal, mean: [1, 2], sd: 0.5}
                  d: {pool: mixture, of: [a, {possibility: [[0, 0], [0.5, 1], [1, 0]]}], weights: [2, 1]}
                  e: {data: [1, 2, 4], range: [0, 9], confidence: 0.9}
                events: {tank: {fragility: {median: [0.8, 1], beta_r: 0.3, beta_u: 0.3}}, crew: a}
                event_data: {data: data.csv, curves: 20}
                analyses:
                  r: {method: bounds, of: b * c / e + d, samples: 20, levels: 9, at: [1]}
                  s: {method: seismic, top: tank and crew or pump, hazard: hazard.csv, samples: 20, levels: 9}
                  t: {method: ranking, of: crew or fan, samples: 20, levels: 9}
                """),
            ("data.csv", "name,p5,median,mean,p95,failures,demands,hours\npump,1e-3,2e-3,3e-3,9e-3,,,\nfan,1e-6,2e-6,3e-6,9e-6,1,,5e5\n"),
            ("hazard.csv", "PGA (g),mean,5%,95%\n0.1,1e-3,2e-4,3e-3\n0.5,4e-5,5e-6,1e-4\n2,1e-6,1e-7,4e-6\n"),
        ];
        string[] pieces = ["0", "-1", "1", "1e300", "1e-300", "9", "", "null", "[]", "[1, 2]", "a", "堤", "{}", ",", "\n"];
        using var workspace = new Workspace();
        var (stream, exits) = (new RandomStream(4), new HashSet<int>());
        for (int trial = 0; trial < 45; trial++)
        {
            var (name, text) = files[Math.Max(0, trial % 5 - 2)];
            var words = System.Text.RegularExpressions.Regex.Matches(text, @"[\w.-]+");
            var word = words[stream.NextIndex(words.Count)];
            string mangled = text[..word.Index] + pieces[stream.NextIndex(pieces.Length)] + text[(word.Index + word.Length)..];
            foreach (var file in files) workspace.Write(file.Name, file.Name == name ? mangled : file.Text);
            CliRun run = Workspace.Cli("run", workspace.PathOf("study.yaml"), "--json");
            Assert.False(run.Errors.Contains("internal error")
                || (run.Exit == 2 && !files.Any(file => run.Errors.Contains(file.Name + ":"))), $"{mangled}\n{run.Errors}");
            exits.Add(run.Exit);
        }
        Assert.Superset(new HashSet<int> { 0, 2 }, exits);
    }
}
