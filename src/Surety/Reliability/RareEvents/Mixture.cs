using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// The sampling density: one Gaussian for each failure region, and one product density over them all. For defence, part
/// of each region's samples come from a widened copy, and a few samples come from the variables' own law.
/// </summary>
internal sealed class Mixture
{
    private const double WideShare = 0.3, LeastOverall = 0.12, MostOverall = 0.85;

    // Even a region that seems negligible keeps a part of this share, so that sampling can correct the impression.
    private const double EvenShare = 0.1;

    private readonly Gaussian[] _wide;
    private readonly int _dimension;
    private readonly (ProductDensity Law, double Share)? _overall;

    public Mixture(IReadOnlyList<(Gaussian Law, double Weight)> regions, int dimension, (ProductDensity Law, double Share)? overall = null)
    {
        double total = regions.Sum(region => region.Weight);
        Regions = [.. regions.Select(region => (region.Law, total > 0 ? (1 - EvenShare) * region.Weight / total + EvenShare / regions.Count : 1.0 / regions.Count))];
        _wide = Array.ConvertAll(Regions, region => region.Law.Widened());
        _dimension = dimension;
        _overall = overall;
    }

    public (Gaussian Law, double Weight)[] Regions { get; }

    /// <summary>The share drawn from the variables' own law; no sample can weigh more than its reciprocal.</summary>
    public double PlainShare { get; private init; } = 0.05;

    /// <summary>Unit Gaussians at design points, weighted by their first-order probabilities.</summary>
    public static Mixture About(IReadOnlyList<double[]> centres, int dimension) => new(
        centres.Count == 0 ? [(new Gaussian(new double[dimension], 1, []), 1)] : [.. centres.Select(u => (new Gaussian(u, 1, []), StandardNormal.Survival(u.Norm())))], dimension);

    public List<double[]> Draw(int count, RandomStream stream)
    {
        var points = new List<double[]>(count);
        while (points.Count < count)
        {
            points.Add(stream.NextUniform() < PlainShare ? stream.NextPoint(_dimension)
                : stream.NextUniform() < _overall?.Share ? _overall.Value.Law.Draw(stream)
                : DrawFromRegion(stream));
        }
        return points;
    }

    /// <summary>A quick importance sample of the probability of an outcome, in a unit near the answer.</summary>
    public RunningMoments Sample(Probe probe, int count, RandomStream stream, Func<double, bool> outcome, double unit)
    {
        List<double[]> points = Draw(count, stream);
        double[] values = probe.Values(points);
        return RunningMoments.Of([.. points.Select((u, i) => outcome(values[i]) ? Math.Exp(-LogRatio(u)) / unit : 0)]);
    }

    /// <summary>The logarithm of this density over the standard normal one; minus it is the log weight of a sample.</summary>
    public double LogRatio(double[] u) => LogRatio(u, stackalloc double[Regions.Length]);

    /// <summary>One cross-entropy step: each region is refitted to its share of the weighted failure points, and the product density to them all.</summary>
    public Mixture Refit(IReadOnlyList<(double[] U, double Weight)> failures)
    {
        var members = Array.ConvertAll(Regions, _ => new List<(double[] U, double Weight)>());
        var shares = new double[Regions.Length];
        double total = 0, inRegions = 0;
        foreach (var (u, weight) in failures)
        {
            LogRatio(u, shares);
            total += weight;
            for (int k = 0; k < shares.Length; k++)
            {
                inRegions += weight * shares[k];
                if (shares[k] > 0.01) members[k].Add((u, weight * shares[k]));
            }
        }

        // Among many regions, one that has had its samples and found next to nothing only costs time.
        List<(Gaussian Law, double Weight)> fitted = [.. Regions.Select((region, k) => (GaussianFit.Of(members[k], region.Law), members[k].Sum(member => member.Weight)))];
        fitted = [.. fitted.OrderByDescending(region => region.Weight).Where((region, rank) => rank < 12 || region.Weight > 2e-4 * total)];
        return new(fitted, _dimension, (ProductDensity.Fit(failures), _overall is null ? 0.3 : Math.Clamp(1 - inRegions / total, LeastOverall, MostOverall))) { PlainShare = PlainShare };
    }

    /// <summary>This mixture with further regions, which together get a share of the regions' samples.</summary>
    public Mixture With(IReadOnlyList<Gaussian> added, double share) => added.Count == 0 ? this
        : new([.. Regions.Select(region => (region.Law, region.Weight * (1 - share))), .. added.Select(law => (law, share / added.Count))], _dimension, _overall) { PlainShare = PlainShare };

    /// <summary>This mixture with a product density, and with more plain samples if failure is common enough for them to find it.</summary>
    public Mixture With(ProductDensity overall, double roughPf) => new(Regions, _dimension, (overall, 0.25)) { PlainShare = Math.Clamp(50 * roughPf, PlainShare, 0.35) };

    private double[] DrawFromRegion(RandomStream stream)
    {
        double pick = stream.NextUniform();
        int region = 0;
        while (region < Regions.Length - 1 && (pick -= Regions[region].Weight) > 0) region++;
        return (stream.NextUniform() < WideShare ? _wide[region] : Regions[region].Law).Draw(stream);
    }

    // Also gives each region's share of the fitted density at the point; the product density has the rest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogRatio(double[] u, Span<double> shares)
    {
        double squared = u.Dot(u), overall = _overall?.Law.LogRatio(u) ?? double.NegativeInfinity, top = overall, overallShare = _overall?.Share ?? 0;
        Span<double> wide = stackalloc double[Regions.Length];
        for (int k = 0; k < Regions.Length; k++)
        {
            shares[k] = Regions[k].Law.LogRatio(u, squared);
            wide[k] = _wide[k] == Regions[k].Law ? shares[k] : _wide[k].LogRatio(u, squared);
            top = Math.Max(top, Math.Max(shares[k], wide[k]));
        }
        double sum = overallShare * Math.Exp(overall - top);
        for (int k = 0; k < Regions.Length; k++)
        {
            sum += shares[k] = Math.Max(shares[k], wide[k]) < top - 40 ? 0
                : (1 - overallShare) * Regions[k].Weight * ((1 - WideShare) * Math.Exp(shares[k] - top) + WideShare * Math.Exp(wide[k] - top));
        }
        foreach (ref double share in shares) share /= sum;
        return Elementary.LogSum(top + Math.Log((1 - PlainShare) * sum), Math.Log(PlainShare));
    }
}
