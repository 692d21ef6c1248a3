using Surety.FaultTrees;
using static MathNet.Numerics.SpecialFunctions;

namespace Surety.Tests.FaultTrees;

public class LargeTreeTests
{
    private static Logic[] Events(int count, string prefix = "e") => [.. Enumerable.Range(0, count).Select(i => Logic.Event($"{prefix}{i}"))];

    private static FaultTreeResult Run(Logic top, double each, FaultTreeOptions options = null) =>
        FaultTree.Run(top, top.Events.ToDictionary(basic => basic.Name, _ => each), options);

    [Fact]
    public void A_chain_100000_gates_deep_follows_its_recurrence()
    {
        Logic top = Logic.Event("first");
        double expected = 0.3;
        foreach (var (i, basic) in Events(100_000).Index())
            (top, expected) = i % 2 == 0 ? (Logic.And(top, basic), 0.3 * expected) : (Logic.Or(top, basic), 0.3 + 0.7 * expected);
        FaultTreeResult result = Run(top, 0.3);
        Near.Relative(expected, result.Probability, 1e-13);
        Assert.Equal(50_001, result.CutSets.Count);
    }

    [Fact]
    public void A_long_chain_that_has_no_modules_needs_no_deep_stack()
    {
        // Two neighbours in a row of events: the chance of none follows from the last event's state.
        Logic[] events = Events(20_000);
        double clear = 0.999, set = 0.001;
        for (int i = 1; i < events.Length; i++) (clear, set) = (0.999 * (clear + set), 0.001 * clear);
        FaultTreeResult result = Run(Logic.Or(events.Zip(events[1..], (a, b) => Logic.And(a, b))), 0.001);
        Near.Relative(1 - clear - set, result.Probability, 1e-9);
        Assert.Equal([(2, 19_999.0)], result.CutSets.ByOrder);
    }

    [Fact]
    public void A_vote_of_30_in_100_is_the_binomial_tail()
    {
        FaultTreeResult result = Run(Logic.AtLeast(30, Events(100)), 0.1);
        Near.Relative(Enumerable.Range(30, 71).Sum(k => Binomial(100, k) * Math.Pow(0.1, k) * Math.Pow(0.9, 100 - k)), result.Probability, 1e-11);
        Near.Relative(Binomial(100, 30), result.CutSets.Count, 1e-11);
        Near.Relative(Binomial(99, 29) * Math.Pow(0.1, 29) * Math.Pow(0.9, 70), result.Importance[57].Birnbaum, 1e-11);
    }

    [Fact]
    public void The_min_cut_upper_bound_covers_the_sets_that_are_not_listed()
    {
        CutSetSummary sets = Run(Logic.AtLeast(3, Events(20)), 0.1).CutSets;
        Near.Relative(1 - Math.Pow(1 - 1e-3, 1140), sets.Mcub, 1e-12);
        Near.Relative(1.14, sets.RareEvent, 1e-12);
    }

    [Fact]
    public void Digits_hold_for_tiny_probabilities_and_next_to_one()
    {
        Near.Relative(3e-13 - 3e-26, Run(Logic.Or(Events(3)), 1e-13).Probability, 1e-14);
        FaultTreeResult none = Run(Logic.Not(Logic.Or(Events(100))), 0.5);
        Near.Relative(Math.Pow(2, -100), none.Probability, 1e-14);
        Near.Relative(Math.Pow(2, -99), Run(Logic.Or(Events(100)), 0.5).Importance[40].Birnbaum, 1e-14);
    }

    [Theory, InlineData(false, 0.01), InlineData(false, 0.2), InlineData(true, 0.05)]
    public void A_tree_that_does_not_fit_is_bounded_around_its_exact_value(bool negated, double each)
    {
        Logic tangle = RandomLogic.Tangle(40, 70, seed: 1);
        Logic top = negated ? Logic.And(Logic.Event("apart"), Logic.Not(tangle), Logic.Or(Events(3))) : tangle;
        FaultTreeResult exact = Run(top, each, new() { CutSets = false }), bounded = Run(top, each, new() { Memory = 1 });
        Assert.Null(bounded.Probability);
        Assert.InRange(exact.Probability.Value, bounded.Bounds.Lower, bounded.Bounds.Upper);
        Assert.Contains("only bounded", bounded.Warnings.Single());
        Assert.Throws<AnalysisException>(() => CompiledTree.Of(top, memory: 1));
    }

    [Theory, InlineData(0.01), InlineData(1e-5)]
    public void The_bounds_of_a_rare_top_event_are_close(double each)
    {
        var (lower, upper) = Run(RandomLogic.Tangle(40, 70, seed: 1), each, new() { Memory = 1 }).Bounds;
        Assert.InRange(upper / lower, 1 + 1e-12, 1.1);
    }

    [Fact]
    public void A_hopeless_tree_stops_when_it_is_cancelled()
    {
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        Assert.Throws<OperationCanceledException>(() => CompiledTree.Of(RandomLogic.Tangle(600, 1000, seed: 2), cancellationToken: source.Token));
    }
}
