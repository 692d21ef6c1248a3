using System.Text.RegularExpressions;
using Surety.Formulas;
using Surety.Reliability;

namespace Surety.Studies;

/// <summary>The keys of a derating analysis, and the parts that they describe.</summary>
internal static partial class PartsList
{
    private const int MostFaults = 20, Junction = 2;

    private static readonly (Func<double, bool>, string) s_notNegative = (value => value >= 0, "zero or more");
    private static readonly (Func<double, bool>, string) s_aboveAbsoluteZero = (value => value > PartKind.AbsoluteZero, "a temperature in °C");

    private static readonly Role s_part = new("part", CellKind.Text, Need.Required,
        "name", "reference", "ref", "designator", "零件", "零件名稱", "零件編號", "元件", "位號", "零件名称", "位号");

    private static readonly Role s_kind = new("kind", CellKind.Text, Need.Required, "type", "category", "種類", "類別", "類型", "种类", "类别", "类型");

    private static readonly Role s_rated = new("rated", CellKind.Number, Need.Required, "rating", "額定", "額定值", "额定", "额定值")
    { Rule = (value => value > 0, "greater than zero") };

    private static readonly Role s_applied = new("applied", CellKind.Number, Need.Required, "load", "operating", "使用值", "工作值", "實際值", "实际值")
    { Rule = s_notNegative };

    private static readonly Role s_temperature = new("temperature", CellKind.Number, Need.Required,
        "temp", "ambient", "溫度", "環境溫度", "工作溫度", "温度", "环境温度", "工作温度")
    { Rule = s_aboveAbsoluteZero };

    private static readonly Role s_quantity = new("quantity", CellKind.Number, Need.Sparse, "qty", "count", "數量", "数量")
    { Rule = (value => value is >= 0 and <= 1e9 && value == Math.Floor(value), "a whole number, zero or more") };

    private static readonly Role s_resistance = new("thermal_resistance", CellKind.Number, Need.Sparse, "rth", "theta", "熱阻", "热阻") { Rule = s_notNegative };

    private static readonly Key<ImmutableArray<(double, double)>> s_curve = Shapes
        .ListOf(Shapes.ListOf(Shapes.Number).Where(point => point.Count == 2, "[temperature, share of the rating], such as [25, 1]"))
        .Select(points => PartKind.Checked([.. points.Select(point => (point[0], point[1]))]))
        .Required("curve", "the share of its rating that a part can bear at rising temperatures, such as [[25, 1], [175, 0]]");

    private static readonly Key<double> s_limit = Shapes.Number
        .Where(share => share is > 0 and <= 1, "above 0 and at most 1, such as 0.5 or 50%", new() { ["exclusiveMinimum"] = 0, ["maximum"] = 1 })
        .Required("limit", "the share of the curve that the design may use");

    private static readonly Key<double?> s_maxJunction = Shapes.Number.Optional("max_junction", "the highest junction temperature that passes, in °C");

    private static readonly Key<Tape?> s_failureRate = new Shape<Tape>((node, scope) => scope.Function(node, "T", "S", "Tj"), Shapes.Number.Schema)
        .Optional("failure_rate", "a formula in T (the part's temperature, °C), S (applied / rated) and Tj (its junction temperature)");

    private static readonly Key<DataSource> s_data = DataSource.Shape(s_part, s_kind, s_rated, s_applied, s_temperature, s_quantity, s_resistance)
        .Required("data", "the parts: part, kind, rated, applied and temperature, and optionally quantity and thermal_resistance");

    private static readonly Key<IReadOnlyList<(string Name, Fields Value)>> s_kinds = Shapes
        .Named(Shapes.Record([s_curve, s_limit, s_maxJunction, s_failureRate], keys => keys))
        .Required("kinds", "the rules for each kind of part: {curve, limit, max_junction, failure_rate}");

    public static IReadOnlyList<Key> Keys { get; } = [s_data, DataSource.Where, s_kinds];

