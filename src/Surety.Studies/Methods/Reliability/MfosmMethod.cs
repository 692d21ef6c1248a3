using Surety.Reliability;

namespace Surety.Studies;

internal sealed class MfosmMethod() : FailureMethod("mfosm", "Mean-value first-order second-moment method",
    "β is the mean of the safety margin over its standard deviation, both from a linearisation at the means. The answer depends on how the condition is written, and is poor beyond a reliability of 0.99.")
{
    private static readonly Key<bool> s_equivalentNormal = Shapes.Flag.Default("equivalent_normal", "first replace each law by its Rackwitz-Fiessler normal at the mean", false);

    protected override IEnumerable<Key> OwnKeys => [s_equivalentNormal];

    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run)
    {
        MfosmResult result = Mfosm.Run(limitState, keys.Get(s_equivalentNormal), run.CancellationToken);
        return Describe(result).With(new() { ["mean"] = result.Mean, ["sd"] = result.Sd }, [Listing(result, ("Mean of the margin", result.Mean), ("SD of the margin", result.Sd))]);
    }
}
