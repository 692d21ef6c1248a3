namespace Surety.Distributions;

/// <summary>The laws that can be fitted to observations.</summary>
public enum DistributionFamily
{
    /// <summary>Pearson III fitted to the base-10 logarithms.</summary>
    LogPearson3,

    /// <summary>Pearson III.</summary>
    Pearson3,

    /// <summary>The generalised extreme value law.</summary>
    Gev,

    /// <summary>The Gumbel law of maxima.</summary>
    Gumbel,

    /// <summary>The normal law fitted to the natural logarithms.</summary>
    Lognormal,

    /// <summary>The normal law.</summary>
    Normal,

    /// <summary>The gamma law that starts at zero.</summary>
    Gamma,

    /// <summary>The Weibull law that starts at zero.</summary>
    Weibull,

    /// <summary>The exponential law that starts at zero.</summary>
    Exponential,
}

/// <summary>The ways to estimate a law's parameters.</summary>
public enum FitMethod
{
    /// <summary>Match the mean, the sd (with n − 1) and the bias-corrected skew.</summary>
    Moments,

    /// <summary>Match the unbiased L-moments (Hosking).</summary>
    LMoments,

    /// <summary>Take the interior maximum of the likelihood.</summary>
    Likelihood,
}

/// <summary>Fits a law to independent observations.</summary>
public static class DistributionFit
{
    /// <summary>The law of a family that best matches at least three values, which must not all be equal.</summary>
    /// <exception cref="AnalysisException">The values do not suit the family, or the method has no solution for them.</exception>
    public static Distribution Run(DistributionFamily family, FitMethod method, IReadOnlyList<double> values) =>
        TryRun(family, method, Checked(family, values))
        ?? throw new AnalysisException(method == FitMethod.Likelihood
            ? $"the likelihood of {Name(family)} has no interior maximum for these values, "
                + "as is common when they are few or strongly skewed; use fit: l_moments"
            : $"no {Name(family)} law has the {(method == FitMethod.Moments ? "moments" : "L-moments")} of these values; "
                + "choose another distribution");

    internal static string Name(DistributionFamily family) => Prose.SnakeCase(family.ToString());

    internal static bool IsLogarithmic(DistributionFamily family) => family is DistributionFamily.LogPearson3 or DistributionFamily.Lognormal;

    internal static bool IsPositive(DistributionFamily family) =>
        IsLogarithmic(family) || family is DistributionFamily.Gamma or DistributionFamily.Weibull or DistributionFamily.Exponential;

    /// <summary>A fitted law's parameters, under the names of a study file.</summary>
    internal static (string Name, double Value)[] Parameters(Distribution law) => law switch
    {
        LogPearson3 fitted => [("log10_mean", fitted.Log10Mean), ("log10_sd", fitted.Log10Sd), ("log_skew", fitted.LogSkew)],
        Pearson3 fitted => [("mean", fitted.Mean), ("sd", fitted.Sd), ("skew", fitted.Skew)],
        Gev fitted => [("location", fitted.Location), ("scale", fitted.Scale), ("shape", fitted.Shape)],
        Gumbel fitted => [("location", fitted.Location), ("scale", fitted.Scale)],
        Lognormal fitted => [("mu_log", fitted.MuLog), ("sigma_log", fitted.SigmaLog)],
        Gamma fitted => [("shape", fitted.Shape), ("scale", fitted.Scale)],
        Weibull fitted => [("shape", fitted.Shape), ("scale", fitted.Scale)],
        Exponential => [("mean", law.Mean)],
        _ => [("mean", law.Mean), ("sd", law.Sd)],
    };

    /// <summary>The values in ascending order, if the family can take them.</summary>
    internal static double[] Checked(DistributionFamily family, IReadOnlyList<double> values)
    {
        double[] sorted = [.. values.Select(value => Require.Within(value, -1e100, 1e100, nameof(values))).Order()];
        if (sorted.Length < 3) throw new AnalysisException($"a fit needs at least 3 values, and there are {sorted.Length}; add more");
        if (!(sorted[^1] - sorted[0] > 1e-12 * Math.Abs(sorted[0]) + 1e-100))
            throw new AnalysisException("the values are all the same, so no law can be fitted; check that the right column was taken");
        return sorted[0] > 0 || !IsPositive(family) ? sorted
            : throw new AnalysisException($"{Name(family)} takes only values above zero, "
                + $"and {sorted.Count(value => value <= 0)} of these are not; choose another distribution");
    }

    /// <summary>The fit to ascending values; null if there is none.</summary>
    internal static Distribution? TryRun(DistributionFamily family, FitMethod method, double[] sorted)
    {
        if (!double.IsFinite(sorted[^1] - sorted[0]) || sorted[^1] == sorted[0] || (IsPositive(family) && sorted[0] <= 0)) return null;
        if (family == DistributionFamily.LogPearson3)
        {
            return TryRun(DistributionFamily.Pearson3, method, Array.ConvertAll(sorted, Math.Log10)) is Pearson3 log
                ? LogPearson3.FromLog10Moments(log.Mean, log.Sd, log.Skew) : null;
        }
        if (family == DistributionFamily.Lognormal)
        {
            return TryRun(DistributionFamily.Normal, method, Array.ConvertAll(sorted, Math.Log)) is { } normal
                ? Lognormal.FromLogMoments(normal.Mean, normal.Sd) : null;
        }
        if (family == DistributionFamily.Exponential) return Exponential.FromMean(sorted.Average());
        return method switch
        {
            FitMethod.Moments => MomentFit.Run(family, sorted),
            FitMethod.LMoments => LMomentFit.Run(family, sorted),
            _ => LikelihoodFit.Run(family, sorted),
        };
    }
}
