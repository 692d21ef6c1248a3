using Surety.Imprecise;

namespace Surety.Studies;

/// <summary>A seismic hazard as it was read from a table.</summary>
internal sealed record HazardTable(Hazard Hazard, string? Unit, string Description, IReadOnlyList<string> Warnings)
{
    private static readonly Role s_intensity = new("intensity", CellKind.Number,
        Need.Required, "pga", "acceleration", "sa", "ground motion", "加速度", "地表加速度", "最大地表加速度", "強度", "强度");

    private static readonly Role s_mean = new("mean", CellKind.Number,
        Need.Optional, "frequency", "mean frequency", "annual frequency", "exceedance frequency", "平均", "平均值", "年超越頻率", "年超越機率");

    private static readonly (int Percent, Role Role)[] s_percentiles =
        [.. ((int[])[1, 2, 5, 10, 15, 16, 20, 25, 30, 40, 50, 60, 70, 75, 80, 84, 85, 90, 95, 98, 99])
            .Select(percent => (percent, ImpreciseKeys.Percentile(percent, Need.Optional)))];

    private static readonly Shape<DataSource> s_source = DataSource.Shape([s_intensity, s_mean, .. s_percentiles.Select(column => column.Role)]);

    public static Shape<HazardTable> Shape { get; } = new(Read, s_source.Schema);

    private static HazardTable Read(YamlNode node, Scope scope)
    {
        // A row of plain values could not say which percentile each is.
        if (node is YamlList { Items: [YamlList { Items.Count: > 2 } row, ..] })
            throw row.Fault("name each value of the row, as in {intensity: 0.1, mean: 1e-3, p5: 2e-4, p95: 3e-3}");
        DataTable table = s_source.Read(node, scope).Read();
        IReadOnlyList<double> intensities = table.Numbers(s_intensity);
        IReadOnlyList<double>? mean = table.Has(s_mean) ? table.Numbers(s_mean) : null;
        var curves = s_percentiles.Where(column => table.Has(column.Role))
            .ToDictionary(column => (double)column.Percent, column => table.Numbers(column.Role));
        if (Hazard.FirstFault(intensities, mean, [.. curves.Values]) is var (faulty, fault)) throw table.At(faulty).Fault(fault);
        try
        {
            return new(new(intensities, mean, curves), table.Unit(s_intensity), table.Description, [.. table.Warnings]);
        }
        catch (ArgumentException refused)
        {
            throw node.Fault(refused.Reason());
        }
    }
}
