using Surety.Imprecise;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The hazard curves, the fragility curves, and where along them the risk arises.</summary>
internal static class SeismicPlots
{
    private const int MostComponents = 4;

    public static IEnumerable<Plot> Of(SeismicResult result, HazardTable table,
        IReadOnlyList<(string Name, Fragility Fragility)> components, IReadOnlyList<(string Band, double Share)> shares)
    {
        Hazard hazard = table.Hazard;
        string intensity = table.Unit is null ? "Intensity" : $"Intensity ({table.Unit})";
        yield return new Chart("hazard", "Hazard curves", new(intensity, Scale.Log), new("Annual frequency of exceedance", Scale.Log),
        [
            .. hazard.Percentiles.Count == 0 ? []
                : (Series[])[new(null, Mark.Area, hazard.Intensities,
                hazard.Percentiles.Values.Last()) { Y2 = hazard.Percentiles.Values.First(), Colour = 0 }],
            .. hazard.Percentiles.Select((curve, i) =>
                new Series($"{Prose.Number(curve.Key)} %", Mark.Line, hazard.Intensities, curve.Value) { Colour = 0, Pattern = 1 + i % 4 }),
            .. hazard.Mean is null ? []
                : (Series[])[new("mean", Mark.LineWithPoints, hazard.Intensities, hazard.Mean) { Colour = 1, IsSolid = true }],
        ]);

        var curve = result.PlantFragility;
        yield return new Chart("fragility", "Mean fragility of the plant and its weakest components",
            new(intensity, Scale.Log), new("Probability of failure") { Min = 0, Max = 1 },
        [
            Series.Band(null, curve, point => point.Intensity, point => point.Probability) with { Colour = 0 },
            Series.Of("plant", Mark.Line, curve, point => point.Intensity, point => point.Probability.Upper) with { Colour = 0 },
            .. components.Take(MostComponents).Select((part, i) =>
                Series.Of(part.Name, Mark.Line, curve, point => point.Intensity,
                    point => part.Fragility.MeanAt(point.Intensity).Upper) with { Colour = i + 1 }),
        ]);

        if (shares.Count == 0) yield break;
        var shown = shares.OrderByDescending(band => band.Share).Take(20).ToHashSet();
        yield return new BarChart("contributions", "Share of the mean frequency by intensity", new("Share (%)"),
            [.. shares.Where(shown.Contains).Select(band => band.Band)],
                [new(null, [.. shares.Where(shown.Contains).Select(band => 100 * band.Share)])]);
    }
}
