using Surety.Distributions;
using Surety.Floods;

namespace Surety.Tests.Floods;

public class FrequencyTests
{
    [Fact]
    public void A_comparison_ranks_by_AIC_and_rejects_the_normal_law_for_skewed_peaks()
    {
        FrequencyResult fit = Frequency.Run(Gauges.MooseRiver, null, FitMethod.LMoments);
        Assert.Equal(Frequency.Candidates.Order(), fit.Candidates.Select(candidate => candidate.Family).Order());
        Assert.Same(fit.Candidates.Where(candidate => candidate.Impossible == 0).MinBy(candidate => candidate.Aic).Distribution, fit.Distribution);
        Assert.InRange(fit.Candidates.Single(candidate => candidate.Family == DistributionFamily.Normal).AndersonDarling.PValue, 0, 0.01);
    }

    [Theory]
    [InlineData(99_999, "code for a missing value")]
    [InlineData(45_000, "times the next")]
    [InlineData(0, "1 peak of zero")]
    public void A_peak_that_may_be_a_code_or_a_slip_is_warned_of(double flow, string warning) => Assert.Contains(warning,
        string.Concat(Frequency.Run([.. Gauges.MooseRiver, new(2020, flow)], DistributionFamily.Gumbel, FitMethod.Moments).Warnings));

    // By hand: 25 of the 28 pairs rise, so S = 22, with a variance of 8 · 7 · 21 / 18.
    [Fact]
    public void The_Mann_Kendall_test_is_corrected_for_continuity()
    {
        TrendTest trend = TrendTest.Of([2, 1, 4, 3, 6, 5, 7, 8]);
        Near.Relative(22.0 / 28, trend.Tau, 1e-12);
        Near.Relative(2 * Reliability.Models.Tail(21 / Math.Sqrt(8 * 7 * 21 / 18.0)), trend.PValue, 1e-9);
    }

    [Fact]
    public void A_trend_a_short_record_and_a_far_extrapolation_are_each_warned_of()
    {
        static string Warnings(IEnumerable<AnnualPeak> peaks) =>
            string.Concat(Frequency.Run(peaks, DistributionFamily.Gumbel, FitMethod.Moments, new() { ReturnPeriods = [100] }).Warnings);
        Assert.Equal("", Warnings(Gauges.MooseRiver));
        Assert.Contains("rising trend",
            Warnings(Gauges.MooseRiver.Select(peak => peak with { Flow = peak.Flow + 30 * (peak.Year.Value - 1947) }).Reverse()));
        Assert.Contains("only 9 peaks", Warnings(Gauges.MooseRiver[..9]));
        Assert.Contains("far extrapolation from 22 years", Warnings(Gauges.MooseRiver[..22]));
    }

    [Fact]
    public void Dry_years_in_a_fit_of_logarithms_point_to_Bulletin_17C() => Assert.Contains("bulletin17c",
        Assert.Throws<AnalysisException>(() => Frequency.Run(Gauges.OrestimbaCreek, DistributionFamily.LogPearson3, FitMethod.Moments)).Message);

    [Fact]
    public void A_year_given_twice_is_refused() => Assert.Contains("1950",
        Assert.Throws<ArgumentException>(() =>
            Frequency.Run([.. Gauges.MooseRiver, new(1950, 1)], DistributionFamily.Gumbel, FitMethod.Moments)).Message);

    // By hand: ln stage is 0, 1, 1, 2 at ln flow 0, 1, 2, 3, which leaves residuals of ∓0.1 and ±0.3.
    [Fact]
    public void A_rating_is_the_least_squares_line_of_the_logarithms()
    {
        RatingFit fit = RatingFit.Run([(1, 1), (Math.E, Math.E), (Math.Exp(2), Math.E), (Math.Exp(3), Math.Exp(2))]);
        Near.Relative(0.6, fit.Exponent, 1e-12);
        Near.Relative(0.1, fit.Intercept, 1e-12);
        Near.Relative(0.9, fit.RSquared, 1e-12);
        Near.Relative(Math.Sqrt(0.2 / 2), fit.ResidualSd, 1e-12);
    }

    [Fact]
    public void An_offset_is_recovered_and_a_curve_without_it_is_said_to_miss_the_high_flows()
    {
        (double, double)[] gaugings =
            [.. Enumerable.Range(0, 40).Select(i => 5 * Math.Pow(1.2, i)).Select(flow => (flow, 21.5 + 0.3 * Math.Pow(flow, 0.4)))];
        RatingFit fit = RatingFit.Run(gaugings, offset: null);
        Near.Absolute(21.5, fit.Offset, 1e-5);
        Near.Absolute(0.4, fit.Exponent, 1e-5);
        Assert.Empty(fit.Warnings);
        Assert.Contains(RatingFit.Run(gaugings).Warnings, warning => warning.Contains("understates flood stages"));
    }

    [Fact]
    public void A_rating_table_and_its_formula_agree_within_and_beyond_it()
    {
        Rating table = Rating.FromTable([(1000, 7), (0, 2), (3000, 10)]);
        foreach (var (flow, stage) in new[] { (500.0, 4.5), (2000, 8.5), (5000, 13) })
        {
            Near.Relative(stage, table.Stage(flow), 1e-12);
            Near.Relative(stage, Rating.Parse(table.Formula).Stage(flow), 1e-12);
        }
    }
}
