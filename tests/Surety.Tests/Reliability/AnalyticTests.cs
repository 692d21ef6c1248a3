using Surety.Distributions;
using Surety.Reliability;
using static Surety.Tests.Reliability.Models;

namespace Surety.Tests.Reliability;

public class AnalyticTests
{
    [Fact]
    public void Moments_of_a_polynomial_are_exact_at_its_degree()
    {
        // For a gamma variable of shape 3, E[x^k] = (k + 2)! / 2; for a uniform one on [0, 1], 1 / (k + 1).
        var model = RandomModel.Of(("g", Gamma.FromShapeScale(3, 1)), ("u", Uniform.FromMinMax(0, 1)));
        MomentsResult result = Moments.Run(Quantity.Parse(model, "g^4 * u^2"), order: 6);
        Near.Relative(360.0 / 3, result.Mean, 1e-9);
        Near.Relative(1814400.0 / 5 - 120 * 120, result.Variance, 1e-8);
        Near.Relative(4 * 27 * 0.25, result.Sensitivities["g"], 1e-12);
    }

    [Fact]
    public void The_product_of_correlated_variables_has_its_closed_form_moments()
    {
        RandomModel Pair(Distribution a, Distribution b) => new RandomModelBuilder().Variable("a", a).Variable("b", b).Pearson("a", "b", 0.5).Build();
        MomentsResult normal = Moments.Run(Quantity.Parse(Pair(Normal.FromMeanSd(0, 2), Normal.FromMeanSd(0, 3)), "a * b"), 2);
        Near.Relative(3, normal.Mean, 1e-12);
        Near.Relative(36 * 1.25, normal.Variance, 1e-12);

        // A product of lognormals is lognormal, with 1 + cov² = (1 + 0.3²)(1 + 0.4²)(1 + 0.5·0.3·0.4)².
        MomentsResult lognormal = Moments.Run(Quantity.Parse(Pair(Lognormal.FromMeanSd(1, 0.3), Lognormal.FromMeanSd(1, 0.4)), "a * b"), 2);
        Near.Relative(1.06, lognormal.Mean, 1e-8);
        Near.Relative(Math.Sqrt(1.09 * 1.16 * 1.06 * 1.06 - 1), lognormal.Cov, 1e-7);
    }

    [Fact]
    public void The_ends_of_a_chain_of_correlations_are_independent()
    {
        // For a lognormal of mean 1, E[x^k] = w^(k(k-1)/2) with w = 1 + cov². Two with correlation ρ have E[a²b] = w·(1 + ρ·cov²)².
        Distribution law = Lognormal.FromMeanSd(1, 0.3);
        RandomModel chain = new RandomModelBuilder().Variable("a", law).Variable("b", law).Variable("c", law).Pearson("a", "b", 0.5).Pearson("c", "b", 0.5).Build();
        const double W = 1.09;
        Near.Relative(2 * (Math.Pow(W, 6) - W * W) + 0.09 + 4 * W * (1.045 * 1.045 - 1), Moments.Run(Quantity.Parse(chain, "a^2 + b + c^2"), 2).Variance, 1e-7);
    }

    [Fact]
    public void Code_gets_the_same_second_order_moments_as_a_formula()
    {
        MomentsResult result = Moments.Run(Quantity.From(Standard(2), x => 5 + x["x1"] * x["x2"] + x[0] * x[0] + 3 * x[1]), 2);
        Near.Relative(6, result.Mean, 1e-8);
        Near.Relative(1 + 2 + 9, result.Variance, 1e-8);
    }

    [Fact]
    public void Moments_refuse_a_tail_without_them_and_warn_of_a_flat_or_kinked_formula()
    {
        var heavy = RandomModel.Of(("x", Frechet.FromShapeScale(3, 1)));
        Assert.Contains("moment 3 of x", Assert.Throws<AnalysisException>(() => Moments.Run(Quantity.Parse(heavy, "x^2"), 2)).Message);
        Assert.Contains("Order 2", Assert.Single(Moments.Run(Quantity.Parse(Standard(1), "x1^2")).Warnings));
        Assert.Contains(Moments.Run(Quantity.Parse(Standard(1), "max(x1, 0.1)")).Warnings, warning => warning.Contains("kink"));
    }

