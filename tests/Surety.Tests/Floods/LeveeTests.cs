using Surety.Distributions;
using Surety.Floods;
using Surety.Reliability;

namespace Surety.Tests.Floods;

public class LeveeTests
{
    private static readonly Levee s_beigang = new(LogPearson3.FromLog10Moments(3.029, 0.2497, -0.277));
    private static readonly Rating s_rating = Rating.Parse("exp(0.282614 * ln(Q) + 0.236371)");

    // SciPy 1.10: the flood law's upper tail at the crest's capacity, averaged over crest and scatter by Gauss-Hermite quadrature.
    [Theory]
    [InlineData(12.85, 0, 0, 0.009750276)]
    [InlineData(13.68, 0, 0, 0.00227924)]
    [InlineData(13.68, 1e-4, 0, 0.002279247)]
    [InlineData(13.68, 0.03, 0, 0.002947984)]
    [InlineData(13.68, 0, 0.04, 0.003434198)]
    [InlineData(13.68, 0.03, 0.04, 0.004221393)]
    [InlineData(13.68, 0.05, 0.01, 0.004470068)]
    [InlineData(17, 0.01, 0.02, 1.20166e-6)]
    public void The_yearly_risk_is_that_of_an_integration_in_the_other_order(double crest, double cov, double scatter, double pf) =>
        Near.Relative(pf, s_beigang.Pf(new(s_rating with { Scatter = scatter }, crest, cov)), 1e-5);

    [Fact]
    public void The_plain_estimate_ignores_every_scatter()
    {
        AnnualRisk risk = s_beigang.Annual(new LeveeSection(s_rating with { Scatter = 0.04 }, 13.68, 0.03));
        Near.Relative(0.00227924, risk.PlainPf, 1e-5);
        Near.Relative(Math.Exp((Math.Log(13.68) - 0.236371) / 0.282614), risk.Capacity, 1e-9);
        Assert.Empty(risk.Warnings);
    }

    // For a lognormal law, the next peak's standardised logarithm follows Student's t exactly.
    [Theory]
    [InlineData(4000, 0.021457)]
    [InlineData(6000, 0.0017092)]
    public void The_risk_with_sampling_error_is_the_predictive_probability(double capacity, double pf)
    {
        var levee = new Levee(Frequency.Run(Gauges.MooseRiver[..15], DistributionFamily.Lognormal, FitMethod.Moments));
        Near.Relative(pf, levee.Annual(new LeveeSection(Rating.Parse("Q"), capacity)).PfWithSampling, 0.15);
    }

    // SciPy 1.10, by adaptive quadrature over the flood.
    [Fact]
    public void Reaches_share_the_flood_and_a_reservoir_relieves_those_below_it()
    {
        RiverRisk river = s_beigang.Annual(
        [
            new Reach(new(Rating.Parse("1.27 * Q^0.28"), 13, 0.02)),
            new Reach(new(Rating.Parse("1.1 * Q^0.3"), 12, 0.03), Routing.FromTable([(1000, 1000), (3000, 2000), (5000, 3800)])),
        ]);
        Near.Relative(0.00546849, river.Reaches[0].Pf, 1e-5);
        Near.Relative(0.00627384, river.Reaches[1].Pf, 1e-5);
        Near.Relative(0.00747052, river.Pf, 1e-5);
        Assert.Equal(1, river.Governing);
    }

    // Huang, Shyu and Yu (1997), table 5.2. It rests on only 100 records, so its means are good to 1.3 % and its covs to 7 %.
    [Theory]
    [InlineData(2, 1100.71, 0.06971)]
    [InlineData(10, 2190.22, 0.07529)]
    [InlineData(100, 3618.53, 0.12819)]
    [InlineData(250, 4196.27, 0.15565)]
    public void Synthetic_records_give_the_published_design_floods(double period, double mean, double cov)
    {
        DesignFlood flood = DesignFlood.Synthesize(s_beigang.Flood, [period], records: 1000, length: 100)[0];
        Near.Relative(mean, flood.Mean, 0.03);
        Near.Relative(cov, flood.Cov, 0.15);
    }

