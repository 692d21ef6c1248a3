using Surety.Distributions;
using Surety.Floods;

namespace Surety.Tests.Floods;

/// <summary>The expected figures are those of Bulletin 17C, appendix 10.</summary>
public class Bulletin17CTests
{
    [Fact]
    public void Moose_River_is_a_plain_record()
    {
        FrequencyResult fit = Bulletin17C.Run(Gauges.MooseRiver);
        AssertMoments(fit, 3.328623, 0.140288, 0.396626);
        Near.Absolute(4957, fit.Quantile(100).Value, 0.5);
        Near.Absolute(6313, fit.Quantile(500).Value, 0.5);
        Assert.Equal(0, fit.Bulletin17C.LowOutlierCount);
    }

    [Fact]
    public void A_regional_skew_is_weighted_in_and_narrows_the_limits()
    {
        FrequencyResult fit = Bulletin17C.Run(Gauges.MooseRiver, new() { RegionalSkew = new(0.44, 0.078) });
        Near.Absolute(0.421, ((LogPearson3)fit.Distribution).LogSkew, 1e-3);
        Near.Absolute(0.397, fit.Bulletin17C.StationSkew, 1e-3);
        Near.Absolute(0.101, fit.Bulletin17C.StationSkewMse, 1e-3);
        Assert.Contains("regional skew 0.44", fit.Bulletin17C.SkewWeighting);
        Assert.True(fit.Quantile(100).Interval.Upper < Bulletin17C.Run(Gauges.MooseRiver).Quantile(100).Interval.Upper);
    }

    [Theory]
    [InlineData(10, 6328, 4686, 9394)]
    [InlineData(100, 13820, 9813, 27730)]
    [InlineData(500, 18150, 12040, 41610)]
    public void Orestimba_Creek_has_dry_years_and_thirty_low_outliers(double period, double flood, double lower, double upper)
    {
        FrequencyResult fit = Bulletin17C.Run(Gauges.OrestimbaCreek, new() { Confidence = 0.95 });
        AssertMoments(fit, 3.022663, 0.682087, -0.929108);
        Assert.Equal((30, 782), (fit.Bulletin17C.LowOutlierCount, fit.Bulletin17C.LowOutlierThreshold));
        Near.Relative(flood, fit.Quantile(period).Value, 1e-3);
        Near.Relative(lower, fit.Quantile(period).Interval.Lower, 0.01);
        Near.Relative(upper, fit.Quantile(period).Interval.Upper, 0.01);
    }

    [Fact]
    public void Back_Creek_is_a_broken_record_with_a_historic_flood()
    {
        FrequencyResult fit =
            Bulletin17C.Run(Gauges.BackCreek.Select(peak => peak.Year == 1936 ? peak with { Codes = PeakCodes.Historic } : peak),
            new() { Thresholds = [new(1932, 1938, 21000), new(1976, 1992, 21000), new(1999, 2003, 21000)] });
        AssertMoments(fit, 3.759834, 0.243406, 0.144443);
        Assert.Equal((2, 2000), (fit.Bulletin17C.LowOutlierCount, fit.Bulletin17C.LowOutlierThreshold));
    }

    [Fact]
    public void Arkansas_River_has_floods_known_as_ranges_and_eight_centuries_of_history() => AssertMoments(
        Bulletin17C.Run(Gauges.ArkansasRiver, new()
        {
            Thresholds = [new(1165, 1858, 150000), new(1859, 1892, 40000), new(1893, 1894, 19900), new(1977, 2004, 20000)],
            Intervals = [new(1864, new(41000, 60000)), new(1893, new(20000, 25000)),
                new(1894, new(35000, 40000)), new(1921, new(80000, 103000))],
        }), 3.885777, 0.245921, 0.81785);

    [Fact]
    public void Bear_Creek_is_censored_at_a_given_flow() =>
        AssertMoments(Bulletin17C.Run(Gauges.BearCreek, new() { LowOutlierThreshold = 1200 }), 3.278686, 0.233135, -0.925407);

    [Fact]
    public void Santa_Cruz_River_has_both_history_and_low_outliers() =>
        AssertMoments(Bulletin17C.Run(Gauges.SantaCruzRiver, new() { Thresholds = [new(1927, 1948, 12000)] }),
            3.069107, 0.489821, -0.462279);

    [Fact]
    public void American_River_has_two_thousand_years_of_palaeofloods()
    {
        var gaps = Enumerable.Range(1905, 96).Where(year => Gauges.AmericanRiver.All(peak => peak.Year != year));
        var options = new Bulletin17COptions
        {
            Thresholds =
            [
                new(1, 1301, 599000), new(1302, 1847, 399000), new(1848, 1904, 261000),
                .. gaps.Select(year => new PerceptionThreshold(year, year, 150000)),
            ],
            Intervals =
            [
                new(605, new(600000, 850000)), new(1437, new(400000, 550000)), new(1574, new(400000, 550000)),
                new(1711, new(400000, 550000)), new(1862, new(262000, 300000)),
            ],
        };
        AssertMoments(Bulletin17C.Run(Gauges.AmericanRiver, options), 4.653457, 0.376721, -0.101163);
    }

