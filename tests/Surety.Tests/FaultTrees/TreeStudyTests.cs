using Surety.Distributions;
using Surety.FaultTrees;
using Surety.Reliability;

namespace Surety.Tests.FaultTrees;

public class TreeStudyTests
{
    private static double Law(string law, double time) =>
        Workspace.Json($"events: {{a: {law}}}\nanalyses: {{t: {{method: fault_tree, top: a, mission_time: {time:F0}}}}}").Number("t.probability");

    [Fact]
    public void The_documented_snippet_counts_a_shared_supply_once()
    {
        Logic top = Logic.Parse("(power or pump_a) and (power or pump_b)");
        FaultTreeResult point = FaultTree.Run(top, new Dictionary<string, double> { ["power"] = 1e-3, ["pump_a"] = 0.02, ["pump_b"] = 0.02 });
        Console.WriteLine($"{point.Probability:g3} from {point.CutSets?.Count} cut sets");

        RandomModel plant = new RandomModelBuilder()
            .Constant("power", 1e-3)
            .Variable("rate", Gamma.FromMeanSd(2e-6, 1e-6))
            .Formula("pump_a", FailureLaw.Exponential("rate"))
            .Formula("pump_b", FailureLaw.Exponential("rate"))
            .Build();
        FaultTreeResult spread = FaultTree.Run(top, plant, new FaultTreeOptions { Uncertainty = new() { Samples = 100_000 } });

        // The mean of exp(−k·rate·t) is the gamma law's Laplace transform; separate draws would give a mean 5 % lower.
        static double Survival(int k) => Math.Pow(1 + k * 5e-7 * 8760, -4);
        Near.Relative(1e-3 + 0.999 * 4e-4, point.Probability, 1e-14);
        Near.Relative(1e-3 + 0.999 * (1 - 2 * Survival(1) + Survival(2)), spread.Uncertainty.Mean, 0.005);
    }

    [Fact]
    public void Failure_laws_match_their_closed_forms()
    {
        Near.Relative(1e-15, Law("{rate: 1e-18}", 1000), 1e-12);
        Near.Relative(1 / 11.0 + (0.02 - 1 / 11.0) * Math.Exp(-1.1), Law("{rate: 1e-3, repair_rate: 1e-2, on_demand: 0.02}", 100), 1e-12);
        Near.Relative(1 - Math.Exp(-0.16), Law("{scale: 1000, shape: 2, location: 100}", 500), 1e-12);
        Assert.Equal(0, Law("{scale: 1000, shape: 2, location: 100}", 50));
        Near.Relative(1 - Math.Exp(-0.008), Law("{rate: 1e-4, test_interval: 720, first_test: 200}", 1000), 1e-12);
        Near.Relative(1 - Math.Exp(-0.072), Law("{rate: 1e-4, test_interval: 720}", 1440), 1e-12);
    }

    [Fact]
    public void A_formula_of_the_time_is_checked_at_the_time_of_its_analysis()
    {
        Near.Relative(0.024, Law("1e-3 * mission_time", 24), 1e-14);
        Assert.Contains("study.yaml:1:13", Workspace.Json("events: {a: 1e-3 * mission_time}\nanalyses: {t: {method: fault_tree, top: a}}").Errors);
    }

    [Theory, InlineData(0.05), InlineData(0.002)]
    public void A_tested_and_repaired_event_follows_its_markov_chain(double repair)
    {
        const double Rate = 0.002, Step = 1e-3;
        double working = 1, hidden = 0, mending = 0;
        for (int tick = 1; tick <= 430_000; tick++)
        {
            double fails = Rate * Step * working, mended = repair * Step * mending;
            (working, hidden, mending) = (working - fails + mended, hidden + fails, mending - mended);
            if (tick % 100_000 == 0) (hidden, mending) = (0, mending + hidden);
        }
        Near.Relative(1 - working, Law(FormattableString.Invariant($"{{rate: 0.002, test_interval: 100, repair_rate: {repair}}}"), 430), 1e-4);
    }

    [Theory]
    [InlineData("beta_factor, factors: [0.1]", 0.9, 0, 0.1)]
    [InlineData("mgl, factors: [0.1, 0.3]", 0.9, 0.1 * 0.7 / 2, 0.1 * 0.3)]
    [InlineData("alpha_factor, factors: [0.9, 0.07, 0.03]", 0.9 / 1.13, 0.07 / 1.13, 3 * 0.03 / 1.13)]
    [InlineData("phi_factor, factors: [0.8, 0.15, 0.05]", 0.8, 0.15, 0.05)]
    public void A_common_cause_group_of_three_fails_as_its_model_shares_it_out(string model, double alone, double pair, double all)
    {
        CliRun run = Workspace.Json($$"""
            events: {a: 0.1, b: 0.1, c: 0.1}
            common_cause:
              g: {members: [a, b, c], model: {{model}} }
            analyses:
              t: {method: fault_tree, top: a and b and c}
            """);
        var (q1, q2, q3) = (0.1 * alone, 0.1 * pair, 0.1 * all);
        double without = Math.Pow((1 - q2) * q1, 3) + 3 * q2 * (1 - q2) * (1 - q2) * q1 + 3 * q2 * q2 * (1 - q2) + q2 * q2 * q2;
        Near.Relative(q3 + (1 - q3) * without, run.Number("t.probability"), 1e-12);
    }

