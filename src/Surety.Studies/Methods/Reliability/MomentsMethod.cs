using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class MomentsMethod() : Method("moments", "Taylor-series moments",
    "The formula is replaced by its Taylor polynomial about the means, whose mean and variance are exact. It suits modest scatter and smooth formulas, and says nothing about the tails.")
{
    private static readonly Key<long> s_order = Shapes.Whole(1, Moments.MaxOrder).Default("order", "the degree of the Taylor polynomial; 1 by default", 1);

    public override IReadOnlyList<Key> Keys => [CommonKeys.Of, s_order];

    public override string Question(Fields keys) => keys.Get(CommonKeys.Of).ToString();

    public override Outcome Run(Fields keys, RunContext run)
    {
        Quantity quantity = keys.Get(CommonKeys.Of);
        MomentsResult result = Moments.Run(quantity, (int)keys.Get(s_order), run.CancellationToken);
        string? unit = keys.Scope.UnitOf(quantity.ToString());
        string[] names = [.. quantity.Function.Names.OrderByDescending(name => result.Contributions[name])];
        return new(
            $"{Prose.Excerpt(quantity.ToString())} has mean {Phrases.Amount(result.Mean, unit, result.Sd)} and standard deviation {Phrases.Amount(result.Sd, unit, result.Sd)}{(result.Cov is { } cov ? $" (cov {Prose.Percent(cov)})" : "")}, to order {keys.Get(s_order)}.",
            new()
            {
                ["mean"] = result.Mean,
                ["variance"] = result.Variance,
                ["sd"] = result.Sd,
                ["cov"] = result.Cov,
                ["sensitivities"] = result.Sensitivities,
                ["contributions"] = result.Contributions,
                ["evaluations"] = result.Evaluations,
            })
        {
            Warnings = result.Warnings,
            Summary = [("Mean", Cell.Of(result.Mean, Math.Max(4, Phrases.Digits(result.Mean, result.Sd)))), ("SD", result.Sd), ("Evaluations", Cell.Count(result.Evaluations))],
            Tables = names.Length == 0 ? [] : [new("contributions", "Where the scatter comes from", ["Variable", "Derivative", "Share of variance"],
                [.. names.Select(name => (Cell[])[keys.Scope.Label(name), result.Sensitivities[name], Cell.Percent(result.Contributions[name])])])],
            Plots = () => names.Length == 0 ? [] : [new BarChart("contributions", "Each variable's share of the first-order variance", new("Share of variance (%)"), names, [new(null, [.. names.Select(name => 100 * result.Contributions[name])])])],
        };
    }
}
