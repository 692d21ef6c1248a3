using Surety.Distributions;
using Surety.Reliability;
using static Surety.Tests.Reliability.Models;

namespace Surety.Tests.Reliability;

public class DesignTests
{
    private static LimitState Above(double level) => LimitState.Parse(new RandomModelBuilder().Variable("x", Normal.FromMeanSd(0, 1)).Constant("c", level).Build(), "x > c");

    [Fact]
    public void A_design_meets_its_target_by_an_exact_or_a_sampling_analysis()
    {
        Near.Absolute(3.3, Design.Solve(c => Form.Run(Above(c)), new(-1, 60), 3.3).Value, 1e-7);
        Near.Absolute(4.2, Design.Solve(c => Auto.Run(Above(c)), new(0, 7), 4.2).Value, 0.02);
        DesignResult counted = Design.Solve(c => MonteCarlo.Run(Above(c), new() { Samples = 200_000 }), new(0, 9), 2);
        Near.Absolute(2, counted.Value, 0.03);
        Assert.Empty(counted.Warnings);
        Assert.Equal(counted.Trials.Select(trial => trial.Estimate.Pf).OrderDescending(), counted.Trials.Select(trial => trial.Estimate.Pf));
    }

    [Fact]
    public void An_unreachable_target_reports_both_ends_and_a_second_solution_is_mentioned()
    {
        string message = Assert.Throws<AnalysisException>(() => Design.Solve(c => Exact.Run(Above(c)), new(1, 2), 3)).Message;
        Assert.Contains("1 gives pf 0.159 (β 1), and 2 gives pf 0.0228 (β 2)", message);
        DesignResult twice = Design.Solve(c => Exact.Run(Above(4 - c * c)), new(-2, 2), 2);
        Near.Absolute(-Math.Sqrt(2), twice.Value, 1e-7);
        Assert.Contains("also met", Assert.Single(twice.Warnings));
    }

    [Fact]
    public void The_least_cost_is_where_the_saving_in_risk_equals_the_price()
    {
        // The objective c + 1000·Φ(−c) is least where φ(c) = 1/1000.
        Near.Absolute(Math.Sqrt(2 * Math.Log(1000 / Math.Sqrt(2 * Math.PI))), Design.Minimize(c => Exact.Run(Above(c)), new(0, 6), (c, pf) => c + 1000 * pf).Value, 1e-5);
        Assert.Contains("end of the range", Assert.Single(Design.Minimize(c => Exact.Run(Above(c)), new(0, 2), (c, pf) => c + 1000 * pf).Warnings));
    }

    [Fact]
    public void One_decaying_resistance_against_yearly_loads_matches_integration_over_the_resistance()
    {
        var model = new RandomModelBuilder().Variable("R", Normal.FromMeanSd(10, 1)).Variable("S", Normal.FromMeanSd(5, 1), eachYear: true).Constant(Lifetime.Year, 0).Build();
        LifetimeResult result = Lifetime.Run(LimitState.Parse(model, "R * (1 - 0.01 * year) < S"), 20);
        Near.Relative(0.0018147489249061648, result.Years[4].CumulativePf, 0.05);
        Near.Relative(0.042012370084228416, result.Pf, 0.04);
        Near.Relative(Tail(3 / Math.Sqrt(1.64)), result.Years[^1].AnnualPf, 0.07);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_life_is_one_trial_when_nothing_is_redrawn_and_independent_trials_when_all_is()
    {
        LifetimeResult Run(bool eachYear) => Lifetime.Run(LimitState.Parse(new RandomModelBuilder().Variable("x", Normal.FromMeanSd(0, 1), eachYear).Build(), "x > 2"), 30);
        Near.Relative(1 - Math.Pow(1 - Tail(2), 30), Run(eachYear: true).Pf, 0.03);
        Near.Relative(Tail(2), Run(eachYear: false).Pf, 0.07);
        Assert.Contains("each_year", Assert.Single(Run(eachYear: false).Warnings));
    }
}
