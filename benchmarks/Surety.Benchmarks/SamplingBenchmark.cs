using System.Globalization;

namespace Surety.Benchmarks;

/// <summary>Plain sampling on problem RP8 and its variants, as whole processes, beside numpy and OpenTURNS.</summary>
internal sealed class SamplingBenchmark() : Benchmark("sampling")
{
    private const long Samples = 300_000_000, NumpySamples = 60_000_000, OpenTurnsSamples = 12_000_000;

    private static readonly string[] s_cases = ["rp8", "gumbel", "uniform", "weibull", "powers", "gamma", "correlated"];
    private static readonly (int Mean, int Sd)[] s_moments = [(120, 12), (120, 12), (120, 12), (120, 12), (50, 10), (40, 8)];

    public override void Run(Bench bench, string[] arguments)
    {
        bool numpy = bench.HasPython("numpy"), openTurns = bench.HasPython("openturns");
        Console.WriteLine("Million samples per CPU-second, one thread, whole process; the failure probability found is in brackets.\n");
        Heading("Case", "Surety", "numpy", "OpenTURNS", "× numpy", "× OpenTURNS");
        foreach (string name in s_cases.Where(name => arguments.Length == 0 || arguments.Contains(name)))
        {
            Cost ours = Sample(bench, name, "monte_carlo", Samples, threads: 1);
            double rate = Samples / ours.CpuSeconds;
            var a = numpy ? Peer(bench, "numpy", name, NumpySamples) : default;
            var b = openTurns ? Peer(bench, "openturns", name, OpenTurnsSamples) : default;
            Row(name, Rate(rate, ours.Result("risk").GetProperty("pf").GetDouble()), Rate(a.Rate, a.Pf), Rate(b.Rate, b.Pf), Prose.Number(rate / a.Rate, 2), Prose.Number(rate / b.Rate, 2));
        }
        if (arguments.Length == 0 || arguments.Contains("scale")) Scale(bench);
        if (arguments.Length == 0 || arguments.Contains("processors")) Processors(bench);
    }

    private static void Processors(Bench bench)
    {
        Console.WriteLine("\nRP8 with the runtime held to older instruction sets, beside a plain loop in C#.\n");
        Heading("Instructions", "Million samples per CPU-second");
        foreach (var (title, setting) in new[] { ("AVX2 and FMA", "DOTNET_EnableAVX512"), ("no AVX2, no FMA", "DOTNET_EnableAVX2") })
        {
            Environment.SetEnvironmentVariable(setting, "0");
            Cost cost = Sample(bench, "rp8", "monte_carlo", Samples, threads: 1);
            Environment.SetEnvironmentVariable(setting, null);
            Row(title, Rate(Samples / cost.CpuSeconds, cost.Result("risk").GetProperty("pf").GetDouble()));
        }
        TimeSpan before = Environment.CpuUsage.TotalTime;
        double pf = PlainLoop(OpenTurnsSamples);
        Row("plain loop", Rate(OpenTurnsSamples / (Environment.CpuUsage.TotalTime - before).TotalSeconds, pf));
    }

    private static double PlainLoop(long samples)
    {
        double[] sigma = Array.ConvertAll(s_moments, m => Math.Sqrt(Math.Log(1 + Math.Pow((double)m.Sd / m.Mean, 2)))), x = new double[6];
        double[] mu = [.. s_moments.Select((m, i) => Math.Log(m.Mean) - sigma[i] * sigma[i] / 2)];
        var random = new Random(1);
        long failures = 0;
        for (long sample = 0; sample < samples; sample++)
        {
            for (int i = 0; i < x.Length; i += 2)
            {
                double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
                var (sin, cos) = Math.SinCos(2 * Math.PI * random.NextDouble());
                (x[i], x[i + 1]) = (Math.Exp(mu[i] + sigma[i] * radius * sin), Math.Exp(mu[i + 1] + sigma[i + 1] * radius * cos));
            }
            if (x[0] + 2 * x[1] + 2 * x[2] + x[3] < 5 * x[4] + 5 * x[5]) failures++;
        }
        return (double)failures / samples;
    }

    private static void Scale(Bench bench)
    {
        Console.WriteLine("\nRP8 with 1e9 samples.\n");
        Heading("Method", "Threads", "Wall (s)", "CPU (s)", "Peak memory (MB)", "pf");
        foreach (var (method, threads) in new[] { ("monte_carlo", 1), ("monte_carlo", 2), ("lhs", 2) })
        {
            Cost cost = Sample(bench, "rp8", method, 1_000_000_000, threads);
            Row(method, $"{threads}", Prose.Number(cost.WallSeconds), Prose.Number(cost.CpuSeconds), Prose.Number(cost.PeakMegabytes), Prose.Number(cost.Result("risk").GetProperty("pf").GetDouble(), 9));
        }
    }

    private static string Rate(double rate, double pf) => rate == 0 ? "not installed" : $"{Prose.Number(rate / 1e6)} ({Prose.Number(pf, 2)})";

    private static (double Rate, double Pf) Peer(Bench bench, string peer, string name, long samples)
    {
        Cost cost = bench.Time(Bench.Python, Bench.PeerScript("sampling.py"), peer, name, $"{samples}");
        return (samples / cost.CpuSeconds, double.Parse(cost.Output, CultureInfo.InvariantCulture));
    }

    private static Cost Sample(Bench bench, string name, string method, long samples, int threads)
    {
        string law = name is "rp8" or "powers" or "correlated" ? "lognormal" : name;
        string failure = name == "powers" ? "0.09*x1^1.5 + 22*sqrt(x2) + x3^2/60 + x4 < 5*x5 + 1.5*x6^(4/3)" : "x1 + 2*x2 + 2*x3 + x4 < 5*x5 + 5*x6";
        string study = $$"""
            variables:
            {{string.Join('\n', s_moments.Select((m, i) => $"  x{i + 1}: {{distribution: {law}, mean: {m.Mean}, sd: {m.Sd}}}"))}}
            correlations: [{{(name == "correlated" ? "{between: [x1, x2], spearman: 0.3}, {between: [x3, x4], spearman: 0.3}, {between: [x5, x6], spearman: 0.3}" : "")}}]
            analyses:
              risk: {method: {{method}}, samples: {{samples}}, failure: {{failure}}}
            """;
        return bench.Surety("run", bench.Write("sampling.yaml", study), "--json", "--threads", $"{threads}");
    }
}
