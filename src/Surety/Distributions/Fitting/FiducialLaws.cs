using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// Confidence limits for the laws of three parameters. A bootstrap at the fitted shape is too sure of itself just when that
/// shape came out too light. So each set of random numbers is instead given the law under which it would have had the
/// observed L-moments.
/// </summary>
internal sealed class FiducialLaws(DistributionFamily family, double[] sorted)
{
    private const double MostSkew = 6, Farthest = 5, Step = 0.2;

    private static readonly Distribution s_normal = Normal.FromMeanSd(0, 1), s_gumbel = Gumbel.FromLocationScale(0, 1);

    // Standard Pearson III values by skew and normal score. Interpolating them is good to about 0.01, and far quicker.
    private static readonly Lazy<double[][]> s_pearson = new(() =>
        [.. Grid(0, MostSkew)
            .Select(skew => Grid(-Farthest, Farthest).Select(Pearson3.FromMeanSdSkew(0, 1, skew).FromStandardNormal).ToArray())]);

    private readonly (double L1, double L2, double T3) _observed =
        LMomentFit.Of(family == DistributionFamily.LogPearson3 ? Array.ConvertAll(sorted, Math.Log10) : sorted);

    public static bool Suits(DistributionFamily family) => family is DistributionFamily.Gev or DistributionFamily.Pearson3 or DistributionFamily.LogPearson3;

    /// <summary>One law that could have given the values.</summary>
    public Distribution Draw(RandomStream stream, long seed, long number)
    {
        bool isGev = family == DistributionFamily.Gev;
        double[] straight = FitAssessment.Draw(isGev ? s_gumbel : s_normal, sorted.Length, stream, seed, number);
        var bent = new double[sorted.Length];
        (double L1, double L2, double T3) At(double shape)
        {
            for (int i = 0; i < bent.Length; i++) bent[i] = isGev ? TailShape.Bend(straight[i], shape) : Pearson(straight[i], shape);
            return LMomentFit.Of(bent);
        }

        // Under an extreme shape a few values may become equal, and their L-skew is then that of the extreme.
        double Excess(double shape) => (At(shape).T3 is var t3 && Math.Abs(t3) <= 1 ? t3 : Math.Sign(shape)) - _observed.T3;
        var (least, most) = isGev ? (-3.0, 2.0) : (-MostSkew, MostSkew);
        double low = Excess(least), high = Excess(most);
        double found = low >= 0 ? least : high <= 0 ? most : Roots.Find(Excess, least, low, most, high, 1e-4);

        var unit = At(found);
        double scale = _observed.L2 / Math.Max(unit.L2, 1e-6), location = _observed.L1 - scale * unit.L1;
        return family switch
        {
            DistributionFamily.Gev => Gev.FromLocationScaleShape(location, scale, found),
            DistributionFamily.Pearson3 => Pearson3.FromMeanSdSkew(location, scale, found),
            _ => LogPearson3.FromLog10Moments(location, scale, found),
        };
    }

    private static IEnumerable<double> Grid(double from, double to) =>
        Enumerable.Range(0, (int)Math.Round((to - from) / Step) + 1).Select(i => from + i * Step);

    private static double Pearson(double z, double skew)
    {
        if (skew < 0) return -Pearson(-z, -skew);
        double[][] table = s_pearson.Value;
        double down = skew / Step, across = (Math.Clamp(z, -Farthest, Farthest) + Farthest) / Step;
        int row = Math.Min((int)down, table.Length - 2), column = Math.Min((int)across, table[0].Length - 2);
        double Along(double[] values) => double.Lerp(values[column], values[column + 1], across - column);
        return double.Lerp(Along(table[row]), Along(table[row + 1]), down - row);
    }
}
