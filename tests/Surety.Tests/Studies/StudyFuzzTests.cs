using System.Text;
using System.Text.RegularExpressions;
using Surety.Formulas;

namespace Surety.Tests.Studies;

/// <summary>
/// Damages every example and expects a result or a located fault. By default the studies are only checked. SURETY_FUZZ=N
/// takes N other trials of each, and runs them too.
/// </summary>
public partial class StudyFuzzTests
{
    private const string Signs = "{}[],:-#&*!|>'\"%@ \n\t0e.(（，：~?\\\0";

    private static readonly string[] s_oddValues = ["0", "-1", "1", "2", "0.5", "1e-300", "1e300", "-1e300", "1e9", "1e-12", "null", "[]", "{}", "[0, 0]", "true", "堤"];

    private static readonly int? s_longRun = int.TryParse(Environment.GetEnvironmentVariable("SURETY_FUZZ"), out int trials) ? trials : null;

    public static TheoryData<string> Examples => [.. Repository.Examples];

    [Theory, MemberData(nameof(Examples))]
    public void A_damaged_example_ends_in_a_result_or_a_located_fault(string name)
    {
        using var workspace = new Workspace();
        Workspace.Cli("new", name, workspace.Folder);
        string sound = string.Join('\n', File.ReadLines(Repository.Example(name)).Select(line => Comment().Replace(line, "")).Where(line => line.Length > 0));
        var random = new Random(s_longRun ?? 1);
        var findings = new List<string>();
        for (int trial = 0; trial < (s_longRun ?? 60); trial++)
        {
            string text = Damage(sound, random), study = workspace.Write("damaged.yaml", text);
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(3));
            CliRun run = Workspace.Cli(s_longRun is null ? ["check", study] : ["run", study, "--report", workspace.PathOf("r.html")], patience.Token);
            if (run.Errors.Contains("internal error") || (run.Exit == 2 && !Located().IsMatch(run.Errors) && !run.Errors.Contains("--allow-commands")))
                findings.Add($"{string.Join('\n', text.Split('\n').Except(sound.Split('\n')))}\n=> {run.Errors}");
        }
        Assert.True(findings.Count == 0, string.Join('\n', findings));
    }

    [Fact]
    public void Any_string_of_signs_is_a_formula_or_a_fault_within_it()
    {
        string[] parts = ["x", "水位", "1", "1e", "2.5", "1e999", "%", "(", ")", "（", ",", "+", "-", "*", "**", "/", "^", "²", "<", "<=", "=", "==", "!", " and ", " or ", "not ",
            "min(", "if(", "atleast(", "sqrt(", "log(", "Phi(", " ", "'", ".", "\uD83D", "\0"];
        var random = new Random(1);
        int sound = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = string.Concat(random.GetItems(parts, random.Next(8)));
            try
            {
                Formula.Parse(text);
                sound++;
            }
            catch (FormulaException fault)
            {
                Assert.InRange(fault.Offset, 0, text.Length);
            }
        }
        Assert.InRange(sound, 100, 19_900);
    }

    private static string Damage(string sound, Random random)
    {
        string[] lines = sound.Split('\n');
        MatchCollection values = Value().Matches(sound);
        Match value = values[random.Next(values.Count)];
        int line = random.Next(lines.Length), at = random.Next(sound.Length - 3);
        return random.Next(6) switch
        {
            0 => new StringBuilder(sound).Remove(at, random.Next(4)).Insert(at, Signs[random.Next(Signs.Length)]).ToString(),
            1 => string.Join('\n', lines.Where((_, i) => i != line)),
            2 => sound[..value.Index] + values[random.Next(values.Count)].Value + sound[(value.Index + value.Length)..],
            _ => sound[..value.Index] + s_oddValues[random.Next(s_oddValues.Length)] + sound[(value.Index + value.Length)..],
        };
    }

    [GeneratedRegex(@"(^| +)#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?<![\w.])\d[\d.]*(e-?\d+)?%?|(?<=: )[\w.-]+(?=[,}\n])")]
    private static partial Regex Value();

    [GeneratedRegex(@":\d+:\d+: ")]
    private static partial Regex Located();
}
