using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// A density whose coordinates are independent, each a standard normal reweighted in bins. It serves what a few Gaussians
/// cannot: hundreds of like regions (any four members of twelve), sharp edges along the axes, and sums of skewed terms.
/// </summary>
internal sealed class ProductDensity
{
    private const int Bins = 50;
    private const double Width = 1.0 / 3;

    // Part of each bin's probability is spread to its neighbours, and a little is left as it was, so that no bin is starved.
    private const double Spread = 0.06, Plain = 0.02;

    private static readonly double[] s_plain = [.. Enumerable.Range(0, Bins).Select(bin => StandardNormal.Between(Edge(bin), Edge(bin + 1)))];
    private static readonly double[] s_below = [.. Enumerable.Range(0, Bins).Select(bin => StandardNormal.Cdf(Edge(bin)))];

    private readonly double[][] _masses, _logRatios;

    private ProductDensity(double[][] masses)
    {
        _masses = masses;
        _logRatios = Array.ConvertAll(masses, mass => mass.Select((share, bin) => Math.Log(share / s_plain[bin])).ToArray());
    }

    /// <summary>The variables' own law.</summary>
    public static ProductDensity Standard(int dimension) => new([.. Enumerable.Repeat(s_plain, dimension)]);

    /// <summary>
    /// Each coordinate's histogram of the weighted points. What differs from the average coordinate, or from the standard
    /// normal, by little more than noise is shrunk away (James-Stein), or the noise of many coordinates would multiply.
    /// </summary>
    public static ProductDensity Fit(IReadOnlyList<(double[] U, double Weight)> points, double independentShare = 1)
    {
        int dimension = points[0].U.Length;
        double total = points.Sum(point => point.Weight), effective = independentShare / points.Sum(point => Math.Pow(point.Weight / total, 2));
        if (!(effective >= 8)) return Standard(dimension);
        double[][] masses = [.. Enumerable.Range(0, dimension).Select(_ => new double[Bins])];
        foreach (var (u, weight) in points)
            for (int i = 0; i < dimension; i++) masses[i][BinOf(u[i])] += weight / total;
        double[] average = masses.Aggregate((sum, mass) => sum.Plus(mass)).Times(1.0 / dimension);
        return new(Array.ConvertAll(masses, mass =>
        {
            var (target, signal) = new[] { average, s_plain }.Select(candidate => (candidate, Signal(mass, candidate, effective))).MinBy(pair => pair.Item2);
            return Smoothed(target.Plus(mass.Plus(target, -1), signal), Math.Min(1, 10.0 / dimension));
        }));
    }

    /// <summary>The logarithm of this density over the standard normal one.</summary>
    public double LogRatio(double[] u)
    {
        double sum = 0;
        for (int i = 0; i < u.Length; i++) sum += _logRatios[i][BinOf(u[i])];
        return sum;
    }

    public double[] Draw(RandomStream stream)
    {
        var u = new double[_masses.Length];
        for (int i = 0; i < u.Length; i++)
        {
            double pick = stream.NextUniform();
            int bin = 0;
            while (bin < Bins - 1 && (pick -= _masses[i][bin]) > 0) bin++;

            // Bins above zero are drawn as the mirror image of those below, where the normal keeps its digits.
            int low = Math.Min(bin, Bins - 1 - bin);
            double value = StandardNormal.Quantile(s_below[low] + stream.NextUniform() * s_plain[low]);
            u[i] = bin == low ? value : -value;
        }
        return u;
    }

    private static double Edge(int bin) => bin == 0 ? double.NegativeInfinity : bin == Bins ? double.PositiveInfinity : (bin - Bins / 2) * Width;

    private static int BinOf(double u) => (int)Math.Clamp(u / Width + Bins / 2, 0, Bins - 1);

    // The share of the squared Hellinger distance between two histograms that sampling noise does not explain.
    private static double Signal(double[] mass, double[] target, double effective)
    {
        double distance = 0, noise = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            distance += Math.Pow(Math.Sqrt(mass[bin]) - Math.Sqrt(target[bin]), 2);
            noise += Math.Min(target[bin], 0.4 / effective);
        }
        return distance > noise ? 1 - noise / distance : 0;
    }

    // The hedge costs a little in every coordinate, so many coordinates each get less of it.
    private static double[] Smoothed(double[] mass, double hedge) => [.. mass.Select((share, bin) => hedge * Plain * s_plain[bin]
        + (1 - hedge * Plain) * ((1 - hedge * Spread) * share + hedge * Spread * (mass[Math.Max(0, bin - 1)] + mass[Math.Min(Bins - 1, bin + 1)]) / 2))];
}
