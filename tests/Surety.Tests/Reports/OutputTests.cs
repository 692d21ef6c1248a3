using System.Text;
using System.Xml.Linq;
using Surety.Cli;
using Surety.Reports;
using Surety.Studies;

namespace Surety.Tests.Reports;

public class OutputTests
{
    private const string Study = """
        title: "堤防 \e[31m<b>&"
        variables:
          堤高: {distribution: normal, mean: 5, sd: 0.75, unit: "=1+2", description: "@SUM(A1), \"x\";=cmd"}
          L: {distribution: normal, mean: 3, sd: 1, unit: "<m>"}
        analyses:
          ../風險: {method: form, failure: 堤高 < L}
          check: {method: monte_carlo, failure: 堤高 < L, samples: 1e4}
        """;

    [Theory]
    [InlineData(0.027, "2.7 %, about 1 in 37")]
    [InlineData(3.2e-7, "3.2e-7, about 1 in 3.1 million")]
    [InlineData(0.3, "30 %, about 1 in 3.3")]
    [InlineData(0.99997, "99.997 %")]
    public void A_probability_is_said_as_an_engineer_would(double p, string expected) => Assert.Equal(expected, Phrases.Chance(p));

    [Fact]
    public void Piped_output_is_plain_starts_with_the_answers_and_aligns_Chinese_names()
    {
        using var workspace = new Workspace();
        string output = workspace.Run(Study).Output;
        string[] lines = output.Split('\n');
        Assert.DoesNotContain('\e', output);
        Assert.Equal("  Failure probability 5.5 %, about 1 in 18; reliability index 1.60.", lines[3]);
        string chinese = lines.Single(line => line.StartsWith("  堤高 (", StringComparison.Ordinal)), latin = lines.Single(line => line.StartsWith("  L (", StringComparison.Ordinal));
        Assert.Equal(latin.IndexOf('%'), chinese.IndexOf('%') + 2);
    }

    [Fact]
    public void A_small_screen_gets_colour_and_only_what_fits_until_details_are_asked_for()
    {
        Report report = new("T", 1, [new() { Name = "a", Method = "m", MethodTitle = "", About = "", Answer = "Yes.", Tables = [new("t", "Long", ["n"], [.. Enumerable.Range(0, 99).Select(i => new[] { Cell.Count(i) })])] }]);
        string[] Lines(Screen screen)
        {
            var text = new StringWriter();
            new TerminalWriter(text, text, screen).Write(report);
            return text.ToString().Split('\n');
        }
        string[] small = Lines(new(60, 20, Colour: true));
        Assert.InRange(small.Length, 10, 20);
        Assert.Contains(small, line => line.Contains("more rows with --details") && line.Contains('\e'));
        Assert.Contains("  98", Lines(new(60, null, Colour: false)));
    }

    [Fact]
    public void Tables_open_in_Excel_as_text_and_stay_inside_their_folder()
    {
        using var workspace = new Workspace();
        Assert.Equal(0, workspace.Run(Study, "--tables", workspace.PathOf("out")).Exit);
        Assert.Equal(["out", "study.yaml"], Directory.GetFileSystemEntries(workspace.Folder).Select(Path.GetFileName).Order());
        byte[] csv = File.ReadAllBytes(workspace.PathOf("out/input-variables.csv"));
        Assert.Equal(Encoding.UTF8.Preamble.ToArray(), csv[..3]);
        Assert.Matches("\r\n堤高,\"'@SUM\\(A1\\), \"\"x\"\";'=cmd\",normal,5,0.75,3.76635[0-9]+,6.23364[0-9]+,'=1\\+2\r\n", Encoding.UTF8.GetString(csv));
        XElement plot = XElement.Load(workspace.PathOf("out/___風險-limit-state.svg"));
        Assert.Contains(plot.Descendants(Plot.Svg + "text"), text => text.Value == "L (<m>)");
    }

