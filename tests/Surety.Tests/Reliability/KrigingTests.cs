using Surety.Distributions;
using Surety.Reliability;

namespace Surety.Tests.Reliability;

public class KrigingTests
{
    private static RandomModel Normals(int count) => RandomModel.Of(Enumerable.Range(1, count).Select(i => ($"x{i}", (Distribution)Normal.FromMeanSd(0, 1))));

    [Theory, InlineData(1), InlineData(2)]
    public void The_four_branch_system_as_a_black_box_takes_under_100_counted_runs(long seed)
    {
        int calls = 0;
        SamplingResult result = Kriging.Run(LimitState.From(Normals(2), x =>
        {
            calls++;
            return Math.Min(3 + 0.1 * Math.Pow(x[0] - x[1], 2) - Math.Abs(x[0] + x[1]) / Math.Sqrt(2), 7 / Math.Sqrt(2) - Math.Abs(x[0] - x[1]));
        }), new() { Seed = seed });
        Near.Relative(2.2228e-3, result.Pf, 0.05);
        Assert.Equal(calls, result.Evaluations);
        Assert.InRange(calls, 12, 100);
        Assert.Empty(result.Warnings);
    }

    // Closed forms in Φ: a far plane, two tails, a parallel pair, a vote, and a steep branch behind a gentle slope (RP110).
    [Theory]
    [InlineData(4, "x1 + x2 + x3 + x4 > 10", 2.86652e-7)]
    [InlineData(1, "x1^2 > 9", 2.69980e-3)]
    [InlineData(2, "x1 > 2 and x2 > 2", 5.17569e-4)]
    [InlineData(3, "atleast(2, x1 > 2, x2 > 2, x3 > 2)", 1.52916e-3)]
    [InlineData(2, "min(if(x1 <= 3.5, 0.85 - 0.1*x1, 4 - x1), if(x2 <= 2, 2.3 - x2, 0.5 - 0.1*x2)) < 0", 3.19579e-5)]
    public void The_interval_holds_the_known_answer(int variables, string failure, double pf)
    {
        SamplingResult result = Kriging.Run(LimitState.Parse(Normals(variables), failure));
        Near.Relative(pf, result.Pf, 0.1);
        Assert.InRange(pf, result.Interval.Lower, result.Interval.Upper);
    }

    [Fact]
    public void Too_few_runs_give_a_wide_interval_and_a_warning()
    {
        SamplingResult result = Kriging.Run(LimitState.Parse(Normals(2), "4 + sin(3 * x2) < x1"), new() { MaxEvaluations = 14 });
        Assert.Equal(14, result.Evaluations);
        Assert.True(result.Interval.Upper > 1.5 * result.Interval.Lower);
        Assert.Contains(result.Warnings, warning => warning.Contains("had not settled"));
    }

    // Both are x1 + x2 > 3, or Φ(−3 / √2).
    [Theory, InlineData("max(0, x1 + x2 - 3) > 0"), InlineData("max(0, 3 - x1 - x2) <= 0")]
    public void A_response_that_stops_at_its_limit_is_estimated_and_warned_of(string failure)
    {
        SamplingResult result = Kriging.Run(LimitState.Parse(Normals(2), failure), new() { MaxEvaluations = 80 });
        Near.Relative(0.0169474, result.Pf, 0.3);
        Assert.InRange(0.0169474, result.Interval.Lower, result.Interval.Upper);
        Assert.Contains(result.Warnings, warning => warning.Contains("exactly the same margin"));
    }

    [Fact]
    public void A_response_that_is_rounded_onto_its_limit_is_not_taken_for_one_that_stops_there()
    {
        SamplingResult result = Kriging.Run(LimitState.From(Normals(2), x => 3 - Math.Round(x[0] + x[1], 1)));
        Near.Relative(0.0169474, result.Pf, 0.1);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void The_variables_that_bear_on_failure_are_told_from_an_idle_one()
    {
        double[] bearings = Kriging.Solve(LimitState.Parse(Normals(3), "0.05 * x1 + x2 + 0.5 * x3 > 3"), new(), new Meter(null, default)).Bearings;
        Assert.Equal([1, 2, 0], Enumerable.Range(0, 3).OrderByDescending(axis => bearings[axis]));
    }

    [Theory, InlineData("x1 > 60", "None of the"), InlineData("0 * x1 > 1", "None of the"), InlineData("x1 < 60", "Every one of the")]
    public void A_condition_that_never_changes_is_warned_of(string failure, string warning) =>
        Assert.Contains(Kriging.Run(LimitState.Parse(Normals(1), failure), new() { MaxEvaluations = 30 }).Warnings, text => text.Contains(warning));
}
