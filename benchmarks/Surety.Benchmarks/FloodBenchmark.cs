using Surety.Distributions;
using Surety.Floods;

namespace Surety.Benchmarks;

/// <summary>How long flood studies take, at their usual size and at ten times that.</summary>
internal sealed class FloodBenchmark() : Benchmark("floods")
{
    private const int Repeats = 3;

    public override void Run(Bench bench, string[] arguments)
    {
        void Measure(string name, string study)
        {
            Cost cost = Enumerable.Range(0, Repeats).Select(_ => bench.Surety("run", study, "--json"))
                .OrderBy(run => run.WallSeconds).ElementAt(Repeats / 2);
            if (cost.Exit != 0) throw new InvalidOperationException($"{name} gave no result");
            Row(name, Prose.Number(cost.WallSeconds, 2), Prose.Number(cost.CpuSeconds, 2), $"{cost.PeakMegabytes:f0}");
        }
        string Frequency(string keys) => bench.Write("peaks.yaml", $"analyses: {{peaks: {{method: frequency, data: peaks.csv, {keys}}}}}");

        Console.WriteLine($"The whole process, median of {Repeats}. The peaks are synthetic, and one year in seven is dry or nearly so.\n");
        Heading("Study", "wall (s)", "CPU (s)", "peak (MB)");
        var law = LogPearson3.FromLog10Moments(3, 0.25, -0.3);
        var random = new Random(1);
        foreach (int years in (int[])[100, 1000])
        {
            bench.Write("peaks.csv", "year,flow" + string.Concat(Enumerable.Range(2020 - years, years).Select(year =>
                FormattableString.Invariant($"\n{year},{law.Quantile(random.NextDouble()) * (year % 7 == 0 ? 0.02 : 1):f1}"))));
            Measure($"Bulletin 17C with low outliers and limits, {years} peaks",
                Frequency("fit: bulletin17c, regional_skew: {value: -0.3, mse: 0.3}"));
            Measure($"Six laws compared, {years} peaks", Frequency("fit: l_moments"));
        }
        foreach (string name in (string[])["beigang-levee", "gauge-to-levee"])
            Measure(name, Path.Combine(Bench.Root, "examples", name + ".yaml"));
    }
}

/// <summary>How often the 90 % limits of the 100-year flood hold the true one, over records drawn from a known law.</summary>
internal sealed class FloodLimitsBenchmark() : Benchmark("flood-limits")
{
    private const int Records = 400;

    public override void Run(Bench bench, string[] arguments)
    {
        var pearson = LogPearson3.FromLog10Moments(3, 0.25, -0.3);
        var skewed = Pearson3.FromMeanSdSkew(1000, 400, 1);
        var gev = Gev.FromLocationScaleShape(1000, 300, 0.1);
        var gumbel = Gumbel.FromLocationScale(1000, 300);
        Console.WriteLine($"{Records} records each. Exact limits would leave the truth below in 5 % and above in 5 %, each ± 1.1.\n");
        Heading("Law and fit", "years", "truth below", "truth above", "no result");
        foreach (int years in (int[])[15, 50])
        {
            Count("log_pearson3, bulletin17c", pearson, years, flows =>
                Bulletin17C.Run(flows.Select(flow => new AnnualPeak(null, flow)), new() { ReturnPeriods = [100] }).Quantiles[0].Interval);
            Bootstrap(pearson, DistributionFamily.LogPearson3, FitMethod.Moments, years);
            Bootstrap(skewed, DistributionFamily.Pearson3, FitMethod.Moments, years);
            Bootstrap(gev, DistributionFamily.Gev, FitMethod.LMoments, years);
            Bootstrap(gumbel, DistributionFamily.Gumbel, FitMethod.Moments, years);
        }
    }

    private static void Bootstrap(Distribution law, DistributionFamily family, FitMethod method, int years) =>
        Count($"{DistributionFit.Name(family)}, {Prose.SnakeCase($"{method}")}", law, years,
            flows => FitAssessment.Run(family, method, flows, samples: 199, seed: (long)(1e6 * flows[0])).Limits(0.01));

    private static void Count(string name, Distribution law, int years, Func<double[], Numerics.Interval> limits)
    {
        var random = new Random(years);
        double truth = law.InverseSurvival(0.01);
        int below = 0, above = 0, refused = 0;
        for (int record = 0; record < Records; record++)
        {
            try
            {
                var (lower, upper) = limits([.. Enumerable.Range(0, years).Select(_ => law.Quantile(random.NextDouble()))]);
                below += truth < lower ? 1 : 0;
                above += truth > upper ? 1 : 0;
            }
            catch (AnalysisException)
            {
                refused++;
            }
        }
        Row([name, $"{years}", .. new[] { below, above, refused }.Select(count => Prose.Percent((double)count / Records))]);
    }
}
