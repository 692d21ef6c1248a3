using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>What is said when a formula has no value at some points, as for the root of a negative number.</summary>
internal static class Undefined
{
    private const string Remedy = "Truncate the variable, choose a law that keeps to the formula's domain, or guard it with if().";
    private const int MaxSearches = 30;

    public static AnalysisException Everywhere(string culprit) => new($"{culprit} is undefined at every point that was tried; check the formula and the units");

    public static string InSamples(string culprit, long count, long samples, double probability, double pf) =>
        $"{culprit} is undefined in {Prose.Count(count)} of {Prose.Count(samples)} samples. They are not counted in pf; if they are failures it is {Prose.Number(Math.Min(1, pf + probability))}, which the interval allows for. {Remedy}";

    public static string WithProbability(string culprit, double probability, double pf) =>
        $"{culprit} is undefined with a probability of about {Prose.Number(probability, 2)}. That is not counted in pf; if it means failure, pf is up to {Prose.Number(Math.Min(1, pf + probability))}. {Remedy}";

    public static string LeftOut(string culprit, long count, long samples) =>
        $"{culprit} is undefined in {Prose.Count(count)} of {Prose.Count(samples)} samples. They are left out, which could shift each percentile's level by {Prose.Percent((double)count / samples)}, and the mean by any amount. {Remedy}";

    /// <summary>
    /// For methods that may never visit an undefined point: searches for the nearest edge of each function's domain, and
    /// warns of the most probable one if it is not small beside pf.
    /// </summary>
    public static IEnumerable<string> Nearby(ModelFunction function, double pf, CancellationToken cancellationToken)
    {
        if (!function.Tape.HasDerivatives || function.Dimension == 0) return [];
        var meter = new Meter(null, cancellationToken);
        return DomainMargins(function.Tape).Take(MaxSearches)
            .Select(margin => new LocalSearch(new Probe(function with { Tape = margin }, meter)).From(new double[function.Dimension]))
            .OfType<DesignPoint>()
            .Select(edge => (Probability: StandardNormal.Survival(edge.Beta), Beyond: function.Joint.FromStandard(edge.U.Plus(edge.Alpha, 0.01))))
            .Where(edge => edge.Probability > 0.01 * pf && double.IsNaN(function.Tape.Evaluate(edge.Beyond)))
            .OrderByDescending(edge => edge.Probability).Take(1)
            .Select(edge => WithProbability(function.Blame(edge.Beyond), edge.Probability, pf));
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
