using System.Globalization;
using Surety.Reliability;

namespace Surety.Benchmarks;

/// <summary>Kriging on published problems, each as one black-box margin. Arguments: the number of seeds, the batch size, and names of problems or 'all'.</summary>
internal sealed class KrigingBenchmark() : Benchmark("kriging")
{
    private static readonly string[] s_usual =
        ["four-branch", "R-S", "RP8", "RP22", "RP25", "RP28", "RP31", "RP33", "RP53", "RP55", "RP60", "RP63", "RP75", "RP89", "RP107", "RP110"];

    public override void Run(Bench bench, string[] arguments)
    {
        int Argument(int place, int fallback) => arguments.Length > place ? int.Parse(arguments[place], CultureInfo.InvariantCulture) : fallback;
        int seeds = Argument(0, 20), batch = Argument(1, new KrigingOptions().Batch);
        string[] names = arguments.Length <= 2 ? s_usual : arguments[2] == "all" ? [.. ReliabilityProblems.Published.Select(problem => problem.Name)] : arguments[2..];
        Heading("Problem", "Variables", "Runs, median", "Runs, most", "Worst error", "Within 10 %", "Interval covers", "Warned", "Off by 10 %, no warning", "CPU s each");
        foreach (string name in names)
        {
            ReliabilityProblem problem = ReliabilityProblems.Published.Concat(ReliabilityProblems.Invented).Single(known => known.Name == name);
            TimeSpan before = Environment.CpuUsage.TotalTime;
            SamplingResult[] results = [.. Enumerable.Range(1, seeds).AsParallel()
                .Select(seed => Kriging.Run(problem.LimitState(), new() { Seed = seed, Batch = batch })).OrderBy(result => result.Evaluations)];
            double Error(SamplingResult result) => Math.Abs(result.Pf / problem.Pf - 1);
            string Count(Func<SamplingResult, bool> holds) => $"{results.Count(holds)}";
            Row(name, $"{problem.Variables.Length}", $"{results[seeds / 2].Evaluations}", $"{results[^1].Evaluations}", Prose.Percent(results.Max(Error)),
                Count(result => Error(result) <= 0.1), Count(result => result.Interval.Contains(problem.Pf)), Count(result => !result.Warnings.IsEmpty),
                Count(result => Error(result) > 0.1 && result.Warnings.IsEmpty), Prose.Number((Environment.CpuUsage.TotalTime - before).TotalSeconds / seeds, 2));
        }
    }
}