    [Fact]
    public void A_design_flood_is_a_limit_state_for_any_method()
    {
        LimitState overtops = new DesignFlood(100, 3618.53, 463.851).Overtops(new(s_rating, 13.68), -0.277);
        double capacity = Math.Exp((Math.Log(13.68) - 0.236371) / 0.282614);
        Near.Relative(LogPearson3.FromMeanSd(3618.53, 463.851, -0.277).Survival(capacity), Form.Run(overtops).Pf, 1e-5);
    }

    [Fact]
    public void The_log_skew_of_a_gamma_law_is_a_ratio_of_polygamma_functions() =>
        Near.Relative(-0.52933956, DesignFlood.LogSkewOf(Gamma.FromShapeScale(4, 300)), 1e-4);

    [Fact]
    public void A_law_that_reaches_zero_takes_the_log_skew_that_matches_its_upper_floods()
    {
        var flood = Gumbel.FromMeanSd(1200, 700);
        var match = LogPearson3.FromLog10Moments(0, 1, DesignFlood.LogSkewOf(flood));
        static double Bend(Distribution law) =>
            Math.Log(law.Quantile(0.99) / law.Quantile(0.9)) / Math.Log(law.Quantile(0.9) / law.Quantile(0.5));
        Near.Relative(Bend(flood), Bend(match), 1e-7);
    }

    [Fact]
    public void A_safety_factor_of_one_gives_the_risk_of_the_return_period() =>
        Near.Relative(1 / 150.0, s_beigang.Pf(s_beigang.WithSafetyFactor(new(s_rating, 0), 150, 1)), 1e-6);

    // Van Dantzig's dike: with exponential stages of mean m and a cost of k a metre, the best crest is m·ln(damage · annuity / (k·m)).
    [Fact]
    public void The_cheapest_crest_is_that_of_the_closed_form()
    {
        var costs = new LeveeEconomics(crest => 40 * crest, Damage: 2000, DiscountRate: 0.04, Years: 50);
        var levee = new Levee(Exponential.FromMean(0.5));
        var section = new LeveeSection(Rating.Parse("Q"), 0);
        double annuity = Enumerable.Range(1, 50).Sum(year => Math.Pow(1.04, -year)), best = 0.5 * Math.Log(2000 * annuity / (40 * 0.5));

        CheapestCrest cheapest = costs.Minimize(levee, section, new(1, 8));
        Near.Absolute(best, cheapest.Best.Crest, 1e-3);
        Near.Relative(40 * (best + 0.5), cheapest.Best.Total, 1e-6);
        Near.Relative((2000 * annuity * Math.Exp(-2) - 20) / (40 * (best - 1)), cheapest.Best.BenefitCostRatio(cheapest.Curve[0]), 1e-3);
        Assert.Empty(cheapest.Warnings);
        Assert.Contains("upper end", Assert.Single(costs.Minimize(levee, section, new(1, 3)).Warnings));
    }

    [Theory]
    [InlineData("1.27 * Q^0.28", 3, 0, "most years")]
    [InlineData("1.27 * Q^0.28", 130, 0, "does not make overtopping impossible")]
    [InlineData("Q / 200 - (Q / 1200)^2", 8.5, 0, "stage falls")]
    [InlineData("100 + 1.27 * Q^0.28", 113, 0.03, "above the datum")]
    public void A_doubtful_section_is_warned_of(string rating, double crest, double cov, string warning) =>
        Assert.Contains(s_beigang.Annual(new LeveeSection(Rating.Parse(rating), crest, cov)).Warnings, text => text.Contains(warning));

    [Fact]
    public void The_documented_snippet_goes_from_peaks_to_a_risk()
    {
        AnnualPeak[] peaks = Gauges.MooseRiver;
        FrequencyResult floods = Bulletin17C.Run(peaks, new() { RegionalSkew = new(0.44, 0.078) });
        FloodQuantile design = floods.Quantile(100);
        var section = new LeveeSection(Rating.Parse("0.4 * Q^0.4"), Crest: 12.5, CrestCov: 0.01);
        AnnualRisk risk = new Levee(floods).Annual(section);
        Console.WriteLine($"100-year flood {design.Value:f0}, yearly risk {risk.Pf:g2}");
        foreach (string warning in floods.Warnings.Concat(risk.Warnings)) Console.WriteLine(warning);

        Near.Relative(floods.Distribution.Survival(Math.Pow(12.5 / 0.4, 2.5)), risk.PlainPf, 1e-6);
        Assert.InRange(risk.Pf, risk.PlainPf, risk.PfWithSampling.Value);
    }
}
