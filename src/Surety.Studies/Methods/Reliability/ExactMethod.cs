using Surety.Reliability;

namespace Surety.Studies;

internal sealed class ExactMethod() : FailureMethod("exact", "Closed form or direct integration",
    "The probability comes from a closed form where there is one, and otherwise from adaptive integration. It is exact for the stated laws, and limited to two variables unless the condition is linear in normal ones.")
{
    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run)
    {
        ExactResult result = Exact.Run(limitState, run.CancellationToken);
        return (Describe(result) with { How = $"Computed by {result.How}." }).With(
            new() { ["how"] = result.How, ["safety_factor"] = result.SafetyFactor, ["safety_margin"] = result.SafetyMargin },
            [Listing(result, ("Central safety factor", result.SafetyFactor), ("Safety margin at the means", result.SafetyMargin))]);
    }
}
