using Surety.Imprecise;
using Surety.Reliability;
using static Surety.Tests.Imprecise.Boxes;

namespace Surety.Tests.Imprecise;

/// <summary>Under the hazard k·a^(−n), a lognormal fragility of median A and spread β fails with the frequency k·A^(−n)·exp(n²β²/2).</summary>
public class SeismicTests
{
    private const double Slope = 2.5;

    private static readonly double[] s_intensities = [0.02, 0.3, 1, 40];
    private static readonly Fragility s_tank = new(0.9, 0.25, 0.35);

    [Fact]
    public void The_mean_frequency_and_the_capacities_have_their_closed_forms()
    {
        SeismicResult result = Seismic.Run(new RandomModelBuilder().Fragility("tank", s_tank)
            .Constant("crew", 0.1).Top("tank and crew"), new(s_intensities, Curve(1e-6)));
        double beta = double.Hypot(0.25, 0.35);
        Near.Relative(0.1 * Frequency(1e-6, 0.9, beta), result.Frequency?.Upper, 1e-6);
        Near.Relative(0.9 * Math.Exp(-1.644854 * 0.6), s_tank.Hclpf, 1e-6);
        Near.Relative(0.9 * Math.Exp(-1.281552 * beta), result.PlantHclpf, 1e-6);
        Assert.Null(result.PlantMedian);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void An_uncertain_capacity_makes_the_frequency_lognormal()
    {
        ProbabilityBox box =
            Bounds.Run(Seismic.Frequency(new RandomModelBuilder().Fragility("tank", s_tank).Of("tank"), new(s_intensities, Curve(1e-6)))).Box;
        double expected = Frequency(1e-6, 0.9, 0.25) * Math.Exp(1.644854 * Slope * 0.35);
        Same(expected, expected, box.Quantile(0.95), 0.01 * expected);
    }

    [Fact]
    public void Percentile_curves_and_imprecise_inputs_give_a_box_that_can_be_pinched_and_ranked()
    {
        var hazard = new Hazard(s_intensities, null,
            new Dictionary<double, IReadOnlyList<double>> { [5] = Curve(1e-7), [50] = Curve(1e-6), [95] = Curve(5e-6) });
        Quantity frequency = Seismic.Frequency(Model(("crew", Between(0.1, 0.2))).Fragility("tank", new(0.9, 0.3, 0)).Top("tank and crew"), hazard);
        double unit = Frequency(1e-6, 0.9, 0.3);
        BoundsResult bounds = Bounds.Run(frequency);
        Same(0.1 * 0.55 * unit, 0.2 * 3 * unit, bounds.Box.Mean, 1e-5 * unit);
        Assert.Contains("cuts off the tails", Assert.Single(bounds.Warnings));
        Near.Relative(1 - 0.1 * (0.55 + 3) / 2 / (0.6 - 0.055), Pinching.Run(frequency).Pinched["hazard"], 1e-5);
        Same(5, 10, Ranking.Run(frequency, new() { Measure = ImportanceMeasure.Raw }).Importance["crew"].Mean, 1e-9);
    }

    [Theory]
    [InlineData(0.01, 0.5, "extend the hazard upward")]
    [InlineData(0.6, 20, "Extend the hazard downward")]
    public void A_hazard_that_stops_short_is_reported(double from, double to, string words)
    {
        var hazard = new Hazard([from, to], [Math.Pow(from, -Slope), Math.Pow(to, -Slope)]);
        Assert.Contains(words, Assert.Single(Seismic.Run(new RandomModelBuilder().Fragility("tank", s_tank).Of("tank"), hazard).Warnings));
    }

    private static double[] Curve(double scale) => Array.ConvertAll(s_intensities, a => scale * Math.Pow(a, -Slope));

    private static double Frequency(double scale, double median, double beta) =>
        scale * Math.Pow(median, -Slope) * Math.Exp(Slope * Slope * beta * beta / 2);
}
