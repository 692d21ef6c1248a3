using System.Text;
using System.Text.RegularExpressions;

namespace Surety.Tests.FaultTrees;

public partial class OpenPsaTests
{
    private const string Plant = """
        <opsa-mef>
          <define-initiating-event name="leak" event-tree="response"/>
          <define-rule name="isolate"><set-house-event name="cut-off"><constant value="true"/></set-house-event></define-rule>
          <define-event-tree name="response">
            <define-functional-event name="alarm"/>
            <define-sequence name="calm"/>
            <define-sequence name="onward"><event-tree name="later"/></define-sequence>
            <initial-state>
              <fork functional-event="alarm">
                <path state="works"><collect-formula><not><gate name="top"/></not></collect-formula><sequence name="calm"/></path>
                <path state="fails"><collect-formula><gate name="top"/></collect-formula><rule name="isolate"/><sequence name="onward"/></path>
              </fork>
            </initial-state>
          </define-event-tree>
          <define-event-tree name="later">
            <define-functional-event name="spray"/>
            <define-sequence name="wet"/>
            <define-sequence name="fire"/>
            <initial-state>
              <fork functional-event="spray">
                <path state="works"><collect-formula><not><gate name="plant.spray.fails"/></not></collect-formula><sequence name="wet"/></path>
                <path state="fails"><collect-formula><gate name="plant.spray.fails"/></collect-formula><sequence name="fire"/></path>
              </fork>
            </initial-state>
          </define-event-tree>
          <define-fault-tree name="plant">
            <define-gate name="top"><label>警報失效</label><or><basic-event name="dc-bus"/><gate name="fails"/></or></define-gate>
            <define-gate name="fails"><atleast min="2"><basic-event name="s1"/><basic-event name="s2"/></atleast></define-gate>
            <define-component name="spray" role="private">
              <define-gate name="fails"><and><house-event name="cut-off"/><basic-event name="dc-bus"/></and></define-gate>
            </define-component>
          </define-fault-tree>
          <define-CCF-group name="sensors" model="beta-factor">
            <members><basic-event name="s1"/><basic-event name="s2"/></members>
            <distribution><float value="0.2"/></distribution>
            <factor level="2"><float value="0.5"/></factor>
          </define-CCF-group>
          <model-data>
            <define-house-event name="cut-off"><constant value="false"/></define-house-event>
            <define-parameter name="bus-rate"><lognormal-deviate><float value="1e-5"/><int value="3"/><float value="0.95"/></lognormal-deviate></define-parameter>
            <define-basic-event name="dc-bus"><exponential><parameter name="bus-rate"/><system-mission-time/></exponential></define-basic-event>
          </model-data>
        </opsa-mef>
        """;

    private const double Sensors = 0.1 + 0.9 * 0.01;
    private static readonly double s_bus = 1 - Math.Exp(-0.0876);

    private static CliRun Run(string model, Encoding encoding = null)
    {
        using var workspace = new Workspace();
        return Workspace.Cli("run", workspace.Write("model.xml", model, encoding), "--json");
    }

    private static string Tree(string formula, string a = """<float value="0.1"/>""") => $"""
        <opsa-mef><define-fault-tree name="f">
        <define-gate name="top">{formula}</define-gate>
        <define-basic-event name="a">{a}</define-basic-event>
        <define-basic-event name="b"><float value="0.2"/></define-basic-event>
        </define-fault-tree></opsa-mef>
        """;

    // Numbers in brackets, and the events a and b, stand for their elements.
    private static string Short(string xml) =>
        Number().Replace(xml, """<float value="$1"/>""").Replace("@a", """<event name="a"/>""").Replace("@b", """<event name="b"/>""");

    [Fact]
    public void Linked_trees_rules_private_gates_and_common_cause_give_the_closed_forms()
    {
        CliRun run = Run(Plant);
        Near.Relative(1 - (1 - s_bus) * (1 - Sensors), run.Number("top.probability"), 1e-12);
        Near.Relative(s_bus, run.Number("leak.sequences.fire.probability"), 1e-12);
        Near.Relative((1 - s_bus) * Sensors, run.Number("leak.sequences.wet.probability"), 1e-12);
        Near.Relative(1 - Sensors, run.Number("top.importance.dc-bus.birnbaum"), 1e-12);
    }

