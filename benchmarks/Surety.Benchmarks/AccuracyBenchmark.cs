using System.Text.Json;
using Surety.Reliability;

namespace Surety.Benchmarks;

/// <summary>The rare-event methods on problems with known answers, beside OpenTURNS. Arguments narrow the problems by name.</summary>
internal sealed class AccuracyBenchmark() : Benchmark("accuracy")
{
    private const int Seeds = 20, PeerSeeds = 10;

    private static readonly string[] s_others = ["form", "subset", "OpenTURNS FORM", "OpenTURNS FORM + importance sampling", "OpenTURNS subset"];

    private sealed record Trial(double Ratio, bool Covers, bool Warned, long Evaluations, double Seconds)
    {
        public bool IsClose => Math.Abs(Ratio - 1) <= 0.1;
    }

    public override void Run(Bench bench, string[] arguments)
    {
        Console.WriteLine($"auto over {Seeds} seeds. The others as the mean of estimate / truth, over {PeerSeeds} seeds if they sample, with ! for a warning and - for no result.\n");
        Heading(["Problem", "pf", "auto within 10 %", "covered", "mean ratio", "median evaluations", "slowest (CPU s)", .. s_others]);
        ReliabilityProblem[] problems = [.. ReliabilityProblems.Published.Concat(ReliabilityProblems.Invented).Where(problem => arguments.Length == 0 || arguments.Any(problem.Name.Contains))];
        Dictionary<string, Trial?[][]> peers = OpenTurns(bench, [.. problems.Intersect(ReliabilityProblems.Published).Where(_ => arguments.Length == 0)]);
        var all = new List<(bool Published, string Method, Trial? Trial)>();
        foreach (ReliabilityProblem problem in problems)
        {
            LimitState limitState = problem.LimitState();
            Trial[] auto = [.. Enumerable.Range(1, Seeds).Select(seed => Try(problem, () => Auto.Run(limitState, new() { Seed = seed, Threads = 1 }))!)];
            Trial?[] subset = [.. Enumerable.Range(1, PeerSeeds).Select(seed => Try(problem, () => Subset.Run(limitState, new() { Seed = seed })))];
            Trial?[][] others = [[Try(problem, () => Form.Run(limitState))], subset, .. peers.GetValueOrDefault(problem.Name, [])];
            Row([problem.Name, Prose.Number(problem.Pf), $"{auto.Count(trial => trial.IsClose)}", $"{auto.Count(trial => trial.Covers)}", MeanRatio(auto),
                Median(auto), Prose.Number(auto.Max(trial => trial.Seconds), 2), .. others.Select(MeanRatio)]);
            bool published = ReliabilityProblems.Published.Contains(problem);
            all.AddRange(auto.Select(trial => (published, "auto", (Trial?)trial)));
            all.AddRange(others.Zip(s_others).SelectMany(method => method.First.Select(trial => (published, method.Second, trial))));
        }

        Console.WriteLine();
        Heading("Problems", "Method", "Runs", "Within 10 %", "Off with no warning", "Interval covers", "Median evaluations");
        foreach (var group in all.GroupBy(run => (run.Published, run.Method), run => run.Trial))
        {
            Trial[] answered = [.. group.OfType<Trial>()];
            Row(group.Key.Published ? "published" : "invented", group.Key.Method, $"{group.Count()}", $"{answered.Count(trial => trial.IsClose)}",
                $"{answered.Count(trial => !trial.IsClose && !trial.Warned)}", answered.Any(trial => trial.Covers) ? $"{answered.Count(trial => trial.Covers)}" : "", Median(answered));
        }
    }

    private static string MeanRatio(Trial?[] trials) => trials.OfType<Trial>().ToList() is { Count: > 0 } answered
        ? Prose.Number(answered.Average(trial => trial.Ratio)) + (answered.Exists(trial => trial.Warned) ? " !" : "") : "-";

    private static string Median(Trial[] trials) => trials.Length == 0 ? "" : Prose.Count(trials.Select(trial => trial.Evaluations).Order().ElementAt(trials.Length / 2));

    private static Trial? Try(ReliabilityProblem problem, Func<FailureEstimate> run)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        try
        {
            FailureEstimate result = run();
            return new(result.Pf / problem.Pf, (result as SamplingResult)?.Interval.Contains(problem.Pf) ?? false, !result.Warnings.IsEmpty, result.Evaluations, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
        }
        catch (AnalysisException)
        {
            return null;
        }
    }

    private static Dictionary<string, Trial?[][]> OpenTurns(Bench bench, ReliabilityProblem[] problems)
    {
        if (problems.Length == 0 || !bench.HasPython("openturns")) return [];
        string file = bench.Write("problems.json", JsonSerializer.Serialize(problems.Select(problem =>
            new { variables = problem.Variables.Select(variable => new object[] { variable.Law, variable.Mean, variable.Sd }), margin = problem.Margin })));
        var results = JsonSerializer.Deserialize<double[]?[][][]>(bench.Time(Bench.Python, Bench.PeerScript("accuracy.py"), file, $"{PeerSeeds}").Output)!;
        return problems.Zip(results).ToDictionary(pair => pair.First.Name,
            pair => Array.ConvertAll(pair.Second, method => Array.ConvertAll(method, run => run is null ? null : new Trial(run[0] / pair.First.Pf, false, false, (long)run[1], 0))));
    }
}
