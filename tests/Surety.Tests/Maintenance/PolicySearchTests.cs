using Surety.Maintenance;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace Surety.Tests.Maintenance;

public class PolicySearchTests
{
    private static readonly MarkovChain s_chain = MarkovTests.Chain(0.3, 0.2);

    private static readonly PolicyOptions s_ratings = new()
    {
        Thresholds = [9],
        InspectionIntervals = [1],
        Repairs = [new("renew", 10, 9)],
        Horizon = 20,
        DiscountRate = 0.04,
        InspectionCost = 1,
        FailureScore = 8,
        FailureCost = 200,
        Samples = 20_000,
    };

    private static readonly PolicyOptions s_scores = s_ratings with { Thresholds = [70], Repairs = [new("renew", 10, 100)], FailureScore = 50, Horizon = 30 };

    private static double Discounted(params IEnumerable<int> years) => years.Sum(year => Math.Pow(1.04, -year));

    private static void Agrees(double exact, SimulatedAmount simulated)
    {
        Near.Absolute(exact, simulated.Value, 4 * simulated.StandardError);
        Assert.InRange(simulated.StandardError, 0, 0.02 * Math.Abs(exact));
    }

    [Fact]
    public void Yearly_renewal_has_its_closed_form()
    {
        // Every year starts with a new bridge, which stays, wears or fails.
        double stays = Math.Exp(-0.3), wears = 3 * (Math.Exp(-0.2) - stays), fails = 1 - stays - wears;
        PolicyOutcome outcome = PolicySearch.Run(s_chain, s_ratings).Best;
        Agrees(200 * fails * Discounted(Enumerable.Range(1, 20)) + (1 + 10 * wears) * Discounted(Enumerable.Range(1, 19)), outcome.Cost);
        Near.Relative(19 * wears, outcome.Repairs, 0.015);
        Near.Relative(20 * fails, outcome.Failures, 0.04);
        Near.Relative(outcome.Cost.Value, outcome.CumulativeCost[^1], 1e-10);
    }

    [Theory, InlineData(1, 0.2), InlineData(3, 0), InlineData(4, 0.1)]
    public void Erring_inspections_agree_with_the_exact_recursion_over_states(int interval, double error)
    {
        double stays = Math.Exp(-0.3), wears = 3 * (Math.Exp(-0.2) - stays), sound = 1, worn = 0, cost = 0;
        for (int year = 1; year <= 20; year++)
        {
            (sound, worn) = (sound * stays, sound * wears + worn * Math.Exp(-0.2));
            cost += 200 * (1 - sound - worn) * Discounted(year);
            if (year % interval == 0 && year < 20)
            {
                cost += (1 + 10 * (sound * error + worn * (1 - error))) * Discounted(year);
                worn *= error;
            }
            sound = 1 - worn;
        }
        Agrees(cost, PolicySearch.Run(s_chain, s_ratings with { InspectionIntervals = [interval], InspectionError = error }).Best.Cost);
    }

    [Fact]
    public void Repair_on_failure_solves_the_renewal_equation_of_the_lognormal_curve()
    {
        double Failed(int age) => age == 0 ? 0 : Normal.CDF(Math.Log(100) - 0.08 * age - 0.02, 0.2, Math.Log(50));
        double[] renewals = new double[31];
        renewals[0] = 1;
        for (int year = 1; year <= 30; year++) renewals[year] = Enumerable.Range(1, year).Sum(age => (Failed(age) - Failed(age - 1)) * renewals[year - age]);

        PolicyOutcome outcome = PolicySearch.Run(new LognormalCurve(new(100, 0.08), 0.2), s_scores).OnFailure;
        Agrees(Enumerable.Range(1, 30).Sum(year => 200 * renewals[year] * Discounted(year)), outcome.Cost);
        Assert.True(outcome.WorstPfInterval.Contains(renewals.Skip(1).Max()));
    }