    [Fact]
    public void Mfosm_depends_on_how_the_condition_is_written_and_says_so()
    {
        var model = RandomModel.Of(("C", Normal.FromMeanSd(5, 0.75)), ("L", Normal.FromMeanSd(3, 1)));
        MfosmResult margin = Mfosm.Run(LimitState.Parse(model, "C < L")), ratio = Mfosm.Run(LimitState.Parse(model, "C / L < 1"));
        Near.Relative(1.6, margin.Beta, 1e-12);
        Assert.Empty(margin.Warnings);
        Near.Relative((5.0 / 3 - 1) / Math.Sqrt(0.0625 + 25.0 / 81), ratio.Beta, 1e-12);
        Assert.Contains("β = 1.6", Assert.Single(ratio.Warnings));
    }

    [Fact]
    public void The_equivalent_normal_of_a_lognormal_has_its_textbook_mean_and_sd()
    {
        var law = Lognormal.FromMeanSd(10, 3);
        MfosmResult result = Mfosm.Run(LimitState.Parse(RandomModel.Of(("x", law)), "x < 2"), equivalentNormal: true);
        Near.Relative(10 * (1 - Math.Log(10) + law.MuLog) - 2, result.Mean, 1e-10);
        Near.Relative(10 * law.SigmaLog, result.Sd, 1e-10);
    }

    [Theory]
    [InlineData("a < b", "closed form: exponential pair", 0.1)]
    [InlineData("g < 2 * b", "closed form: gamma pair", 0.25)]
    [InlineData("a > 900", "closed form: the variable's own", 1.9287498479639178e-22)]
    [InlineData("a / b < 1", "direct integration", 0.1)]
    [InlineData("sqrt(a / b) < 1e-6", "direct integration", 1 / (1 + 9e12))]
    [InlineData("a > 450 and b > 20", "direct integration", 6.305116760146989e-16)]
    public void Exact_matches_the_closed_forms_of_exponential_and_gamma_pairs(string failure, string how, double pf)
    {
        var model = RandomModel.Of(("a", Exponential.FromMean(18)), ("b", Exponential.FromMean(2)), ("g", Gamma.FromShapeScale(2, 4)));
        ExactResult result = Exact.Run(LimitState.Parse(model, failure));
        Near.Relative(pf, result.Pf, 1e-6);
        Assert.StartsWith(how, result.How);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Integration_of_a_correlated_pair_matches_its_closed_form_at_1e_12()
    {
        var model = new RandomModelBuilder().Variable("R", Lognormal.FromLogMoments(7 * Math.Sqrt(0.37), 0.3)).Variable("S", Lognormal.FromLogMoments(0, 0.4))
            .Spearman("R", "S", 6 / Math.PI * Math.Asin(-0.25)).Build();
        foreach (string failure in new[] { "R < S", "ln(R) < ln(S)" }) Near.Relative(Tail(7), Exact.Run(LimitState.Parse(model, failure)).Pf, 1e-7);
        Near.Relative(Tail(7), Exact.Run(LimitState.Parse(model, "R / S > 1")).Reliability, 1e-7);
    }

    [Fact]
    public void Exact_finds_narrow_bands_rare_values_and_undefined_stretches()
    {
        Near.Relative(Tail(0.9999) - Tail(1.0001), Exact.Run(Standard(1, "abs(x1 - 1) < 1e-4")).Pf, 1e-8);
        Near.Relative(Math.Exp(-18), Exact.Run(Standard(2, "x1^2 + x2^2 > 36")).Pf, 1e-6);
        var mixed = RandomModel.Of(("n", Discrete.FromProbabilities([1, 2, 3], [0.5, 1e-4, 0.4999])), ("x", Normal.FromMeanSd(0, 1)));
        Near.Relative(1e-4 * Tail(1), Exact.Run(LimitState.Parse(mixed, "n == 2 and x > 1")).Pf, 1e-7);
        Near.Relative(0.5001, Exact.Run(LimitState.Parse(mixed, "n <= 2")).Pf, 1e-10);

        ExactResult partial = Exact.Run(Standard(1, "sqrt(x1 + 1) < 0.01"));
        Near.Relative(Tail(0.9999) - Tail(1), partial.Pf, 1e-6);
        Assert.Contains("sqrt(x1 + 1) is undefined with a probability of about 0.16", Assert.Single(partial.Warnings));
    }

    [Fact]
    public void A_service_life_compounds_years_or_events_without_losing_a_tiny_probability()
    {
        Near.Relative(1 - Math.Pow(0.99, 50), ServiceLife.Pf(0.01, 50), 1e-13);
        Near.Relative(1 - Math.Exp(-1.5), ServiceLife.Pf(0.01, 50, rate: 3), 1e-13);
        Near.Relative(5e-19, ServiceLife.Pf(1e-20, 50), 1e-13);
    }
}
