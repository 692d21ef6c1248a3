using MathNet.Numerics;
using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// Maximum likelihood. Once the end of its support is fixed, a Pearson III law is a gamma law, and a GEV law is a Gumbel law
/// of logarithms. So three parameters need only a search along one line, which is scanned whole and needs no starting guess.
/// </summary>
internal static class LikelihoodFit
{
    public static Distribution? Run(DistributionFamily family, double[] sorted)
    {
        var (mean, sd, _) = MomentFit.Of(sorted);
        if (!double.IsFinite(sd)) return null;
        double[] z = Array.ConvertAll(sorted, value => (value - mean) / sd);
        switch (family)
        {
            case DistributionFamily.Normal:
                return Normal.FromMeanSd(mean, sd * Math.Sqrt(1 - 1.0 / z.Length));
            case DistributionFamily.Gamma:
                double shape = GammaShape(sorted.Average(value => value / mean - 1 - Math.Log(value / mean)));
                return shape > 0 ? Gamma.FromShapeScale(shape, mean / shape) : null;
            case DistributionFamily.Weibull:
                var logs = FitGumbel([.. sorted.Reverse().Select(value => -Math.Log(value))]);
                return Weibull.FromShapeScale(1 / logs.Scale, Math.Exp(-logs.Location));
            case DistributionFamily.Gumbel:
                var unit = FitGumbel(z);
                return Gumbel.FromLocationScale(mean + sd * unit.Location, sd * unit.Scale);
            case DistributionFamily.Gev:
                if (InteriorMaximum(z, t => GevProfile(z, t).Value) is not { } bend) return null;
                var (_, location, scale) = GevProfile(z, bend);
                return Gev.FromLocationScaleShape(mean + sd * TailShape.Bend(location, bend),
                    sd * scale * Math.Exp(bend * location), bend * scale);
            default:
                if (InteriorMaximum(z, t => Pearson3Profile(z, t).Value) is not { } best) return null;
                double spread = Pearson3Profile(z, best).Sd;
                return Pearson3.FromMeanSdSkew(mean, sd * spread, 2 * best * spread);
        }
    }

    // The support ends at z = −1/t. The likelihood may grow without bound as that nears an observation, which is no fit.
    private static double? InteriorMaximum(double[] z, Func<double, double> profile)
    {
        double[] grid = [.. Enumerable.Range(-14, 29).Select(k => Elementary.Expm1(-0.5 * Math.Abs(k)) / (k < 0 ? z[^1] : z[0]))];
        double[] values = Array.ConvertAll(grid, t => profile(t));
        int best = -1;
        for (int i = 1; i < grid.Length - 1; i++)
            if (values[i] >= values[i - 1] && values[i] >= values[i + 1] && (best < 0 || values[i] > values[best])) best = i;
        return best < 0 ? null : Roots.Minimum(t => -profile(t), grid[best - 1], grid[best + 1], 1e-6).X;
    }

    // Each profile is the mean log likelihood, but for a constant.
    private static (double Value, double Sd) Pearson3Profile(double[] z, double t)
    {
        if (Math.Abs(t) < 1e-9) t = 1e-9;
        double gap = 0;
        foreach (double value in z) gap -= Elementary.Log1pMinusX(t * value) / z.Length;
        double a = GammaShape(gap), sd = 1 / (Math.Abs(t) * Math.Sqrt(a));
        return (-Math.Log(sd) - Elementary.StirlingError(a) - (a - 1) * gap, sd);
    }

    private static (double Value, double Location, double Scale) GevProfile(double[] z, double t)
    {
        double[] straight = Array.ConvertAll(z, value => TailShape.Straighten(value, t));
        var (location, scale) = FitGumbel(straight);
        double mean = straight.Average();
        return (-Math.Log(scale) - (mean - location) / scale - t * mean, location, scale);
    }

    // The root of ln a − ψ(a) = gap, which lies between 1/(2·gap) and 1/gap.
    private static double GammaShape(double gap) => !(gap > 0) ? double.NaN : gap < 1e-4 ? 0.5 / gap + 1.0 / 6
        : Roots.Find(a => Math.Log(a) - SpecialFunctions.DiGamma(a) - gap, 0.4 / gap, 1.1 / gap);

    private static (double Location, double Scale) FitGumbel(double[] sorted)
    {
        double least = sorted[0], excess = sorted.Average() - least, total = 0;
        double Balance(double scale)
        {
            double weighted = total = 0;
            foreach (double value in sorted)
            {
                double weight = Math.Exp((least - value) / scale);
                (total, weighted) = (total + weight, weighted + weight * (value - least));
            }
            return scale - excess + weighted / total;
        }
        double best = Roots.Find(Balance, 0, -excess, excess, Balance(excess), 1e-12 * excess);
        Balance(best);
        return (least - best * Math.Log(total / sorted.Length), best);
    }
}
