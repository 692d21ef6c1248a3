using MathNet.Numerics;
using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>Hosking's method of L-moments, with the exact relations solved in place of his rational approximations.</summary>
internal static class LMomentFit
{
    private static readonly double s_rootPi = Math.Sqrt(Math.PI);

    /// <summary>The mean, the second L-moment and the L-skew of ascending values.</summary>
    public static (double L1, double L2, double T3) Of(double[] sorted)
    {
        double n = sorted.Length, l1 = sorted.Average(), b1 = 0, b2 = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            b1 += (sorted[i] - l1) * i / (n * (n - 1));
            b2 += (sorted[i] - l1) * i * (i - 1) / (n * (n - 1) * (n - 2));
        }
        return (l1, 2 * b1, 3 * (b2 - b1) / b1);
    }

    public static Distribution? Run(DistributionFamily family, double[] sorted)
    {
        var (l1, l2, t3) = Of(sorted);
        return !(l2 > 0) ? null : family switch
        {
            DistributionFamily.Normal => Normal.FromMeanSd(l1, l2 * s_rootPi),
            DistributionFamily.Gumbel => Gumbel.FromLocationScale(l1 - Elementary.EulerGamma * l2 / Elementary.Ln2, l2 / Elementary.Ln2),
            DistributionFamily.Gev => Math.Abs(t3) < 0.99 ? FitGev(l1, l2, t3) : null,
            DistributionFamily.Pearson3 => Math.Abs(t3) < 0.99 ? FitPearson3(l1, l2, t3) : null,
            _ when l2 / l1 > 0.99 => null,
            DistributionFamily.Gamma => Gamma.FromMeanSd(l1, l1 * Roots.Find(cov => cov / SdPerL2(1 / (cov * cov)) - l2 / l1, 1e-14, 100)),
            _ => FitWeibull(l1, -Elementary.Ln2 / Elementary.Log1p(-l2 / l1)),
        };
    }

    private static Weibull FitWeibull(double mean, double shape) =>
        Weibull.FromShapeScale(shape, mean / SpecialFunctions.Gamma(1 + 1 / shape));

    private static Gev FitGev(double l1, double l2, double t3)
    {
        double shape = Roots.Find(xi => 2 * TailShape.Bend(Math.Log(3), xi) / TailShape.Bend(Elementary.Ln2, xi) - 3 - t3, -20, 1, 1e-13);
        double scale = l2 / (TailShape.Bend(Elementary.Ln2, shape) * SpecialFunctions.Gamma(1 - shape));
        return Gev.FromLocationScaleShape(l1 - Gev.FromLocationScaleShape(0, scale, shape).Mean, scale, shape);
    }

    // For a slight skew, τ3 = skew / √(12π) to within skew³ / 400.
    private static Pearson3 FitPearson3(double l1, double l2, double t3)
    {
        static double Tau(double a) => 6 * Math.Exp(IncompleteBeta.TailsAt(a, 2 * a, 1.0 / 3, 2.0 / 3).LogCdf) - 3;
        double skew = Math.Abs(t3) < 2e-3 ? t3 * Math.Sqrt(12 * Math.PI)
            : Math.Sign(t3) * Roots.Find(g => Tau(4 / (g * g)) - Math.Abs(t3), 0.01, 60, 1e-10);
        return Pearson3.FromMeanSdSkew(l1, l2 * SdPerL2(4 / (skew * skew)), skew);
    }

    // √(πa)·Γ(a) / Γ(a + ½), for a gamma law of shape a.
    private static double SdPerL2(double a) =>
        s_rootPi * Math.Exp(a > 1e3 ? 1 / (8 * a) : 0.5 * Math.Log(a) + SpecialFunctions.GammaLn(a) - SpecialFunctions.GammaLn(a + 0.5));
}
