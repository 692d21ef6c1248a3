using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A failure probability from the first-order mean and standard deviation of the performance function.</summary>
public sealed record MfosmResult : FailureEstimate
{
    /// <summary>The performance function at the means.</summary>
    public required double Mean { get; init; }

    /// <summary>Its first-order standard deviation.</summary>
    public required double Sd { get; init; }
}

/// <summary>The mean-value first-order second-moment method: β = mean / sd of the performance function, linearised at the means.</summary>
public static class Mfosm
{
    /// <summary>Runs the method on one comparison.</summary>
    /// <param name="limitState">The failure condition.</param>
    /// <param name="equivalentNormal">First replace each law by the normal that has the same CDF and density at its mean (Rackwitz and Fiessler).</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AnalysisException">The condition is a system, or is flat or undefined at the means.</exception>
    public static MfosmResult Run(LimitState limitState, bool equivalentNormal = false, CancellationToken cancellationToken = default)
    {
        limitState.RequireOneMode("mfosm");
        var meter = new Meter(null, cancellationToken);
        ModelFunction function = limitState.Function;
        var expansion = new MeanExpansion(function, meter);
        if (equivalentNormal)
        {
            function.RequireContinuous("equivalent_normal");
            expansion = new MeanExpansion(function with { Joint = new([.. function.Joint.Marginals.Select(m => m with { Law = EquivalentNormal(m.Law) })], function.Joint.Copula) }, meter);
        }
        double sd = Math.Sqrt(expansion.FirstOrderVariance), beta = expansion.Value / sd;
        if (sd == 0) throw new AnalysisException("the performance function is flat at the means, so mfosm sees no scatter; use form or auto");
        return new()
        {
            Pf = StandardNormal.Survival(beta),
            Reliability = StandardNormal.Cdf(beta),
            Beta = beta,
            Mean = expansion.Value,
            Sd = sd,
            Warnings = [.. Doubts(function, beta, meter), .. UndefinedRegion.Warnings(function, StandardNormal.Survival(beta), cancellationToken)],
            Evaluations = meter.Evaluations,
        };
    }

    private static Normal EquivalentNormal(Distribution law)
    {
        double score = law.ToStandardNormal(law.Mean), sd = law.Slope(score, law.Mean);
        return Normal.FromMeanSd(law.Mean - score * sd, sd);
    }

    private static IEnumerable<string> Doubts(ModelFunction function, double beta, Meter meter)
    {
        if (LinearForm.InNormals(function) is not null) yield break;
        if (StandardNormal.Survival(beta) < 0.01)
            yield return "Beyond a reliability of 0.99 the tails decide, and mfosm knows only means and sds; use form or auto.";
        if (!function.Tape.HasDerivatives) yield break;

        // The design point does not depend on how the condition is written, so it shows whether that matters here.
        DesignPoint? point = new LocalSearch(new Probe(function, meter)).From(new double[function.Dimension]);
        if (point is not { Converged: true })
            yield return "The condition is not linear in normal variables, and the mfosm answer could not be confirmed at a design point; use auto.";
        else if (Math.Abs(point.Beta - beta) > 0.05 * Math.Max(1, Math.Abs(beta)))
            yield return $"The mfosm answer depends on how the condition is written and ignores the laws' shapes; form, which does neither, gives β = {Prose.Number(point.Beta)}.";
    }
}
