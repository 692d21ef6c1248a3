using Surety.Maintenance;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace Surety.Tests.Maintenance;

public class DeteriorationTests
{
    // Table 5.3 of the salt-zone study.
    private static readonly AgeScores[] s_saltZone =
    [
        AgeScores.FromLogMoments(1, 4.559, 0.035), AgeScores.FromLogMoments(2, 4.476, 0.099), AgeScores.FromLogMoments(3, 4.401, 0.145),
        AgeScores.FromLogMoments(4, 4.032, 0.273), AgeScores.FromLogMoments(5, 3.994, 0.273),
    ];

    private static readonly DeteriorationOptions s_density = new() { Procedure = Procedure.Density, DensityTrend = new(0.0742, 0.3525) };

    /// <summary>Laws of one width whose means lie exactly on 100·exp(−b·age).</summary>
    private static AgeScores[] Exact(double b, double sigma = 0.1) =>
        [.. Enumerable.Range(1, 40).Select(age => AgeScores.FromLogMoments(age, Math.Log(100) - b * age - sigma * sigma / 2, sigma))];

    [Fact]
    public void An_age_is_lognormal_with_the_sample_mean_and_sd()
    {
        AgeScores year = Deterioration.Run([new Inspection(3, 70), new(3, 80, Count: 2), new(3, 90)]).Years.Single();
        double variance = Math.Log(1 + 200.0 / 3 / 6400);
        Assert.Equal(4, year.Count);
        Near.Relative(Math.Sqrt(200.0 / 3), year.Sd, 1e-12);
        Near.Relative(Normal.CDF(Math.Log(80) - variance / 2, Math.Sqrt(variance), Math.Log(60)), year.Pf(60), 1e-10);
    }

    [Theory]
    [InlineData(60, true)]
    [InlineData(10, false)]
    public void Zeros_far_below_the_other_scores_are_warned_of(double lowest, bool warned) => Assert.Equal(warned,
        Deterioration.Run([new Inspection(3, 90), new(3, 80), new(9, lowest), new(9, 0)]).Warnings.Any(text => text.Contains("not inspected")));

    // Every bridge loses one point a year, so none is below 70 before age 30.
    [Fact]
    public void A_chain_that_scatters_more_than_a_steady_index_is_warned_of()
    {
        Inspection[] scores = [.. Enumerable.Range(0, 300)
            .SelectMany(bridge => new[] { bridge % 30, bridge % 30 + 3 }.Select(age => new Inspection(age, 100 - age, $"{bridge}")))];
        DeteriorationResult result = Deterioration.Run(scores, new() { Procedure = Procedure.Markov, Thresholds = [70], Backtest = false });
        Assert.Contains(result.Warnings, text => text.Contains("may overstate the risk"));
    }

    [Fact]
    public void A_vanishing_spread_gives_no_law() => Assert.Null(AgeScores.FromMeanSd(5, 70, 1e-300).Distribution);

