using Surety.Distributions;
using Surety.FaultTrees;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reliability;
using static Surety.Tests.Imprecise.Boxes;

namespace Surety.Tests.Imprecise;

public class BoundsTests
{
    private static readonly BoundsOptions s_anyDependence = new() { Dependence = Dependence.Unknown, Levels = 200 };

    [Fact]
    public void The_snippet_bounds_a_sum_by_every_pair_of_elements()
    {
        RandomModel model = new RandomModelBuilder()
            .ImpreciseVariable("load", ProbabilityBox.FromFocal([new(1, 3, 0.5), new(2, 6, 0.5)]))
            .ImpreciseVariable("extra", ProbabilityBox.FromInterval(0, 1))
            .Build();
        BoundsResult total = Bounds.Run(Quantity.Parse(model, "load + extra"));
        var (belief, plausibility) = total.Box.Cdf(5);   // 0.5 and 1

        Assert.Equal((0.5, 1), (belief, plausibility));
        Same(1.5, 5.5, total.Box.Mean);
        Assert.False(total.IsEstimated);
    }

    [Theory]
    [InlineData("a * b - c", false)]
    [InlineData("a * (1 - a) + sin(b * c) * b", false)]
    [InlineData("a * b - c", true)]
    [InlineData("max(a, b) / (3 + c * a)", true)]
    public void Any_distributions_inside_the_input_boxes_give_an_output_inside_the_output_box(string formula, bool dependent)
    {
        var stream = new RandomStream(formula.Length);
        for (int trial = 0; trial < 4; trial++)
        {
            FocalElement[][] inputs = [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, 6)
                .Select(_ => 2 * stream.NextUniform() - 1).Select(x => new FocalElement(x, x + stream.NextUniform() / 2, 1.0 / 6)).ToArray())];
            Quantity quantity = Model(inputs.Select((elements, i) => ($"{"abc"[i]}", ProbabilityBox.FromFocal(elements)))).Of(formula);
            ProbabilityBox box = Bounds.Run(quantity, dependent ? s_anyDependence with { Levels = 36 } : null).Box;
            for (int draw = 0; draw < 30; draw++)
            {
                double[][] points =
                    [.. inputs.Select(elements => elements.Select(element =>
                        double.Lerp(element.Lower, element.Upper, Math.Clamp(3 * stream.NextUniform() - 1, 0, 1))).ToArray())];
                foreach (double[] values in points) stream.Shuffle<double>(values);
                double[] output = [.. Enumerable.Range(0, dependent ? 6 : 216)
                    .Select(k => quantity.Function.Tape.Evaluate(
                    [points[0][k % 6], points[1][dependent ? k : k / 6 % 6], points[2][dependent ? k : k / 36]])).Order()];
                foreach (var (k, value) in output.Index())
                    Assert.InRange(value, box.Quantile((k + 0.5) / output.Length).Lower - 1e-12,
                        box.Quantile((k + 0.5) / output.Length).Upper + 1e-12);
            }
        }
    }

    [Fact]
    public void A_sequence_with_success_branches_has_the_range_of_its_corners()
    {
        const string Sequence = "(a and b or c and d) and not (a and c or e) or (b xor e) and not d";
        static bool Holds(bool[] s) => ((s[0] && s[1] || s[2] && s[3]) && !(s[0] && s[2] || s[4])) || (s[1] != s[4] && !s[3]);
        var stream = new RandomStream(8);
        for (int trial = 0; trial < 30; trial++)
        {
            Interval[] box = [.. Enumerable.Range(0, 5).Select(_ => stream.NextUniform()).Select(p => new Interval(p * stream.NextUniform(), p))];
            double[] values = [.. Corners(box).Select(p => ByTruthTable(Holds, p))];
            Interval found = Bounds.Run(Model(box.Select((side, i) => ($"{"abcde"[i]}", Between(side.Lower, side.Upper)))).Top(Sequence)).Box.Mean;
            Assert.InRange(found.Lower, values.Min() - 1e-5, values.Min() + 1e-15);
            Assert.InRange(found.Upper, values.Max() - 1e-15, values.Max() + 1e-5);
        }
    }

    [Fact]
    public void A_large_product_is_sampled_with_its_error_and_alike_on_any_threads()
    {
        // A coherent tree of independent events is linear in each, so its mean bounds are its values at theirs.
        Quantity top = Model(Enumerable.Range(0, 30).Select(i => ($"e{i}", Focal((0.01, 0.02, 0.5), (0.03, 0.06, 0.5)))))
            .Top(string.Join(" or ", Enumerable.Range(0, 15).Select(i => $"e{2 * i} and e{2 * i + 1}")));
        BoundsResult result = Bounds.Run(top, new() { Samples = 20_000, Threads = 1 });
        Same(1 - Math.Pow(1 - 4e-4, 15), 1 - Math.Pow(1 - 16e-4, 15), result.Box.Mean, 3e-5);
        Assert.True(result.IsEstimated);
        Near.Absolute(0.0096, result.SamplingError, 1e-4);
        Assert.Equal(result.Box.Mean, Bounds.Run(top, new() { Samples = 20_000, Threads = 3 }).Box.Mean);
    }

    [Fact]
    public void Correlations_among_precise_inputs_are_kept()
    {
        Quantity sum = Model(("a", Between(0, 1))).Variable("x", Normal.FromMeanSd(0, 1))
            .Variable("y", Normal.FromMeanSd(0, 1)).Pearson("x", "y", -0.875).Of("a + x + y");
        Same(0.5 * 1.644854, 1 + 0.5 * 1.644854, Bounds.Run(sum).Box.Quantile(0.95), 0.015);
    }

    [Fact]
    public void Unknown_dependence_gives_Makarovs_bounds_into_the_far_tail()
    {
        RandomModel model = RandomModel.Of(("x", Normal.FromMeanSd(0, 1)), ("y", Normal.FromMeanSd(0, 1)), ("z", Normal.FromMeanSd(0, 1)));
        Near.Absolute(2 * 1.959964, Bounds.Run(Quantity.Parse(model, "x - y"), s_anyDependence).Box.Quantile(0.95).Upper, 1e-5);
        Near.Absolute(2.326348, Bounds.Run(Quantity.Parse(model, "max(x, y, z)"), s_anyDependence).Box.Quantile(0.97).Upper, 1e-5);
        Near.Absolute(3 * 2.326348, Bounds.Run(Quantity.Parse(model, "x + y + z"), s_anyDependence).Box.Quantile(0.97).Upper, 1e-5);
        Assert.InRange(Bounds.Run(LimitState.Parse(model, "x + y > 12"), s_anyDependence).Pf.Upper / (2 * 9.865876e-10), 1, 1.03);
    }

    [Fact]
    public void One_continuous_input_gives_sure_bounds_on_a_rare_failure()
    {
        RandomModel model = Model(("a", Between(-1, 1)), ("b", ProbabilityBox.FromFamily(p => Normal.FromMeanSd(0, p[0]), new Interval(1, 2))))
            .Build();
        FailureBoundsResult result = Bounds.Run(LimitState.Parse(model, "a + b < -9"));
        Assert.InRange(result.Pf.Lower / 7.619853e-24, 0.97, 1);
        Assert.InRange(result.Pf.Upper / 3.167124e-5, 1, 1.002);
        Assert.False(result.IsEstimated);
        Assert.Equal(default, Bounds.Run(LimitState.Parse(model, "a > 1")).Pf);
    }

    [Fact]
    public void Several_continuous_inputs_go_to_the_rare_event_methods()
    {
        RandomModel model = Model(("R", ProbabilityBox.FromFamily(p => Normal.FromMeanSd(p[0], 3), new Interval(45, 50))), ("k", Between(0, 5)))
            .Variable("S", Normal.FromMeanSd(20, 2.4)).Variable("T", Normal.FromMeanSd(0, 3.2)).Build();
        FailureBoundsResult result = Bounds.Run(LimitState.Parse(model, "R + k < S + T"));
        Near.Relative(1.279813e-12, result.Pf.Lower, 0.08);
        Near.Relative(2.866516e-7, result.Pf.Upper, 0.08);
        Assert.True(result.IsEstimated && result.Interval.Upper > result.Pf.Upper);
    }

    [Fact]
    public void Code_is_a_black_box_and_the_result_says_so()
    {
        BoundsResult result = Bounds.Run(Quantity.From(Model(("a", Between(1, 2)), ("b", Between(3, 5))).Build(), x => x["a"] / x["b"]));
        Same(0.2, 2.0 / 3, result.Box.Mean);
        Assert.True(result.IsEstimated);
        Assert.Contains("estimates", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_domain_that_is_left_or_a_probability_that_strays_is_reported()
    {
        Assert.Contains("sqrt(a) is undefined at a = -1", Assert.Single(Bounds.Run(Model(("a", Between(-1, 4))).Of("sqrt(a)")).Warnings));
        Assert.Contains("no finite bound", Assert.Single(Bounds.Run(Model(("a", Between(-1, 4))).Of("1 / a")).Warnings));
        Assert.Contains("outside [0, 1]", Assert.Single(Bounds.Run(Model(("a", Between(0.5, 2)), ("b", Between(0, 1))).Top("a and b")).Warnings));
        Assert.Contains("from 0 to 1",
            Assert.Throws<AnalysisException>(() => Bounds.Run(Model(("a", Between(2, 3)), ("b", Between(0, 1))).Top("a and b"))).Message);
    }

    [Fact]
    public void The_decision_curves_of_two_intervals_are_uniform_a_point_and_triangular()
    {
        DecisionCurves curves = Bounds.Run(Model(("a", Between(0, 1)), ("b", Between(0, 1))).Of("a + b"), new() { DecisionCurves = true }).Curves;
        Near.Absolute(0.25, curves.MaximumEntropy.Cdf(0.5), 0.01);
        Same(1, 1, curves.IntervalMeans.Support);
        Near.Absolute(0.125, curves.BestEstimate.Cdf(0.5), 0.01);
    }

    [Fact]
    public void The_best_estimate_follows_the_confidence_distribution_of_the_update_table()
    {
        // At every level the value is the square of the confidence, so its mean is a third and its median a quarter.
        double[] row = [.. Enumerable.Range(0, 101).Select(k => k * k / 1e4)];
        DecisionCurves curves = Bounds.Run(Model(("a", UpdateTable.FromRows([.. Enumerable.Repeat(row, 1001)]).Box())).Of("a"),
            new() { DecisionCurves = true }).Curves;
        Near.Absolute(0.25, curves.BestEstimate.Quantile(0.5), 0.01);
        Near.Absolute(1.0 / 3, curves.IntervalMeans.Mean, 1e-4);
    }

    [Fact]
    public void A_precise_method_refuses_an_imprecise_variable_and_ignores_one_that_it_does_not_use()
    {
        RandomModel model = Model(("a", Between(0, 0.1))).Variable("x", Normal.FromMeanSd(3, 1)).Build();
        Action[] calls =
        [
            () => Form.Run(LimitState.Parse(model, "x < a")),
            () => Auto.Run(LimitState.Parse(model, "x < a")),
            () => MonteCarlo.Run(Quantity.Parse(model, "x + a")),
            () => Exact.Run(LimitState.Parse(model, "x < a")),
            () => FaultTree.Run(Logic.Parse("a"), model),
        ];
        Assert.All(calls, call => Assert.Contains("bounds", Assert.Throws<AnalysisException>(call).Message));
        Near.Relative(3, Form.Run(LimitState.Parse(model, "x < 0")).Beta, 1e-6);
    }
}
