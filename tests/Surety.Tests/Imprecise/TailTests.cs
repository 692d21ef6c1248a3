using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reliability;
using static Surety.Tests.Imprecise.Boxes;

namespace Surety.Tests.Imprecise;

/// <summary>Cutting and slicing a tail must neither lose what matters nor widen the bounds much.</summary>
public class TailTests
{
    private static ProbabilityBox Gaussian(double mean) => ProbabilityBox.FromDistribution(Normal.FromMeanSd(mean, 1));

    private static ProbabilityBox Rates() =>
        ProbabilityBox.FromFamily(p => Lognormal.FromLogMoments(Math.Log(p[0]), 0.7), new Interval(1e-6, 2e-6));

    [Fact]
    public void A_lognormal_divisor_leaves_the_mean_finite()
    {
        ProbabilityBox strength = ProbabilityBox.FromDistribution(Lognormal.FromLogMoments(0, 0.2));
        Quantity ratio = Model(("load", Between(3, 4)), ("strength", strength)).Of("load / strength");
        Same(3 * Math.Exp(0.02), 4 * Math.Exp(0.02), Bounds.Run(ratio).Box.Mean, 0.01);
        Same(3 * Math.Exp(0.02), 4 * Math.Exp(0.02), Bounds.Run(ratio, new() { Dependence = Dependence.Unknown }).Box.Mean, 0.02);
    }

    [Theory]
    [InlineData("exp(x^2)", true)]
    [InlineData("exp(x)", false)]
    public void A_mean_that_depends_on_the_cut_is_flagged(string formula, bool isFlagged) => Assert.Equal(isFlagged,
        Bounds.Run(Model(("x", Gaussian(0))).Of(formula)).Warnings.Any(warning => warning.Contains("mean may be infinite")));

    [Theory]
    [InlineData(4)]
    [InlineData(7)]
    public void A_mixture_is_tight_in_its_tail(int limit)
    {
        RandomModel model = Model(("x", Pool.Mixture([Gaussian(0), Gaussian(1)]))).Build();
        Interval pf = Bounds.Run(LimitState.Parse(model, $"x > {limit}")).Pf;
        double truth = (StandardNormal.Survival(limit) + StandardNormal.Survival(limit - 1)) / 2;
        Assert.InRange(pf.Lower, 0.98 * truth, truth);
        Assert.InRange(pf.Upper, truth, 1.02 * truth);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(200)]
    public void A_surprising_record_is_followed_into_the_tail_of_the_prior(int failures)
    {
        var record = Evidence.InHours(failures, 1e5);
        ProbabilityBox robust = Update.Posterior(Rates(), record, UpdateRule.Robust);
        foreach (double median in (double[])[1e-6, 2e-6])
        {
            Distribution posterior = Update.Posterior(Lognormal.FromLogMoments(Math.Log(median), 0.7), record);
            Assert.InRange(posterior.Quantile(0.99), robust.Quantile(0.99).Lower, robust.Quantile(0.99).Upper);
        }
    }

    [Fact]
    public void A_cut_tail_that_cannot_be_followed_is_flagged() => Assert.Contains(
        Update.Posterior(Pool.Mixture([Rates(), Rates()]), Evidence.InHours(15, 1e5)).Warnings, warning => warning.Contains("of the posterior"));

    [Fact]
    public void A_robust_variable_keeps_the_bounds_on_its_mean()
    {
        ProbabilityBox prior = ProbabilityBox.FromFacts(new() { Range = new(1e-4, 4e-3), Mean = 1e-3 });
        Quantity pump = Model(("p", Update.Posterior(prior, Evidence.InDemands(2, 1500), UpdateRule.Robust))).Of("p");
        Same(6.8196e-4, 2.5899e-3, Bounds.Run(pump).Box.Mean, 1e-6);
    }

    [Fact]
    public void An_intersection_of_opinions_whose_means_conflict_is_refused()
    {
        ProbabilityBox Opinion(double mean) => ProbabilityBox.FromFacts(new() { Range = new(0, 10), Mean = mean });
        Assert.Contains("puts the mean at 3 or more", Assert.Throws<ArgumentException>(() => Pool.Intersection([Opinion(2), Opinion(3)])).Message);
    }

    [Fact]
    public void A_band_about_data_is_an_estimate() =>
        Assert.True(Bounds.Run(Model(("x", ProbabilityBox.FromData([1, 2, 3], new(0, 9)))).Of("2 * x")).IsEstimated);

    [Fact]
    public void Unknown_dependence_warns_that_events_still_occur_independently() => Assert.Contains(
        Bounds.Run(Model(("a", Between(0.1, 0.2)), ("b", Between(0.1, 0.2))).Top("a and b"),
            new() { Dependence = Dependence.Unknown }).Warnings, warning => warning.Contains("common-cause"));

    [Fact]
    public void Both_bounds_extend_over_a_service_life()
    {
        CliRun run = Workspace.Json("""
            variables: {a: {focal: [[0, 1, 0.97], [1, 3, 0.02], [3, 4, 0.01]]}}
            analyses: {p: {method: bounds, failure: a > 2, service_life: {years: [50]}}}
            """);
        Same(1 - Math.Pow(0.99, 50), 1 - Math.Pow(0.97, 50), new(run.Number("p.service_life.0.pf.0"), run.Number("p.service_life.0.pf.1")));
    }

    [Fact]
    public void An_estimated_failure_probability_is_not_called_a_limit()
    {
        using var workspace = new Workspace();
        CliRun run = workspace.Run("""
            variables:
              a: {interval: [0, 1]}
              b: {distribution: normal, mean: 0, sd: 1}
            analyses: {p: {method: bounds, failure: a + b > 3, samples: 200}}
            """);
        Assert.Matches(@"sampling\s+error,\s+it\s+is\s+at\s+least", run.Output);
    }
}
