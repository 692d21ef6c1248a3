using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Tests.Distributions;

public class DistributionTests
{
    private static readonly Dictionary<string, Distribution> s_laws = new()
    {
        ["normal"] = Normal.FromMeanSd(40, 6),
        ["lognormal"] = Lognormal.FromLogMoments(-1.5, 0.8),
        ["gumbel"] = Gumbel.FromLocationScale(30, 4),
        ["gumbel_min"] = GumbelMin.FromLocationScale(30, 4),
        ["gamma"] = Gamma.FromShapeRate(3.5, 0.25),
        ["gamma, small shape"] = Gamma.FromShapeScale(0.3, 2),
        ["gamma, large shape"] = Gamma.FromShapeScale(5e4, 0.1),
        ["exponential"] = Exponential.FromRate(0.125),
        ["weibull"] = Weibull.FromShapeScale(0.8, 12),
        ["frechet"] = Frechet.FromShapeScale(4.5, 12, location: 5),
        ["rayleigh"] = Rayleigh.FromScale(3),
        ["gev"] = Gev.FromLocationScaleShape(10, 25, 0.2),
        ["gev, bounded"] = Gev.FromLocationScaleShape(-100, 25, -0.25),
        ["gev, tiny shape"] = Gev.FromLocationScaleShape(10, 25, 1e-13),
        ["gpd"] = Gpd.FromLocationScaleShape(0, 25, 0.2),
        ["uniform"] = Uniform.FromMinMax(-2, 6),
        ["triangular"] = Triangular.FromMinModeMax(2, 3, 9),
        ["triangular, mode at an end"] = Triangular.FromMinModeMax(0, 0, 5),
        ["beta"] = Beta.FromShapes(0.6, 7),
        ["pearson3"] = Pearson3.FromMeanSdSkew(100, 20, 0.9),
        ["pearson3, negative"] = Pearson3.FromMeanSdSkew(100, 20, -0.3),
        ["pearson3, slight"] = Pearson3.FromMeanSdSkew(100, 20, 1e-7),
        ["log_pearson3"] = LogPearson3.FromLog10Moments(3, 0.25, 0.3),
        ["truncated"] = Normal.FromMeanSd(1, 2).Truncate(0, null),
        ["truncated far out"] = Normal.FromMeanSd(-50, 1).Truncate(0, 3),
    };

    public static TheoryData<string> Laws => [.. s_laws.Keys];

    [Theory]
    [InlineData("normal", 40, 6, 11.4794541471, 68.5205458529)]
    [InlineData("lognormal", 0.307278738601, 0.290939726946, 0.00497793841246, 10.0015436597)]
    [InlineData("gumbel", 32.3088626596, 5.13019932065, 19.4968323421, 85.2620402319)]
    [InlineData("gumbel_min", 27.6911373404, 5.13019932065, -25.2620402319, 40.5031676579)]
    [InlineData("gamma", 14, 7.48331477355, 0.157047201981, 81.0436624684)]
    [InlineData("exponential", 8, 8, 8.000004e-06, 110.524084464)]
    [InlineData("weibull", 13.5960371558, 17.1379786848, 3.79473556391e-07, 319.624395676)]
    [InlineData("frechet", 19.281814243, 5.15100989917, 11.69524341, 263.532134078)]
    [InlineData("rayleigh", 3.75994241195, 1.96540913269, 0.00424264174778, 15.7695653093)]
    [InlineData("gev", 30.5287142157, 45.7167608918, -41.0672900582, 1866.11629246)]
    [InlineData("gpd", 31.25, 40.343576523, 2.5000015e-05, 1856.11649058)]
    [InlineData("uniform", 2, 2.30940107676, -1.999992, 5.999992)]
    [InlineData("triangular", 4.66666666667, 1.54560308258, 2.00264575131, 8.9935192593)]
    [InlineData("beta", 0.0789473684211, 0.091952137095, 1.2182734641e-11, 0.836665251648)]
    [InlineData("pearson3", 100, 20, 57.0104946113, 265.311935151)]
    [InlineData("truncated", 2.01832086767, 1.39452563361, 3.92803306137e-06, 10.6548997181)]
    public void Moments_and_far_quantiles_match_scipy(string name, double mean, double sd, double low, double high)
    {
        Distribution law = s_laws[name];
        Near.Relative(mean, law.Mean, 1e-9);
        Near.Relative(sd, law.Sd, 1e-9);
        Near.Relative(low, law.Quantile(1e-6), 1e-9);
        Near.Relative(high, law.InverseSurvival(1e-6), 1e-9);
    }

    [Theory, MemberData(nameof(Laws))]
    public void Both_tails_invert_down_to_1e_15_as_closely_as_a_double_allows(string name)
    {
        Distribution law = s_laws[name];
        foreach (double p in new[] { 0.4, 1e-3, 1e-9, 1e-15 })
        {
            double low = law.Quantile(p), high = law.InverseSurvival(p);
            double Step(double x) => 2e-15 * (Math.Abs(x) + (law is Pearson3 or Gev ? 200 : 0));
            Assert.InRange(p, law.Cdf(low - Step(low)) * (1 - 1e-9), law.Cdf(low + Step(low)) * (1 + 1e-9));
            Assert.InRange(p, law.Survival(high + Step(high)) * (1 - 1e-9), law.Survival(high - Step(high)) * (1 + 1e-9));
        }
    }

