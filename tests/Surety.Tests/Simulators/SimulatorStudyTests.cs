using System.Text;
using Surety.Distributions;
using Surety.Reliability;
using Surety.Simulators;

namespace Surety.Tests.Simulators;

public class SimulatorStudyTests
{
    [Fact]
    public void The_methods_work_through_a_program_that_prints_six_digits_and_share_its_runs()
    {
        using var rig = new Rig("""
            auto: {failure: g < 0}, form: {method: form, failure: g < 0}, sorm: {method: sorm, failure: g < 0}, amv: {method: amv, failure: g < 0},
              mfosm: {method: mfosm, failure: g < 0}, moments: {method: moments, of: g * sum, order: 2}, both: {method: kriging, failure: g < 0 and sum > 6},
              mc: {method: monte_carlo, failure: g < 0, samples: 100}, again: {method: monte_carlo, of: sum, samples: 100},
              formula: {method: monte_carlo, failure: R < S, samples: 100},
              size: {method: design, vary: c, between: [-4, 1], target: {beta: 3}, using: {method: mfosm, failure: g < c}}
            """);
        CliRun run = rig.Run("--report", rig.Workspace.PathOf("report.html"));
        Assert.True(run.Exit == 0, run.Errors);
        Assert.Contains("kriging was chosen", run["auto.how"].GetString());
        Near.Relative(Rig.Pf, run.Number("auto.pf"), 0.05);
        Near.Relative(Rig.Pf / 2, run.Number("both.pf"), 0.05);
        foreach (string name in (string[])["form", "sorm", "amv", "mfosm"]) Near.Relative(Rig.Pf, run.Number($"{name}.pf"), 2e-3);
        Near.Relative(12, run.Number("moments.mean"), 1e-3);
        Near.Relative(2 - 3 * Math.Sqrt(2), run.Number("size.value"), 1e-3);
        Assert.Equal(run.Number("formula.pf"), run.Number("mc.pf"));
        Assert.Contains("not checked", run.Warnings("form"));
        Assert.Contains("mc: expects 100 simulator runs", run.Errors);
        Assert.Equal((0, 100), (run.Number("again.simulator_runs.new"), run.Number("again.simulator_runs.reused")));

        // Nothing ran twice, and the plots ran nothing.
        Assert.Equal(rig.Calls.Distinct(), rig.Calls);
        Assert.Equal(rig.Calls.Length, run.Number("auto.evaluations") + "form sorm amv mfosm moments both mc size".Split(' ').Sum(name => run.Number($"{name}.simulator_runs.new")));
    }

    [Fact]
    public void Form_converges_on_a_curved_surface_that_is_printed_to_four_decimals()
    {
        // Problem RP22, whose design point is at 2.5; the offset leaves the first step sideways.
        using var rig = new Rig("a: {method: form, failure: g < 0}", "awk -v r=\"$1\" -v s=\"$2\" 'BEGIN { x = r - 4; y = s - 2; v = 2.5 - (x + y) / sqrt(2) + 0.1 * (x - y) ^ 2; printf \"g = %.4f\\nsum = 0\\n\", v * exp(0.2 * x) }'");
        CliRun run = rig.Run();
        Near.Absolute(2.5, run.Number("a.beta"), 2e-3);
        Assert.InRange(rig.Calls.Length, 10, 100);
    }

