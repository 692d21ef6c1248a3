using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;
using static Surety.Tests.Imprecise.Boxes;

namespace Surety.Tests.Imprecise;

public class StructureTests
{
    [Fact]
    public void Belief_sums_the_masses_inside_an_interval_and_plausibility_those_that_meet_it()
    {
        ProbabilityBox box = Focal((0, 10, 0.2), (2, 3, 0.5), (4, 6, 0.3));
        Near.Absolute(0.5, box.Belief(new(1, 5)), 1e-15);
        Near.Absolute(0.5, box.Plausibility(new(3.5, 4)), 1e-15);
        Same(0.5, 1, box.Cdf(4));
        Same(2.2, 5.3, box.Mean);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5000)]
    public void The_bucket_sort_agrees_with_the_runtimes(int count)
    {
        var stream = new RandomStream(count);
        double[] values = [.. Enumerable.Range(0, count)
            .Select(k => k % 97 == 1 ? (k % 2 - 0.5) / 0 : Math.Round(Math.Sinh(5 * stream.NextNormal()), 2) + 0.0)];
        Assert.Equal(values.Order(), Sorting.Ascending(values));
    }

    [Fact]
    public void A_range_and_a_mean_give_Markovs_bounds_and_a_spread_Cantellis()
    {
        var markov = ProbabilityBox.FromFacts(new() { Range = new(1, 9), Mean = 3 });
        Same(0, 6.0 / 7, markov.Cdf(2));
        Same(0.6, 1, markov.Cdf(6));
        var cantelli = ProbabilityBox.FromFacts(new() { Mean = 0, Sd = 1 });
        Near.Relative(1 / (1 + 1e6), cantelli.Cdf(-1000).Upper, 1e-9);
        Near.Absolute(0.9, cantelli.Belief(new(double.NegativeInfinity, 3)), 1e-12);
    }

    [Fact]
    public void A_random_distribution_lies_inside_the_box_of_any_mix_of_its_own_facts()
    {
        var stream = new RandomStream(3);
        for (int trial = 0; trial < 64; trial++)
        {
            double[] x = [.. Enumerable.Range(0, 20).Select(_ => Math.Pow(stream.NextUniform(), 1 + trial % 5)).Order()];
            double mean = x.Average(), sd = Math.Sqrt(x.Average(value => (value - mean) * (value - mean)));
            var box = ProbabilityBox.FromFacts(new()
            {
                Range = new(0, 1),
                Mean = (trial & 1) > 0 ? mean : null,
                Sd = (trial & 2) > 0 ? sd : null,
                Median = (trial & 4) > 0 ? x[9] : null,
                Percentiles = (trial & 8) > 0 ? new Dictionary<double, double> { [10] = x[1], [90] = x[17] } : [],
            });
            ProbabilityBox cut = ProbabilityBox.FromFocal(box.FocalElements(37));
            foreach (var (k, value) in x.Index())
                Assert.All([box, cut], each => Assert.InRange((k + 1) / 20.0, each.Cdf(value).Lower - 1e-9, each.Cdf(value).Upper + 1e-9));
        }
    }

    [Fact]
    public void A_band_of_laws_holds_those_whose_quantile_peaks_inside_the_intervals()
    {
        // At a fixed mean, the upper quantiles of a lognormal law rise with its sd and then fall.
        var band = ProbabilityBox.FromFamily(p => Lognormal.FromMeanSd(1, p[0]), new Interval(0.5, 20));
        double z = StandardNormal.Quantile(0.95);
        Near.Relative(Math.Exp(z * z / 2), band.Quantile(0.95).Upper, 2e-3);
        Assert.Contains("estimate", Assert.Single(band.Warnings));
    }

    [Fact]
    public void A_band_about_data_has_the_width_of_Massarts_inequality()
    {
        var band = ProbabilityBox.FromData([.. Enumerable.Range(1, 100).Select(i => (double)i)], new(0, 200));
        Same(0.5 - 0.135810, 0.5 + 0.135810, band.Cdf(50.5), 1e-6);
        Same(0, 200, band.Support);
    }

    [Fact]
    public void Each_pool_follows_its_rule()
    {
        ProbabilityBox[] opinions = [Focal((0, 2, 0.6), (3, 5, 0.4)), Focal((1, 4, 0.5), (4.5, 6, 0.5))];
        ProbabilityBox dempster = Pool.Dempster(opinions);
        Near.Absolute(0.3, dempster.Conflict, 1e-12);
        Near.Absolute(0.3 / 0.7, dempster.Belief(new(1, 2)), 1e-12);
        Same((3 * 1.2 + 2.75) / 4, (3 * 3.2 + 5) / 4, Pool.Mixture(opinions, [3, 1]).Mean);
        Same(0, 4, Pool.Envelope(opinions).Quantile(0.25));
        Same(1, 2, Pool.Intersection([Between(0, 2), Between(1, 5)]).Support);
        Assert.Contains("conflict", Assert.Throws<ArgumentException>(() => Pool.Intersection(opinions)).Message);
    }

    [Fact]
    public void A_possibility_goes_to_nested_elements_and_back()
    {
        ProbabilityBox box = Possibility.FromPoints([(0, 0), (1, 1), (5, 0)]).ToBox();
        Same(0.5, 3, box.Mean, 0.003);
        Near.Absolute(0.75, Possibility.FromBox(box).Degree(2), 0.0011);
        Assert.Null(Possibility.FromBox(Focal((0, 1, 0.5), (2, 3, 0.5))));
    }
}
