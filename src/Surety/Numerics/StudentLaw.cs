namespace Surety.Numerics;

/// <summary>Student's t law, central and noncentral.</summary>
internal static class StudentLaw
{
    public static double Quantile(double p, double freedom)
    {
        if (p == 0.5) return 0;
        var (x, y) = IncompleteBeta.At(freedom / 2, 0.5, Tails.FromCdf(2 * Math.Min(p, 1 - p)));
        return Math.Sign(p - 0.5) * Math.Sqrt(freedom * y / x);
    }

    /// <summary>P(T > t), as the mean of a normal tail over the law of the sample standard deviation; good to about 1e-6.</summary>
    public static double NoncentralSurvival(double t, double freedom, double shift)
    {
        double a = freedom / 2, top = 1 + 7 / Math.Sqrt(freedom), atOne = IncompleteGamma.LogKernel(a, a);
        double Term(double s) => 2 / s * Math.Exp(atOne + freedom * Math.Log(s) - a * (s * s - 1)) * StandardNormal.Survival(t * s - shift);
        return Quadrature.Integrate(Term, [0, top / 4, top / 2, top], 1e-4, maxSplits: 6).Value;
    }
}