    [Theory, InlineData("big5"), InlineData("gb2312"), InlineData("utf-16"), InlineData("utf-8")]
    public void A_model_is_read_in_the_encoding_that_it_declares(string name)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string model = $"<?xml version='1.0' encoding='{name}'?>\n<!DOCTYPE opsa-mef>\n" + Tree(Short("@a")).Replace("\"top\"", "\"淹水\"");
        Near.Relative(0.1, Run(model, encoding).Number("淹水.probability"), 1e-15);
    }

    [Fact]
    public void A_study_joins_files_and_replaces_their_definitions()
    {
        using var workspace = new Workspace();
        int split = Plant.IndexOf("<model-data>", StringComparison.Ordinal);
        workspace.Write("logic.xml", Plant[..split] + "</opsa-mef>");
        workspace.Write("數據 1.xml", "<opsa-mef>" + Plant[split..]);
        workspace.Write("data.xml", """<opsa-mef><i:include xmlns:i="http://www.w3.org/2001/XInclude" href="數據%201.xml" xpointer="xpointer(/opsa-mef/*)"/></opsa-mef>""");
        CliRun run = workspace.Run("open_psa: [logic.xml, data.xml]\nconstants: {bus_rate: 1e-4}\nanalyses: {t: {method: fault_tree, top: top, mission_time: 100}}", "--json");
        Near.Relative(1 - Math.Exp(-0.01) * (1 - Sensors), run.Number("t.probability"), 1e-12);
    }

    [Theory]
    [InlineData("<nand>@a@b</nand>", 0.98)]
    [InlineData("<nor>@a@b</nor>", 0.72)]
    [InlineData("<xor>@a@b</xor>", 0.26)]
    [InlineData("<iff>@a@b</iff>", 0.74)]
    [InlineData("<imply>@a@b</imply>", 0.92)]
    [InlineData("<cardinality min='0' max='1'>@a@b</cardinality>", 0.98)]
    [InlineData("<and>@a@a<constant value='true'/></and>", 0.1)]
    [InlineData("<and><or>@a@b</or><not>@a</not></and>", 0.18)]
    public void Each_connective_has_its_meaning(string formula, double expected) => Near.Relative(expected, Run(Tree(Short(formula))).Number("top.probability"), 1e-14);

    [Theory]
    [InlineData("<sub>[1][0.5]<sub>[0.3][0.1]</sub></sub>", 0.3)]
    [InlineData("<div><mod>[7][4]</mod>[2][5]</div>", 0.3)]
    [InlineData("<pow>[-0.5][2]</pow>", 0.25)]
    [InlineData("<log><exp>[0.4]</exp></log>", 0.4)]
    [InlineData("<mean>[0.1][0.2][0.6]</mean>", 0.3)]
    [InlineData("<switch><case><gt>[1][2]</gt>[0.1]</case><case><df>[1][2]</df>[0.2]</case>[0.3]</switch>", 0.2)]
    [InlineData("<GLM>[0.5][1][3][1000]</GLM>", 0.25)]
    [InlineData("<Weibull>[10][2][5][15]</Weibull>", 0.63212055882855767)]
    [InlineData("<periodic-test>[0.1][20][5][35]</periodic-test>", 0.63212055882855767)]
    [InlineData("<gamma-deviate>[2][0.01]</gamma-deviate>", 0.02)]
    [InlineData("<beta-deviate>[1][3]</beta-deviate>", 0.25)]
    [InlineData("<histogram>[0]<bin>[1][0.1]</bin><bin>[4][0.5]</bin></histogram>", 0.4)]
    public void Each_expression_has_its_value(string expression, double expected) =>
        Near.Relative(expected, Run(Tree(Short("@a"), Short(expression))).Number("top.probability"), 1e-12);

    [Theory]
    [InlineData("<or>@a<gate name='top'/></or>", "[0.1]", 2, "top → top")]
    [InlineData("<or>@a<basic-event name='c'/></or>", "[0.1]", 2, "'c' is not defined")]
    [InlineData("<or>@a<gate name='b'/></or>", "[0.1]", 2, "not a gate")]
    [InlineData("<or>@a@b</and>", "[0.1]", 2, "not well-formed")]
    [InlineData("<atleast min='3'>@a@b</atleast>", "[0.1]", 2, "from 0 to 2")]
    [InlineData("@a", "[1.5]", 3, "from 0 to 1")]
    [InlineData("@a", "0.1", 3, "<float value")]
    [InlineData("@a", "", 3, "no probability")]
    [InlineData("@a", "<extern-function name='f'/>", 3, "<extern-function> is not supported")]
    [InlineData("@a", "<exponential>[-1][1]</exponential>", 3, "zero or more")]
    [InlineData("@a", "[0.1]</define-basic-event><define-basic-event name='b'>[0.1]", 4, "already defined on line 3")]
    [InlineData("@a", "[0.1]</define-basic-event><define-substitution/><define-basic-event name='c'>[0.1]", 3, "<define-substitution> is not supported")]
    [InlineData("@a", "<i:include xmlns:i='http://www.w3.org/2001/XInclude' href='model.xml'/>", 3, "includes itself")]
    [InlineData("@a", "<i:include xmlns:i='http://www.w3.org/2001/XInclude' href='none:a.xml'/>", 3, "not a local file")]
    public void A_fault_gives_its_file_and_line(string formula, string expression, int line, string words)
    {
        CliRun run = Run(Tree(Short(formula), Short(expression)));
        Assert.Equal(2, run.Exit);
        Assert.Contains($"model.xml:{line}:", run.Errors);
        Assert.Contains(words, run.Errors);
    }

    [Fact]
    public void An_entity_is_never_expanded()
    {
        CliRun run = Run("<!DOCTYPE opsa-mef [<!ENTITY p '0.1'>]>" + Tree(Short("@a"), "<float value='&p;'/>"));
        Assert.Equal(2, run.Exit);
        Assert.Contains("never expanded", run.Errors);
    }

    [Fact]
    public void A_mutated_model_ends_in_a_result_or_a_located_fault()
    {
        var random = new Random(1);
        string[] values = ["", "0", "-1", "1e308", "NaN", "top", "fails", "and", "a.b", "s1", "mission_time", "year", "response", "frequency", "名 稱", "'", "9", "xor", "private"];
        string[] tags = [.. Tag().Matches(Plant).Select(match => match.Groups[1].Value).Distinct()];
        using var workspace = new Workspace();
        for (int trial = 0; trial < 400; trial++)
        {
            List<string> lines = [.. Plant.Split('\n')];
            for (int change = random.Next(2); change < 2; change++)
            {
                int at = random.Next(1, lines.Count - 1);
                string Any(string[] words) => words[random.Next(words.Length)];
                switch (random.Next(5))
                {
                    case 0: lines.RemoveAt(at); break;
                    case 1: lines.Insert(random.Next(1, lines.Count), lines[at]); break;
                    case 2: lines[at] = Regex.Replace(lines[at], $"(?<=</?){Any([.. tags.Where(lines[at].Contains), "none"])}(?=[ />])", Any(tags)); break;
                    default: lines[at] = Quoted().Replace(lines[at], match => random.Next(2) == 0 ? match.Value : $"\"{Any(values)}\""); break;
                }
            }
            string model = string.Join('\n', lines);
            CliRun run = Workspace.Cli("run", workspace.Write("model.xml", model), "--json");
            Assert.True(run.Exit == 0 || (run.Exit == 2 && Place().IsMatch(run.Errors)), $"{run.Errors}\n{model}");
        }
    }

    [GeneratedRegex(@"\[([-\d.]+)\]")]
    private static partial Regex Number();

    [GeneratedRegex(@"<([\w-]+)")]
    private static partial Regex Tag();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"model\.xml:\d+:\d+: ")]
    private static partial Regex Place();
}
