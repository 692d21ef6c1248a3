using System.Text;

namespace Surety.Tests.Studies;

public class StudyFaultTests
{
    private const string Variables = "variables:\n  R: {distribution: normal, mean: 5, sd: 0.75}\n  L: {distribution: normal, mean: 3, sd: 1}\n";
    private const string Risk = "analyses:\n  risk: {method: form, failure: R < L}\n";

    private static string[] Faults(string study)
    {
        CliRun run = Workspace.Json(study);
        Assert.True(run.Exit == 2, run.Output + run.Errors);
        Assert.Empty(run.Output);
        return [.. run.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line[(line.IndexOf("study.yaml:", StringComparison.Ordinal) + 11)..])];
    }

    [Theory]
    [InlineData("  X: {distribution: normal, mean: 1, sd: -1}", "4:42: sd must be greater than zero, but is -1")]
    [InlineData("  X: {distribution: gumble, mean: 1, sd: 1}", "4:21: unknown distribution 'gumble'; did you mean 'gumbel'?")]
    [InlineData("  X: {distribution: normal, maen: 1, sd: 1}", "4:29: unknown key 'maen'; did you mean 'mean'?")]
    [InlineData("  X: {distribution: gamma, shape: 2, mean: 1}", "4:6: a gamma law takes mean, sd; or shape, rate; or shape, scale")]
    [InlineData("  X: {distribution: normal, mean: 1, sd: 0,75}", "4:44: '0,75' is split at its comma")]
    [InlineData("  X: {distribution: normal, mean: max(1, 2), sd: 1}", "4:42: inside {...} a comma ends the value")]
    [InlineData("  X: {distribution: normal, mean:3, sd: 1}", "4:29: 'mean:3' has no value; put a space after the colon")]
    [InlineData("  X: {distribution: normal, mean: 0, cov: 0.1}", "4:43: cov is sd / |mean|")]
    [InlineData("  X: {distribution: normal, mean: 1, Mean: 2, sd: 1}", "4:38: 'Mean' is given twice")]
    [InlineData("  X: {distribution: uniform, min: 0, max: 1, truncate: [2, 3]}", "4:56: truncate keeps no probability")]
    [InlineData("  X: {distribution: empirical, values: [1,5, 2,5]}", "4:41: '1,5' would be read as two numbers")]
    [InlineData("  X: {distribution: discrete, values: [1, 2], probabilities: [0.5, 0.4]}", "4:62: probabilities must sum to 1")]
    [InlineData("  X: {distribution: normal, mean: X, sd: 1}", "4:3: circular definition: X → X")]
    [InlineData("  R: {distribution: normal, mean: 1, sd: 1}", "4:3: 'R' is given twice (first on line 2)")]
    [InlineData("  my load: {distribution: normal, mean: 1, sd: 1}", "4:3: 'my load' cannot be used in a formula")]
    [InlineData("  X: {distribution: normal, mean: 1, sd: 1", "4:6: this '{' or '[' is not closed")]
    [InlineData("\tX: {distribution: normal, mean: 1, sd: 1}", "4:1: this line is indented with a tab")]
    [InlineData("formulas: {a: b + 1, b: 2 * a}", "4:12: circular definition: a → b → a")]
    [InlineData("formulas: {a: 'R + Load'}", "4:20: unknown name 'Load'")]
    [InlineData("constants: {c: R + 1}", "4:16: 'R + 1' uses a random variable")]
    [InlineData("constants: {c: 1/0}", "4:16: '1/0' has no finite value")]
    [InlineData("constants: {L: 1}", "4:13: 'L' is already defined on line 3")]
    [InlineData("correlations: [{between: [R, l], pearson: 0.2}]", "4:30: 'l' is not a random variable; did you mean 'L'?")]
    [InlineData("correlations: [{between: [R, L], pearson: 1}]", "4:43: pearson must lie strictly between -1 and 1")]
    [InlineData("surety: 2", "4:9: '2' does not fit: it must be 1")]
    [InlineData("formula: {a: 1}", "4:1: unknown key 'formula'; did you mean 'formulas'?")]
    public void A_fault_in_the_model_is_told_once_with_its_place_and_remedy(string line, string expected) =>
        Assert.StartsWith(expected, Assert.Single(Faults(Variables + line + "\n" + Risk)));

    [Theory]
    [InlineData("{failure: R - L}", "this is a number, not a condition")]
    [InlineData("{method: from, failure: R < L}", "did you mean 'form'?")]
    [InlineData("{method: form}", "'failure' is missing")]
    [InlineData("{method: lhs, failure: R < L, of: R}", "give only one of")]
    [InlineData("{method: lhs, of: R, service_life: {years: 5}}", "service_life needs a failure probability")]
    [InlineData("{method: lhs, of: R, samples: 0.5}", "a whole number from 2")]
    [InlineData("{method: lhs, of: R, percentiles: [95%]}", "already per cent")]
    [InlineData("{failure: R < L, sweep: {R: [1, 2]}}", "'R' is a variable, not a constant")]
    [InlineData("{failure: R < L, sweep: {c: [1, -1]}}", "when c = -1, sd must be greater than zero")]
    [InlineData("{failure: R < L, sweep: {c: {from: 1, to: 2, count: 200}, d: {from: 1, to: 2, count: 200}}}", "the limit is 10,000")]
    [InlineData("{failure: R * year < L}", "has a value only in the condition of a lifetime analysis")]
    [InlineData("{method: design, vary: c, between: [2, 1], target: {pf: 0.1}, using: {failure: R < L}}", "lower end below the upper")]
    [InlineData("{method: design, vary: c, between: [1, 2], target: {pf: 0.1}, using: {method: moments, of: R}}", "gives one failure probability")]
    [InlineData("{method: optimize, vary: c, between: [1, 2], minimize: c + R * pf, using: {failure: R < L}}", "only constants and pf")]
    public void A_fault_in_an_analysis_names_its_cause(string analysis, string cause) =>
        Assert.Contains(cause, Assert.Single(Faults($"{Variables}  X: {{distribution: normal, mean: 1, sd: c}}\nconstants: {{c: 1, d: 2}}\nanalyses:\n  a: {analysis}\n")));

    [Fact]
    public void Every_fault_is_reported_in_one_go_and_none_is_a_mere_consequence()
    {
        string[] faults = Faults("""
            variables:
              R: {distribution: normal, mean: 5, sd: -1}
              L: {distribution: lognromal, mean: 3, sd: 1}
            formulas:
              margin: R - L
              other: log(2)
            analyses:
              a: {method: form, failure: margin < 0}
              b: {method: monte_carlo, failure: R < Lod, sample: 5}
            """);
        Assert.Equal(["2:42", "3:21", "6:10", "9:41", "9:46"], faults.Select(fault => fault[..fault.IndexOf(": ", StringComparison.Ordinal)]));
    }

    [Fact]
    public void Past_each_stated_limit_there_is_a_clear_refusal()
    {
        Assert.Contains("nested more than 50", Assert.Single(Faults("title: " + new string('[', 100_000))));
        Assert.Contains("limit of 16 MB", Assert.Single(Faults(new string('#', 17 << 20))));
        Assert.Contains("aliases", Assert.Single(Faults("a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
            + string.Concat(Enumerable.Range(1, 9).Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 10))}]\n")))));
        Assert.Contains("at most 5,000 variables", Assert.Single(Faults("variables:\n" + string.Concat(Enumerable.Range(0, 5001).Select(i => $"  x{i}: {{distribution: fixed, value: 1}}\n")) + Risk)));
        Assert.Contains("empty", Assert.Single(Faults("# nothing\n")));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("big5")]
    [InlineData("gbk")]
    public void A_study_with_Chinese_names_opens_in_any_encoding(string name)
    {
        using var workspace = new Workspace();
        string study = (Variables + Risk).Replace("R", "堤高").Replace("L", "水位").Replace("\n", "\r\n");
        CliRun run = Workspace.Cli("run", workspace.Write("s.yaml", study, CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name)), "--json");
        Near.Relative(0.64, run.Number("risk.importance.水位"), 1e-9);
    }

    [Fact]
    public void A_stray_byte_in_a_comment_leaves_Chinese_names_in_UTF8_whole()
    {
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace.PathOf("s.yaml"), [.. "# 20 "u8, 0xB0, .. "C\n"u8, .. Encoding.UTF8.GetBytes((Variables + Risk).Replace("R", "堤高").Replace("L", "水位"))]);
        Near.Relative(0.64, Workspace.Cli("run", workspace.PathOf("s.yaml"), "--json").Number("risk.importance.水位"), 1e-9);
    }

    [Fact]
    public void Faults_in_a_file_of_guessed_encoding_end_by_naming_the_guess()
    {
        using var workspace = new Workspace();
        string study = workspace.Write("s.yaml", Variables + Risk.Replace("R", "堤高"), CodePagesEncodingProvider.Instance.GetEncoding("big5"));
        Assert.Contains("read as Big5", Workspace.Cli("check", study).Errors.TrimEnd().Split('\n')[^1]);
    }

    [Fact]
    public void Slips_of_pasting_and_of_input_methods_are_named()
    {
        Assert.Contains("``` lines", Assert.Single(Faults("```yaml\n" + Variables + Risk + "\n```\n")));
        Assert.Contains("did you mean 'form'?", Assert.Single(Faults(Variables + "analyses: {a: {method: ｆｏｒｍ, failure: R < L}}")));
    }

    [Fact]
    public void A_name_that_is_worked_out_later_is_refused_at_its_use() =>
        Assert.Contains("'no_supply' cannot be used here", Faults(File.ReadAllText(Repository.Example("power-supply")).Replace("[[70, 1]", "[[no_supply, 1]"))[0]);

    [Fact]
    public void A_blank_title_or_unit_is_no_fault() =>
        Near.Relative(2, Workspace.Json("title:\nconstants:\n  c:\n    value: 2\n    unit:\n" + Variables + "analyses: {a: {method: moments, of: c + 0 * R}}").Number("a.mean"), 1e-12);
}
