using Surety.Benchmarks;
using Surety.Distributions;
using Surety.Reliability;
using static Surety.Tests.Reliability.Models;

namespace Surety.Tests.Reliability;

public class RareEventTests
{
    private static readonly Dictionary<string, ReliabilityProblem> s_problems = ReliabilityProblems.Published.Concat(ReliabilityProblems.Invented).ToDictionary(problem => problem.Name);

    public static TheoryData<string> Problems => [.. s_problems.Keys];

    [Theory, MemberData(nameof(Problems))]
    public void Auto_is_within_a_tenth_of_the_known_answer(string name) => Near.Relative(s_problems[name].Pf, Auto.Run(s_problems[name].LimitState()).Pf, 0.1);

    [Fact]
    public void The_intervals_of_auto_and_subset_cover_the_truth()
    {
        ReliabilityProblem problem = s_problems["four-branch"];
        LimitState limitState = problem.LimitState(), plane = Standard(4, "x1 + x2 + x3 + x4 > 8");
        Assert.InRange(Enumerable.Range(1, 100).Count(seed => Auto.Run(limitState, new() { Seed = seed }).Interval.Contains(problem.Pf)), 88, 100);
        Assert.InRange(Enumerable.Range(1, 200).Count(seed => Subset.Run(plane, new() { Seed = seed, Samples = 2000 }).Interval.Contains(Tail(4))), 180, 198);
    }

    [Fact]
    public void Subset_simulation_warns_when_the_slope_leads_away_from_the_main_region()
    {
        SamplingResult result = Subset.Run(Standard(2, "min(6 - x1, if(x2 < 4.4, 9, 90 * (4.5 - x2))) < 0"));
        Assert.True(result.Pf < 0.1 * Tail(4.5));
        Assert.Contains(result.Warnings, warning => warning.Contains("the nearest at β = 4.5"));
    }

    [Fact]
    public void A_rare_value_between_common_ones_is_found()
    {
        var model = RandomModel.Of(("gate", Discrete.FromProbabilities([0, 1, 2], [0.9, 1e-4, 0.0999])), ("x", Normal.FromMeanSd(0, 1)));
        LimitState stuck = LimitState.Parse(model, "gate == 1 or x > 4");
        Near.Relative(1e-4 + Tail(4), Auto.Run(stuck).Pf, 0.08);
        Near.Relative(1e-4 * Tail(-2) + Tail(4), Importance.Run(LimitState.From(model, v => 4 - v["x"] - (v["gate"] == 1 ? 6 : 0))).Pf, 0.08);
        Near.Relative(1e-4 + 2 * Tail(4), Lifetime.Run(LimitState.Parse(new RandomModelBuilder()
            .Variable("gate", Discrete.FromProbabilities([0, 1, 2], [0.9, 1e-4, 0.0999])).Variable("x", Normal.FromMeanSd(0, 1), eachYear: true).Build(), stuck.ToString()), 2).Pf, 0.08);
    }

