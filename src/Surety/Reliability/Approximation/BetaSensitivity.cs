using Surety.Distributions;

namespace Surety.Reliability;

/// <summary>The derivatives of the reliability index by each variable's mean and sd. They need no further evaluations.</summary>
internal static class BetaSensitivity
{
    /// <summary>
    /// Changing a parameter moves the design value's normal score, and β moves by α times that. The kind of law, its other
    /// parameters (location, ends, skew, shape of a GEV) and the copula stay as they are.
    /// </summary>
    public static (Dictionary<string, double> ByMean, Dictionary<string, double> BySd) At(ModelFunction function, DesignPoint point)
    {
        Dictionary<string, double> byMean = [], bySd = [];
        double[] scores = function.Joint.Scores(point.U), alpha = function.Joint.PushForward(point.Alpha);
        var parents = function.Joint.Marginals.SelectMany(marginal => marginal.Parents).ToHashSet();
        foreach (var (i, marginal) in function.Joint.Marginals.Index())
        {
            Distribution law = marginal.Law;
            if (marginal.LawGiven is not null || parents.Contains(i) || law is Truncated || !double.IsFinite(law.Sd)) continue;
            double z = scores[i], x = law.FromStandardNormal(z), perValue = -alpha[i] / law.Slope(z, x), step = 1e-5 * law.Sd;
            if (!double.IsFinite(perValue)) continue;
            if (law is Exponential or Rayleigh)
            {
                byMean[marginal.Name] = perValue * x / law.Mean;
            }
            else if (Family(law) is { } family)
            {
                double Moved(double mean, double sd) => family(law.Mean + mean, law.Sd + sd).FromStandardNormal(z);
                byMean[marginal.Name] = perValue * (Moved(step, 0) - Moved(-step, 0)) / (2 * step);
                bySd[marginal.Name] = perValue * (Moved(0, step) - Moved(0, -step)) / (2 * step);
            }
            else
            {
                byMean[marginal.Name] = perValue;
                bySd[marginal.Name] = perValue * (x - law.Mean) / law.Sd;
            }
        }
        return (byMean, bySd);
    }

    // The laws whose shape changes with the ratio of sd to mean; the others shift and stretch, as does any law with almost
    // no scatter. A law at the limit of its family's spread has no neighbour on one side.
    private static Func<double, double, Distribution>? Family(Distribution law) => law.Sd < 1e-5 * Math.Abs(law.Mean) || law.Sd > 1e3 * Math.Abs(law.Mean) ? null : law switch
    {
        Lognormal => Lognormal.FromMeanSd,
        Gamma => Gamma.FromMeanSd,
        Weibull weibull => (mean, sd) => Weibull.FromMeanSd(mean, sd, weibull.Location),
        Frechet frechet => (mean, sd) => Frechet.FromMeanSd(mean, sd, frechet.Location),
        Beta beta when beta.AlphaShape + beta.BetaShape > 1e-2 => (mean, sd) => Beta.FromMeanSd(mean, sd, law.Support.Lower, law.Support.Upper),
        LogPearson3 log => (mean, sd) => LogPearson3.FromMeanSd(mean, sd, log.LogSkew),
        _ => null,
    };
}
