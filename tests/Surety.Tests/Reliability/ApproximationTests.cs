using Surety.Distributions;
using Surety.Reliability;
using static Surety.Tests.Reliability.Models;

namespace Surety.Tests.Reliability;

public class ApproximationTests
{
    private static readonly RandomModel s_lognormals = RandomModel.Of(("R", Lognormal.FromLogMoments(25, 0.3)), ("unused", Uniform.FromMinMax(2, 4)), ("S", Lognormal.FromLogMoments(-14, 0.4)));

    [Theory]
    [InlineData("3 - x1 * x2 < 0", 2.449489742783178)]
    [InlineData("x1^3 + 0.5 * x2^2 > 27", 3)]
    [InlineData("x1 > 3.2 + 5 * x2^2", 3.2)]
    [InlineData("x1 + 2 > x2 * 0", -2)]
    [InlineData("exp(5 * x1 + 12 * x2) > exp(52)", 4)]
    [InlineData("sqrt(4.2 - x1) < 0.1 + 0 * x2", 4.19)]
    [InlineData("x1 > 5 - 0.5 * x2^2", 3)]
    [InlineData("min(6 - x1, if(x2 < 2, 9, 9 * (3 - x2))) < 0", 3)]
    [InlineData("(x1 - 4)^2 + (x2 - 3)^2 < 1", 4)]
    [InlineData("x1 + x2 < 0", 0)]
    public void Form_reaches_the_nearest_point_of_awkward_surfaces(string failure, double beta) => Near.Absolute(beta, Form.Run(Standard(2, failure)).Beta, 1e-5);

    [Fact]
    public void A_formula_code_and_amv_all_give_the_closed_form_of_a_badly_scaled_lognormal_pair()
    {
        LimitState formula = LimitState.Parse(s_lognormals, "R < S * exp(37)"), code = LimitState.From(s_lognormals, x => x["R"] - x["S"] * Math.Exp(37));
        foreach (FormResult result in new[] { Form.Run(formula), Form.Run(code), Amv.Run(formula).Form })
        {
            Near.Absolute(4, result.Beta, 1e-5);
            Near.Absolute(0.36, result.Importance["R"], 1e-4);
            Near.Relative(Math.Exp(25 - 0.3 * 0.6 * 4), result.DesignPoint["R"], 1e-4);
            Near.Relative(Math.Exp(-0.3 * 0.6 * 4 - 0.045), result.PartialFactors["R"], 1e-4);
            Near.Absolute(3, result.DesignPoint["unused"], 1e-4);
            Assert.Empty(result.Warnings);
        }
        Assert.InRange(Form.Run(formula, new() { CrossCheck = false }).Evaluations, 2, 40);
    }

    [Fact]
    public void Sensitivities_of_beta_match_running_again_with_other_parameters()
    {
        FormResult Run(double mean, double sd, double load) => Form.Run(LimitState.Parse(new RandomModelBuilder()
            .Variable("R", Weibull.FromMeanSd(mean, sd)).Variable("S", Gumbel.FromMeanSd(load, 20)).Spearman("R", "S", 0.3).Build(), "R < S"));
        FormResult result = Run(250, 30, 100);
        Near.Relative(Run(250.5, 30, 100).Beta - Run(249.5, 30, 100).Beta, result.BetaByMean["R"], 1e-3);
        Near.Relative((Run(250, 30.05, 100).Beta - Run(250, 29.95, 100).Beta) * 10, result.BetaBySd["R"], 1e-3);
        Near.Relative(Run(250, 30, 100.5).Beta - Run(250, 30, 99.5).Beta, result.BetaByMean["S"], 1e-3);
    }

    [Fact]
    public void Form_warns_of_other_design_points_of_curvature_and_of_undefined_regions()
    {
        FormResult two = Form.Run(Standard(2, "abs(x1 - 0.1) > 3 + 0 * x2"));
        Near.Absolute(3.1, Assert.Single(two.OtherDesignPoints).Beta, 1e-6);
        Assert.Contains(two.Warnings, warning => warning.Contains("2 design points"));
        Assert.Contains("check by sampling", Assert.Single(Form.Run(Standard(2, "x2 > 2 + 256 * x1^4")).Warnings));
        Assert.Contains(Form.Run(Standard(2, "x1 + 0.01 * ln(x2 + 3) > 4")).Warnings, warning => warning.Contains("ln(x2 + 3) is undefined with a probability of about 0.0013"));
    }

