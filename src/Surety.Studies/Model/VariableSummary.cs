using Surety.Distributions;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A study's random variables as its report shows them.</summary>
internal static class VariableSummary
{
    private const int MostSketches = 60;

    public static IEnumerable<InputTable> Of(Scope scope) =>
    [
        Variables(scope),
        new(new Table("correlations", "Correlations (Gaussian copula)", ["Variable", "With", "Pearson", "Spearman"],
            [.. CorrelationReader.Written(scope).Select(entry => (Cell[])[entry.Between[0], entry.Between[1], entry.Pearson, entry.Spearman])])),
    ];

    /// <summary>Points along a law's density, between the levels that leave a share in each tail.</summary>
    public static (double[] X, double[] Y) Density(Distribution law, double tail, int points)
    {
        double from = law.Quantile(tail), to = law.InverseSurvival(tail);
        if (law is Discrete { Values: var values })
        {
            // Bars of the probability in each of some cells, which for a few values are spikes.
            double[] edges = [.. Enumerable.Range(0, 25).Select(i => law.Support.Lower + (law.Support.Upper - law.Support.Lower) * i / 24)];
            double Cell(int i) => law.Cdf(i == 23 ? values[^1] : edges[i + 1]) - (i == 0 ? 0 : law.Cdf(edges[i]));
            return ([.. Enumerable.Range(0, 48).Select(k => edges[(k + 1) / 2])], [.. Enumerable.Range(0, 48).Select(k => Cell(k / 2))]);
        }

        // Bounded laws are shown to their ends, just inside so that the density there is finite.
        double span = to - from;
        if (from - law.Support.Lower < 0.1 * span) from = law.Support.Lower;
        if (law.Support.Upper - to < 0.1 * span) to = law.Support.Upper;
        double[] x = [.. Enumerable.Range(0, points).Select(i => from + (to - from) * i / (points - 1))];
        return (x, Array.ConvertAll(x, value => law.Density(Math.Clamp(value, from + 0.003 * span, to - 0.003 * span))));
    }

    private static InputTable Variables(Scope scope)
    {
        var marginals = scope.Model.Joint.Marginals;
        Marginal[] precise = [.. marginals.Where(marginal => marginal.Law is not UnknownLaw)];
        Cell[] Row(Marginal marginal)
        {
            Declared? declared = scope.Names.GetValueOrDefault(marginal.Name);
            Distribution? law = marginal.LawGiven is null ? marginal.Law : null;
            string kind = marginal.Law is Normal ? "normal" : marginal.Law.ToString();
            if (law is null) kind = $"{kind.Split(' ')[0]}, depending on {Prose.List(marginal.Parents.Select(parent => marginals[parent].Name))}";
            return [marginal.Name, declared?.Description ?? "", kind + (marginal.EachYear ? "; new each year" : ""), law?.Mean, law?.Sd, law?.Quantile(0.05), law?.Quantile(0.95), declared?.Unit ?? ""];
        }
        Sparkline? Sketch(Marginal marginal) => marginal.IsFixed || marginal.LawGiven is not null ? null
            : Density(marginal.Law, 0.002, 60) is var (x, y) && double.IsFinite(x[^1] - x[0]) && x[^1] > x[0] ? new($"Density of {marginal.Name}", x, y) : null;
        return new(new Table("variables", "Random variables", ["Name", "Description", "Distribution", "Mean", "SD", "5 %", "95 %", "Unit"], [.. precise.Select(Row)]),
            [.. precise.Take(MostSketches).Select(Sketch)]);
    }
}
