using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class SeismicMethod() : Method("seismic", "Seismic risk",
    "The probability of the top event at each intensity is integrated over the hazard curve. "
        + "Components fail independently at a given intensity, so identical ones that stand together should be one event.")
{
    private static readonly Key<YamlScalar> s_top = ImpreciseKeys.Subject.Required("top", "the gate or sequence whose frequency is wanted");

    public override IReadOnlyList<Key> Keys => [s_top, ImpreciseKeys.Hazard, ImpreciseKeys.Limit, ImpreciseKeys.At, .. ImpreciseKeys.Common];

    public override string Question(Fields keys) => keys.Get(s_top).Text.Trim();

    public override void Check(Fields keys)
    {
        if (!keys.Has(ImpreciseKeys.Hazard)) throw keys.Map.Fault($"'hazard' is missing; add it: {ImpreciseKeys.HazardText}");
        ImpreciseKeys.Check(keys.Get(s_top), ImpreciseKeys.QuantityOf(keys, keys.Get(s_top)).Function, hasHazard: true);
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        Quantity top = ImpreciseKeys.QuantityOf(keys, keys.Get(s_top));
        HazardTable table = keys.Get(ImpreciseKeys.Hazard)!;
        SeismicResult result = Seismic.Run(top, table.Hazard, run.Seed, run.CancellationToken);
        Outcome mean = Mean(result, table, Prose.Excerpt(top.ToString(), 40), keys.Scope);
        bool isImprecise = table.Hazard.Percentiles.Count > 0 || top.Function.Joint.Marginals.Any(marginal => marginal.Law is BoxLaw)
            || result.Fragilities.Values.Any(fragility => fragility.Median.Lower < fragility.Median.Upper);
        if (!isImprecise && !keys.Has(ImpreciseKeys.Limit) && !keys.Has(ImpreciseKeys.At) && !keys.Has(ImpreciseKeys.Samples))
            return mean with
            {
                Answer = mean.Answer + Capacity(result, table),
                Warnings = ImpreciseKeys.Warnings(keys, top.Function, result.Warnings)
            };

        BoundsOptions options = ImpreciseKeys.Options(keys, run, new BoundsOptions { DecisionCurves = keys.Has(ImpreciseKeys.Limit) });
        BoundsResult bounds = Bounds.Run(Seismic.Frequency(top, table.Hazard), options, run.Progress, run.CancellationToken);
        Outcome box = BoxOutcome.Of(bounds, keys, "the frequency", "a year", "Annual frequency", result.Frequency is null
            ? null : mean.Answer.TrimEnd('.'));
        return box.With(mean.Figures, mean.Tables, mean.Plots) with
        {
            Answer = box.Answer + Capacity(result, table),
            How = $"{mean.How} {box.How}" + (result.Frequency is null ? ""
                : " The mean frequency uses the mean hazard curve and each input's own mean, so it can be narrower than the mean from the bounds alone."),
            Summary = [.. mean.Summary, .. box.Summary],
            Warnings = ImpreciseKeys.Warnings(keys, top.Function, result.Warnings.Concat(bounds.Warnings)),
        };
    }

    private static string Capacity(SeismicResult result, HazardTable table) =>
        result.PlantHclpf is { } hclpf ? $" The plant's HCLPF capacity is {Phrases.Amount(hclpf, table.Unit, hclpf)}." : "";

    private static Outcome Mean(SeismicResult result, HazardTable table, string name, Scope scope)
    {
        string unit = table.Unit is null ? "" : $" ({table.Unit})";
        var components = result.Fragilities.Select(pair => (Name: ImpreciseKeys.Shown(scope, pair.Key), Fragility: pair.Value))
            .OrderBy(part => part.Fragility.Hclpf).ToList();
        double total = result.Frequency?.Upper ?? 0;
        bool isOne = result.Frequency?.Lower == total;
        Figures figures = new()
        {
            ["hclpf"] = Figures.Of(components, part => part.Name, part => part.Fragility.Hclpf),
            ["plant"] = new Figures
            {
                ["hclpf"] = result.PlantHclpf,
                ["median"] = result.PlantMedian,
                ["fragility"] = result.PlantFragility.Select(point =>
                    new Figures { ["intensity"] = point.Intensity, ["probability"] = point.Probability }).ToList(),
            },
            ["contributions"] = result.Contributions.Select(band => new Figures
            {
                ["from"] = band.Intensities.Lower,
                ["to"] = double.IsFinite(band.Intensities.Upper) ? band.Intensities.Upper : null,
                ["frequency"] = band.Frequency,
                ["share"] = total > 0 ? band.Frequency.Upper / total : 0,
            }).ToList(),
        };
        if (result.Frequency is { } frequency)
            figures = new Figures { [isOne ? "frequency" : "frequency_bounds"] = isOne ? total : frequency }.With(figures);

        static string Band(Interval band) => double.IsFinite(band.Upper)
            ? $"{Prose.Number(band.Lower)} to {Prose.Number(band.Upper)}" : $"above {Prose.Number(band.Lower)}";
        string answer = result.Frequency is { } known ? $"The mean frequency of {name} is {BoxOutcome.Between(known, "a year")}." : "";
        List<SeismicContribution> notable = [.. result.Contributions.Where(band => band.Frequency.Upper > 5e-4 * total)];
        return new(answer, figures)
        {
            How = table.Description,
            Summary = result.Frequency is null ? [] : [(isOne ? "Frequency" : "Frequency to", Cell.Of(total, 3))],
            Tables =
            [
                new("fragilities", "Components, weakest first", ["Event", $"HCLPF{unit}", $"Median{unit}", "beta_r", "beta_u"],
                    [.. components.Select(part => (Cell[])[part.Name, Cell.Of(part.Fragility.Hclpf, 3),
                        part.Fragility.Median.Lower, part.Fragility.BetaR, part.Fragility.BetaU])]),
                .. notable.Count == 0 ? []
                    : (Table[])[new("contributions", "Mean frequency by intensity",
                    [$"Intensity{unit}", isOne ? "Frequency" : "Frequency, at most", "Share"],
                    [.. notable.Select(band => (Cell[])[Band(band.Intensities),
                        Cell.Of(band.Frequency.Upper, 3), Cell.Percent(band.Frequency.Upper / total)])]) { IsDetail = true }],
            ],
            Plots = () => SeismicPlots.Of(result, table, components,
                [.. notable.Select(band => (Band(band.Intensities), band.Frequency.Upper / total))]),
        };
    }
}
