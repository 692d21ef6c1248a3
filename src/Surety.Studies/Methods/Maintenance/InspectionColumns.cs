namespace Surety.Studies;

/// <summary>The columns that a table of inspections may have, and the 'data' key that names one or several such tables.</summary>
internal static class InspectionColumns
{
    public const double OldestAge = 1000;

    private const int MostTables = 200;

    private static readonly (Func<double, bool>, string) s_notNegative = (value => value >= 0, "zero or more");

    public static readonly Role Age = new("age", CellKind.Number, Need.Optional, "age years", "bridge age", "橋齡", "桥龄", "年齡", "使用年數", "檢測年期")
    {
        Rule = (age => age is >= 0 and <= OldestAge, $"from 0 to {OldestAge} years"),
        Otherwise = "inspected - built",
    };

    public static readonly Role Score = new("score", CellKind.Number, Need.Optional,
        "rating", "condition", "condition rating", "condition index", "評分", "评分", "分數", "分数", "綜合評分", "綜合指標", "狀況指標")
    { Rule = s_notNegative };

    public static readonly Role Count = new("count", CellKind.Number, Need.Optional, "資料數", "筆數", "笔数", "座數", "橋梁數")
    {
        Rule = (count => count is >= 0 and <= 1e9 && double.IsInteger(count), "a whole number, zero or more"),
    };

    public static readonly Role Id = new("id", CellKind.Text, Need.Optional,
        "bridge", "bridge id", "bridge name", "structure number", "橋梁編號", "橋樑編號", "桥梁编号", "橋梁名稱", "橋樑名稱", "桥梁名称", "橋名", "桥名");

    public static readonly Role Built = new("built", CellKind.Time, Need.Optional,
        "year built", "date built", "竣工年", "竣工年度", "竣工年月", "竣工日期", "完工年", "完工日期", "建造年", "建造年度", "建成年份")
    { Unless = Age };

    public static readonly Role Inspected = new("inspected", CellKind.Time, Need.Optional,
        "inspection date", "inspection year", "year inspected", "檢測日期", "檢測年", "檢測年度", "檢測年月", "检测日期", "检测年份")
    { Unless = Age };

    public static readonly Role From = Summary("from", s_notNegative, "下限");
    public static readonly Role To = Summary("to", s_notNegative, "上限");
    public static readonly Role Mean = Summary("mean", (mean => mean >= 1e-9, "greater than zero, and at least 1e-9"), "平均值", "平均");
    public static readonly Role Sd = Summary("sd", (sd => sd is >= 0 and < 1e9, "from 0 to 1e9"), "標準差", "标准差");
    public static readonly Role MuLog = Summary("mu_log", (mu => Math.Abs(mu) < 20, "the mean of the logarithm of the score, such as 4.4"));
    public static readonly Role SigmaLog = Summary("sigma_log", (sigma => sigma is >= 1e-9 and <= 3, "above 0 and at most 3, such as 0.15"));
    public static readonly Role N = Summary("n", (n => n is >= 1 and <= 1e9 && double.IsInteger(n), "a whole number, one or more"));

    /// <summary>The column of 'group_by'. It is never guessed.</summary>
    public static readonly Role Group = new("group", CellKind.Text, Need.Optional);

    private static readonly Shape<DataSource> s_table = DataSource.Shape(Age, Score, Count, Id, Built, Inspected, From, To, Mean, Sd, MuLog, SigmaLog, N);

    /// <summary>One table, or a list of files such as the inventories of several years.</summary>
    public static Shape<IReadOnlyList<DataSource>> Tables { get; } = new((node, scope) => node switch
    {
        YamlList { Items.Count: > MostTables } files when IsFile(files.Items[0]) => throw node.Fault($"give at most {MostTables} files"),
        YamlList { Items: [var first, ..] } files when IsFile(first) => scope.Faults.ReadAll(files.Items, file => s_table.Read(file, scope)),

        // Unnamed values could be any of the layouts.
        YamlList { Items: [YamlList { Items.Count: not 2 } row, ..] } =>
            throw row.Fault("a row without names must be [age, score]; otherwise write it as {age: …, from: …, to: …, count: …}, or the like"),
        _ => [s_table.Read(node, scope)],
    }, s_table.Schema);

    private static bool IsFile(YamlNode node) => node is YamlScalar name ? !CellText.IsNumber(name.Text) : (node as YamlMap)?["file"] is not null;

    private static Role Summary(string name, (Func<double, bool>, string) rule, params string[] headers) =>
        new(name, CellKind.Number, Need.Optional, headers) { Rule = rule, Unless = Score };
}
