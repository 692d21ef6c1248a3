using Surety.Distributions;
using Surety.Numerics;
using Surety.Reliability;
using static Surety.Tests.Reliability.Models;

namespace Surety.Tests.Reliability;

public class SamplingTests
{
    [Fact]
    public void Plain_and_Latin_sampling_match_a_closed_form_and_no_thread_count_changes_a_figure()
    {
        var model = new RandomModelBuilder().Variable("R", Lognormal.FromMeanSd(5, 0.75)).Variable("S", Lognormal.FromMeanSd(3, 1)).Pearson("R", "S", 0.3).Build();
        LimitState limitState = LimitState.Parse(model, "R < S");
        Quantity sum = Quantity.Parse(model, "R + S");
        double[] Figures(int threads)
        {
            var options = new SamplingOptions { Samples = 2_000_003, Threads = threads };
            QuantityResult spread = MonteCarlo.Run(sum, options);
            return [MonteCarlo.Run(limitState, options).Pf, LatinHypercube.Run(limitState, options).Pf, spread.Mean, spread.Sd, spread.Percentile(95), Sobol.Run(Quantity.Parse(Standard(2), "x1 * x2 + x1"), options).Total["x2"]];
        }
        double[] figures = Figures(1);
        Assert.Equal(figures, Figures(3));
        Near.Relative(Exact.Run(limitState).Pf, figures[0], 0.015);
        Near.Relative(Exact.Run(limitState).Pf, figures[1], 0.015);
        Near.Relative(8, figures[2], 1e-3);
        Near.Relative(Math.Sqrt(0.5625 + 1 + 0.45), figures[3], 3e-3);
    }

    [Fact]
    public void A_centred_Latin_hypercube_takes_the_midpoint_of_every_stratum()
    {
        Quantity x = Quantity.Parse(RandomModel.Of(("x", Uniform.FromMinMax(0, 3001))), "x");
        QuantityResult result = LatinHypercube.Run(x, new() { Samples = 3001 }, centered: true);
        Near.Relative(1500.5, result.Mean, 1e-13);
        Near.Relative(Math.Sqrt(3001.0 * 3002 / 12), result.Sd, 1e-12);
        Near.Relative(150.5, result.Percentile(5), 1e-12);
    }

    [Fact]
    public void Intervals_cover_the_truth_about_nineteen_times_in_twenty()
    {
        LimitState limitState = Standard(1, "x1 > 2");
        Quantity x = Quantity.Parse(Standard(1), "x1");
        int Covered(Func<SamplingOptions, bool> covers) => Enumerable.Range(1, 400).Count(seed => covers(new() { Samples = 4000, Seed = seed, Threads = 1 }));
        Assert.InRange(Covered(options => MonteCarlo.Run(limitState, options).Interval.Contains(Tail(2))), 367, 395);
        Assert.InRange(Covered(options => MonteCarlo.Run(x, options).PercentileInterval(95).Contains(1.6448536)), 365, 393);
    }

    [Fact]
    public void A_target_cov_is_met_with_about_the_samples_that_theory_needs()
    {
        SamplingResult result = MonteCarlo.Run(Standard(1, "x1 > 3"), new() { TargetCov = 0.03 });
        Assert.InRange(result.Cov.Value, 0.025, 0.03);
        Near.Relative(1 / (Tail(3) * 0.03 * 0.03), result.Evaluations, 0.3);
        Assert.Contains("budget ran out", Assert.Single(MonteCarlo.Run(Standard(1, "x1 > 3"), new() { TargetCov = 0.03, Samples = 50_000 }).Warnings));
    }

