using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The failure probabilities of stress-strength interference that have a closed form.</summary>
internal static class ClosedForms
{
    /// <summary>The probability of failure (as the lower tail) and which form gave it; null if none applies.</summary>
    public static (Tails Failure, string How)? Find(ModelFunction function)
    {
        if (LinearForm.Of(function) is not var (constant, weights)) return null;
        Distribution[] laws = [.. function.Joint.Marginals.Select(marginal => marginal.Law)];
        if (laws.All(law => law is Normal))
            return (NormalSum(function.Joint, constant + laws.Select((law, i) => weights[i] * law.Mean).Sum(), [.. laws.Select((law, i) => weights[i] * law.Sd)]), "closed form: linear in normal variables");

        if (laws.Length == 1 && laws[0] is not Discrete)
        {
            Tails level = laws[0].TailsAt(-constant / weights[0]);
            return (weights[0] > 0 ? level : level.Mirrored, "closed form: the variable's own distribution function");
        }
        if (laws.Length != 2 || constant != 0 || !(weights[0] * weights[1] < 0)) return null;

        // Failure is capacity < ratio·load.
        int capacity = weights[0] > 0 ? 0 : 1, load = 1 - capacity;
        double ratio = -weights[load] / weights[capacity];
        if (laws[capacity] is Lognormal strength && laws[load] is Lognormal stress)
        {
            var slopes = new double[2];
            (slopes[capacity], slopes[load]) = (strength.SigmaLog, -stress.SigmaLog);
            return (NormalSum(function.Joint, strength.MuLog - stress.MuLog - Math.Log(ratio), slopes), "closed form: lognormal pair");
        }
        if (!function.Joint.IsIndependent || AsGamma(laws[capacity]) is not { } c || AsGamma(laws[load]) is not { } l) return null;
        double total = c.Scale + ratio * l.Scale;
        return (IncompleteBeta.TailsAt(c.Shape, l.Shape, ratio * l.Scale / total, c.Scale / total),
            laws.All(law => law is Exponential) ? "closed form: exponential pair" : "closed form: gamma pair (incomplete beta function)");
    }

    private static Tails NormalSum(JointDistribution joint, double mean, double[] slopes) => StandardNormal.TailsAt(-mean / joint.PullBack(slopes).Norm());

    private static Gamma? AsGamma(Distribution law) => law is Exponential ? Gamma.FromShapeScale(1, law.Mean) : law as Gamma;
}