    [Fact]
    public void Nothing_runs_without_permission_or_during_a_check()
    {
        using var rig = new Rig("a: {failure: g < c, sweep: {c: [0, 1]}}");
        CliRun refused = Workspace.Cli("run", rig.Workspace.PathOf("study.yaml"));
        Assert.Equal(2, refused.Exit);
        Assert.Contains("sh model.sh '{{R}}' '{{S}}'", refused.Errors);
        Assert.Contains("--allow-commands", refused.Errors);
        Assert.Equal(0, Workspace.Cli("check", rig.Workspace.PathOf("study.yaml")).Exit);
        Assert.Equal(["model.sh", "study.yaml"], Directory.GetFileSystemEntries(rig.Workspace.Folder).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("files: [model.sh]", "files: [model.sh]\n    templates: {../out.txt: in.template}", "study.yaml:9:17: '../out.txt' is not a file inside")]
    [InlineData("files: [model.sh]", "files: [model.sh]\n    templates: {/out.txt: in.template}", "is not a file inside")]
    [InlineData("files: [model.sh]", "files: [model.sh]\n    templates: {model.sh: in.template}", "would replace another file")]
    [InlineData("files: [model.sh]", "files: [model.sh]\n    templates: {in.txt: in.template}", "in.template:2:5: unknown name 'r'; did you mean 'R'?")]
    [InlineData("files: [model.sh]", "files: [model.hs]", "did you mean 'model.sh'?")]
    [InlineData("files: [model.sh]", "files: [.]", "holds the study")]
    [InlineData("files: [model.sh]", "timeout: 5", "list it under 'files'")]
    [InlineData("files: [model.sh]", "files: [model.sh]\n    timeout: c", "is not a time")]
    [InlineData("files: [model.sh]", "files: [model.sh]\n    slurm: {time: '1; id'}", "time must be minutes")]
    [InlineData("[sh, model.sh, \"{{R}}\", \"{{S}}\"]", "sh model.sh", "no shell reads the command")]
    [InlineData(", \"{{R}}\", \"{{S}}\"", "", "no value reaches")]
    [InlineData("{{R}}", "{{R:Z9}}", "unknown format 'Z9'")]
    [InlineData("{{R}}", "{{R}", "is not closed")]
    [InlineData("{{R}}", "{{2 * R}} {{R * 2}}", "holds one name")]
    [InlineData("{{R}}", "{{g}}", "circular definition")]
    [InlineData("'g = (\\S+)'", "'g = \\S+'", "exactly one pair of brackets")]
    [InlineData("'g = (\\S+)'", "'g = (\\S+)', file: model.sh", "an old value could pass")]
    [InlineData("'g = (\\S+)'", "'g = (\\S+)', file: ../g.txt", "is not a file inside")]
    [InlineData("simulators:", "  T: {distribution: normal, mean: g, sd: 1}\nsimulators:", "not in a distribution")]
    [InlineData("failure: g < 0", "method: monte_carlo, failure: g < 0", "give 'samples'")]
    public void Check_finds_a_fault_and_says_how_to_mend_it(string sound, string faulty, string complaint)
    {
        using var rig = new Rig("a: {failure: g < 0}");
        rig.Workspace.Write("in.template", "first\r\nr = {{r}}");
        CliRun check = Workspace.Cli("check", rig.Workspace.Write("study.yaml", File.ReadAllText(rig.Workspace.PathOf("study.yaml")).Replace(sound, faulty)));
        Assert.Equal(2, check.Exit);
        Assert.Contains(complaint, check.Errors);
        Assert.Empty(rig.Calls);
    }

    [Fact]
    public void A_template_keeps_its_encoding_and_line_ends_and_a_coarse_field_is_noticed()
    {
        Encoding big5 = CodePagesEncodingProvider.Instance.GetEncoding(950);
        using var rig = new Rig("a: {method: lhs, of: g, samples: 5}", "cat > \"$home/seen\"\n" + Rig.Margin, "templates: {deck/in.txt: in.template, b.txt: b.template}\nstdin: deck/in.txt");
        rig.Workspace.Write("in.template", "堤防高度{{c:F6.2}}\r\n", big5);
        rig.Workspace.Write("b.template", "{{R:I3}}");
        CliRun run = rig.Run("--jobs", "1", "--set", "c=-1.5");
        Assert.Equal(big5.GetBytes("堤防高度 -1.50\r\n"), File.ReadAllBytes(rig.Workspace.PathOf("seen")));
        Assert.StartsWith("Simulator model: {{R:I3}} rounds R by", Assert.Single(run["a.warnings"].EnumerateArray()).GetString());
        Assert.Contains("c = 1000 does not fit {{c:F6.2}}", rig.Run("--set", "c=1000").Errors);
    }

    [Fact]
    public void The_library_couples_a_program_without_a_study()
    {
        using var rig = new Rig("");
        string folder = rig.Workspace.PathOf("runs");

        var simulator = new Simulator
        {
            Command = ["awk", """{ printf "[%.17g]", $1 - $2 > "out.json" }""", "in.txt"],
            Templates = ImmutableDictionary<string, SimulatorTemplate>.Empty.Add("in.txt", new("{{R}} {{S}}")),
            Outputs = [SimulatorOutput.FromJson("g", "[0]", "out.json")],
        };
        var runner = new SimulatorRunner(simulator, new() { Folder = folder, Jobs = 4 });
        RandomModel model = new RandomModelBuilder()
            .Variable("R", Normal.FromMeanSd(4, 1))
            .Variable("S", Normal.FromMeanSd(2, 1))
            .Simulator(runner)
            .Build();
        SamplingResult result = Kriging.Run(LimitState.Parse(model, "g < 0"));
        SimulatorTally tally = runner.TakeTally();   // show its warnings beside the result's

        Near.Relative(Rig.Pf, result.Pf, 0.05);
        Assert.Equal(result.Evaluations, tally.New);
        Assert.Equal(Math.PI - 1e-7, runner.Run([[Math.PI, 1e-7]])[0].Value[0]);
    }

    [Fact]
    public void The_backwater_solver_keeps_the_normal_depth_of_Mannings_formula()
    {
        using var rig = new Rig("");
        var solver = new Simulator
        {
            Command = ["awk", "-f", Repository.PathOf("examples", "backwater.awk"), "reach.txt"],
            Templates = ImmutableDictionary<string, SimulatorTemplate>.Empty.Add("reach.txt", new(File.ReadAllText(Repository.PathOf("examples", "backwater.template")))),
            Outputs = [SimulatorOutput.FromPattern("level", @"town = (\S+)")],
        };
        double area = 5 * (80 + 2 * 5), flow = area * Math.Pow(area / (80 + 10 * Math.Sqrt(5)), 2.0 / 3) * Math.Sqrt(0.0004) / 0.03;
        Near.Absolute(5 + 3000 * 0.0004, new SimulatorRunner(solver, new() { Folder = rig.Workspace.PathOf("runs") }).Run([[flow, 0.03, 5]])[0].Value[0], 1e-4);
    }
}