    [Fact]
    public void An_exact_trend_gives_the_closed_forms_of_the_floor_age_the_beta_line_and_the_band()
    {
        DeteriorationResult result = Deterioration.Run(Exact(0.02), new() { Thresholds = [60], MinReliability = 0.95 });
        double betaWhenNew = (Math.Log(100.0 / 60) - 0.005) / 0.1, floorAge = (betaWhenNew - 1.6448536269514722) / 0.2;
        Near.Relative(100, result.Trend.A, 1e-12);
        Near.Relative(0.02, result.Trend.B, 1e-12);
        Near.Relative(floorAge, result.Thresholds[0].FloorAge, 1e-8);
        Near.Relative(floorAge, result.Thresholds[0].BetaTrend.FloorAge, 1e-10);
        Near.Relative(-0.2, result.Thresholds[0].BetaTrend.Slope, 1e-10);
        Near.Relative(100 * Math.Exp(-1 - 0.005 - 0.16448536269514722), result.Forecast[50].Band.Lower, 1e-10);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void The_rate_of_decay_has_Students_interval()
    {
        // Three points leave one degree of freedom, whose 95th percentile is tan(0.45π). The residuals are (−1, 2, −1) / 100.
        double[] logs = [4.39, 4.32, 4.19];
        DeteriorationResult result = Deterioration.Run([.. logs.Select((log, i) => AgeScores.FromMeanSd(i + 1, Math.Exp(log), 5))]);
        Near.Relative(0.1 + Math.Tan(0.45 * Math.PI) * Math.Sqrt(6e-4 / 2), result.DecayInterval.Value.Upper, 1e-8);
        Assert.Contains(result.Warnings, warning => warning.Contains("cannot be told from none"));
    }

    [Fact]
    public void The_density_procedure_gives_the_published_scores_and_trend()
    {
        DeteriorationResult result = Deterioration.Run(s_saltZone, s_density);
        Assert.Equal([91.2, 81.4, 71.6, 41.0, 35.8], result.Years.Select(year => Math.Round(Math.Exp(year.Distribution.MuLog), 1)));
        Near.Relative(129.21, result.Trend.A, 0.001);
        Near.Relative(0.2557, result.Trend.B, 0.001);

        ExponentialTrend fitted = Deterioration.Run(s_saltZone, s_density with { DensityTrend = null }).DensityTrend;
        Near.Relative(0.0742, fitted.A, 0.01);
        Near.Relative(0.3525, fitted.B, 0.01);
    }

    [Fact]
    public void A_density_above_the_peak_of_a_law_is_flagged() =>
        Assert.Contains(Deterioration.Run(s_saltZone, s_density with { DensityTrend = new(0.1, 0) }).Warnings, warning => warning.Contains("ages 2, 3, 4 and 5"));

    [Fact]
    public void The_cost_index_follows_its_four_terms_and_picks_the_published_threshold()
    {
        DeteriorationResult curve = Deterioration.Run(s_saltZone, s_density);
        Assert.Equal(80, CostIndex.Run(curve, [3], [60, 70, 80, 90], new() { InspectionError = 0.05 }).Best.Single().Threshold);

        CostIndexResult unseen = CostIndex.Run(Deterioration.Run(Exact(0.02)), [50], [40], new() { InitialCost = 7, Alpha = 2, InspectionError = 0.1 });
        double pf = Normal.CDF(Math.Log(100) - 1.005, 0.1, Math.Log(40)), repair = 0.16 * 7;
        Near.Relative(pf * 0.1 * 7 + pf * 0.9 * repair + (1 - pf) * 0.1 * repair + (1 - pf) * 0.9 * 7, unseen.Costs.Single().Cost, 1e-10);
        Assert.Contains(unseen.Warnings, warning => warning.Contains("extrapolated"));
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 2)]
    [InlineData(20, 0)]
    public void Scores_are_dropped_from_a_rise_on_in_any_order_of_rows(double tolerance, int dropped)
    {
        Inspection[] rows = [new(5, 85, "a"), new(2, 80, "a"), new(1, 90, "a"), new(4, 95, "a"), new(3, 81, "a"), new(1, 92, "b"), new(2, 70, "b"), new(3, 60, "b")];
        DeteriorationResult result = Deterioration.Run(rows, new() { RiseTolerance = tolerance });
        Assert.Equal(dropped, result.DroppedAfterRepair);
        Assert.Equal(rows.Length - dropped, result.Years.Sum(year => year.Count));
    }

    [Fact]
    public void A_bridge_rebuilt_under_its_old_name_starts_a_new_history()
    {
        Inspection[] rows = [new(2, 95, "a", Year: 2017), new(60, 40, "a", Year: 2007), new(2, 90, "b", Year: 2007), new(12, 80, "b", Year: 2017)];
        DeteriorationResult result = Deterioration.Run(rows, new() { Thresholds = [50] });
        Assert.Equal([("b", 80), ("a", 95)], result.Ranking.Select(bridge => (bridge.Latest.Id, bridge.Latest.Score)));
        Assert.Equal(1, result.Backtest[^1].Count);
        Assert.Contains(result.Warnings, warning => warning.Contains("year of building changes"));
    }

    [Fact]
    public void Bridges_are_ranked_by_the_calendar_year_in_which_they_are_due()
    {
        // The means at ages 10 and 20 are 80 and 40, so a score halves in ten years.
        Inspection[] rows = [new(10, 100, "new", Year: 2020), new(10, 60, "old news", Year: 2005), new(20, 55, "fresh", Year: 2020), new(20, 25, "poor", Year: 2020)];
        var ranking = Deterioration.Run(rows, new() { Thresholds = [50] }).Ranking;
        Assert.Equal(["poor", "old news", "fresh", "new"], ranking.Select(bridge => bridge.Latest.Id));
        Near.Relative(2030, ranking[^1].DueYear, 1e-12);
    }

