using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The link between the correlation of two variables and that of the Gaussian copula which joins them.</summary>
internal static class Nataf
{
    /// <summary>The copula correlation that gives a rank correlation, for any continuous laws.</summary>
    public static double FromSpearman(double spearman) => 2 * Math.Sin(Math.PI * spearman / 6);

    /// <summary>The copula correlation that gives the variables themselves this correlation.</summary>
    public static double FromPearson(Distribution a, Distribution b, double pearson)
    {
        Require.That(double.IsFinite(a.Sd * b.Sd), nameof(pearson), "a pearson correlation needs a finite sd, which one of these laws lacks; give spearman instead");
        if (pearson == 0 || (a is Normal && b is Normal)) return pearson;
        double least = Pearson(a, b, -1), most = Pearson(a, b, 1);
        Require.That(pearson > least && pearson < most, nameof(pearson),
            $"a pearson correlation of {Prose.Number(pearson, 6)} is out of reach for these two laws, which allow {Prose.Number(least)} to {Prose.Number(most)}; choose a value inside that range, or give spearman");
        return Roots.Find(rho => Pearson(a, b, rho) - pearson, -1, least - pearson, 1, most - pearson, 1e-13);
    }

    /// <summary>The correlation of the variables under a copula correlation.</summary>
    public static double Pearson(Distribution a, Distribution b, double copula) => (a, b) switch
    {
        (Normal, Normal) => copula,
        (Lognormal x, Lognormal y) => Elementary.Expm1(copula * x.SigmaLog * y.SigmaLog) * (x.Mean / x.Sd) * (y.Mean / y.Sd),
        _ => Integrate(a, b, copula),
    };

    // The trapezoid rule converges geometrically on a smooth function with Gaussian weight. Heavy tails need the longer reach.
    private static double Integrate(Distribution a, Distribution b, double copula)
    {
        const double Step = 0.2;
        int reach = Math.Min(a.TailIndex, b.TailIndex) < 6 ? 125 : 45;
        double rest = Math.Sqrt(1 - copula * copula), meanA = a.Mean, meanB = b.Mean, sum = 0;
        double[] weights = [.. Enumerable.Range(0, reach + 1).Select(i => Step * StandardNormal.Density(i * Step))];
        for (int i = -reach; i <= reach; i++)
        {
            double inner = 0;
            for (int j = -reach; j <= reach; j++) inner += weights[Math.Abs(j)] * (b.Table.At(Step * (copula * i + rest * j)) - meanB);
            sum += weights[Math.Abs(i)] * (a.FromStandardNormal(i * Step) - meanA) * inner;
        }
        return sum / (a.Sd * b.Sd);
    }
}
