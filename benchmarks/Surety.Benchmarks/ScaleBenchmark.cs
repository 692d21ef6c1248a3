using System.Globalization;

namespace Surety.Benchmarks;

/// <summary>The reliability methods at a usual size and ten times it, and the study file at each of its limits, under a cap on memory.</summary>
internal sealed class ScaleBenchmark() : Benchmark("scale")
{
    private static readonly string[] s_methods = ["moments", "form", "sorm", "monte_carlo", "subset", "auto", "sobol"];

    public override void Run(Bench bench, string[] arguments)
    {
        string Measure(string study)
        {
            Cost cost = bench.Surety("run", bench.Write("scale.yaml", study), "--json");
            return cost.Exit == 0 ? $"{Prose.Number(cost.CpuSeconds, 2)} s, {cost.PeakMegabytes:f0} MB" : cost.Result("a").GetProperty("error").GetString()!;
        }

        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", "0x80000000");
        Console.WriteLine("CPU time and peak memory of the whole process, with the heap capped at 2 GB. The model is a sum of lognormals.\n");
        Heading("Method", "100 variables", "1,000 variables", "1,000, correlated in a chain");
        foreach (string method in s_methods)
            Row(method, Measure(Sum(100, method)), Measure(Sum(1000, method)), method == "sobol" ? "" : Measure(Sum(1000, method, correlated: true)));

        Console.WriteLine();
        Heading("At the limit", "Cost");
        Row("5,000 variables, form", Measure(Sum(5000, "form")));
        Row("5,000 variables, auto", Measure(Sum(5000, "auto")));
        Row("a sweep of 10,000 points, form", Measure(Pair("constants: {c: 0}", "method: form, failure: R < S + c, cross_check: false, sweep: {c: {from: 0, to: 1, count: 10000}}")));
        Row("a formula of 1,000,000 operations, form", Measure(Pair($"formulas: {{f: S{string.Concat(Enumerable.Repeat(" + S", 999_000))}}}", "method: form, failure: 999001 * R < f")));
        Row("brackets nested 190 deep, form", Measure(Pair($"formulas: {{f: {new string('(', 190)}S{new string(')', 190)}}}", "method: form, failure: R < f")));
        Row("a list of 990,000 values, monte_carlo", Measure(Pair($"  E: {{distribution: empirical, values: [{string.Join(", ", Enumerable.Range(0, 990_000))}]}}", "method: monte_carlo, failure: R < S + E / 1e6")));
        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", null);
    }

    private static string Pair(string model, string keys) => $$"""
        variables:
          R: {distribution: normal, mean: 5, sd: 0.75}
          S: {distribution: normal, mean: 3, sd: 1}
        {{model}}
        analyses:
          a: { {{keys}} }
        """;

    private static string Sum(int count, string method, bool correlated = false)
    {
        string fourSdsUp = (count + 4 * 0.2 * Math.Sqrt(count * (correlated ? 1.6 : 1))).ToString(CultureInfo.InvariantCulture);
        string keys = method switch
        {
            "moments" => "of: total, order: 2",
            "sobol" => "of: total, samples: 10000",
            _ => $"failure: total > {fourSdsUp}",
        };
        return $$"""
            variables:
            {{string.Join('\n', Enumerable.Range(0, count).Select(i => $"  x{i}: {{distribution: lognormal, mean: 1, sd: 0.2}}"))}}
            correlations: [{{string.Join(", ", Enumerable.Range(0, correlated ? count - 1 : 0).Select(i => $"{{between: [x{i}, x{i + 1}], pearson: 0.3}}"))}}]
            formulas:
              total: {{string.Join(" + ", Enumerable.Range(0, count).Select(i => $"x{i}"))}}
            analyses:
              a: { method: {{method}}, {{keys}} }
            """;
    }
}
