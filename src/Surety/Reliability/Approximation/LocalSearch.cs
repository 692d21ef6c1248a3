using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A point of the limit surface that is nearer to the origin of standard normal space than its neighbours.</summary>
/// <param name="U">The point.</param>
/// <param name="Alpha">The unit normal, pointing into failure.</param>
/// <param name="Converged">False for the best point of a search that did not settle, as at a corner or a jump.</param>
internal sealed record DesignPoint(double[] U, double[] Alpha, bool Converged)
{
    public double Distance { get; } = U.Norm();

    /// <summary>The distance, negative when the origin is on the failing side.</summary>
    public double Beta => U.Dot(Alpha) < 0 ? -Distance : Distance;

    /// <summary>Whether a point lies beyond the tangent plane here.</summary>
    public bool Shadows(double[] point) => point.Dot(U) >= Distance * (Distance - 0.02);
}

/// <summary>
/// Walks from one start to a design point by sequential quadratic programming. The first step is that of Hasofer, Lind,
/// Rackwitz and Fiessler; later ones learn the curvature (damped L-BFGS), which the plain step cycles on. A step is
/// shortened until a merit function falls, which also backs it out of places where the formula is undefined.
/// </summary>
internal sealed class LocalSearch(Probe probe, int maxIterations = LocalSearch.DefaultIterations)
{
    public const int DefaultIterations = 200;

    private const int Memory = 20;

    private readonly List<(double[] Step, double[] Change)> _curvature = [];

    /// <summary>The design point; the best point of the surface that was reached if the search did not settle; or null if none was.</summary>
    public DesignPoint? From(double[] start)
    {
        _curvature.Clear();
        double[] u = start;
        var (g, given) = probe.Look(u);
        double[] gradient = given ?? probe.Gradient(u);
        DesignPoint? best = null;
        double reach = u.Norm() == 0 ? 4 : 1, alignment = given is null ? 1e-4 : 1e-6;
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            double slope = gradient.Norm(), distance = u.Norm();
            if (!(slope > 0) || !double.IsFinite(slope + g) || distance > 1.5 * StandardNormal.Reach) break;
            double[] alpha = gradient.Times(-1 / slope);
            double off = Math.Abs(g) / slope, sideways = u.Plus(alpha, -u.Dot(alpha)).Norm() / Math.Max(1, distance);
            if (off < 1e-8 && sideways < alignment) return Crosses(u, alpha) ? new(u, alpha, true) : null;
            if (off < 1e-3 && !(best?.Distance < distance)) best = new(u, alpha, off < 1e-6 && sideways < 1e-3);

            // Minimise u·d + ½·dᵀ·B·d on the linearised surface.
            double[] alongU = InverseCurvature(u), alongGradient = InverseCurvature(gradient);
            double multiplier = (g - gradient.Dot(alongU)) / gradient.Dot(alongGradient);
            double[] direction = alongU.Plus(alongGradient, multiplier).Times(-1);
            double penalty = 2 * Math.Max(Math.Abs(multiplier), distance / slope);
            if (LineSearch(u, g, gradient, direction, penalty, reach) is not var (next, nextG, nextGradient))
            {
                if (_curvature.Count == 0) break;
                _curvature.Clear();
                continue;
            }

            double[] step = next.Plus(u, -1);
            nextGradient ??= probe.Gradient(next);
            reach = Math.Clamp(2 * step.Norm(), 0.5, 8);

            // Far from the surface the multiplier is meaningless, and so is any curvature learnt with it.
            if (off < 1) Learn(step, step.Plus(nextGradient.Plus(gradient, -1), multiplier));
            (u, g, gradient) = (next, nextG, nextGradient);
        }
        return best is not null && Crosses(best.U, best.Alpha) ? best : null;
    }

    // A function that only touches zero has no failure beyond the point.
    private bool Crosses(double[] u, double[] alpha) => Passes(probe.Value(u.Plus(alpha, 2e-3)), u) && !(probe.Value(u.Plus(alpha, -2e-3)) < 0)
        || probe.Value(u.Plus(alpha, 1e-6)) < 0 && !(probe.Value(u.Plus(alpha, -1e-6)) < 0);

    // At the edge of a root's domain the slope is so steep that any value looks a short step from zero.
    private bool Passes(double beyond, double[] u) => beyond < 0 || (double.IsNaN(beyond) && Math.Abs(probe.Value(u)) < 1e-3 * Math.Abs(probe.Value(new double[u.Length])));

    private (double[] U, double G, double[]? Gradient)? LineSearch(double[] u, double g, double[] gradient, double[] direction, double penalty, double reach)
    {
        double merit = u.Dot(u) / 2 + penalty * Math.Abs(g), descent = u.Dot(direction) - penalty * Math.Abs(g);
        double share = Math.Min(1, reach / direction.Norm());
        for (int trial = 0; trial < 20 && descent < 0; trial++, share /= 2.5)
        {
            double[] next = u.Plus(direction, share);
            var (value, slope) = probe.Look(next);
            if (Falls()) return (next, value, slope);
            if (trial > 1 || !double.IsFinite(value)) continue;

            // A good step along a curved surface leaves it by a second-order amount; step back onto it before judging.
            double[] back = gradient.Times(((1 - share) * g - value) / gradient.Dot(gradient));
            if (back.Norm() > share * direction.Norm()) continue;
            next = next.Plus(back);
            (value, slope) = probe.Look(next);
            if (Falls()) return (next, value, slope);

            bool Falls() => next.Dot(next) / 2 + penalty * Math.Abs(value) <= merit + 1e-4 * share * descent && (slope is null || (slope.IsFinite() && slope.Norm() > 0));
        }
        return null;
    }

    // Powell's damping keeps the estimate positive definite where the surface bends towards the origin.
    private void Learn(double[] step, double[] change)
    {
        double[] predicted = InverseCurvature(change);
        double expected = change.Dot(predicted), seen = change.Dot(step);
        if (seen <= 0) _curvature.Clear();
        if (!(seen > 0 && expected > 0)) return;
        if (seen < 0.01 * expected) step = predicted.Plus(step.Plus(predicted, -1), 0.99 * expected / (expected - seen));
        if (_curvature.Count == Memory) _curvature.RemoveAt(0);
        _curvature.Add((step, change));
    }

    private double[] InverseCurvature(double[] vector)
    {
        var weights = new double[_curvature.Count];
        for (int i = weights.Length - 1; i >= 0; i--)
        {
            var (step, change) = _curvature[i];
            weights[i] = step.Dot(vector) / step.Dot(change);
            vector = vector.Plus(change, -weights[i]);
        }
        for (int i = 0; i < weights.Length; i++)
        {
            var (step, change) = _curvature[i];
            vector = vector.Plus(step, weights[i] - change.Dot(vector) / step.Dot(change));
        }
        return vector;
    }
}
