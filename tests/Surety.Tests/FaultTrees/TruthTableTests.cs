using System.Numerics;
using Surety.FaultTrees;

namespace Surety.Tests.FaultTrees;

public class TruthTableTests
{
    private static IEnumerable<(Logic Top, bool[] Truths, double[] P)> Trees(bool coherent, int count)
    {
        var random = new Random(coherent ? 1 : 2);
        double Chance() => random.Next(12) switch { 0 => 0, 1 => 1, < 6 => random.NextDouble(), _ => Math.Pow(10, -8 * random.NextDouble()) };
        for (int i = 0; i < count; i++)
        {
            Logic top = RandomLogic.Tree(random, random.Next(2, 11), random.Next(1, 14), coherent);
            yield return (top, RandomLogic.Truths(top), [.. top.Events.Select(_ => Chance())]);
        }
    }

    private static Region Whole(Circuit circuit) =>
        new(circuit, circuit.Root >> 1, [.. Enumerable.Range(0, circuit.Count).Select(node => node <= circuit.Events ? 2 * node : -1)], new int[circuit.Count]);

    [Theory, InlineData(true), InlineData(false)]
    public void Probability_and_importance_match_the_truth_table(bool coherent)
    {
        foreach (var (top, truths, p) in Trees(coherent, 1500))
        {
            FaultTreeResult result = FaultTree.Run(top, RandomLogic.Named(top, p), new() { CutSets = false });
            Near.Relative(RandomLogic.Probability(truths, p), result.Probability, 1e-12);
            for (int i = 0; i < p.Length; i++)
            {
                double Given(double value) => RandomLogic.Probability(truths, [.. p[..i], value, .. p[(i + 1)..]]);
                double with = Given(1), without = Given(0);
                Near.Relative(with, result.Importance[i].TopWith, 1e-12);
                Near.Relative(without, result.Importance[i].TopWithout, 1e-12);
                Near.Absolute(with - without, result.Importance[i].Birnbaum, 1e-12 * Math.Max(with, without));
            }
        }
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Cut_sets_are_the_minimal_states_of_the_truth_table(bool coherent)
    {
        foreach (var (top, truths, p) in Trees(coherent, 1500))
        {
            int[] Members(int state) => [.. Enumerable.Range(0, p.Length).Where(i => (state >> i & 1) == 1)];
            List<int> minimal = RandomLogic.MinimalStates(truths);
            double[] chances = [.. minimal.Select(state => Members(state).Aggregate(1.0, (product, i) => product * p[i])).OrderDescending()];
            CutSetSummary sets = FaultTree.Run(top, RandomLogic.Named(top, p), new() { Importance = false, Listed = 300 }).CutSets;

            Assert.Equal(minimal.Count, sets.Count);
            Assert.Equal(minimal.CountBy(state => BitOperations.PopCount((uint)state)).Select(pair => (pair.Key, (double)pair.Value)).Order(), sets.ByOrder);
            Assert.Equal(
                minimal.Select(state => string.Join(' ', Members(state).Select(i => top.Events[i].Name))).Order(),
                sets.Leading.Select(set => string.Join(' ', set.Events)).Order());
            Assert.All(chances.Zip(sets.Leading), pair => Near.Relative(pair.First, pair.Second.Probability, 1e-12));
            Near.Relative(chances.Sum(), sets.RareEvent, 1e-12);
            Near.Relative(chances.Aggregate(0.0, (union, chance) => union + chance * (1 - union)), sets.Mcub, 1e-12);
        }
    }

    [Fact]
    public void Blocks_of_samples_give_the_truth_tables_probability_in_every_lane()
    {
        var random = new Random(3);
        foreach (var (top, truths, p) in Trees(coherent: false, 60))
        {
            var results = new double[random.Next(1, 70)];
            double[][] columns = [.. p.Select(_ => results.Select(_ => random.NextDouble()).ToArray())];
            CompiledTree.Of(top).Evaluate(columns, results);
            for (int i = 0; i < results.Length; i++) Near.Relative(RandomLogic.Probability(truths, [.. columns.Select(column => column[i])]),
                results[i], 1e-12);
        }
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Diagrams_cut_down_to_a_few_nodes_still_bound_the_truth_tables_probability(bool coherent)
    {
        int inexact = 0;
        foreach (var (top, truths, p) in Trees(coherent, 1000))
        {
            Circuit circuit = Circuit.Of(top);
            if (circuit.Root >> 1 <= circuit.Events) continue;
            Region region = Whole(circuit);
            var pass = new Truncation(region, Ordering.Of(region, 0), new Diagram(circuit.Events, []).Values(p), limit: 5, 1_000_000, 1_000_000);
            var (lower, upper) = pass.Run(circuit.Root & 1, default).Value;
            Assert.InRange(RandomLogic.Probability(truths, p), lower * (1 - 1e-12), upper * (1 + 1e-12));
            inexact += upper > 1.01 * lower ? 1 : 0;
        }
        Assert.InRange(inexact, 50, 950);
    }

    // Small trees are finished by the first rule, so the others are run by themselves.
    [Fact]
    public void Every_ordering_rule_gives_the_truth_tables_probability()
    {
        foreach (var (top, truths, p) in Trees(coherent: false, 150))
        {
            Circuit circuit = Circuit.Of(top);
            if (circuit.Root >> 1 <= circuit.Events) continue;
            Region region = Whole(circuit);
            for (int rule = 0; rule < Ordering.Rules; rule++)
            {
                var attempt = new Attempt(region, rule);
                Assert.True(attempt.Advance(1_000_000, 1_000_000));
                var diagram = new Diagram(circuit.Events, circuit.Signs());
                diagram.Root = diagram.Add(attempt.Finish(), attempt.Bdd, attempt.Variables) ^ (circuit.Root & 1);
                Near.Relative(RandomLogic.Probability(truths, p), diagram.Probability(p), 1e-12);
            }
        }
    }
}
