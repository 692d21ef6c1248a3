using System.Numerics;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A second-order failure probability: that of Tvedt, or of the next formula that applies.</summary>
public sealed record SormResult : FailureEstimate
{
    /// <summary>Breitung's asymptotic formula; null where it does not apply, with a warning that says why.</summary>
    public required double? Breitung { get; init; }

    /// <summary>Hohenbichler and Rackwitz's formula; null where it does not apply.</summary>
    public required double? Hohenbichler { get; init; }

    /// <summary>Tvedt's three-term formula; null where it does not apply.</summary>
    public required double? Tvedt { get; init; }

    /// <summary>The principal curvatures at the design point, ascending; positive where the surface bends away from the origin.</summary>
    public required ImmutableArray<double> Curvatures { get; init; }

    /// <summary>The first-order result at the same design point.</summary>
    public required FormResult Form { get; init; }
}

/// <summary>The second-order reliability method: the surface is replaced by a paraboloid at the design point.</summary>
public static class Sorm
{
    /// <summary>Corrects the first-order probability of one comparison for curvature. When the origin fails, it works on the safe region.</summary>
    /// <exception cref="AnalysisException">The condition is a system, the search fails, or none of the formulas applies.</exception>
    public static SormResult Run(LimitState limitState, FormOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        limitState.RequireOneMode("sorm");
        limitState.Function.RequireContinuous("sorm");
        var meter = new Meter(progress, cancellationToken);
        Surface surface = Surface.Find(limitState.Modes[0], options, meter);
        DesignPoint point = surface.Nearest;
        FormResult form = Form.At(limitState.Function, point) with { Evaluations = meter.Evaluations };
        double[] curvatures = Curvatures(new Probe(limitState.Function, meter), point, surface.OriginFails);

        var warnings = surface.Doubts().ToList();
        double beta = point.Distance, tail = StandardNormal.Survival(beta), gap = beta * tail - StandardNormal.Density(beta);
        double Factor(Complex b) => curvatures.Aggregate(Complex.One, (product, k) => product / Complex.Sqrt(1 + b * k)).Real;
        double? Formula(string name, double reach, Func<double> value)
        {
            bool bendsTooFast = curvatures.Any(k => 1 + reach * k <= 1e-6);
            if (!bendsTooFast && value() is > 0 and <= 1 and var probability) return probability;
            warnings.Add($"{name}'s formula does not apply: " + (bendsTooFast ? $"the surface bends towards the origin too sharply (curvature {Prose.Number(curvatures[0])})." : "it gives no probability for these curvatures."));
            return null;
        }
        double hazard = 1 / StandardNormal.MillsRatio(beta);
        double? breitung = Formula("Breitung", beta, () => tail * Factor(beta));
        double? hohenbichler = Formula("Hohenbichler", hazard, () => tail * Factor(hazard));
        double? tvedt = Formula("Tvedt", beta + 1, () => tail * Factor(beta) + gap * (Factor(beta) - Factor(beta + 1)) + (beta + 1) * gap * (Factor(beta) - Factor(new(beta, 1))));
        double far = tvedt ?? hohenbichler ?? breitung
            ?? throw new AnalysisException($"none of the second-order formulas applies to a surface with curvatures from {Prose.Number(curvatures[0])} to {Prose.Number(curvatures[^1])} at β = {Prose.Number(point.Beta)}; use auto");

        double? Failing(double? beyond) => surface.OriginFails ? 1 - beyond : beyond;
        var result = new SormResult
        {
            Pf = surface.OriginFails ? 1 - far : far,
            Reliability = surface.OriginFails ? far : 1 - far,
            Breitung = Failing(breitung),
            Hohenbichler = Failing(hohenbichler),
            Tvedt = Failing(tvedt),
            Curvatures = [.. curvatures],
            Form = form,
            Evaluations = meter.Evaluations,
            Warnings = [.. warnings],
        };
        return ApproximationCheck.Apply(result, limitState, surface.Points.ConvertAll(found => found.U), options, meter);
    }

    // The eigenvalues of the Hessian within the tangent plane. A reflection takes the normal onto the first axis, which is then dropped.
    private static double[] Curvatures(Probe probe, DesignPoint point, bool originFails)
    {
        if (probe.Dimension == 1) return [];
        double scale = (originFails ? -1 : 1) / probe.Gradient(point.U).Norm();
        double[][] hessian = probe.Hessian(point.U);
        if (!hessian.All(row => row.IsFinite())) throw new AnalysisException("the surface has no finite curvature at the design point; use auto");
        double[] mirror = point.Alpha.Plus(Points.Axis(probe.Dimension, 0), point.Alpha[0] < 0 ? -1 : 1);
        mirror = mirror.Times(1 / mirror.Norm());
        double[] image = hessian.Times(mirror);
        hessian.AddOuter(mirror, image, -2);
        hessian.AddOuter(image, mirror, -2);
        hessian.AddOuter(mirror, mirror, 4 * mirror.Dot(image));
        return [.. Matrices.Eigen([.. hessian[1..].Select(row => row[1..].Times(scale))]).Select(pair => pair.Value)];
    }
}
