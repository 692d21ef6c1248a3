using Surety.FaultTrees;
using Surety.Maintenance;

namespace Surety.Tests.Maintenance;

public class BridgeSystemTests
{
    private static BridgeComponent Exponential(string name, double rate) => new(name, MarkovTests.Chain(rate), 9);

    [Fact]
    public void Rates_in_series_add()
    {
        BridgeSystemResult result = BridgeSystem.Run([Exponential("deck", 0.01), Exponential("pier", 0.03)]);
        Near.Relative(1 - Math.Exp(-0.4), result.Years[10].Pf, 1e-12);
        Near.Relative(-Math.Log(0.9) / 0.04, result.FloorAge, 1e-8);
        Near.Relative(-Math.Log(0.9) / 0.03, result.DependentFloorAge, 1e-8);
        Assert.Equal(["pier"], result.Years[10].Governing);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void In_parallel_the_best_component_governs_and_the_reliance_on_independence_is_flagged()
    {
        BridgeSystemResult result = BridgeSystem.Run([Exponential("a", 0.03), Exponential("b", 0.01)], Logic.Parse("a and b"));
        Near.Relative((1 - Math.Exp(-0.1)) * (1 - Math.Exp(-0.3)), result.Years[10].Pf, 1e-12);
        Near.Relative(1 - Math.Exp(-0.1), result.Years[10].DependentPf, 1e-12);
        Assert.Equal(["b"], result.Years[10].Governing);
        Assert.Contains("in step", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Two_of_three_girders_take_over_from_the_deck_where_their_risks_cross()
    {
        BridgeComponent girder = Exponential("g1", 0.02);
        BridgeSystemResult result = BridgeSystem.Run([girder, girder with { Name = "g2" }, Exponential("deck", 0.005), girder with { Name = "g3" }],
            Logic.Parse("deck or atleast(2, g1, g2, g3)"));
        foreach (BridgeAge year in result.Years.Skip(1))
        {
            double one = 1 - Math.Exp(-0.02 * year.Age), girders = 3 * one * one - 2 * one * one * one, deck = 1 - Math.Exp(-0.005 * year.Age);
            Near.Relative(deck + girders - deck * girders, year.Pf, 1e-10);
            Assert.Equal(girders > deck ? ["g1", "g2", "g3"] : ["deck"], year.Governing.ToArray());
        }
    }

    [Theory, InlineData("a and not b"), InlineData("a"), InlineData("a or b or c"), InlineData("a or b or true")]
    public void Logic_that_does_not_suit_the_components_is_refused(string failure) =>
        Assert.Throws<ArgumentException>(() => BridgeSystem.Run([Exponential("a", 0.03), Exponential("b", 0.01)], Logic.Parse(failure)));
}
