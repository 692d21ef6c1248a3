using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The first-order reliability method (Hasofer-Lind, Rackwitz-Fiessler): the surface is replaced by its tangent plane at the design point.</summary>
public static class Form
{
    /// <summary>Finds the nearest design point; for a system, that of each mode, and combines them by the multinormal integral.</summary>
    /// <exception cref="AnalysisException">There is no design point, the search does not converge, or a variable is discrete.</exception>
    public static FormResult Run(LimitState limitState, FormOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        ModelFunction function = limitState.Function;
        function.RequireContinuous("form");
        var meter = new Meter(progress, cancellationToken);
        var surfaces = new List<Surface>();
        foreach (FailureMode mode in limitState.Modes)
        {
            meter.Report((double)surfaces.Count / limitState.Modes.Length);
            surfaces.Add(Surface.Find(mode, options, meter));
        }

        var (result, centres) = limitState.IsSystem ? SystemForm.Combine(limitState, surfaces, meter) : OneMode(surfaces[0], meter);
        result = result with { Warnings = [.. surfaces.SelectMany(surface => surface.Doubts()), .. result.Warnings] };
        return ApproximationCheck.Apply(result, limitState, centres, options, meter);
    }

    /// <summary>The figures that describe a design point, with a probability that the caller may replace.</summary>
    internal static FormResult At(ModelFunction function, DesignPoint point)
    {
        // With correlation, α² would depend on the order of the variables; the gradient by their own normal scores does not.
        double[] byScore = function.Joint.PushForward(point.Alpha);
        var values = function.PointByName(point.U);
        return new()
        {
            Pf = StandardNormal.Survival(point.Beta),
            Reliability = StandardNormal.Cdf(point.Beta),
            Beta = point.Beta,
            DesignPoint = values,
            Importance = function.ByName([.. byScore.Select(slope => slope * slope / byScore.Dot(byScore))]),
            PartialFactors = function.Joint.Marginals
                .Where(marginal => marginal.LawGiven is null && double.IsFinite(marginal.Law.Mean) && Math.Abs(marginal.Law.Mean) > 1e-9 * Math.Abs(values[marginal.Name]))
                .ToDictionary(marginal => marginal.Name, marginal => values[marginal.Name] / marginal.Law.Mean),
            Evaluations = 0,
        };
    }

    private static (FormResult, List<double[]>) OneMode(Surface surface, Meter meter)
    {
        ModelFunction function = surface.Mode.Function;
        var (byMean, bySd) = BetaSensitivity.At(function, surface.Nearest);
        FormResult result = At(function, surface.Nearest) with
        {
            BetaByMean = byMean,
            BetaBySd = bySd,
            OtherDesignPoints = [.. surface.Points.Skip(1).Select(surface.Describe)],
            Evaluations = meter.Evaluations,
        };
        return (result, surface.Points.ConvertAll(point => point.U));
    }
}
