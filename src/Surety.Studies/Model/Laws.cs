using Surety.Distributions;

namespace Surety.Studies;

/// <summary>One way to give a law: its parameters, of which the last may be optional, and the library's factory.</summary>
/// <param name="Law">The law's name in a study.</param>
/// <param name="Parameters">Their names, separated by spaces.</param>
/// <param name="Create">Takes the values in that order; a list is one value.</param>
/// <param name="Defaults">The values of the last parameters when they are left out.</param>
internal sealed record LawForm(string Law, string Parameters, Func<LawValues, Distribution> Create, params double[] Defaults)
{
    public string[] Names => Parameters.Split(' ');

    public string[] Needed => Names[..^Defaults.Length];

    public override string ToString() => string.Join(", ", Needed) + (Defaults.Length == 0 ? "" : $" (optional {string.Join(", ", Names[Needed.Length..])})");
}

/// <summary>The values of a law's parameters, by their place in its form.</summary>
internal sealed class LawValues(double[][] values)
{
    public double this[int place] => values[place][0];

    public double[] List(int place) => values[place];
}

/// <summary>Every law that a study can name, in every way that it can be given. Wherever sd appears, cov may replace it.</summary>
internal static class Laws
{
    public static readonly LawForm[] Forms =
    [
        new("normal", "mean sd", p => Normal.FromMeanSd(p[0], p[1])),
        new("lognormal", "mean sd", p => Lognormal.FromMeanSd(p[0], p[1])),
        new("lognormal", "mu_log sigma_log", p => Lognormal.FromLogMoments(p[0], p[1])),
        new("lognormal", "median error_factor", p => Lognormal.FromMedianErrorFactor(p[0], p[1])),
        new("lognormal", "mean error_factor", p => Lognormal.FromMeanErrorFactor(p[0], p[1])),
        new("gumbel", "mean sd", p => Gumbel.FromMeanSd(p[0], p[1])),
        new("gumbel", "location scale", p => Gumbel.FromLocationScale(p[0], p[1])),
        new("gumbel_min", "mean sd", p => GumbelMin.FromMeanSd(p[0], p[1])),
        new("gumbel_min", "location scale", p => GumbelMin.FromLocationScale(p[0], p[1])),
        new("gamma", "mean sd", p => Gamma.FromMeanSd(p[0], p[1])),
        new("gamma", "shape rate", p => Gamma.FromShapeRate(p[0], p[1])),
        new("gamma", "shape scale", p => Gamma.FromShapeScale(p[0], p[1])),
        new("exponential", "mean", p => Exponential.FromMean(p[0])),
        new("exponential", "rate", p => Exponential.FromRate(p[0])),
        new("weibull", "mean sd location", p => Weibull.FromMeanSd(p[0], p[1], p[2]), 0),
        new("weibull", "shape scale location", p => Weibull.FromShapeScale(p[0], p[1], p[2]), 0),
        new("frechet", "mean sd location", p => Frechet.FromMeanSd(p[0], p[1], p[2]), 0),
        new("frechet", "shape scale location", p => Frechet.FromShapeScale(p[0], p[1], p[2]), 0),
        new("rayleigh", "scale", p => Rayleigh.FromScale(p[0])),
        new("rayleigh", "mean", p => Rayleigh.FromMean(p[0])),
        new("gev", "location scale shape", p => Gev.FromLocationScaleShape(p[0], p[1], p[2])),
        new("gpd", "location scale shape", p => Gpd.FromLocationScaleShape(p[0], p[1], p[2])),
        new("uniform", "min max", p => Uniform.FromMinMax(p[0], p[1])),
        new("uniform", "mean sd", p => Uniform.FromMeanSd(p[0], p[1])),
        new("triangular", "min mode max", p => Triangular.FromMinModeMax(p[0], p[1], p[2])),
        new("beta", "alpha beta min max", p => Beta.FromShapes(p[0], p[1], p[2], p[3]), 0, 1),
        new("beta", "mean sd min max", p => Beta.FromMeanSd(p[0], p[1], p[2], p[3]), 0, 1),
        new("pearson3", "mean sd skew", p => Pearson3.FromMeanSdSkew(p[0], p[1], p[2])),
        new("log_pearson3", "log10_mean log10_sd log_skew", p => LogPearson3.FromLog10Moments(p[0], p[1], p[2])),
        new("log_pearson3", "mean sd log_skew", p => LogPearson3.FromMeanSd(p[0], p[1], p[2])),
        new("fixed", "value", p => Discrete.Fixed(p[0])),
        new("empirical", "values", p => Discrete.FromObservations(p.List(0))),
        new("discrete", "values probabilities", p => Discrete.FromProbabilities(p.List(0), p.List(1))),
    ];

    public static IEnumerable<string> Names => Forms.Select(form => form.Law).Distinct();

    public static bool IsList(string parameter) => parameter is "values" or "probabilities";

    /// <summary>Every key that some form of a law takes.</summary>
    public static IEnumerable<string> ParametersOf(string law) =>
        Forms.Where(form => form.Law == law).SelectMany(form => form.Names).SelectMany(name => name == "sd" ? ["sd", "cov"] : new[] { name }).Distinct();
}
