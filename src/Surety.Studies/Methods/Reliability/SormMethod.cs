using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class SormMethod() : DesignPointMethod("sorm", "Second-order reliability method (SORM)",
    "The first-order answer is corrected for the curvature of the limit state at the design point; the figure given is Tvedt's where it applies. It still sees only that one point, so a small sample checks it.")
{
    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run)
    {
        SormResult result = Sorm.Run(limitState, Options(keys), run.Progress, run.CancellationToken);
        (string Name, double? Pf)[] formulas = [("First order", result.Form.Pf), ("Breitung", result.Breitung), ("Hohenbichler", result.Hohenbichler), ("Tvedt", result.Tvedt)];
        return WithDesignPoint(Describe(result).With([], [Listing(result, ("First-order β", Cell.Fixed(result.Form.Beta, 3)))]), result.Form, limitState, keys.Scope).With(
            new() { ["breitung"] = result.Breitung, ["hohenbichler"] = result.Hohenbichler, ["tvedt"] = result.Tvedt, ["beta_form"] = result.Form.Beta, ["curvatures"] = result.Curvatures },
            [new("formulas", "The second-order formulas", ["Formula", "pf"], [.. formulas.Select(formula => (Cell[])[formula.Name, Cell.Probability(formula.Pf)])])],
            () => [new BarChart("formulas", "The first-order answer and its corrections for curvature", new("Failure probability", Scale.LogIfWide),
                [.. formulas.Select(formula => formula.Name)], [new(null, [.. formulas.Select(formula => formula.Pf ?? double.NaN)])])]);
    }
}
