using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reliability;
using static Surety.Tests.Imprecise.Boxes;

namespace Surety.Tests.Imprecise;

public class SensitivityTests
{
    [Fact]
    public void Pinching_a_term_of_a_sum_removes_its_own_width()
    {
        // Pinched to its ends, b leaves [0, 3] and [1, 4], which share half of [0, 4]; a leaves [0, 1] and [3, 4], which share nothing.
        PinchingResult result = Pinching.Run(Model(("a", Between(0, 3)), ("b", Between(0, 1)))
            .Variable("x", Normal.FromMeanSd(0, 1)).Of("a + b + x"), new() { Samples = 2000 });
        Assert.Equal([0.75, 0.25, 0], result.Pinched.Values, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([1, 0.5, 0], result.Reach.Values, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Pinching_to_a_value_takes_the_median_and_not_the_mean()
    {
        Quantity product = Model(("a", Focal((1, 1, 0.6), (6, 6, 0.4))), ("b", Between(0, 1))).Of("a * b");
        Near.Absolute(0, Pinching.Run(product).Pinched["a"], 1e-12);
        Near.Absolute(1 - 1 / 3.0, Pinching.Run(product, new() { PinchTo = PinchTarget.Value }).Pinched["a"], 1e-12);
    }

    [Fact]
    public void The_shift_is_the_area_that_both_bounds_move()
    {
        // [0.03, 0.08] moves to [0.3, 0.4] when a occurs, and to zero when it cannot.
        EventShift shift = Pinching.Run(Model(("a", Between(0.1, 0.2)), ("b", Between(0.3, 0.4))).Top("a and b")).Shift["a"];
        Near.Relative((0.27 + 0.32) / 0.05, shift.Raw, 1e-9);
        Near.Relative((0.03 + 0.08) / 0.05, shift.Rrw, 1e-9);
    }

    [Theory]
    [InlineData(ImportanceMeasure.Raw)]
    [InlineData(ImportanceMeasure.Rrw)]
    [InlineData(ImportanceMeasure.FussellVesely)]
    [InlineData(ImportanceMeasure.Birnbaum)]
    public void An_importance_interval_is_the_range_over_the_corners_of_its_draw(ImportanceMeasure measure)
    {
        string[] names = ["HP", "DP", "LPA", "LPB"];
        Interval[] box = [new(0.001, 0.004), new(0.01, 0.06), new(0.002, 0.005), new(0.002, 0.008)];
        RankingResult result = Ranking.Run(Model(names.Zip(box, (name, side) => (name, Between(side.Lower, side.Upper))))
            .Top("HP and (DP or LPA or LPB) or LPA and LPB"), new() { Measure = measure });
        static double Top(double[] p, int set = -1, double to = 0) =>
            ByTruthTable(s => (s[0] && (s[1] || s[2] || s[3])) || (s[2] && s[3]), [.. p.Select((each, i) => i == set ? to : each)]);
        foreach (var (i, name) in names.Index())
        {
            double[] values = [.. Corners(box).Select(p => measure switch
            {
                ImportanceMeasure.Raw => Top(p, i, 1) / Top(p),
                ImportanceMeasure.Rrw => Top(p) / Top(p, i, 0),
                ImportanceMeasure.FussellVesely => 1 - Top(p, i, 0) / Top(p),
                _ => Top(p, i, 1) - Top(p, i, 0),
            })];
            Same(values.Min(), values.Max(), result.Importance[name].Mean, 1e-9 * values.Max());
        }
        Assert.Equal("HP", result.Order[0]);
        Assert.False(result.IsEstimated);
    }

    [Fact]
    public void With_many_events_the_search_finds_the_extreme_corners_and_says_that_it_searched()
    {
        // Among twenty like pairs, an event matters most when its pair is high and the others low.
        Quantity top = Model(Enumerable.Range(0, 40).Select(i => ($"e{i}", Between(0.01, 0.03))))
            .Top(string.Join(" or ", Enumerable.Range(0, 20).Select(i => $"e{2 * i} and e{2 * i + 1}")));
        static double Share(double own, double others) =>
            1 - (1 - Math.Pow(1 - others * others, 19)) / (1 - (1 - own * own) * Math.Pow(1 - others * others, 19));
        RankingResult result = Ranking.Run(top);
        Same(Share(0.01, 0.03), Share(0.03, 0.01), result.Importance["e7"].Mean, 1e-10);
        Assert.Equal(0.5, result.Greater["e7"]["e20"]);
        Assert.True(result.IsEstimated);
    }

    [Fact]
    public void Events_are_compared_in_the_same_draw()
    {
        // The boxes of a and b nearly coincide, yet b is the likelier in every draw. Against c, it wins when ln(1.1 p / c) > 0.
        Quantity top = new RandomModelBuilder().Variable("p", Lognormal.FromLogMoments(-9, 1)).Formula("a", "p").Formula("b", "1.1 * p")
            .Variable("c", Lognormal.FromLogMoments(-9.5, 1)).Top("a or b or c");
        RankingResult result = Ranking.Run(top, new() { Samples = 20_000 });
        Assert.Equal(1, result.Greater["b"]["a"]);
        Near.Absolute(StandardNormal.Cdf((0.5 + Math.Log(1.1)) / Math.Sqrt(2)), result.Greater["b"]["c"], 0.01);
        Assert.Equal(["b", "a", "c"], result.Order);
    }

    [Fact]
    public void Between_equal_centres_the_narrower_interval_wins()
    {
        // The Birnbaum importance of each is the probability of the other.
        RankingResult result = Ranking.Run(Model(("a", Between(0.1, 0.5)), ("b", Between(0.2, 0.4))).Top("a and b"),
            new() { Measure = ImportanceMeasure.Birnbaum });
        Assert.Equal(1, result.Greater["a"]["b"]);
    }
}