    [Theory, MemberData(nameof(Laws))]
    public void Values_are_finite_and_ordered_out_to_37_standard_deviations(string name)
    {
        double[] values = [.. Enumerable.Range(-37, 75).Select(u => s_laws[name].FromStandardNormal(u))];
        Assert.All(values, value => Assert.True(double.IsFinite(value) && s_laws[name].Support.Contains(value)));
        Assert.Equal(values.Order(), values);
    }

    [Theory, MemberData(nameof(Laws))]
    public void The_density_integrates_to_the_distribution_function_and_the_quantiles_to_the_moments(string name)
    {
        Distribution law = s_laws[name];
        Near.Relative(0.8, MathNet.Numerics.Integrate.GaussKronrod(law.Density, law.Quantile(0.1), law.Quantile(0.9), 1e-10, 20), 1e-7);
        Near.Absolute(0, Quadrature.NormalMean(u => (law.FromStandardNormal(u) - law.Mean) / law.Sd), 1e-8);
        Near.Absolute(1, Quadrature.NormalMean(u => Math.Pow((law.FromStandardNormal(u) - law.Mean) / law.Sd, 2)), 1e-8);
    }

    [Theory, MemberData(nameof(Laws))]
    public void Every_fast_sampling_path_gives_the_exact_quantiles(string name)
    {
        Distribution law = s_laws[name];
        double[] p = new double[1016];
        new RandomStream(1).FillUniform(p);
        new[] { 0.5, 0.25, 1.0 / 512, 511.0 / 512, 1e-4, 1 - 1e-4, Math.ScaleB(1, -50), 1 - Math.ScaleB(1, -50) }.CopyTo(p, 1008);
        double[] tabled = [.. p], direct = [.. p], scores = Array.ConvertAll(p, StandardNormal.Quantile);
        law.FromUniforms(tabled);
        law.FromUniformsDirectly(direct);
        law.FromNormals(scores);
        for (int i = 0; i < p.Length; i++)
            foreach (double[] path in new[] { tabled, direct, scores }) Near.Absolute(law.Quantile(p[i]), path[i], 1e-8 * (law.Sd + Math.Abs(path[i] - law.Mean)));
    }

    [Fact]
    public void Smooth_laws_get_a_table_and_a_kinked_one_does_not()
    {
        Distribution[] smooth = [Lognormal.FromMeanSd(40, 50), Gumbel.FromMeanSd(40, 8), Gamma.FromMeanSd(40, 8), Weibull.FromMeanSd(40, 8), Frechet.FromMeanSd(40, 20)];
        Assert.All(smooth, law => Assert.NotNull(BodyTable.Of(law)));
        Assert.Null(BodyTable.Of(s_laws["triangular"]));
    }

    [Fact]
    public void A_law_given_by_mean_and_sd_has_them()
    {
        Func<double, double, Distribution>[] factories =
        [
            Lognormal.FromMeanSd, Gumbel.FromMeanSd, GumbelMin.FromMeanSd, Gamma.FromMeanSd, Uniform.FromMeanSd, (m, s) => Weibull.FromMeanSd(m, s, 3), (m, s) => Frechet.FromMeanSd(m, s),
            (m, s) => Beta.FromMeanSd(m, s, 2, 200), (m, s) => LogPearson3.FromMeanSd(m, s, -0.4), (m, s) => LogPearson3.FromMeanSd(m, s, 0.6),
        ];
        foreach (var create in factories)
        {
            foreach (double sd in new[] { 0.004, 6, 50 })
            {
                Distribution law = create(40, sd);
                Near.Relative(40, Quadrature.NormalMean(law.FromStandardNormal), 1e-7);
                Near.Relative(sd, Math.Sqrt(Quadrature.NormalMean(u => Math.Pow(law.FromStandardNormal(u) - 40, 2))), 1e-6);
            }
        }
    }

    [Fact]
    public void A_half_normal_keeps_its_digits_next_to_the_cut() => Near.Relative(1e-15 * Math.Sqrt(2 / Math.PI), Normal.FromMeanSd(0, 1).Truncate(0, null).Cdf(1e-15), 1e-12);

    [Fact]
    public void A_discrete_law_steps_at_its_values()
    {
        Discrete law = Discrete.FromProbabilities([3, 1, 2], [0.7, 0.1, 0.2]);
        Near.Relative(2.6, law.Mean, 1e-15);
        Near.Relative(0.3, law.Cdf(2.5), 1e-14);
        Assert.Equal([1, 2, 2, 3], new[] { 0.1, 0.11, 0.3, 0.31 }.Select(law.Quantile));
        Near.Relative(5.0 / 3, law.Truncate(null, 2).Mean, 1e-15);
        Near.Relative(0.5, Discrete.FromObservations([4, 4, 7, 9]).Survival(4), 1e-15);
    }

    [Fact]
    public void The_copula_for_a_Pearson_correlation_matches_the_closed_forms()
    {
        Near.Relative(2 * Math.Sin(Math.PI * 0.6 / 6), Nataf.FromPearson(Uniform.FromMinMax(0, 1), Uniform.FromMinMax(3, 9), 0.6), 1e-7);
        Near.Relative(0.5 * 0.8 / Math.Sqrt(Math.Log(1.64)), Nataf.FromPearson(Normal.FromMeanSd(0, 1), Lognormal.FromMeanSd(1, 0.8), 0.5), 1e-7);
        Assert.Contains("-0.645", Assert.ThrowsAny<ArgumentException>(() => Nataf.FromPearson(Exponential.FromMean(1), Exponential.FromMean(2), -0.7)).Message);
    }
}
