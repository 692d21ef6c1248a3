using System.Text.Json;
using static Surety.Tests.Reliability.Models;

namespace Surety.Tests.Studies;

public class StudyRunTests
{
    private const string Model = """
        Constants: {gap: 2 * half, half: 1, sd: 100%}
        formulas: {margin: R - L}
        variables:
          R: {Distribution: NORMAL, MEAN: 3 + gap, sd: 0.75}
          L: {distribution: normal, mean: 3, sd: sd}
          k: {distribution: fixed, value: 1}

        """;

    [Theory]
    [InlineData("mfosm", 1e-12)]
    [InlineData("exact", 1e-12)]
    [InlineData("AFOSM", 1e-7)]
    [InlineData("sorm", 1e-7)]
    [InlineData("amv", 1e-7)]
    [InlineData("monte_carlo", 0.02)]
    [InlineData("lhs", 0.02)]
    [InlineData("importance", 0.08)]
    [InlineData("subset", 0.15)]
    [InlineData("auto", 0.08)]
    public void Every_method_takes_a_sweep_and_a_service_life(string method, double tolerance)
    {
        CliRun run = Workspace.Json($"{Model}analyses:\n  a: {{method: {method}, failure: k * margin < 0, sweep: {{half: [0.5, 1], sd: [1, 0.4]}}, service_life: {{years: [10], rate: 2}}}}");
        Assert.Equal(0, run.Exit);
        Assert.Equal((0.5, 0.4), (run.Number("a.rows.1.at.half"), run.Number("a.rows.1.at.sd")));
        Near.Relative(Tail(1 / 0.85), run.Number("a.rows.1.pf"), tolerance);
        Near.Relative(Tail(1.6), run.Number("a.rows.2.pf"), tolerance);
        Near.Relative(1 - Math.Exp(-20 * Tail(1.6)), run.Number("a.rows.2.service_life.0.pf"), tolerance);
        Assert.Contains("not marked each_year", run.Warnings("a"));
    }

    [Fact]
    public void Design_and_optimize_vary_a_constant_that_others_are_defined_by()
    {
        CliRun run = Workspace.Json(Model + """
            analyses:
              size: {method: design, vary: half, between: [0, 5], target: {beta: 3.2}, using: {method: exact, failure: R < L}}
              cheap: {method: optimize, vary: half, between: [0, 5], minimize: gap / 1.25 + 1000 * pf, using: {method: form, failure: R < L}}
            """);
        Near.Relative(2, run.Number("size.value"), 1e-8);
        Near.Relative(3.2, run.Number("size.achieved"), 1e-8);
        Near.Relative(3.460871779 * 0.625, run.Number("cheap.value"), 1e-5);
        Near.Relative(3.7300863776, run.Number("cheap.objective"), 1e-8);
    }

    [Fact]
    public void A_study_marks_yearly_variables_and_lets_a_parameter_follow_another_variable()
    {
        CliRun run = Workspace.Json("""
            variables:
              T: {distribution: normal, mean: centre, sd: 0.5 + 0.1 * H}
              H: {distribution: exponential, mean: 1, each_year: true}
            formulas: {centre: 2 * H, limit: 14 + 0 * year}
            analyses:
              once: {method: exact, failure: T > 14, service_life: {years: 10}}
              life: {method: lifetime, failure: T > limit, years: 10}
            """);
        Near.Relative(0.0010521284576558714, run.Number("once.pf"), 1e-6);
        Near.Relative(run.Number("once.service_life.0.pf"), run.Number("life.years.9.cumulative_pf"), 0.04);
        Assert.Empty(run.Errors);
    }

    [Fact]
    public void An_analysis_without_a_result_exits_1_and_leaves_the_others_standing()
    {
        CliRun run = Workspace.Json(Model + "analyses:\n  never: {method: form, failure: R^2 + 1 < 0}\n  none: {method: monte_carlo, failure: R < -50, samples: 1000}\n  fine: {method: exact, failure: R < L}");
        Assert.Equal(1, run.Exit);
        Assert.Contains("no design point", run["never.error"].GetString());
        Assert.Equal(JsonValueKind.Null, run["none.beta"].ValueKind);
        Near.Relative(1 - Math.Pow(0.025, 0.001), run.Number("none.interval.1"), 1e-9);
        Near.Relative(1.6, run.Number("fine.beta"), 1e-12);
        Assert.Contains("error: never:", run.Errors);
        Assert.Contains("warning: none: No failure was seen", run.Errors);
    }

    [Fact]
    public void A_json_study_and_yaml_anchors_read_like_plain_yaml()
    {
        Near.Relative(2, Workspace.Json("{\n\t\"variables\":{\"x\":{\"distribution\":\"normal\",\"mean\":2,\"sd\":1}},\n\t\"analyses\":{\"a\":{\"method\":\"exact\",\"failure\":\"x < 0\"}}\n}").Number("a.beta"), 1e-12);
        Near.Relative(5 / Math.Sqrt(2), Workspace.Json("variables:\n  x: &law {distribution: normal, mean: 2, sd: 1}\n  y: {<<: *law, mean: 3}\nanalyses: {a: {method: exact, failure: x + y < 0}}").Number("a.beta"), 1e-12);
    }

