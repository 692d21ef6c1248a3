using Surety.Distributions;
using Surety.Reliability;

namespace Surety.Tests.Reliability;

/// <summary>The worked examples of docs/validation.md, each to the last digit that its source prints.</summary>
public class TextbookTests
{
    [Fact]
    public void Taylor_moments_match_examples_3_1_and_3_2()
    {
        Near.Absolute(47.89, Moments.Run(Quantity.Parse(RandomModel.Of(("rate", Normal.FromMeanSd(0.1, 0.02))), "ln(100) / rate"), 2).Mean, 0.005);
        Near.Absolute(0.0216, Moments.Run(Quantity.Parse(RandomModel.Of(("y", Normal.FromMeanSd(2, 0.05))), "y^(5/3) / 30 / 0.03"), 3).Variance, 0.00005);
    }

    [Fact]
    public void The_water_supply_matches_examples_3_3_and_3_4()
    {
        Near.Absolute(0.945, Reliability(Normal.FromMeanSd(5, 0.75), Normal.FromMeanSd(3, 1)), 0.0005);
        Near.Absolute(0.939, Reliability(Lognormal.FromMeanSd(5, 0.75), Lognormal.FromMeanSd(3, 1)), 0.0005);
    }

    [Fact]
    public void The_channel_matches_example_3_5()
    {
        var model = RandomModel.Of(("n", Normal.FromMeanSd(0.017, 0.0034)), ("S", Normal.FromMeanSd(0.0016, 0.00048)));
        MfosmResult result = Mfosm.Run(LimitState.Parse(model, "1.49 * 90^(5/3) * 35^(-2/3) * sqrt(S) / n < 350"));
        Near.Absolute(148.1, result.Sd, 0.05);
        Near.Absolute(1.636, result.Beta, 0.0005);
    }

    [Fact]
    public void Stress_and_strength_match_the_handbook()
    {
        Near.Absolute(0.977, Reliability(Normal.FromMeanSd(40000, 4000), Normal.FromMeanSd(30000, 3000)), 0.0005);
        Near.Absolute(0.8192, Reliability(Gamma.FromShapeScale(2, 4), Gamma.FromShapeScale(3, 1)), 0.00005);
    }

    private static double Reliability(Distribution capacity, Distribution load) =>
        Exact.Run(LimitState.Parse(RandomModel.Of(("C", capacity), ("L", load)), "C < L")).Reliability;
}
