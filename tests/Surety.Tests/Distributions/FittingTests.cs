using Surety.Distributions;
using Surety.Numerics;
using Surety.Tests.Floods;

namespace Surety.Tests.Distributions;

public class FittingTests
{
    private static readonly double[] s_moose = Gauges.MooseRiver.Flows();

    // SciPy 1.10: its laws, with moments and L-moments matched by a root finder and the likelihood by Nelder-Mead.
    [Theory]
    [InlineData(DistributionFamily.LogPearson3, 4956.74, 4994.30, 5161.49)]
    [InlineData(DistributionFamily.Pearson3, 4777.61, 4774.55, 4812.30)]
    [InlineData(DistributionFamily.Gev, 4785.17, 4955.57, 5149.31)]
    [InlineData(DistributionFamily.Gumbel, 4714.23, 4689.57, 4505.15)]
    [InlineData(DistributionFamily.Lognormal, 4518.37, 4539.55, 4493.38)]
    [InlineData(DistributionFamily.Normal, 4077.16, 3982.66, 4063.66)]
    [InlineData(DistributionFamily.Gamma, 4467.78, 4369.32, 4279.75)]
    [InlineData(DistributionFamily.Weibull, 4091.87, 3953.17, 4226.70)]
    public void Each_fit_gives_the_hundred_year_flood_that_SciPy_does(DistributionFamily family, double moments, double lMoments, double likelihood)
    {
        Near.Relative(moments, DistributionFit.Run(family, FitMethod.Moments, s_moose).InverseSurvival(0.01), 1e-5);
        Near.Relative(lMoments, DistributionFit.Run(family, FitMethod.LMoments, s_moose).InverseSurvival(0.01), 1e-5);
        Near.Relative(likelihood, DistributionFit.Run(family, FitMethod.Likelihood, s_moose).InverseSurvival(0.01), 1e-5);
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_mirrored_sample_gives_the_mirrored_Pearson_law(FitMethod method) => Near.Relative(
        -DistributionFit.Run(DistributionFamily.Pearson3, method, s_moose).InverseSurvival(0.01),
        DistributionFit.Run(DistributionFamily.Pearson3, method, Array.ConvertAll(s_moose, flow => -flow)).Quantile(0.01), 1e-5);

    public static TheoryData<FitMethod> Methods => [.. Enum.GetValues<FitMethod>()];

    [Fact]
    public void The_statistics_of_a_normal_fit_are_those_of_SciPy()
    {
        FitAssessment fit = FitAssessment.Run(DistributionFamily.Normal, FitMethod.Moments, s_moose, samples: 199);
        Near.Relative(1.6086907, fit.AndersonDarling.Statistic, 1e-6);
        Near.Relative(0.11266616, fit.KolmogorovSmirnov.Statistic, 1e-6);
        Near.Relative(1102.70938, fit.Aic, 1e-7);
    }

    // Stephens' approximation for a normal law of unknown mean and sd gives 0.359. The table for a known law would give 0.85.
    [Fact]
    public void The_p_value_allows_for_the_fitted_parameters() =>
        Near.Absolute(0.359, FitAssessment.Run(DistributionFamily.Lognormal, FitMethod.Moments, s_moose).AndersonDarling.PValue, 0.04);

    [Fact]
    public void The_limits_of_a_lognormal_quantile_are_those_of_the_noncentral_t_law()
    {
        Interval limits = FitAssessment.Run(DistributionFamily.Lognormal, FitMethod.Moments, s_moose, samples: 9999).Limits(0.01);
        Near.Relative(4047.7, limits.Lower, 0.007);
        Near.Relative(5219.5, limits.Upper, 0.007);
    }

    [Fact]
    public void Samples_of_the_fitted_family_give_even_p_values_and_limits_that_cover_as_often_as_they_say()
    {
        const int Samples = 400;
        var random = new Random(1);
        FitAssessment[] fits = [.. Enumerable.Range(0, Samples).Select(i => FitAssessment.Run(DistributionFamily.Lognormal, FitMethod.LMoments,
            [.. Enumerable.Range(0, 30).Select(_ => Math.Exp(StandardNormal.Quantile(random.NextDouble())))],
                samples: 39, seed: i, threads: 1))];
        double Share(Func<FitAssessment, bool> test) => fits.Count(test) / (double)Samples;

        // Each tolerance is about three standard errors of a share.
        Near.Absolute(0.25, Share(fit => fit.AndersonDarling.PValue <= 0.25), 0.065);
        Near.Absolute(0.25, Share(fit => fit.KolmogorovSmirnov.PValue <= 0.25), 0.065);
        Near.Absolute(0.9, Share(fit => fit.Limits(0.01).Contains(Math.Exp(StandardNormal.Quantile(0.99)))), 0.045);
    }

    // A bootstrap at the fitted shape leaves the truth above its upper limit in 12 to 14 % of such short records.
    [Theory]
    [InlineData(DistributionFamily.Gev)]
    [InlineData(DistributionFamily.Pearson3)]
    public void The_upper_limit_of_a_law_with_a_shape_fails_as_seldom_as_it_says(DistributionFamily family)
    {
        const int Samples = 500;
        Distribution law = family == DistributionFamily.Gev ? Gev.FromLocationScaleShape(1000, 300, 0.1) : Pearson3.FromMeanSdSkew(1000, 400, 1);
        var random = new Random(1);
        double Upper(int seed)
        {
            double[] record = [.. Enumerable.Range(0, 15).Select(_ => law.Quantile(random.NextDouble()))];
            return FitAssessment.Run(family, FitMethod.LMoments, record, samples: 39, seed, threads: 1).Limits(0.01).Upper;
        }
        Near.Absolute(0.05, (double)Enumerable.Range(0, Samples).Count(seed => law.Quantile(0.99) > Upper(seed)) / Samples, 0.03);
    }

    [Fact]
    public void A_few_awkward_values_give_ordered_limits_or_a_reason()
    {
        double[] pool = [1e-6, 1, 1, 1, 1.0001, 2, 3, 50, 1e9];
        var random = new Random(1);
        int fitted = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            double[] values = [.. Enumerable.Range(0, random.Next(3, 8)).Select(_ => pool[random.Next(pool.Length)])];
            try
            {
                Interval limits = FitAssessment.Run((DistributionFamily)random.Next(9),
                    (FitMethod)random.Next(3), values, 39, threads: 1).Limits(0.01);
                Assert.True(limits.Lower <= limits.Upper, string.Join(' ', values));
                fitted++;
            }
            catch (AnalysisException refused)
            {
                Assert.Contains("; ", refused.Message);
            }
        }
        Assert.InRange(fitted, 150, 300);
    }

    [Fact]
    public void The_thread_count_changes_no_limit() => Assert.Equal(
        FitAssessment.Run(DistributionFamily.Gev, FitMethod.LMoments, s_moose, 199, threads: 1).Limits(0.01),
        FitAssessment.Run(DistributionFamily.Gev, FitMethod.LMoments, s_moose, 199, threads: 3).Limits(0.01));

    [Theory]
    [InlineData(DistributionFamily.Normal, FitMethod.Moments, new double[] { 1, 2 }, "at least 3")]
    [InlineData(DistributionFamily.Normal, FitMethod.Moments, new double[] { 2, 2, 2 }, "all the same")]
    [InlineData(DistributionFamily.Weibull, FitMethod.Moments, new double[] { 0, 2, 3 }, "above zero")]
    [InlineData(DistributionFamily.Pearson3, FitMethod.Likelihood, new double[] { 1, 1.1, 1.3, 2, 9 }, "no interior maximum")]
    public void Values_that_allow_no_fit_are_refused_with_the_reason(DistributionFamily family, FitMethod method, double[] values, string reason) =>
        Assert.Contains(reason, Assert.Throws<AnalysisException>(() => DistributionFit.Run(family, method, values)).Message);
}