    [Fact]
    public void Only_set_seed_and_threads_do_what_they_say()
    {
        const string Study = Model + "analyses:\n  a: {method: exact, failure: R < L}\n  b: {method: monte_carlo, failure: R < L, samples: 1e5}";
        CliRun only = Workspace.Json(Study, "--only", "a", "--set", "half=4/2");
        Near.Relative(3.2, only.Number("a.beta"), 1e-12);
        Assert.DoesNotContain("\"b\"", only.Output);
        Assert.Equal(Workspace.Json(Study, "--threads", "1").Output, Workspace.Json(Study, "--threads", "3", "--seed", "1").Output);
        Assert.NotEqual(Workspace.Json(Study).Number("b.pf"), Workspace.Json(Study, "--seed", "2").Number("b.pf"));
    }

    [Theory]
    [InlineData("--jsno", "did you mean '--json'?")]
    [InlineData("--only b", "no analysis 'b'")]
    [InlineData("--set haf=2", "did you mean 'half'?")]
    [InlineData("--set half", "NAME=VALUE")]
    [InlineData("--set sd=-1", "sd must be greater than zero")]
    [InlineData("--threads 0", "whole number from 1")]
    public void Bad_usage_exits_2_with_nothing_on_standard_output(string options, string message)
    {
        CliRun run = Workspace.Json(Model + "analyses: {a: {failure: R < L}}", options.Split(' '));
        Assert.Equal((2, ""), (run.Exit, run.Output));
        Assert.Contains(message, run.Errors);
    }

    [Fact]
    public void A_lognormal_by_mean_and_error_factor_has_both()
    {
        // With an error factor of 3, sigma_log is ln 3 / 1.64485, and the median is exp(−σ²/2) = 0.800074 of the mean.
        CliRun run = Workspace.Json("variables: {x: {distribution: lognormal, mean: 1, error_factor: 3}}\nanalyses: {a: {method: exact, failure: x > 3 * 0.800074}}");
        Near.Relative(0.05, run.Number("a.pf"), 1e-4);
    }

    [Fact]
    public void A_formula_given_by_set_follows_other_settings_and_sweeps()
    {
        const string Study = Model + "analyses: {one: {method: exact, failure: R < L}, many: {method: exact, failure: R < L, sweep: {half: [1, 2]}}}";
        CliRun run = Workspace.Json(Study, "--set", "gap=3*half", "--set", "half=0.5");
        Near.Relative(1.5 / 1.25, run.Number("one.beta"), 1e-12);
        Near.Relative(6 / 1.25, run.Number("many.rows.1.beta"), 1e-12);
    }

    [Theory]
    [InlineData("{distribution: normal, mean: 30, cov: 15}", "of: x", "Write 15%")]
    [InlineData("{distribution: normal, mean: 30, sd: 15%}", "of: x", "write 'cov: 15%'")]
    [InlineData("{distribution: normal, mean: 30, sd: 1}", "of: x * tan(30)", "tan(30 * pi / 180)")]
    [InlineData("{distribution: normal, mean: 30, sd: 1}", "of: x, sweep: {c: [1, 2]}", "the same at every value of c")]
    [InlineData("{distribution: normal, mean: 0, sd: 1}", "of: x + x^3", "Order 3 gives")]
    public void What_is_valid_but_probably_not_meant_gets_a_warning(string law, string keys, string warning)
    {
        CliRun run = Workspace.Json($"constants: {{c: 1}}\nvariables: {{x: {law}, y: {{distribution: normal, mean: 1, cov: 1500%}}}}\nanalyses: {{a: {{method: moments, {keys}}}, b: {{method: moments, of: y}}}}");
        Assert.Contains(warning, run.Warnings("a"));
        Assert.Empty(run.Warnings("b"));
    }

    [Fact]
    public void An_interruption_keeps_the_finished_analyses()
    {
        using var workspace = new Workspace();
        using var stop = new CancellationTokenSource();
        var study = Surety.Studies.Study.Load(workspace.Write("s.yaml", Model + "analyses:\n  a: {method: exact, failure: R < L}\n  b: {method: lhs, failure: R < L, samples: 1e12}\n  c: {failure: R < L}"));
        var report = Surety.Studies.StudyRunner.Run(study, [], new(1, null, null, stop.Token), name => name == "b" ? new Progress<AnalysisProgress>(_ => stop.Cancel()) : null);
        Assert.Equal([null, "interrupted", "interrupted before it started"], report.Sections.Select(section => section.Error));
        Assert.Contains("reliability index 1.60", report.Sections[0].Answer);
    }
}
