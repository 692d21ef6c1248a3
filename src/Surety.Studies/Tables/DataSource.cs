using System.Text;
using Surety.Formulas;

namespace Surety.Studies;

/// <summary>
/// The value of a 'data' key: where a table is, and which of its columns play which roles. A method declares the key with
/// <see cref="Shape"/>, and calls <see cref="Read"/> both in its check and in its run; the file is read once.
/// </summary>
internal sealed class DataSource
{
    private static readonly Key<string> s_file =
        Shapes.Text.Required("file", "the path of a CSV, TSV, Excel, RDB or WATSTORE file, relative to the study");

    private static readonly Key<string?> s_sheet = Shapes.Text.Optional("sheet", "the name of the workbook's sheet");
    private static readonly Key<string?> s_site = Shapes.Text.Optional("site", "the station to take from a file of several");

    private static readonly Key<char?> s_decimal = Shapes.Choice("decimal mark", ("point", '.'), ("comma", ','))
        .Optional("decimal", "the decimal mark, when the numbers leave it in doubt");

    private static readonly Key<Encoding?> s_encoding = Shapes
        .Choice("encoding", ("utf-8", 65001), ("utf-16", 1200), ("utf-16be", 1201), ("big5", 950),
            ("gbk", 936), ("gb18030", 54936), ("shift_jis", 932), ("windows-1252", 1252))
        .Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page))
        .Optional("encoding", "the text's encoding, when it is guessed wrongly");

    private static readonly Shape<YamlScalar> s_scalar =
        new((node, _) => node.As<YamlScalar>("a header or a formula of columns"), Shapes.Text.Schema);

    private readonly Fields? _options;

    private DataSource(YamlNode node, Scope scope, IReadOnlyList<Role> roles, Fields? options, Dictionary<Role, YamlScalar> columns) =>
        (Node, Scope, Roles, _options, Columns) = (node, scope, roles, options, columns);

    /// <summary>The 'where' key, for a method to list beside its data and to pass to <see cref="Read"/>.</summary>
    public static Key<YamlNode?> Where { get; } = new Shape<YamlNode>((node, _) => node, () => Shapes.Typed("string", "object", "array"))
        .Optional("where", "the rows to use: a condition on columns, or {column: text}, or a list of these");

    public YamlNode Node { get; }

    public Scope Scope { get; }

    public IReadOnlyList<Role> Roles { get; }

    /// <summary>The headers or formulas that the study gives for some roles.</summary>
    public IReadOnlyDictionary<Role, YamlScalar> Columns { get; }

    public string? Sheet => _options?.Get(s_sheet);

    public string? Site => _options?.Get(s_site);

    public char? DecimalMark => _options?.Get(s_decimal);

    /// <summary>The file's path as the study gives it; null for a table written in the study.</summary>
    public string? FileName => _options?.Get(s_file) ?? (Node as YamlScalar)?.Text;

    /// <summary>The file with the sheet and station chosen from it; null for a table written in the study.</summary>
    public string? Title => FileName is null ? null : string.Join(", ", new[] { FileName, Sheet, Site }.OfType<string>());

    /// <summary>
    /// A path, {file, sheet, site, encoding, decimal, columns}, or a list of rows. Lists in a list take the roles in this order.
    /// </summary>
    public static Shape<DataSource> Shape(params Role[] roles)
    {
        Role[] all = [.. roles.Union([Role.Site])];
        Key<YamlScalar?>[] named =
            Array.ConvertAll(all,
                role => s_scalar.Optional(role.Name,
                    $"the header of the {role.Name} column{(role.Kind == CellKind.Text ? "" : ", or a formula of columns")}"));
        var columns = Shapes.Record(named, fields =>
            all.Zip(named).Where(pair => fields.Has(pair.Second)).ToDictionary(pair => pair.First, pair => fields.Get(pair.Second)!))
            .Default("columns", "the header that goes with each role", []);
        Key[] keys = [s_file, s_sheet, s_site, s_encoding, s_decimal, columns];
        return new((node, scope) => node switch
        {
            YamlMap map when Fields.Read(node.As<YamlMap>("a file"), keys, scope) is var options =>
                new(map, scope, roles, options, options.Get(columns)),
            YamlList => new(node.As<YamlList>("rows"), scope, roles, null, []),
            _ => new(node.As<YamlScalar>("the path of a file, {file: …} or a list of rows"), scope, roles, null, []),
        }, () => Shapes.AnyOf(Shapes.Typed("string", "array"), Fields.Schema(keys)));
    }

    /// <summary>The same table, with a role's column named by another key of the analysis.</summary>
    public DataSource With(Role role, YamlScalar column) => new(Node, Scope, Roles, _options, new(Columns) { [role] = column });

    /// <summary>The rows that meet a condition, with a value for each role.</summary>
    /// <exception cref="FaultException">The table is faulty, or has no such row.</exception>
    public DataTable Read(YamlNode? where = null)
    {
        if (Node is YamlList list)
        {
            string[] header = InlineRows.Header(list, Roles);
            if (where is null && Columns.Count == 0
                && header.FirstOrDefault(key => !Roles.Any(role => role.Headers.Contains(HeaderText.Bare(key)))) is { } unknown)
            {
                throw list.Items.Cast<YamlMap>().SelectMany(row => row.Entries).First(entry => entry.Key.Text == unknown).Key
                    .Fault($"unknown key '{Prose.Excerpt(unknown)}'; {Prose.Suggest(unknown, Roles.Select(role => role.Name))}");
            }
            return new TableScan(this, TableHeader.Find(this, [new(() => new InlineRows(list, header, Scope))]), where).Run();
        }

        // A sweep reads the study again at every point, but the table changes only with the constants in its formulas.
        string constants = string.Join(' ', Scope.Source.NamesUnder([.. Columns.Values, where]).Select(name => Constant(name)));
        return Scope.Source.Latest((Node, where, Roles), constants, () => ReadFile(where));
    }

    /// <summary>The value of one of the study's constants; null for any other name.</summary>
    public double? Constant(string name) => Scope.Names.GetValueOrDefault(name) is { Section: ConstantSection } && Scope.IsUsable(name)
        ? Scope.Number(new YamlScalar(Node.At, name)) : null;

    public Formula? TryParse(YamlScalar text) => Scope.Source.TryParse(text);

    /// <summary>A fault at one of the keys beside 'file', or at the whole.</summary>
    public FaultException Fault(string key, string message) => ((Node as YamlMap)?[key] ?? Node).Fault(message);

    private DataTable ReadFile(YamlNode? where)
    {
        InputFiles files = Scope.Source.Files;
        string path = files.Locate(FileName!);
        try
        {
            List<Layout> layouts = TableFile.Layouts(path, _options?.Get(s_encoding), files, ((Node as YamlMap)?["file"] ?? Node).At);
            using IDisposable? owner = layouts[0].Owner;
            return new TableScan(this, TableHeader.Find(this, Sheet is null ? layouts : [Named(Sheet, layouts)]), where).Run();
        }
        catch (IOException failure)
        {
            throw Node.Fault($"cannot read '{path}': {failure.Message}");
        }
    }

    private Layout Named(string sheet, List<Layout> layouts)
    {
        if (layouts[0].Sheet is null) throw Fault("sheet", $"'{FileName}' is not a workbook; remove 'sheet'");
        return layouts.Find(layout => layout.Sheet!.Trim().Equals(sheet.Trim(), StringComparison.OrdinalIgnoreCase)) ?? throw Fault("sheet",
            $"'{FileName}' has no sheet '{Prose.Excerpt(sheet)}'; {Prose.Suggest(sheet, layouts.Select(layout => layout.Sheet!))}");
    }
}
