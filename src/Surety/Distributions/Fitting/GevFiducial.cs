using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// Confidence limits for a GEV law. A bootstrap at the fitted shape is too sure of itself just when that shape came out too
/// light. So each set of random numbers is instead given the law under which it would have had the observed L-moments.
/// </summary>
internal static class GevFiducial
{
    private const double LeastShape = -3, MostShape = 2;

    private static readonly Distribution s_standard = Gumbel.FromLocationScale(0, 1);

    /// <summary>One law that could have given the ascending values.</summary>
    public static Distribution Draw(double[] sorted, RandomStream stream, long seed, long number)
    {
        double[] straight = FitAssessment.Draw(s_standard, sorted.Length, stream, seed, number), bent = new double[sorted.Length];
        (double L1, double L2, double T3) At(double shape)
        {
            for (int i = 0; i < bent.Length; i++) bent[i] = TailShape.Bend(straight[i], shape);
            return LMomentFit.Of(bent);
        }
        var (l1, l2, t3) = LMomentFit.Of(sorted);
        double Excess(double shape) => At(shape).T3 - t3;
        double low = Excess(LeastShape), high = Excess(MostShape);
        double found = low >= 0 ? LeastShape : high <= 0 ? MostShape : Roots.Find(Excess, LeastShape, low, MostShape, high, 1e-4);
        var unit = At(found);
        return Gev.FromLocationScaleShape(l1 - l2 / unit.L2 * unit.L1, l2 / unit.L2, found);
    }
}
