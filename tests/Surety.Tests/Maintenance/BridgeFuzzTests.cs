using System.Text.RegularExpressions;

namespace Surety.Tests.Maintenance;

public partial class BridgeFuzzTests
{
    private const int Trials = 200;

    private const string Study = """
        analyses:
          c: {method: deterioration, data: t.csv, procedure: PROCEDURE, thresholds: [60], min_reliability: 0.9, horizon: 20, confidence: 0.8 MORE}
          i: {method: maintenance, curve: c GROUP, ages: [3, 30], thresholds: [50, 70], alpha: 1, initial_cost: 5, initial_score: 100}
          b: {method: bridge_system, components: {x: {curve: c GROUP}, y: {curve: c GROUP, threshold: 70}}, failure: x and y, horizon: 10}
          p: {method: maintenance, curve: c GROUP, horizon: 12, discount_rate: 0.03, inspection_cost: 1, failure_score: 50, failure_cost: 90, samples: 100,
            current_score: 80, policies: {thresholds: [70], inspection_intervals: [2], repairs: {fix: {cost: 9, restores: 90}}}}
        """;

    private static readonly string[] s_tables =
    [
        "id,kind,built,inspected,score\na,k,2000,2003-05-01,92\na,k,2000,2012-06-01,65\nb,k,2000,2003,85\nb,k,2000,2012,45\nc,m,1990,2012,40\n",
        "kind,age,from,to,count\nk,1,90,100,8\nk,1,80,90,2\nk,6,60,70,5\nk,6,30,40,4\n",
        "kind,age,mu_log,sigma_log,n\nk,1,4.5,0.05,30\nk,5,4.2,0.1,30\nk,9,3.9,0.2,30\n",
        "kind,age,mean,sd\nk,1,90,4\nk,5,70,9\nk,9,50,12\n",
    ];

    private static readonly string[] s_values =
        ["0", "1", "2", "-1", "0.5", "9", "100", "500", "999", "1e-9", "1e-300", "1e9", "1e308", "", "N", "民國85年", "1.0000001", "19", "-19"];

    [Fact]
    public void Mutated_tables_and_studies_end_in_a_result_or_a_located_error()
    {
        var random = new Random(1);
        string Mutated(string text, int times)
        {
            for (int i = 0; i < times; i++)
            {
                MatchCollection numbers = Number().Matches(text);
                Match chosen = numbers[random.Next(numbers.Count)];
                text = text.Remove(chosen.Index, chosen.Length).Insert(chosen.Index, s_values[random.Next(s_values.Length)]);
            }
            return text;
        }

        using var workspace = new Workspace();
        int results = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            bool grouped = random.Next(3) == 0;
            string table = Mutated(s_tables[trial % 4], random.Next(3));
            string study = Mutated(Study.Replace("PROCEDURE", random.GetItems(["direct", "density", trial % 4 < 2 ? "markov" : "direct"], 1)[0])
                .Replace(" MORE", grouped ? ", group_by: kind" : "").Replace(" GROUP", grouped ? ", group: k" : ""), random.Next(2));
            workspace.Write("t.csv", table);
            CliRun run = workspace.Run(study, trial % 5 == 0 ? ["--report", workspace.PathOf("report.html")] : ["--json"]);
            bool sound = run.Exit == 2 ? Place().IsMatch(run.Errors) : run.Exit is 0 or 1;
            Assert.True(sound && !(run.Output + run.Errors).Contains("internal error"), $"{table}\n{study}\n{run.Errors}");
            if (run.Exit == 0) results++;
        }
        Assert.InRange(results, Trials / 6, Trials * 5 / 6);
    }

    // A billion lives is a valid request, and a long one.
    [GeneratedRegex(@"(?<![\w.]|samples: )[0-9][0-9.]*")]
    private static partial Regex Number();

    [GeneratedRegex(@"\.(csv|yaml):\d+:\d+: ")]
    private static partial Regex Place();
}