    [Fact]
    public void The_unit_of_flow_changes_only_the_scale()
    {
        const double Cms = 0.028316846592;
        FloodQuantile feet = Bulletin17C.Run(Gauges.OrestimbaCreek).Quantile(100);
        FloodQuantile metres = Bulletin17C.Run(Gauges.OrestimbaCreek.Select(peak => peak with { Flow = peak.Flow * Cms })).Quantile(100);
        Near.Relative(feet.Value * Cms, metres.Value, 1e-7);
        Near.Relative(feet.Interval.Upper * Cms, metres.Interval.Upper, 1e-4);
    }

    // By hand: 2 of the 10 years exceed the threshold, and the other 3 gauged peaks share the remaining 0.8.
    [Fact]
    public void Plotting_positions_follow_Hirsch_and_Stedinger()
    {
        AnnualPeak[] peaks = [new(1992, 900, PeakCodes.Historic), .. Gauges.From(1996, [100, 600, 200, 300])];
        FrequencyResult fit = Bulletin17C.Run(peaks, new() { Thresholds = [new(1990, 1995, 500)] });
        Assert.Equal([0.2 / 3, 0.4 / 3, 0.4, 0.6, 0.8], fit.Floods.Select(flood => flood.Exceedance), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(PeakCodes.Historic, "outside every threshold period")]
    [InlineData(PeakCodes.Regulated, "include_regulated")]
    [InlineData(PeakCodes.Unrepresentative, "dam failure")]
    public void A_peak_that_cannot_be_used_is_left_out_with_a_warning(PeakCodes code, string warning)
    {
        FrequencyResult fit = Bulletin17C.Run([.. Gauges.MooseRiver, new(1927, 9000, code)]);
        AssertMoments(fit, 3.328623, 0.140288, 0.396626);
        Assert.Contains(fit.Warnings, text => text.Contains(warning) && text.Contains("1927"));
    }

    [Fact]
    public void A_greater_than_peak_counts_for_more_than_its_figure_and_a_less_than_peak_for_less()
    {
        double Mean(PeakCodes code) => ((LogPearson3)Bulletin17C.Run([.. Gauges.MooseRiver, new(2015, 2000, code)]).Distribution).Log10Mean;
        Assert.InRange(Mean(PeakCodes.None), Mean(PeakCodes.LessThan) + 1e-3, Mean(PeakCodes.GreaterThan) - 1e-3);
    }

    // With half the peaks censored, Newton's method needs a better start, and at some shares there is no exact covariance.
    [Fact]
    public void Heavy_censoring_still_gives_limits_and_in_the_end_says_that_they_are_rough()
    {
        AnnualPeak[] peaks = Gauges.MooseRiver[..30];
        double[] sorted = [.. peaks.Flows().Order()];
        FrequencyResult[] fits =
            [.. Enumerable.Range(3, 7).Select(i => Bulletin17C.Run(peaks, new() { LowOutlierThreshold = sorted[2 * i] }))];
        Assert.All(fits, fit => Assert.InRange(fit.Quantile(100).Interval.Upper / fit.Quantile(100).Value, 1.1, 5));
        Assert.DoesNotContain(fits[0].Warnings, warning => warning.Contains("rough"));
        Assert.Contains(fits[^1].Warnings, warning => warning.Contains("rough"));
    }

    [Fact]
    public void An_early_interval_without_a_threshold_period_is_warned_of() => Assert.Contains(
        Bulletin17C.Run(Gauges.MooseRiver, new() { Intervals = [new(1927, new(6000, 7000))] }).Warnings, warning =>
            warning.Contains("1927"));

    [Fact]
    public void Any_record_gives_ordered_finite_limits_or_a_reason()
    {
        var random = new Random(1);
        int fitted = 0;
        for (int trial = 0; trial < 40; trial++)
        {
            var law = LogPearson3.FromLog10Moments(2, 0.05 + random.NextDouble(), 4 * random.NextDouble() - 2);
            double Flow() => random.Next(12) == 0 ? 0 : Math.Round(law.Quantile(random.NextDouble()));
            AnnualPeak[] peaks = [.. Enumerable.Range(1950, random.Next(3, 40))
                .Select(year => new AnnualPeak(year, Flow(), random.Next(8) == 0 ? (PeakCodes)(1 << random.Next(3)) : PeakCodes.None))];
            var options = new Bulletin17COptions
            {
                Thresholds = random.Next(2) == 0 ? [] : [new(1900, 1955, 1 + Flow())],
                RegionalSkew = random.Next(2) == 0 ? null : new(0, 0.3),
            };
            try
            {
                FloodQuantile flood = Bulletin17C.Run(peaks, options).Quantile(100);
                Assert.InRange(flood.Value, flood.Interval.Lower, flood.Interval.Upper);
                Assert.True(double.IsFinite(flood.Interval.Upper));
                fitted++;
            }
            catch (AnalysisException refused)
            {
                Assert.Matches("; |Left out|Give", refused.Message);
            }
        }
        Assert.InRange(fitted, 34, 40);
    }

    private static void AssertMoments(FrequencyResult fit, double mean, double sd, double skew)
    {
        var law = (LogPearson3)fit.Distribution;
        Near.Absolute(mean, law.Log10Mean, 2e-6);
        Near.Absolute(sd, law.Log10Sd, 2e-6);
        Near.Absolute(skew, law.LogSkew, 5e-6);
    }
}
