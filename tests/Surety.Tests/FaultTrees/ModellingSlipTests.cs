namespace Surety.Tests.FaultTrees;

/// <summary>Models that read as valid, but whose figures would not be what their author meant.</summary>
public class ModellingSlipTests
{
    private const string Pump = """
        <opsa-mef>
          <define-fault-tree name="plant">
            <define-gate name="top"><basic-event name="pump"/></define-gate>
            <define-basic-event name="pump"><exponential><parameter name="pump-rate"/><system-mission-time/></exponential></define-basic-event>
            <define-parameter name="pump-rate"><float value="1e-5"/></define-parameter>
          </define-fault-tree>
        </opsa-mef>
        """;

    private static CliRun Tree(string tree, string events = "", string options = "") => Workspace.Json($$"""
        variables: {w: {distribution: normal, mean: 1, sd: 1} }
        events: {a: 0.1, b: 0.2, c: 0.3, h: false{{events}} }
        gates: {start: a or c, cooling: a or b, spare: c or h}
        event_trees: {t: {{tree}} }
        analyses: {t: {method: event_tree, initiator: t{{options}} } }
        """);

    [Theory]
    [InlineData("{house: mission_time > 100}", "a house event cannot depend on mission_time")]
    [InlineData("a or b", "move it under 'gates'")]
    [InlineData("{rate: 1e-4, repair_rate: -1e-5 * w}", "repair_rate must be zero or more, but is -1e-5 with each variable at its mean")]
    [InlineData("{scale: 1e4, shape: -w}", "shape must be greater than zero")]
    [InlineData("{rate: 1e-3, repair_rate: 0.1, on_demand: 3 * w}", "on_demand must be from 0 to 1")]
    public void An_event_that_cannot_mean_what_it_says_is_refused(string law, string words)
    {
        CliRun run = Tree("{sequences: {s: x, ok: not x}}", $", x: {law}");
        Assert.Equal(2, run.Exit);
        Assert.Contains("study.yaml:2:", run.Errors);
        Assert.Contains(words, run.Errors);
    }

    [Theory]
    [InlineData("{factor: spare, set: {h: true}}", "which this sequence lacks")]
    [InlineData("{when: a, factor: spare, set: {h: true}}", "changes only the logic")]
    [InlineData("{when: x, set: {h: true}}", "changes only the logic")]
    public void A_setting_that_would_be_lost_is_refused(string sequence, string words)
    {
        CliRun run = Tree($"{{sequences: {{s: {sequence}}}}}", ", x: 0.01 + 0.5 * h");
        Assert.Equal(2, run.Exit);
        Assert.Contains(words, run.Errors);
    }

    [Theory]
    [InlineData("{frequency: 2 * start, sequences: {s: cooling, ok: not cooling}}", true)]
    [InlineData("{sequences: {s: {when: a, factor: cooling}}}", true)]
    [InlineData("{sequences: {s: {factor: start * cooling}}}", true)]
    [InlineData("{sequences: {s: a and x}}", true)]
    [InlineData("{frequency: spare, sequences: {s: cooling, ok: not cooling}}", false)]
    [InlineData("{sequences: {s: a and like}}", false)]
    public void A_gate_that_enters_as_a_number_is_warned_of_when_it_shares_events(string tree, bool shares) =>
        Assert.Equal(shares, Tree(tree, ", x: cooling, like: a").Warnings("t").Contains("shares a with", StringComparison.Ordinal));

    [Fact]
    public void A_negative_draw_of_a_frequency_is_taken_as_zero()
    {
        CliRun run = Tree("{frequency: w, sequences: {s: a, ok: not a}}", options: ", samples: 100000");
        Assert.Contains("fell below 0", run.Warnings("t"));
        Assert.Equal(0, run.Number("t.sequences.s.uncertainty.percentiles.5"));

        // The mean of max(0, w) is Φ(1) + φ(1).
        Near.Relative(0.1 * (0.841345 + 0.241971), run.Number("t.sequences.s.uncertainty.mean"), 0.01);
    }

    [Theory]
    [InlineData("phi_factor, factors: [0.15 * w, 0.1]", "the sum of these factors must be 1, but is 0.25")]
    [InlineData("alpha_factor, factors: [0.05 * w, 0.01]", "the sum of these factors must be 1")]
    [InlineData("beta_factor, factors: [10 * w]", "a common-cause factor must be from 0 to 1")]
    public void Uncertain_common_cause_factors_are_checked_at_their_means(string group, string words) => Assert.Contains(words, Workspace.Json($$"""
        variables: {w: {distribution: normal, mean: 1, sd: 0.01} }
        events: {a: 0.1, b: 0.1}
        common_cause: {g: {members: [a, b], model: {{group}} } }
        analyses: {t: {method: fault_tree, top: a and b} }
        """).Errors);

    [Theory]
    [InlineData("constants: {pump_rat: 1e-3}", true)]
    [InlineData("gates: {Top: not pump}", true)]
    [InlineData("constants: {pump_rate: 1e-3, mission_time: 10}", false)]
    [InlineData("event_trees: {storm: {frequency: 2, sequences: {wet: top, dry: not top}}}", false)]
    public void A_misspelt_replacement_is_warned_of(string section, bool misspelt)
    {
        using var workspace = new Workspace();
        workspace.Write("model.xml", Pump);
        CliRun run = workspace.Run($"open_psa: model.xml\n{section}\nanalyses: {{t: {{method: fault_tree, top: top}}}}", "--json");
        Assert.Equal(misspelt, run.Warnings("t").Contains("spell its name", StringComparison.Ordinal));
    }

    [Fact]
    public void The_time_of_a_model_without_a_study_can_be_set()
    {
        using var workspace = new Workspace();
        CliRun run = Workspace.Cli("run", workspace.Write("model.xml", Pump), "--json", "--set", "mission_time=72");
        Near.Relative(1 - Math.Exp(-72e-5), run.Number("top.probability"), 1e-12);
    }

    [Fact]
    public void Sequences_of_one_name_in_linked_trees_are_warned_of()
    {
        static string Way(string state, string end) =>
            $"""<path state="{state}"><collect-expression><float value="0.5"/></collect-expression><sequence name="{end}"/></path>""";
        using var workspace = new Workspace();
        CliRun run = Workspace.Cli("run", "--json", workspace.Write("model.xml", $"""
            <opsa-mef>
              <define-initiating-event name="leak" event-tree="first"/>
              <define-event-tree name="first">
                <define-functional-event name="alarm"/>
                <define-sequence name="S1"/>
                <define-sequence name="S2"><event-tree name="second"/></define-sequence>
                <initial-state><fork functional-event="alarm">{Way("works", "S1")}{Way("fails", "S2")}</fork></initial-state>
              </define-event-tree>
              <define-event-tree name="second"><define-sequence name="S1"/><initial-state><sequence name="S1"/></initial-state></define-event-tree>
            </opsa-mef>
            """));
        Assert.Contains("each define a sequence S1", run.Warnings("leak"));
    }
}