    [Fact]
    public void Success_branches_that_share_an_event_are_exact_and_end_states_have_importance()
    {
        CliRun run = Workspace.Json("""
            events: {電源: 0.1, 泵: 0.2, 閘門: 0.3}
            gates: {抽水: 電源 or 泵, 分洪: 電源 or 閘門}
            event_trees:
              颱風:
                frequency: 2
                sequences:
                  甲: {when: not 抽水, end_state: 安全}
                  乙: {when: 抽水 and not 分洪, end_state: 安全}
                  丙: {when: 抽水 and 分洪, end_state: 淹水}
            analyses:
              t: {method: event_tree, initiator: 颱風}
              loss: {method: moments, of: 1000 * 颱風.frequency * 颱風.淹水}
            """);
        Near.Relative(0.9 * 0.2 * 0.7, run.Number("t.sequences.乙.probability"), 1e-14);
        Near.Relative(2 * 0.154, run.Number("t.end_states.淹水.frequency"), 1e-14);
        Near.Relative(0.94, run.Number("t.end_states.淹水.importance.電源.birnbaum"), 1e-14);
        Near.Relative(-0.9 * 0.2, run.Number("t.end_states.安全.importance.閘門.birnbaum"), 1e-14);
        Near.Relative(308, run.Number("loss.mean"), 1e-12);
        Assert.DoesNotContain("add up", run.Warnings("t"));
    }

    [Theory]
    [InlineData("{x: not a, y: a and b}", "add up to 0.75")]
    [InlineData("{x: a, y: b}", "can occur together")]
    public void Sequences_that_miss_or_repeat_an_outcome_are_warned_of(string sequences, string warning) => Assert.Contains(warning, Workspace.Json(
        $"events: {{a: 0.5, b: 0.5}}\nevent_trees: {{i: {{sequences: {sequences}}}}}\nanalyses: {{t: {{method: event_tree, initiator: i}}}}").Warnings("t"));

    [Fact]
    public void A_gate_is_a_number_in_any_method_and_sampling_ignores_the_thread_count()
    {
        const string Study = """
            variables: {p: {distribution: uniform, min: 0, max: 0.2}}
            events: {a: p, b: p}
            gates: {both: a and b}
            analyses:
              t: {method: fault_tree, top: both, samples: 50000}
              over: {method: form, failure: both > 0.0324}
            """;
        CliRun run = Workspace.Json(Study, "--threads", "1");
        Near.Relative(0.1, run.Number("over.pf"), 1e-4);
        Near.Relative(0.04 / 3, run.Number("t.uncertainty.mean"), 0.02);
        Near.Relative(0.19 * 0.19, run.Number("t.uncertainty.percentiles.95"), 0.01);
        Assert.Equal(run["t"].ToString(), Workspace.Json(Study, "--threads", "3")["t"].ToString());
    }

    [Fact]
    public void Probability_is_given_over_time_and_a_house_event_can_be_swept()
    {
        CliRun run = Workspace.Json("""
            constants: {spare: 1}
            events: {a: {rate: 1e-3}, b: {rate: 1e-3}, alone: {house: spare == 0}}
            analyses:
              t: {method: fault_tree, top: a and (b or alone), times: [500], sweep: {spare: [0, 1]}}
            """);
        Near.Relative(1 - Math.Exp(-0.5), run.Number("t.rows.0.over_time.0.probability"), 1e-12);
        Near.Relative(Math.Pow(1 - Math.Exp(-0.5), 2), run.Number("t.rows.1.over_time.0.probability"), 1e-12);
    }

    [Fact]
    public void A_tree_over_its_budget_has_bounds_and_no_probability()
    {
        Logic tangle = RandomLogic.Tangle(40, 70, seed: 1);
        CliRun run = Workspace.Json($$"""
            events: { {{string.Join(", ", tangle.Events.Select(basic => $"{basic}: 0.01"))}} }
            gates: {top: {{string.Join(" or ", tangle.Arguments.Select(triple => string.Join(" and ", triple.Arguments)))}} }
            analyses:
              small: {method: fault_tree, top: top, memory: 1}
              whole: {method: fault_tree, top: top, cut_sets: false}
            """);
        Assert.Equal(System.Text.Json.JsonValueKind.Null, run["small.probability"].ValueKind);
        Assert.InRange(run.Number("whole.probability"), run.Number("small.bounds.0"), run.Number("small.bounds.1"));
    }

    [Theory]
    [InlineData("events: {a: 1.2}", "study.yaml:1:13", "from 0 to 1")]
    [InlineData("events: {a: {rate: -1}}", "study.yaml:1:20", "zero or more")]
    [InlineData("events: {a: {rate: 1, shape: 2}}", "study.yaml:1:30", "does not go with")]
    [InlineData("events: {b: 0.1}\ngates: {a: b or c, c: d, d: a and b}", "study.yaml:2:9", "a → c → d → a")]
    [InlineData("events: {pump: 0.1}\ngates: {a: pump or pmup}", "study.yaml:2:20", "did you mean 'pump'")]
    [InlineData("events: {b: 0.1}\ngates: {a: b + b}", "study.yaml:2:12", "'+' has no meaning")]
    [InlineData("events: {b: 0.1}\ngates: {a: 'atleast(3, b, b)'}", "study.yaml:2:21", "from 1 to 2")]
    [InlineData("events: {a: 0.1}\ngates: {a: a}", "study.yaml:2:9", "already defined")]
    [InlineData("events: {a: 0.1, b: 0.2}\ncommon_cause: {g: {members: [a, b], model: beta_factor, factors: 0.1}}", "study.yaml:2:29", "must be alike")]
    public void A_fault_in_a_tree_is_placed_and_explained(string model, string place, string words)
    {
        CliRun run = Workspace.Json(model + "\nanalyses: {t: {method: fault_tree, top: a}}");
        Assert.Equal(2, run.Exit);
        Assert.Contains(place, run.Errors);
        Assert.Contains(words, run.Errors);
    }
}
