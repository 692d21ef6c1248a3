using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// Where a function has no value, and how probable that is. A method that aims at failure sees such a region seldom or
/// never, so it is found from the edges of each operation's domain, and measured by a small importance sample of its own.
/// </summary>
internal sealed record UndefinedRegion(string Culprit, double Probability, double StandardError)
{
    private const int MaxSearches = 30, Samples = 3000;
    private const double Far = 9;

    /// <summary>The region, unless none is found or it is small beside pf. The evaluations that this takes are not counted.</summary>
    /// <param name="function">The performance function.</param>
    /// <param name="pf">The failure probability that was found.</param>
    /// <param name="seen">A point that is known to be undefined, if any.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static UndefinedRegion? Of(ModelFunction function, double pf, double[]? seen, CancellationToken cancellationToken)
    {
        if (function.Dimension == 0 || function.IsCostly) return null;
        var probe = new Probe(function, new Meter(null, cancellationToken));
        List<double[]> inside = [.. BeyondDomains(function, probe.Meter).Concat(BeyondParameters(probe)).Where(u => double.IsNaN(probe.Value(u)))];
        if (seen is not null) inside.Add(Edge(probe, seen));
        double[]? nearest = inside.MinBy(u => u.Norm());
        if (nearest is null || (seen is null && StandardNormal.Survival(nearest.Norm()) < 0.003 * pf)) return null;
        double unit = Math.Max(1e-300, StandardNormal.Survival(nearest.Norm()));
        RunningMoments share = Mixture.About(inside, function.Dimension).Sample(probe, Samples, new RandomStream(0), double.IsNaN, unit);

        // Most edges are planes, for which the first-order figure is exact.
        double probability = share.StandardError < 0.1 && Math.Abs(share.Mean - 1) < 3 * share.StandardError ? unit : Math.Min(1, share.Mean * unit);
        return seen is null && probability <= 0.01 * pf ? null : new(function.Blame(function.Joint.FromStandard(nearest)), probability, share.StandardError * unit);
    }

    /// <summary>The warning for a method that takes no samples of its own; none when the region does not matter.</summary>
    public static IEnumerable<string> Warnings(ModelFunction function, double pf, CancellationToken cancellationToken) =>
        Of(function, pf, null, cancellationToken) is { } region ? [Undefined.WithProbability(region.Culprit, region.Probability, pf)] : [];

    // Just past the nearest point at which an operand leaves its function's domain.
    private static IEnumerable<double[]> BeyondDomains(ModelFunction function, Meter meter) => !function.Tape.HasDerivatives ? []
        : DomainMargins(function.Tape).Take(MaxSearches)
            .Select(margin => new LocalSearch(new Probe(function with { Tape = margin }, meter)).From(new double[function.Dimension]))
            .OfType<DesignPoint>().Select(edge => edge.U.Plus(edge.Alpha, 1e-4));

    // A dependent law's parameters have no tape to search, so each variable that they follow is moved out both ways.
    private static IEnumerable<double[]> BeyondParameters(Probe probe)
    {
        var joint = probe.Function.Joint;
        foreach (int parent in joint.Marginals.SelectMany(marginal => marginal.Parents).Distinct().Take(MaxSearches))
        {
            double[] direction = joint.PullBack(Points.Axis(joint.Dimension, parent));
            foreach (double[] far in (double[][])[direction.Times(-Far), direction.Times(Far)])
                if (double.IsNaN(probe.Value(far))) yield return Edge(probe, far);
        }
    }

    // Bisects between the origin and an undefined point, and stays undefined.
    private static double[] Edge(Probe probe, double[] undefined)
    {
        double inside = 0, outside = 1;
        while (outside - inside > 1e-5)
        {
            double middle = (inside + outside) / 2;
            if (double.IsNaN(probe.Value(undefined.Times(middle)))) outside = middle;
            else inside = middle;
        }
        return undefined.Times(outside);
    }

    // Tapes that are negative where an operand leaves its function's domain.
    private static IEnumerable<Tape> DomainMargins(Tape tape)
    {
        foreach (Node node in tape.Nodes)
        {
            bool fractionalPower = node.Op == Op.Power || (node.Op == Op.ConstantPower && !double.IsInteger(node.Value));
            if ((fractionalPower ? new Interval(0, double.PositiveInfinity) : node.Function?.Domain) is not var (lower, upper)) continue;
            int operand = node.Operands[0], bound = tape.Nodes.Length;
            if (double.IsFinite(lower)) yield return Tape.Extract([.. tape.Nodes, new(Op.Constant, [], lower), new(Op.Subtract, [operand, bound])], bound + 1);
            if (double.IsFinite(upper)) yield return Tape.Extract([.. tape.Nodes, new(Op.Constant, [], upper), new(Op.Subtract, [bound, operand])], bound + 1);
        }
    }
}
