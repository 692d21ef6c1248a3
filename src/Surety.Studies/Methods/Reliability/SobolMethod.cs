using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class SobolMethod() : Method("sobol", "Sobol' sensitivity indices",
    "The variance of the result is shared out among the variables: first order is what one explains alone, and total includes its interactions. It needs independent variables, and describes the scatter, not the failure tail.")
{
    public override IReadOnlyList<Key> Keys => [CommonKeys.Of, CommonKeys.Samples];

    public override string Question(Fields keys) => keys.Get(CommonKeys.Of).ToString();

    public override Outcome Run(Fields keys, RunContext run)
    {
        Quantity quantity = keys.Get(CommonKeys.Of);
        SobolResult result = Sobol.Run(quantity, CommonKeys.Sampling(keys, run), run.Progress, run.CancellationToken);
        string[] names = [.. quantity.Function.Names.OrderByDescending(name => result.Total[name])];
        static Cell Error(Numerics.Interval interval) => Cell.Percent((interval.Upper - interval.Lower) / 2);
        return new(
            $"{names[0]} matters most to {Prose.Excerpt(quantity.ToString(), 40)}: it explains {Prose.Percent(Math.Clamp(result.FirstOrder[names[0]], 0, 1))} of the variance alone, and {Prose.Percent(Math.Min(1, result.Total[names[0]]))} with its interactions.",
            new()
            {
                ["first_order"] = result.FirstOrder,
                ["total"] = result.Total,
                ["first_order_interval"] = result.FirstOrderInterval,
                ["total_interval"] = result.TotalInterval,
                ["variance"] = result.Variance,
                ["evaluations"] = result.Evaluations,
            })
        {
            Warnings = result.Warnings,
            Summary = [.. quantity.Function.Names.Take(6).Select(name => ($"Total index of {name}", Cell.Percent(result.Total[name])))],
            Tables = [new("indices", "Shares of the variance, with 95 % margins", ["Variable", "First order", "±", "Total", "±"],
                [.. names.Select(name => (Cell[])[name, Cell.Percent(result.FirstOrder[name]), Error(result.FirstOrderInterval[name]), Cell.Percent(result.Total[name]), Error(result.TotalInterval[name])])])],
            Plots = () => [new BarChart("indices", "Sobol' indices", new("Share of variance (%)"), names,
                [new("first order", [.. names.Select(name => 100 * result.FirstOrder[name])]), new("total", [.. names.Select(name => 100 * result.Total[name])])])],
        };
    }
}
