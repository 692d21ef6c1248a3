using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// The sampling density: one Gaussian for each failure region. For defence, part of each region's samples come from a
/// widened copy, and a few come from the variables' own law.
/// </summary>
internal sealed class Mixture
{
    private const double PlainShare = 0.05, WideShare = 0.3;

    // Even a region that seems negligible keeps a part of this share, so that sampling can correct the impression.
    private const double EvenShare = 0.1;

    private readonly Gaussian[] _wide;
    private readonly int _dimension;

    public Mixture(IReadOnlyList<(Gaussian Law, double Weight)> regions, int dimension)
    {
        double total = regions.Sum(region => region.Weight);
        Regions = [.. regions.Select(region => (region.Law, total > 0 ? (1 - EvenShare) * region.Weight / total + EvenShare / regions.Count : 1.0 / regions.Count))];
        _wide = Array.ConvertAll(Regions, region => region.Law.Widened());
        _dimension = dimension;
    }

    public (Gaussian Law, double Weight)[] Regions { get; }

    /// <summary>Unit Gaussians at design points, weighted by their first-order probabilities.</summary>
    public static Mixture About(IReadOnlyList<double[]> centres, int dimension) => new(
        centres.Count == 0 ? [(new Gaussian(new double[dimension], 1, []), 1)] : [.. centres.Select(u => (new Gaussian(u, 1, []), StandardNormal.Survival(u.Norm())))], dimension);

    public List<double[]> Draw(int count, RandomStream stream)
    {
        var points = new List<double[]>(count);
        while (points.Count < count)
        {
            double pick = stream.NextUniform();
            int region = 0;
            while (region < Regions.Length - 1 && (pick -= Regions[region].Weight) > 0) region++;
            double kind = stream.NextUniform();
            points.Add(kind < PlainShare ? stream.NextPoint(_dimension) : (kind < PlainShare + WideShare ? _wide[region] : Regions[region].Law).Draw(stream));
        }
        return points;
    }

    /// <summary>The logarithm of this density over the standard normal one; minus it is the log weight of a sample.</summary>
    public double LogRatio(double[] u) => LogRatio(u, stackalloc double[Regions.Length]);

    /// <summary>The same, with each region's share of the regions' density at the point.</summary>
    public double LogRatio(double[] u, Span<double> shares)
    {
        double squared = u.Dot(u), top = double.NegativeInfinity, sum = 0;
        Span<double> wide = stackalloc double[Regions.Length];
        for (int k = 0; k < Regions.Length; k++)
        {
            shares[k] = Regions[k].Law.LogRatio(u, squared);
            wide[k] = _wide[k].LogRatio(u, squared);
            top = Math.Max(top, Math.Max(shares[k], wide[k]));
        }
        for (int k = 0; k < Regions.Length; k++)
            sum += shares[k] = Regions[k].Weight * ((1 - PlainShare - WideShare) * Math.Exp(shares[k] - top) + WideShare * Math.Exp(wide[k] - top));
        foreach (ref double share in shares) share /= sum;
        return Elementary.LogSum(top + Math.Log(sum), Math.Log(PlainShare));
    }

    /// <summary>One cross-entropy step: each region is refitted to its share of the weighted failure points.</summary>
    public Mixture Refit(IReadOnlyList<(double[] U, double Weight)> failures)
    {
        var members = Array.ConvertAll(Regions, _ => new List<(double[] U, double Weight)>());
        var shares = new double[Regions.Length];
        foreach (var (u, weight) in failures)
        {
            LogRatio(u, shares);
            for (int k = 0; k < shares.Length; k++)
                if (shares[k] > 0.01) members[k].Add((u, weight * shares[k]));
        }
        return new([.. Regions.Select((region, k) => (GaussianFit.Of(members[k], region.Law), members[k].Sum(member => member.Weight)))], _dimension);
    }

    /// <summary>This mixture with further regions, which together get a share of the samples.</summary>
    public Mixture With(IReadOnlyList<Gaussian> added, double share) => added.Count == 0 ? this
        : new([.. Regions.Select(region => (region.Law, region.Weight * (1 - share))), .. added.Select(law => (law, share / added.Count))], _dimension);
}
