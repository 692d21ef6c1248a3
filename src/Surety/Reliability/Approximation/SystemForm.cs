using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Combines the tangent planes of a system's modes into its first-order failure probability.</summary>
internal static class SystemForm
{
    private const int MaxCases = 5000;
    private const long MaxWork = 8_000_000;
    private const double Accuracy = 1e-4;

    /// <summary>The result, and the nearest points of the likeliest ways to fail.</summary>
    public static (FormResult, List<double[]>) Combine(LimitState limitState, List<Surface> surfaces, Meter meter)
    {
        // The likeliest modes are decided first, which leaves the later cases small.
        List<Surface> planes = [.. surfaces.Where(surface => surface.Points.Count > 0).OrderBy(surface => surface.Nearest.Beta)];
        var truth = surfaces.Where(surface => surface.Points.Count == 0).ToDictionary(surface => surface.Mode.Place, surface => surface.OriginFails);
        List<string> warnings = [.. surfaces.Where(surface => surface.Points.Count == 0).Select(surface =>
            $"No design point was found for '{Prose.Excerpt(surface.Mode.Text)}', so it is taken to be {(surface.OriginFails ? "always" : "never")} true; check it.")];
        var cases = new List<HalfSpace[]>();
        Split(limitState.Logic!, planes, truth, [], cases);
        if (cases.Count == 0 || cases[0].Length == 0) throw new AnalysisException($"the system {(cases.Count == 0 ? "never" : "always")} fails by its modes' design points; check the condition, or use auto");

        var stream = new RandomStream(0);
        var parts = cases.ConvertAll(faces => new Multinormal(faces, stream));
        var (pf, error) = Sum(parts, meter);
        if (!(pf > 0)) throw new AnalysisException("the tangent planes of the modes have no failing point in common; use auto");
        if (error > 0.005 * pf) warnings.Add($"The multinormal integral is only accurate to about {Prose.Percent(2 * error / pf)}; confirm with auto.");

        List<double[]> centres = [.. cases.Zip(parts).Where(pair => pair.Second.Probability > 1e-3 * pf)
            .OrderByDescending(pair => pair.Second.Probability).Take(32).Select(pair => Polyhedron.Nearest(pair.First).Point)];
        double[] nearest = centres.MinBy(centre => centre.Norm()) ?? planes[0].Nearest.U;
        DesignPoint governing = nearest.Norm() > 1e-9 ? new(nearest, nearest.Times(1 / nearest.Norm()), true) : planes.MinBy(plane => plane.Nearest.Distance)!.Nearest;
        bool series = limitState.Logic is Vote { Needed: 1 } vote && vote.Members.All(member => member is Comparison);
        FormResult result = Form.At(limitState.Function, governing) with
        {
            Pf = pf,
            Reliability = 1 - pf,
            Beta = -StandardNormal.Quantile(pf),
            Modes = [.. surfaces.Select(surface => surface.Points.Count > 0 ? surface.Describe(surface.Nearest)
                : new FormPoint(surface.Mode.Text, surface.OriginFails ? double.NegativeInfinity : double.PositiveInfinity, ImmutableDictionary<string, double>.Empty))],
            DitlevsenBounds = series ? Ditlevsen([.. planes.Select(Plane)], meter) : null,
            Warnings = [.. warnings],
        };
        return (result, centres);
    }

    private static HalfSpace Plane(Surface surface) => new(surface.Nearest.Alpha, surface.Nearest.Beta);

    // Shannon's expansion into cases that exclude one another, so their probabilities add without cancellation.
    private static void Split(Condition logic, List<Surface> planes, Dictionary<int, bool> truth, HalfSpace[] faces, List<HalfSpace[]> cases)
    {
        var undecided = new HashSet<int>();
        if (Decide(logic, truth, undecided) is { } fails)
        {
            if (fails) cases.Add(faces);
            if (cases.Count > MaxCases) throw new AnalysisException($"the system can fail in more than {Prose.Count(MaxCases)} distinct ways, too many for form; use auto");
            return;
        }
        Surface next = planes.Find(plane => undecided.Contains(plane.Mode.Place))!;
        foreach (bool holds in (bool[])[true, false])
        {
            truth[next.Mode.Place] = holds;
            Split(logic, planes, truth, [.. faces, holds ? Plane(next) : Plane(next).Complement], cases);
        }
        truth.Remove(next.Mode.Place);
    }

    // The truth of a condition if the decided modes settle it; otherwise null, and the modes that still matter to it.
    private static bool? Decide(Condition condition, Dictionary<int, bool> truth, HashSet<int> undecided)
    {
        if (condition is not Vote vote)
        {
            if (truth.TryGetValue(condition.Place, out bool holds)) return holds;
            undecided.Add(condition.Place);
            return null;
        }
        var within = new HashSet<int>();
        bool?[] members = Array.ConvertAll(vote.Members, member => Decide(member, truth, within));
        if (members.Count(member => member == true) >= vote.Needed) return true;
        if (members.Count(member => member != false) < vote.Needed) return false;
        undecided.UnionWith(within);
        return null;
    }

    private static (double Probability, double Error) Sum(List<Multinormal> parts, Meter meter)
    {
        for (long work = 0; ;)
        {
            meter.CancellationToken.ThrowIfCancellationRequested();
            double sum = parts.Sum(part => part.Probability), variance = parts.Sum(part => part.StandardError * part.StandardError);
            if (Math.Sqrt(variance) <= Accuracy * sum || work > MaxWork) return (Math.Min(1, sum), Math.Sqrt(variance));
            foreach (Multinormal part in parts.Where(part => part.StandardError * part.StandardError >= 0.99 * variance / parts.Count))
            {
                work += part.Cost;
                part.Refine();
            }
        }
    }

    private static Interval Ditlevsen(HalfSpace[] planes, Meter meter)
    {
        double lower = 0, upper = 0;
        for (int i = 0; i < planes.Length; i++)
        {
            meter.CancellationToken.ThrowIfCancellationRequested();
            double alone = StandardNormal.Survival(planes[i].Offset);
            double[] together = [.. planes[..i].Select(earlier => Both(earlier, planes[i]))];
            lower += Math.Max(0, alone - together.Sum());
            upper += alone - together.DefaultIfEmpty(0).Max();
        }
        return new(Math.Min(lower, upper), Math.Min(1, upper));
    }

    // The bivariate normal probability, as its value for independent planes plus the integral of its slope in the correlation (Plackett).
    private static double Both(HalfSpace a, HalfSpace b)
    {
        double h = a.Offset, k = b.Offset, angle = Math.Asin(Math.Clamp(a.Normal.Dot(b.Normal), -1, 1));
        double Slope(double t) => Math.Exp(-(h * h + k * k - 2 * h * k * Math.Sin(t)) / (2 * Math.Cos(t) * Math.Cos(t))) / (2 * Math.PI);
        double added = Math.Sign(angle) * Quadrature.Integrate(Slope, [Math.Min(0, angle), Math.Max(0, angle)], 1e-7, maxSplits: 40).Value;
        return Math.Max(0, StandardNormal.Survival(h) * StandardNormal.Survival(k) + added);
    }
}
