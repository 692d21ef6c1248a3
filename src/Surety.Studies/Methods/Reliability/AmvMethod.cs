using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class AmvMethod() : DesignPointMethod("amv", "Advanced mean value method (AMV+)",
    "The condition is linearised at the means, solved with the true laws, and linearised again at the most probable point until it settles. It reaches FORM's answer in few evaluations, and shares its limits.")
{
    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run)
    {
        AmvResult result = Amv.Run(limitState, Options(keys), run.Progress, run.CancellationToken);
        return WithDesignPoint(Describe(result).With([], [Listing(result, ("Mean-value β", Cell.Fixed(result.Steps[0], 3)))]), result.Form, limitState, keys.Scope).With(
            new() { ["beta_steps"] = result.Steps },
            plots: () => [new Chart("steps", "The reliability index after each linearisation", new("Linearisation"), new("Reliability index β"),
                [Series.Of(null, Mark.LineWithPoints, result.Steps.Index(), step => step.Index + 1, step => step.Item)])]);
    }
}