    [Fact]
    public void An_undefined_region_away_from_failure_is_measured_and_covered_by_the_interval()
    {
        Near.Relative(Tail(3.5) + Tail(2.5), Auto.Run(Standard(2, "x1 + 1e-6 * sqrt(x2 + 2.5) > 3.5")).Interval.Upper, 0.1);
        Near.Relative(Tail(5) + Tail(4.5), Auto.Run(Standard(2, "x1 + 1e-6 * sqrt(x2 + 4.5) > 5")).Interval.Upper, 0.15);

        RandomModel waves = new RandomModelBuilder().Variable("H", Normal.FromMeanSd(3, 1.2))
            .DependentVariable("T", ["H"], v => Lognormal.FromMeanSd(4.6 * Math.Sqrt(v["H"]), 0.46 * Math.Sqrt(v["H"]))).Build();
        SamplingResult result = Auto.Run(LimitState.Parse(waves, "T > 15"));
        Near.Relative(Tail(2.5), result.Interval.Upper - result.Pf, 0.1);
        Assert.Contains("the law of T is undefined", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Form_warns_of_a_mode_that_is_spread_over_many_variables() =>
        Assert.Contains(Form.Run(s_problems["sphere in 30 or a plane"].LimitState()).Warnings, warning => warning.Contains("One mode of the condition"));

    [Fact]
    public void Form_warns_of_failure_beyond_a_pole_and_is_not_stopped_by_the_edge_of_a_root()
    {
        Assert.Contains(Form.Run(Standard(1, "1 / (1 + 0.3 * x1) < 0.5")).Warnings, warning => warning.Contains("a pole"));

        // On x1 = 4.5 / √(1 + 0.4·x2), the least distance is found by scanning x2.
        double nearest = Enumerable.Range(0, 5000).Select(i => i / 1000.0).Min(x2 => Math.Sqrt(4.5 * 4.5 / (1 + 0.4 * x2) + x2 * x2));
        Near.Relative(nearest, Form.Run(Standard(2, "x1 * sqrt(1 + 0.4 * x2) > 4.5")).Beta, 1e-6);
    }

    [Fact]
    public void Every_method_copes_with_certain_and_impossible_failure_one_variable_and_few_samples()
    {
        Func<LimitState, long?, SamplingResult>[] methods =
        [
            (limitState, samples) => Subset.Run(limitState, new() { Samples = samples }),
            (limitState, samples) => Importance.Run(limitState, new() { Samples = samples }),
            (limitState, samples) => Auto.Run(limitState, samples is null ? new() : new() { MaxEvaluations = 100 }),
        ];
        foreach (var run in methods)
        {
            Assert.Equal(1, run(Standard(2, "x1 + x2 < 900"), null).Pf);
            foreach (string never in new[] { "x1^2 + x2^2 < -1", "exp(x1) < 0", "1 < 0" })
            {
                SamplingResult impossible = run(Standard(2, never), null);
                Assert.True(impossible is { Pf: 0, Interval.Upper: > 0 and < 0.01, Cov: null });
                Assert.Contains(impossible.Warnings, warning => warning.StartsWith("No failure", StringComparison.Ordinal));
            }
            Near.Relative(Tail(5), run(Standard(1, "x1 > 5"), null).Pf, 0.4);
            foreach (long few in new[] { 2, 20 }) Assert.NotEmpty(run(Standard(2, "x1 + x2 > 4"), few).Warnings);
        }
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1000)]
    [InlineData(8000)]
    public void Auto_keeps_to_its_budget_and_says_when_that_was_too_small(long budget)
    {
        SamplingResult result = Auto.Run(s_problems["RP8"].LimitState(), new() { MaxEvaluations = budget, TargetCov = 0.005 });
        Assert.InRange(result.Evaluations, budget / 2, budget);
        Assert.Contains(result.Warnings, warning => warning.Contains("budget ran out"));
        Near.Relative(s_problems["RP8"].Pf, result.Pf, 4 * result.Cov.Value);
    }

    [Fact]
    public void Auto_works_on_code_and_on_discrete_variables_and_explains_itself()
    {
        SamplingResult code = Auto.Run(LimitState.From(Standard(3), x => 5 - Math.Abs(x[0] + x[1] + x[2]) / Math.Sqrt(3)));
        Near.Relative(2 * Tail(5), code.Pf, 0.08);
        Assert.Contains("2 design point", code.How);
        var mixed = RandomModel.Of(("shock", Discrete.FromProbabilities([0, 4], [0.9999, 1e-4])), ("x", Normal.FromMeanSd(0, 1)));
        Near.Relative(0.9999 * Tail(4.5) + 1e-4 * Tail(0.5), Auto.Run(LimitState.Parse(mixed, "x + shock > 4.5")).Pf, 0.08);
    }

    [Fact]
    public void An_undefined_region_that_the_samples_avoid_is_still_reported() =>
        Assert.Contains(Auto.Run(Standard(2, "x1 + sqrt(x2 + 4) > 7")).Warnings, warning => warning.Contains("sqrt(x2 + 4) is undefined"));
}
