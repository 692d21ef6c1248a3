using System.Globalization;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>
/// Basic events from a table of generic data and plant records. Each row is handed to the other sections, as if the study
/// had written it, and so replaces the event of that name in an Open-PSA model. A row per hour also defines a rate.
/// </summary>
internal sealed class EventDataSection()
    : NameSection("event_data", "basic event", "a table of basic events: generic data, and the plant's own failures")
{
    private static readonly Role s_name = new("name", CellKind.Text, Need.Required,
        "event", "basic event", "event name", "id", "名稱", "事件", "基本事件", "事件名稱", "名称");
    private static readonly Role s_p5 = ImpreciseKeys.Percentile(5, Need.Sparse),
        s_median = ImpreciseKeys.Percentile(50, Need.Sparse, "median"), s_p95 = ImpreciseKeys.Percentile(95, Need.Sparse);
    private static readonly Role s_mean = new("mean", CellKind.Number, Need.Sparse, "average", "平均", "平均值", "均值");
    private static readonly Role s_failures = new("failures", CellKind.Number,
        Need.Sparse, "number of failures", "失效次數", "故障次數", "失效數", "失效次数", "故障次数");
    private static readonly Role s_demands = new("demands", CellKind.Number, Need.Sparse, "number of demands", "需求次數", "需求數", "需求次数");
    private static readonly Role s_hours = new("hours", CellKind.Number,
        Need.Sparse, "operating hours", "run hours", "運轉時數", "時數", "小時", "运行小时", "小时");
    private static readonly Role s_min = new("min", CellKind.Number, Need.Sparse, "minimum", "最小值"),
        s_max = new("max", CellKind.Number, Need.Sparse, "maximum", "最大值");
    private static readonly Role s_per = new("per", CellKind.Text, Need.Sparse, "unit", "units", "單位", "单位");
    private static readonly Role s_description = new("description", CellKind.Text, Need.Sparse, "說明", "描述", "说明");

    private static readonly Shape<DataSource> s_source = DataSource.Shape(s_name,
        s_p5, s_median, s_mean, s_p95, s_failures, s_demands, s_hours, s_min, s_max, s_per, s_description);
    private static readonly Key<DataSource> s_data = s_source.Required("data", "the table: a file or a list of rows");
    private static readonly Key[] s_settings = [ImpreciseVariable.Rule, ImpreciseVariable.Curves, BoxRecipe.Confidence],
        s_keys = [s_data, DataSource.Where, .. s_settings];

    public override Figures Schema() => Shapes.AnyOf(s_source.Schema(), Fields.Schema(s_keys));

    public override IEnumerable<Declared> Declarations(YamlNode node, Scope scope)
    {
        Reading reading = Read(node, scope);
        scope.Plant.Warnings.AddRange(reading.Warnings);
        return reading.Declarations;
    }

    public override IEnumerable<string> Uses(Declared declared, Scope scope) => declared.Section.Uses(declared, scope);

    public override void Define(Declared declared, Scope scope) => declared.Section.Define(declared, scope);

    public override IEnumerable<InputTable> Describe(Scope scope) => scope.Source.Root[Key] is { IsNull: false } node
        ? [new(new Table("event-data", "Event data", ["Source"], [[Read(node, scope).Description]]))] : [];

    private static Reading Read(YamlNode node, Scope scope) => scope.Source.Once((node, s_name), () =>
    {
        YamlMap map = node is YamlMap given && given[s_data.Name] is not null ? given : new(node.At, [new(new(node.At, s_data.Name), node)]);
        YamlMap settings = map.Only([.. s_settings.Select(key => key.Name)]);
        DataTable table = Table(map, scope);
        Dictionary<string, string>? known = OpenPsaSection.ModelOf(scope)?.Names.All.Where(defined => defined.Kind == "basic-event")
            .ToDictionary(defined => defined.Shown, defined => defined.Name);
        var missing = OpenPsaSection.ModelOf(scope)?.Names.Missing;

        List<Row> rows = [.. Enumerable.Range(0, table.Count).Select(index => new Row(table, index))];
        List<Declared> declarations = [.. scope.Faults.ReadAll(rows,
            row => Declare(row, known?.GetValueOrDefault(row.Name) ?? OpenPsaNames.Spell(row.Name), settings)).SelectMany(names => names)];
        List<string> warnings = [.. table.Warnings];
        if (table.Unread.Any() && ((Role[])[s_mean, s_median, s_failures]).Where(role => !table.Has(role)).ToList() is { Count: > 0 } absent)
        {
            warnings.Add($"No column of the event data was taken as {Prose.List(absent.Select(role => role.Name), "or")}, "
                + $"and {Prose.List(table.Unread.Select(header => $"'{Prose.Excerpt(header, 30)}'"), most: 6)} went unread; "
                + "if one holds them, name it under 'columns'.");
        }
        if (rows.Any(row => row.IsRate == true) && rows.FindAll(row => row.IsRate is null) is { Count: > 0 } unsure)
            warnings.Add($"The event data does not say whether {Prose.List(unsure.Select(row => row.Name), most: 8)} go by the demand or by the hour, "
                + "and they were taken as probabilities; say so in a column 'per'.");
        if (known is not null
            && rows.FindAll(row => !known.ContainsKey(row.Name) && !missing!.ContainsKey(OpenPsaNames.Spell(row.Name))) is { Count: > 0 } strangers)
            warnings.Add($"The Open-PSA model has no basic event {Prose.List(strangers.Select(row => row.Name), "or", 8)}, "
                + "as named in the event data; to replace an event, spell its name as the model does.");
        return new Reading(declarations, warnings, table.Description);
    });

    // The table gives names, and so is read before any name has a value. The settings are read later, with each variable.
    private static DataTable Table(YamlMap map, Scope scope)
    {
        if (!Fields.CheckNames(map, [.. s_keys.Select(key => key.Name)], scope.Faults)) throw new FaultException();
        try
        {
            Fields keys = Fields.Read(map.Only(s_data.Name, DataSource.Where.Name), s_keys, scope);
            return keys.Get(s_data).Read(keys.Get(DataSource.Where));
        }
        catch (FaultException silent) when (silent.Faults.Count == 0 && !scope.Faults.Any)
        {
            throw map.Fault("event data may hold only numbers, not the study's names; for an event that uses a constant, write it under 'events'");
        }
    }

    private static List<Declared> Declare(Row row, string name, YamlMap settings)
    {
        Position at = row.At;
        YamlEntry Entry(string key, YamlNode value) => new(new(at, key), value);
        YamlScalar Text(string text) => new(at, text, isPlain: false, isOneLine: false);
        YamlScalar Number(Role role) => row.Has(role) ? Text(row[role].ToString("R", CultureInfo.InvariantCulture)) : new(at, "null");
        List<YamlEntry> Given(params (string Key, Role Role)[] parts) =>
            [.. parts.Where(part => row.Has(part.Role)).Select(part => Entry(part.Key, Number(part.Role)))];

        if (!(row.Has(s_p5) && row.Has(s_p95)) && !(row.Has(s_min) && row.Has(s_max)))
            throw at.Fault($"'{Prose.Excerpt(row.Name)}' needs its 5th and 95th percentiles, "
                + "or a minimum and a maximum; fill them in, or name their columns with columns: {p5: …, p95: …}");
        if (row.Has(s_min) != row.Has(s_max)) throw at.Fault("give both a minimum and a maximum, or neither");
        if (row.IsRate != true && Math.Max(row.Has(s_p95) ? row[s_p95] : 0, row.Has(s_max) ? row[s_max] : 0) > 1)
            throw at.Fault("a probability cannot be above 1; check the row's unit");
        if (row.Has(s_min) ? row[s_min] < 0 : row[s_p5] < 0) throw at.Fault("a probability or a rate cannot be negative; correct the row");

        List<YamlEntry> variable = Given(("mean", s_mean), ("median", s_median));
        if (Given(("5", s_p5), ("95", s_p95)) is { Count: > 0 } percentiles) variable.Add(Entry("percentiles", new YamlMap(at, percentiles)));
        if (row.Has(s_min)) variable.Add(Entry("range", new YamlList(at, [Number(s_min), Number(s_max)])));
        if (Given(("failures", s_failures), ("demands", s_demands), ("hours", s_hours)) is { Count: > 0 } record)
            variable.AddRange([Entry("evidence", new YamlMap(at, record)), .. settings.Entries]);
        List<YamlEntry> description = row.Text(s_description) is { Length: > 0 } words ? [Entry("description", Text(words))] : [];

        Declared Event(List<YamlEntry> entries) =>
            new(name, ModelReader.Section<EventSection>(), Entry(name, new YamlMap(at, [.. entries, .. description]))) { Shown = row.Name };
        string rate = name + "_rate";
        return row.IsRate != true ? [Event(variable)]
            : [new(rate, ModelReader.Section<VariableSection>(), Entry(rate, new YamlMap(at, [.. variable, Entry("unit", Text("per hour"))]))),
            Event([Entry("rate", Text(rate))])];
    }

    private sealed record Reading(List<Declared> Declarations, List<string> Warnings, string Description);

    private sealed class Row(DataTable table, int index)
    {
        public Position At => table.At(index);

        public string Name => Text(s_name);

        /// <summary>Null if the row does not say.</summary>
        public bool? IsRate
        {
            get
            {
                bool? stated = HeaderText.Folded(Text(s_per)).Replace("per", "", StringComparison.Ordinal).TrimStart('1', '/', '每') switch
                {
                    "" => null,
                    "h" or "hr" or "hour" or "hours" or "小時" or "小时" => true,
                    "d" or "demand" or "demands" or "次" or "需求" => false,
                    _ => throw At.Fault($"the unit '{Prose.Excerpt(Text(s_per))}' is not known; write demand or hour"),
                };
                bool? counted = Has(s_hours) ? true : Has(s_demands) ? false : null;
                return stated is not null && counted == !stated
                    ? throw At.Fault("the row's unit and its record disagree: demands go with a probability, and hours with a rate")
                    : stated ?? counted;
            }
        }

        public double this[Role role] => table.Numbers(role)[index];

        public bool Has(Role role) => table.Has(role) && !double.IsNaN(this[role]);

        public string Text(Role role) => table.Has(role) ? table.Texts(role)[index].Trim() : "";
    }
}
