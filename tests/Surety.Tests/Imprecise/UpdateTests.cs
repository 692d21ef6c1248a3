using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;
using static Surety.Tests.Imprecise.Boxes;

namespace Surety.Tests.Imprecise;

public class UpdateTests
{
    private static readonly Evidence s_record = Evidence.InDemands(2, 1500);
    private static readonly ProbabilityBox s_generic = ProbabilityBox.FromFacts(new() { Range = new(1e-4, 4e-3), Mean = 1e-3 });
    private static readonly Lazy<UpdateResult> s_updated = new(() => Update.Run(s_generic, s_record));

    [Fact]
    public void Conjugate_priors_give_their_closed_forms()
    {
        Near.Relative(2.5 / 2000, Update.Posterior(Beta.FromShapes(0.5, 499.5), s_record).Mean, 1e-12);
        Near.Relative(3.5 / 150_000, Update.Posterior(Gamma.FromShapeRate(0.5, 50_000), Evidence.InHours(3, 1e5)).Mean, 1e-12);
    }

    [Fact]
    public void A_prior_that_is_integrated_agrees_with_its_conjugate_twin()
    {
        // An exponential law is a gamma law of shape 1, and a uniform one a beta law.
        Distribution rate = Update.Posterior(Exponential.FromMean(1e-4), Evidence.InHours(7, 3e4));
        var twin = Gamma.FromShapeRate(8, 4e4);
        Assert.All([1e-9, 0.05, 0.5, 0.999], p => Near.Relative(twin.Quantile(p), rate.Quantile(p), 1e-6));
        Near.Relative(twin.Sd, rate.Sd, 1e-6);
        Near.Relative(3 / 1502.0, Update.Posterior(Uniform.FromMinMax(0, 1), s_record).Mean, 1e-6);
    }

    [Fact]
    public void The_robust_mean_is_the_range_over_all_two_point_priors()
    {
        double[] means = [.. TwoPointPosteriors().Select(posterior => posterior.Low * posterior.AtLow + posterior.High * (1 - posterior.AtLow))];
        Near.Relative(means.Min(), s_updated.Value.Robust.Mean.Lower, 1e-3);
        Near.Relative(means.Max(), s_updated.Value.Robust.Mean.Upper, 1e-3);
    }

    [Fact]
    public void The_robust_box_holds_every_valid_posterior_and_the_possibilistic_one_misses_some()
    {
        static double Miss(ProbabilityBox box) => TwoPointPosteriors().Max(posterior =>
            Math.Max(posterior.AtLow - box.Cdf(posterior.Low).Upper, box.Cdf(Math.BitDecrement(posterior.High)).Lower - posterior.AtLow));
        Assert.InRange(Miss(s_updated.Value.Robust.Box), -0.01, 1e-4);
        Assert.True(Miss(s_updated.Value.Possibilistic) > 0.05);
    }

    [Fact]
    public void Every_sampled_posterior_lies_inside_the_robust_envelope()
    {
        var stream = new RandomStream(11);
        for (int trial = 0; trial < 6; trial++)
        {
            double scale = Math.Pow(10, -1.5 - 3 * stream.NextUniform());
            ProbabilityBox prior = trial == 5 ? Focal((0.1 * scale, 2 * scale, 0.3), (scale, 3 * scale, 0.5), (0, 10 * scale, 0.2))
                : ProbabilityBox.FromFacts(new()
                {
                    Range = new(trial % 2 * 0.1 * scale, 10 * scale),
                    Mean = trial == 4 ? null : 2 * scale,
                    Median = trial is 1 or 3 or 4 ? 1.5 * scale : null,
                    Sd = trial is 2 or 3 ? 1.5 * scale : null,
                });
            long failures = stream.NextIndex(8), exposure = (long)((0.3 + 3 * stream.NextUniform()) / scale);
            var (sampled, robust, _, _) = Update.Run(prior, trial % 2 == 0
                ? Evidence.InDemands(failures, exposure) : Evidence.InHours(failures, exposure), new() { Curves = 100, Seed = trial });

            Assert.InRange(sampled.PriorMeanError, 0, 1e-3);
            Assert.InRange(sampled.PriorSdError, 0, 1e-3);
            Assert.True(robust.Mean.Contains(sampled.Mean.Lower) && robust.Mean.Contains(sampled.Mean.Upper), $"{prior}");
            for (int level = 1; level < 1000; level++)
            {
                Interval allowed = robust.Box.Quantile(level / 1000.0);
                Assert.True(allowed.Contains(sampled.Table[level, 0]) && allowed.Contains(sampled.Table[level, 100]), $"{prior} at level {level}");
            }
        }
    }

    [Fact]
    public void A_record_too_strong_for_a_double_leaves_the_robust_bounds_sure()
    {
        // A prior on 1e-6 and 0.04 has this mean, and the record puts all of its posterior at 0.04, where the likelihood underflows.
        var prior = ProbabilityBox.FromFacts(new() { Range = new(1e-6, 0.1), Mean = 1e-3 });
        UpdateResult result = Update.Run(prior, Evidence.InDemands(5000, 1_000_000), new() { Curves = 20 });
        Assert.True(result.Robust.Mean.Contains(0.04));
        Assert.Contains(result.Warnings, warning => warning.Contains("just the prior's range"));
    }

    [Fact]
    public void Random_priors_favour_neither_side_of_their_box()
    {
        // The record says next to nothing, so the posteriors are the priors. With no stated mean, a curve's median is near uniform on the range.
        UpdateTable table = Update.Run(Between(0, 1), Evidence.InHours(0, 1e-9), new() { Curves = 2000 }).Sampled.Table;
        Near.Absolute(0.5, table[500, 50], 0.04);
        Near.Absolute(1, table[200, 25] + table[800, 75], 0.04);
    }

    [Fact]
    public void The_thread_count_changes_no_figure()
    {
        UpdateTable Table(int threads) => Update.Run(s_generic, s_record, new() { Curves = 200, Threads = threads }).Sampled.Table;
        Assert.Equal(Table(1).Box(0.5).FocalElements(), Table(3).Box(0.5).FocalElements());
    }

    private static IEnumerable<(double Low, double High, double AtLow)> TwoPointPosteriors()
    {
        static double Likelihood(double p) => p * p * Math.Pow(1 - p, 1498);
        return from i in Enumerable.Range(0, 150)
               from j in Enumerable.Range(1, 150)
               let low = 1e-4 + 9e-4 * i / 150
               let high = 1e-3 + 3e-3 * j / 150
               let weight = (high - 1e-3) * Likelihood(low)
               select (low, high, weight / (weight + (1e-3 - low) * Likelihood(high)));
    }
}