    /// <exception cref="FaultException">Holds the faults of the rows.</exception>
    public static (List<Part> Parts, DataTable Table) Read(Fields keys)
    {
        DataTable table = keys.Get(s_data).Read(keys.Get(DataSource.Where));
        if (UnitClash(table) is { } clash) throw keys.Fault(s_data, clash);
        var kinds = keys.Get(s_kinds).ToDictionary(kind => kind.Name, kind => Kind(kind.Name, kind.Value));
        HashSet<string> needJunction =
            [.. keys.Get(s_kinds).Where(kind => kind.Value.Get(s_failureRate)?.Inputs.Contains(Junction) == true).Select(kind => kind.Name)];
        double? Optional(Role role, int row) => table.Has(role) && !double.IsNaN(table.Numbers(role)[row]) ? table.Numbers(role)[row] : null;

        List<Part> parts = [];
        List<Fault> faults = [];
        Dictionary<string, int> rows = [];
        for (int row = 0; row < table.Count && faults.Count < MostFaults; row++)
        {
            string name = table.Texts(s_part)[row], kind = Spelling(table.Texts(s_kind)[row], kinds);
            double? resistance = Optional(s_resistance, row);
            string? problem = !rows.TryAdd(name, row)
                ? $"the part '{Prose.Excerpt(name)}' is already on line {table.At(rows[name]).Line}; rename one, or use 'quantity'"
                : !kinds.ContainsKey(kind) ? $"'{Prose.Excerpt(kind)}' is not under 'kinds'; {Prose.Suggest(kind, kinds.Keys)}"
                : resistance is null && needJunction.Contains(kind) ? $"the failure rate of '{Prose.Excerpt(name)}' uses Tj; give the part a thermal_resistance"
                : null;
            if (problem is not null)
            {
                faults.Add(new(table.At(row), problem));
                continue;
            }
            parts.Add(new(name, kinds[kind], table.Numbers(s_rated)[row], table.Numbers(s_applied)[row], table.Numbers(s_temperature)[row])
            {
                Quantity = (int)(Optional(s_quantity, row) ?? 1),
                ThermalResistance = resistance,
            });
        }
        return faults.Count == 0 ? (parts, table) : throw new FaultException(faults);
    }

    // Units are not converted, so headers that state other units than the arithmetic needs are refused.
    private static string? UnitClash(DataTable table)
    {
        static string? Known(string? unit) => LoadUnit().Match(unit ?? "") is { Success: true } match
            ? match.Groups[1].Value.Replace('K', 'k') + match.Groups[2].Value.ToUpperInvariant() : null;
        string? applied = Known(table.Unit(s_applied));
        string? Against(Role role, string? unit) => applied is null || unit is null || unit == applied ? null
            : $"'{table.Header(role)}' and '{table.Header(s_applied)}' are in different units, and units are not converted; "
                + "put them in one unit, in the table or by a formula such as columns: {applied: applied / 1000}";
        return OtherTemperature().IsMatch(table.Unit(s_temperature) ?? "")
            ? $"'{table.Header(s_temperature)}' is not in °C, and units are not converted; "
                + "convert it, in the table or by a formula such as columns: {temperature: (temperature - 32) / 1.8}"
            : Against(s_rated, Known(table.Unit(s_rated))) ?? Against(s_resistance, Known(table.Unit(s_resistance)?.Split('/')[^1]));
    }

    [GeneratedRegex("^([uµμmkKM]?)((?i:W|V|A|VA))$")]
    private static partial Regex LoadUnit();

    [GeneratedRegex(@"^(?:(?:°|deg\.?) ?)?(?:[FK]|℉|fahrenheit|kelvin|華氏|华氏)$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherTemperature();

    // A sheet may write a kind in another case, or in full-width letters.
    private static string Spelling(string written, Dictionary<string, PartKind> kinds)
    {
        if (kinds.ContainsKey(written)) return written;
        List<string> like = [.. kinds.Keys.Where(kind => Lexer.Plain(kind).Equals(Lexer.Plain(written), StringComparison.OrdinalIgnoreCase))];
        return like.Count == 1 ? like[0] : written;
    }

    private static PartKind Kind(string name, Fields keys) => new(name, keys.Get(s_curve), keys.Get(s_limit))
    {
        MaxJunction = keys.Get(s_maxJunction),
        FailureRate = keys.Get(s_failureRate) is { } formula ? part =>
            formula.Evaluate([part.Temperature, part.StressRatio, part.JunctionTemperature ?? double.NaN]) : null,
    };
}
