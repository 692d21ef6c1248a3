using Surety.Numerics;

namespace Surety.Tests.Numerics;

/// <summary>References are from mpmath at 60 digits.</summary>
public class SpecialFunctionTests
{
    [Theory]
    [InlineData(0.05, 1e-40, 0.0102721686527168, 0.989727831347283)]
    [InlineData(0.5, 1e-25, 3.56824823230554e-13, 0.999999999999643)]
    [InlineData(5, 0.01, 8.2641856418065e-13, 0.999999999999174)]
    [InlineData(5, 700, 1.0, 9.92039147980015e-295)]
    [InlineData(2500, 2200, 2.03125301052933e-10, 0.999999999796875)]
    [InlineData(2500, 2900, 0.999999999999987, 1.31046573131707e-14)]
    [InlineData(20000, 19000, 3.23687464361859e-13, 0.999999999999676)]
    [InlineData(20000, 20001, 0.503761158370354, 0.496238841629646)]
    [InlineData(1e6, 1007000, 0.999999999998566, 1.43378439623289e-12)]
    public void The_incomplete_gamma_function_and_its_inverse_hold_in_both_tails(double shape, double x, double lower, double upper)
    {
        Tails level = IncompleteGamma.TailsAt(shape, x);
        Near.Relative(lower, Math.Exp(level.LogCdf), 1e-11);
        Near.Relative(upper, Math.Exp(level.LogSurvival), 1e-11);
        Near.Relative(x, IncompleteGamma.At(shape, Tails.FromBoth(lower, upper)), 1e-12);
    }

    [Theory]
    [InlineData(0.5, 1500, 1e-15, 1.38186143796869e-6, 0.999998618138562)]
    [InlineData(0.5, 1500, 0.03, 1.0, 1.19626127909507e-21)]
    [InlineData(300, 200, 0.4, 1.06191917264101e-19, 1.0)]
    [InlineData(2, 1e6, 4e-5, 1.0, 1.74043230457895e-16)]
    public void The_incomplete_beta_function_and_its_inverse_hold_in_both_tails(double a, double b, double x, double lower, double upper)
    {
        Tails level = IncompleteBeta.TailsAt(a, b, x, 1 - x);
        Near.Relative(lower, Math.Exp(level.LogCdf), 1e-10);
        Near.Relative(upper, Math.Exp(level.LogSurvival), 1e-10);
        Near.Relative(x, IncompleteBeta.At(a, b, Tails.FromBoth(lower, upper)).X, 1e-11);
    }

    [Fact]
    public void The_normal_tail_has_a_value_beyond_the_range_of_a_double()
    {
        Near.Relative(5.72557122252458e-300, StandardNormal.Survival(37), 1e-12);
        Near.Relative(-1805.01356068057, StandardNormal.TailsAt(60).LogSurvival, 1e-14);
        Near.Relative(-60, StandardNormal.At(Tails.FromLogCdf(-1805.01356068057)), 1e-13);
    }

    [Fact]
    public void No_hit_in_a_thousand_trials_gives_the_closed_form_upper_bound() =>
        Near.Relative(1 - Math.Pow(0.025, 0.001), IncompleteBeta.Binomial95(0, 1000).Upper, 1e-10);

    [Fact]
    public void Vector_normal_quantiles_match_the_scalar_ones_from_the_centre_to_the_far_tails()
    {
        double[] p = [.. Enumerable.Range(0, 512).Select(i => 0.5 * Math.Pow(0.933, i)).SelectMany(tail => new[] { tail, 1 - tail })], u = [.. p];
        NormalQuantiles.Transform(u);
        for (int i = 0; i < p.Length; i++) Near.Absolute(MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, p[i]), u[i], 1e-13);
    }

    [Fact]
    public void A_root_is_found_across_a_jump_and_beside_an_infinite_value()
    {
        Near.Relative(Math.Sqrt(2), Roots.Find(x => x * x - 2, 0, 2), 1e-15);
        Near.Relative(0.3, Roots.Find(x => x < 0.3 ? -1 : 1, 0, 1), 1e-14);
        Near.Relative(1, Roots.Find(Math.Log, 0, 5), 1e-15);
    }
}