    [Fact]
    public void Undefined_samples_are_counted_located_and_covered_by_the_interval()
    {
        var model = new RandomModelBuilder().Variable("x", Normal.FromMeanSd(1, 1)).Formula("root", "2 * sqrt(x)").Build();
        SamplingResult result = MonteCarlo.Run(LimitState.Parse(model, "root > 4"), new() { Samples = 200_000 });
        Near.Relative(Tail(1), result.UndefinedSamples / 2e5, 0.02);
        Assert.True(result.Interval.Lower < Tail(3) && result.Interval.Upper > 0.99 * (Tail(1) + Tail(3)));
        Assert.StartsWith("sqrt(x) in formula root is undefined in", Assert.Single(result.Warnings));
        Assert.Contains("left out", Assert.Single(MonteCarlo.Run(Quantity.Parse(model, "root")).Warnings));
        Assert.Throws<AnalysisException>(() => MonteCarlo.Run(LimitState.Parse(model, "ln(-1 - x^2) > 0")));
    }

    [Fact]
    public void Sobol_indices_match_the_Ishigami_function_on_a_large_offset()
    {
        var model = RandomModel.Of("abc".Select(name => ($"{name}", (Distribution)Uniform.FromMinMax(-Math.PI, Math.PI))));
        SobolResult result = Sobol.Run(Quantity.Parse(model, "1e9 + sin(a) + 7 * sin(b)^2 + 0.1 * c^4 * sin(a)"), new() { Samples = 400_000 });
        double a = 0.5 * Math.Pow(1 + 0.1 * Math.Pow(Math.PI, 4) / 5, 2), b = 49.0 / 8, ac = 0.01 * Math.Pow(Math.PI, 8) * 8 / 225, all = a + b + ac;
        foreach (var (name, first, total) in new[] { ("a", a, a + ac), ("b", b, b), ("c", 0, ac) })
        {
            Near.Absolute(first / all, result.FirstOrder[name], 0.01);
            Near.Absolute(total / all, result.Total[name], 0.01);
        }
    }

    [Fact]
    public void Sobol_intervals_cover_and_correlated_inputs_are_refused()
    {
        Quantity sum = Quantity.Parse(Standard(2), "2 * x1 + x2");
        SobolResult[] runs = [.. Enumerable.Range(1, 200).Select(seed => Sobol.Run(sum, new() { Samples = 2000, Seed = seed, Threads = 1 }))];
        Assert.InRange(runs.Count(run => run.FirstOrderInterval["x1"].Contains(0.8)), 180, 199);
        Assert.InRange(runs.Count(run => run.TotalInterval["x2"].Contains(0.2)), 180, 199);
        var tied = new RandomModelBuilder().Variable("a", Normal.FromMeanSd(0, 1)).Variable("b", Normal.FromMeanSd(0, 1)).Pearson("a", "b", 0.3).Build();
        Assert.Contains("independent", Assert.Throws<AnalysisException>(() => Sobol.Run(Quantity.Parse(tied, "a + b"))).Message);
    }

    [Fact]
    public void Long_work_reports_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => MonteCarlo.Run(Standard(1, "x1 > 3"), new() { Samples = SamplingOptions.MaxSamples }, new CancelOnProgress(stop), stop.Token));
    }

    [Fact]
    public void A_dependent_law_gives_the_integral_over_its_parent_by_every_method()
    {
        var model = new RandomModelBuilder().Variable("H", Exponential.FromMean(1)).DependentVariable("T", ["H"], x => Normal.FromMeanSd(2 * x["H"], 0.5 + 0.1 * x["H"])).Build();
        LimitState limitState = LimitState.Parse(model, "T > 14");
        const double Pf = 0.0010521284576558714;
        Near.Relative(Pf, Exact.Run(limitState).Pf, 1e-6);
        Near.Relative(Pf, Sorm.Run(limitState).Pf, 0.01);
        Near.Relative(Pf, Auto.Run(limitState).Pf, 0.08);
        Near.Relative(Pf, MonteCarlo.Run(limitState).Pf, 0.12);
        Near.Relative(Pf, StandardNormal.Survival(Form.Run(limitState).Beta), 0.1);
    }

    private sealed class CancelOnProgress(CancellationTokenSource stop) : IProgress<AnalysisProgress>
    {
        public void Report(AnalysisProgress value)
        {
            if (value is { Evaluations: > 0, Fraction: > 0 }) stop.Cancel();
        }
    }
}