    [Fact]
    public void Where_decay_is_certain_costs_are_geometric_sums_and_inspection_has_no_value()
    {
        // The score is below 70 after 8 years, and below 50 after 14.
        PolicySearchResult result = PolicySearch.Run(new LognormalCurve(new(100, 0.05), 1e-9), s_scores with { InspectionIntervals = [4], Samples = 100 });
        double inspected = 10 * Discounted(8, 16, 24) + Discounted(4, 8, 12, 16, 20, 24, 28), scheduled = 10 * Discounted(13, 26);
        Near.Relative(inspected, result.Best.Cost.Value, 1e-12);
        Near.Relative(200 * Discounted(14, 28) - inspected, result.Saving.Value.Value, 1e-12);
        Near.Relative(scheduled - inspected, result.ValueOfInspection.Value.Value, 1e-12);
        Assert.Equal(13, result.FixedSchedule.Policy.Every);
        Assert.Equal([67, 100], result.Best.Condition.Where(point => point.Year == 8).Select(point => Math.Round(point.Score)));
        Assert.Contains(result.Warnings, warning => warning.Contains("Inspecting does not pay"));
    }

    [Fact]
    public void A_measured_score_does_not_scatter_as_new_work_does()
    {
        // From 60, the score is below 50 after ln(1.2) / 0.05 = 3.6 years, whatever the scatter among new bridges.
        PolicyOptions options = s_scores with { CurrentScore = 60, Horizon = 4, Samples = 200 };
        Assert.Equal([0, 0, 0, 0, 171], PolicySearch.Run(new LognormalCurve(new(100, 0.05), 0.2), options).OnFailure.CumulativeCost.Select(cost => Math.Round(cost)));
    }

    [Fact]
    public void Every_policy_meets_the_same_lives_at_any_thread_count()
    {
        PolicyOptions many = s_ratings with { InspectionIntervals = [5, 1, 2], Threads = 3 };
        PolicySearchResult alone = PolicySearch.Run(s_chain, s_ratings with { Threads = 1 });
        Assert.Equal(alone.Best.Cost, PolicySearch.Run(s_chain, many).Policies.Single(outcome => outcome.Policy.Every == 1).Cost);
        Assert.True(alone.Saving.Value.StandardError < 0.9 * double.Hypot(alone.Best.Cost.StandardError, alone.OnFailure.Cost.StandardError));
        Assert.NotEqual(alone.Best.Cost, PolicySearch.Run(s_chain, s_ratings with { Seed = 2 }).Best.Cost);
    }

    [Fact]
    public void The_floor_overrules_a_cheaper_policy_and_the_nearest_stands_first_when_none_meets_it()
    {
        // Yearly inspection leaves an annual pf of 2.5 %, and inspection every five years about 12 %.
        PolicyOptions options = s_ratings with { InspectionIntervals = [5, 1], InspectionCost = 100 };
        Assert.Equal(5, PolicySearch.Run(s_chain, options).Best.Policy.Every);
        Assert.Equal(1, PolicySearch.Run(s_chain, options with { MinReliability = 0.95 }).Best.Policy.Every);

        PolicySearchResult none = PolicySearch.Run(s_chain, options with { MinReliability = 0.99 });
        Assert.Null(none.Best);
        Assert.Null(none.Saving);
        Assert.Equal(1, none.Policies[0].Policy.Every);
    }

    [Fact]
    public void Too_few_lives_to_confirm_the_floor_are_flagged() => Assert.Contains(
        PolicySearch.Run(new LognormalCurve(new(100, 0.02), 0.02), s_scores with { MinReliability = 0.9999, Samples = 500 }).Warnings,
        warning => warning.Contains("500 lives cannot confirm"));

    [Fact]
    public void A_curve_that_cannot_tell_when_a_bridge_fails_is_refused()
    {
        Assert.Throws<AnalysisException>(() => PolicySearch.Run(new LognormalCurve(new(80, -0.01), 0.1), s_scores));
        Assert.Throws<AnalysisException>(() => PolicySearch.Run(s_chain, s_ratings with { FailureScore = 4 }));
    }
}