    [Theory, InlineData(Procedure.Direct), InlineData(Procedure.Markov)]
    public void A_trend_that_improves_is_flagged_and_gives_no_date(Procedure procedure)
    {
        Inspection[] rows = [new(5, 50, "a"), new(5, 70, "b"), new(20, 75, "c"), new(20, 95, "d")];
        DeteriorationResult result = Deterioration.Run(rows, new() { Procedure = procedure, Thresholds = [55] });
        Assert.False(result.Decays);
        Assert.Null(result.Thresholds[0].FloorAge);
        Assert.Null(result.Thresholds[0].BetaTrend.FloorAge);
        Assert.Equal([0, null, null, null], result.Ranking.Select(bridge => bridge.YearsLeft));
        Assert.Contains(result.Warnings, warning => warning.Contains("improve with age"));
    }

    [Fact]
    public void A_scale_that_runs_the_wrong_way_gives_no_date_though_the_rises_are_dropped()
    {
        Inspection[] rows = [new(1, 3, "a"), new(5, 4, "a"), new(1, 2, "b"), new(5, 3, "b"), new(1, 2, "c"), new(5, 1, "c")];
        DeteriorationResult result = Deterioration.Run(rows, new() { Thresholds = [1.5] });
        Assert.True(result.Trend.B > 0);
        Assert.Null(result.Thresholds[0].FloorAge);
        Assert.Contains(result.Warnings, warning => warning.Contains("turn the scale round"));
    }

    [Fact]
    public void A_curve_that_misses_the_poor_bridges_is_flagged()
    {
        DeteriorationResult result = Deterioration.Run([new Inspection(1, 95, Count: 980), new(1, 30, Count: 20), new(2, 90, Count: 980), new(2, 30, Count: 20)],
            new() { Thresholds = [40] });
        Assert.Contains(result.Warnings, warning => warning.Contains("understates the risk of a score below 40: 40 were seen"));
        Assert.Contains(result.Warnings, warning => warning.Contains("A single year's inventory understates decay"));
    }

    [Fact]
    public void The_back_test_fits_without_the_inspections_that_it_forecasts()
    {
        // Scores halve in the first year. They then fall by only 5, where halving would take 20 and 15.
        Inspection[] rows = [new(1, 80, "a"), new(2, 40, "a"), new(3, 35, "a"), new(1, 60, "b"), new(2, 30, "b"), new(3, 25, "b")];
        var errors = Deterioration.Run(rows).Backtest;
        ForecastError direct = errors.Single(error => error.Procedure == Procedure.Direct);
        Near.Relative(-12.5, direct.Bias, 1e-12);
        Near.Relative(Math.Sqrt((225 + 100) / 2.0), direct.RootMeanSquareError, 1e-12);
        Near.Relative(5, errors.Single(error => error.Procedure is null).Bias, 1e-12);
        Assert.Equal(4, errors.Length);
    }

    [Fact]
    public void The_documented_snippet_finds_a_policy()
    {
        Inspection[] scores = [new(5, 92), new(5, 86), new(15, 78), new(15, 66), new(25, 64), new(25, 48)];
        DeteriorationResult fit = Deterioration.Run(scores, new DeteriorationOptions { Thresholds = [60] });
        PolicySearchResult plan = PolicySearch.Run(fit.Curve!, new PolicyOptions
        {
            Thresholds = [50, 60, 70],
            InspectionIntervals = [2, 4],
            Repairs = [new RepairMethod("overlay", Cost: 100, Restores: 90)],
            Horizon = 75,
            DiscountRate = 0.03,
            InspectionCost = 2,
            FailureScore = 40,
            FailureCost = 3000,
        });
        Console.WriteLine($"floor at age {fit.Thresholds[0].FloorAge:f1}; {plan.Best?.Policy}");

        Near.Relative(Math.Log(89.0 / 56) / 20, fit.Trend.B, 1e-12);
        Assert.True(plan.Saving.Value.Value > 0);
    }
}