    [Theory]
    [InlineData("x1^2 + x2^2 + 1 < 0", "no design point")]
    [InlineData("(x1 - 1)^2 < 0 * x2", "no design point")]
    [InlineData("exp(x1 + x2) < 0", "no design point")]
    [InlineData("max(3 - x1, 2 - x2) < 0", "did not converge")]
    public void A_search_that_does_not_converge_gives_no_number(string failure, string reason) =>
        Assert.Contains(reason, Assert.Throws<AnalysisException>(() => Form.Run(Standard(2, failure))).Message);

    [Theory]
    [InlineData("a or b or c or d", 0.0027347996486300416)]
    [InlineData("a and b and c and d", 1.6282284583891206e-06)]
    [InlineData("atleast(2, a, b, c, d)", 0.00017085831963506657)]
    public void Systems_of_members_under_one_load_match_integration_over_the_load(string failure, double pf)
    {
        var builder = new RandomModelBuilder().Variable("S", Normal.FromMeanSd(0, 1));
        foreach (char member in "abcd") builder.Variable($"R{member}", Normal.FromMeanSd(4.5, 1)).Formula($"{member}", $"R{member} < S");
        FormResult result = Form.Run(LimitState.Parse(builder.Build(), failure));
        Near.Relative(pf, result.Pf, 1e-3);
        Assert.Equal(4, result.Modes.Length);
        Assert.All(result.Modes, mode => Near.Absolute(4.5 / Math.Sqrt(2), mode.Beta, 1e-7));
        Assert.Equal(failure.Contains(" or "), result.DitlevsenBounds?.Contains(pf) ?? false);
    }

    [Fact]
    public void Modes_that_depend_on_one_another_exactly_are_combined_correctly()
    {
        Near.Relative(1 - Math.Pow(1 - 2 * Tail(3), 2), Form.Run(Standard(2, "x1 > 3 or x1 < -3 or x2 > 3 or x2 < -3 or x1 > 4")).Pf, 1e-6);
        Near.Relative(Tail(2) - Tail(2.5), Form.Run(Standard(1, "x1 > 2 and not x1 > 2.5")).Pf, 1e-6);
    }

    [Fact]
    public void Sorm_finds_the_curvatures_of_a_paraboloid_for_formulas_and_code_and_on_the_complement()
    {
        const string Surface = "3 + 0.1 * x2^2 + 0.25 * x3^2";
        double breitung = Tail(3) / Math.Sqrt((1 + 3 * 0.2) * (1 + 3 * 0.5));
        SormResult result = Sorm.Run(Standard(3, $"x1 > {Surface}"));
        Near.Relative(breitung, result.Breitung, 1e-6);
        Near.Relative(breitung, Sorm.Run(LimitState.From(Standard(3), x => 3 + 0.1 * x[1] * x[1] + 0.25 * x[2] * x[2] - x[0])).Breitung, 1e-4);
        Near.Relative(breitung, 1 - Sorm.Run(Standard(3, $"x1 < {Surface}")).Breitung, 1e-6);

        LimitState plane = Standard(2, "x1 > 3 + 0.1 * x2^2");
        Near.Relative(Exact.Run(plane).Pf, Sorm.Run(plane).Tvedt, 3e-3);
        Near.Relative(Exact.Run(plane).Pf, Sorm.Run(plane).Hohenbichler, 1e-2);
    }

    [Fact]
    public void Curvature_from_the_laws_themselves_cancels_for_a_correlated_lognormal_pair()
    {
        var model = new RandomModelBuilder().Variable("R", Lognormal.FromMeanSd(9, 3)).Variable("S", Lognormal.FromMeanSd(2, 1)).Pearson("R", "S", 0.4).Build();
        Near.Absolute(0, Assert.Single(Sorm.Run(LimitState.Parse(model, "R < S")).Curvatures), 1e-6);
    }

    [Fact]
    public void A_second_order_formula_that_does_not_apply_is_null_with_the_reason()
    {
        SormResult result = Sorm.Run(Standard(2, "x1 > 3 - 0.14 * x2^2"));
        Assert.Null(result.Tvedt);
        Assert.Equal(result.Hohenbichler, result.Pf);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("Tvedt's formula does not apply", StringComparison.Ordinal));
    }
}