    [Fact]
    public void A_report_holds_what_reproduces_it_and_does_not_grow_with_the_samples()
    {
        using var workspace = new Workspace();
        string Page(string study)
        {
            Assert.Equal(0, workspace.Run(study, "--report", workspace.PathOf("r.html"), "--seed", "7").Exit);
            return File.ReadAllText(workspace.PathOf("r.html"));
        }
        string large = Page(Study.Replace("1e4", "2e7")), small = Page(Study);
        Near.Relative(small.Length, large.Length, 0.05);
        XElement page = XElement.Parse(small["<!DOCTYPE html>".Length..]);
        Assert.Equal(Study, page.Descendants("pre").Single().Value.Trim());
        Assert.Contains(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(Study))), page.Value);
        Assert.Contains("surety run study.yaml --seed 7", page.Value);
        Assert.Equal(["Answers", "Inputs", "../風險", "check", "To reproduce"], page.Descendants("h2").Select(heading => heading.Nodes().OfType<XText>().Select(text => text.Value).First(text => text.Length > 0).Trim()));
        Assert.Contains("Methods compared", page.Value);
    }

    [Fact]
    public void An_output_that_cannot_be_written_is_refused_before_computing_and_an_input_is_never_replaced()
    {
        using var workspace = new Workspace();
        string endless = Study.Replace("1e4", "1e12");
        File.CreateSymbolicLink(workspace.PathOf("link.html"), workspace.PathOf("study.yaml"));
        foreach (var (option, path, message) in new[]
        {
            ("--report", "study.yaml", "overwrite the input"), ("--report", "link.html", "overwrite the input"), ("--report", "", "is a folder"),
            ("--report", "study.yaml/r.html", "cannot write"), ("--tables", "study.yaml", "cannot write"), ("--report", "other.yaml", "must end in .html"),
        })
        {
            CliRun run = workspace.Run(endless, option, workspace.PathOf(path));
            Assert.Equal(2, run.Exit);
            Assert.Contains(message, run.Errors);
            Assert.Equal(endless, File.ReadAllText(workspace.PathOf("study.yaml")));
        }
    }

    [Fact]
    public void New_lists_the_examples_and_keeps_a_changed_copy()
    {
        using var workspace = new Workspace();
        string listing = Workspace.Cli("new").Output;
        Assert.All(Repository.Examples, name => Assert.Contains($"  {name} ", listing));
        workspace.Write("tie-rod.yaml", "mine");
        Assert.Equal(2, Workspace.Cli("new", "tie-rod", workspace.Folder).Exit);
        Assert.Equal("mine", File.ReadAllText(workspace.PathOf("tie-rod.yaml")));
        Assert.Contains("did you mean 'tie-rod'?", Workspace.Cli("new", "tierod", workspace.Folder).Errors);
    }

    [Fact]
    public void The_progress_line_gives_the_time_left() =>
        Assert.Equal("risk  [######..................]  25 %, 30 s left", ProgressBar.Line("risk", 0.25, TimeSpan.FromSeconds(10)));

    [Fact]
    public void Charts_survive_data_that_is_empty_flat_zero_or_not_a_number()
    {
        double[][] awkward = [[], [0, 0], [5, 5], [double.NaN, double.PositiveInfinity], [1e-300, 1e300], [1e9, 1e9 + 1e-6], [-1, 0]];
        foreach (Scale scale in Enum.GetValues<Scale>())
        {
            foreach (double[] values in awkward)
            {
                Plot[] plots =
                [
                    new Chart("c", "t", new("x", scale), new("y", scale), [.. Enum.GetValues<Mark>().Select(mark => new Series("s", mark, values, values))]),
                    new BarChart("b", "t", new("x", scale), [.. values.Select(_ => "a")], [new(null, values)]),
                ];
                Assert.All(plots, plot => Assert.DoesNotMatch("NaN|Infinity", plot.ToSvg("p").ToString()));
            }
        }
    }
}
