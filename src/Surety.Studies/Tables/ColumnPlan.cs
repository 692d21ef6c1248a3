using Surety.Formulas;

namespace Surety.Studies;

/// <summary>Where a value comes from: one column, or a formula whose inputs are numbered as the columns are.</summary>
internal sealed record Binding(string Text, int[] Columns, Tape? Formula = null)
{
    /// <summary>The columns that a condition names by a role of years or dates. It sees their whole years of the Common Era.</summary>
    public Dictionary<int, CellKind> Years { get; init; } = [];

    /// <summary>The numbers with which a condition compares a column of calendar years.</summary>
    public List<(int Column, Term Name, double Year, Position At)> Limits { get; init; } = [];
}

/// <summary>Ties a study's roles and conditions to the columns of a header.</summary>
internal sealed class ColumnPlan
{
    private readonly DataSource _source;
    private readonly TableHeader _header;

    public ColumnPlan(DataSource source, TableHeader header, YamlNode? where)
    {
        (_source, _header) = (source, header);
        Role[] roles = [.. source.Roles.Union([Role.Site])];
        foreach (var (role, given) in source.Columns) Roles[role] = Given(role, given);
        foreach (Role role in roles.Except(Roles.Keys).OrderBy(role => role.Unless is not null).ToList())
        {
            if ((role.Unless is null || !Roles.ContainsKey(role.Unless)) && Usual(role) is { } column)
                Roles[role] = new(header.Cells[column], [column]);
        }
        if (source.Site is not null && !Roles.ContainsKey(Role.Site))
        {
            throw source.Fault("site",
                $"'{source.FileName}' has no column of stations; name it with columns: {{site: …}}, or remove 'site'");
        }
        foreach (YamlNode part in where is null ? [] : (where as YamlList)?.Items ?? [where])
        {
            if (part is not YamlMap { IsGarbled: false } texts)
                Conditions.Add(Compile(part.As<YamlScalar>("a condition such as age < 50"), isCondition: true));
            else Matches.AddRange(
                texts.Entries.Select(entry => (Column(entry.Key), Shapes.ListOf(Shapes.Text).Read(entry.Value, source.Scope).ToArray())));
        }
    }

    public OrderedDictionary<Role, Binding> Roles { get; } = [];

    public List<Binding> Conditions { get; } = [];

    /// <summary>Columns that must hold one of some texts.</summary>
    public List<(int Column, string[] Texts)> Matches { get; } = [];

    /// <summary>The columns that are read as numbers.</summary>
    public int[] Numeric =>
        [.. Roles.Where(pair => pair.Key.Kind is CellKind.Number or CellKind.Year or CellKind.Time)
            .Select(pair => pair.Value).Concat(Conditions).SelectMany(binding => binding.Columns).Distinct()];

    /// <summary>Whether a column is itself a role that holds plain numbers.</summary>
    public bool IsQuantity(int column) => Plays(column, CellKind.Number);

    /// <summary>Whether a column holds calendar years, by its role or its header.</summary>
    public bool IsCalendar(int column) => Plays(column, CellKind.Year) || Plays(column, CellKind.Time)
        || (!IsQuantity(column) && HeaderText.NamesYears(_header.Cells[column]));

    private bool Plays(int column, CellKind kind) =>
        Roles.Any(pair => pair.Key.Kind == kind && pair.Value.Formula is null && pair.Value.Columns[0] == column);

    private IEnumerable<(int, Term, double, Position)> Limits(Term[] terms, YamlScalar text, Dictionary<string, Definition> definitions)
    {
        Definition? Meaning(Term term) => term.Kind == TermKind.Number ? new Definition.Constant(term.Value)
            : term.Kind == TermKind.Name ? definitions.GetValueOrDefault(term.Name) : null;
        for (int i = 2; i < terms.Length; i++)
        {
            if (terms[i] is not { Kind: TermKind.Operator, Name: "<" or "<=" or ">" or ">=" or "==" or "!=" }) continue;
            foreach (var (name, limit) in new[] { (terms[i - 2], terms[i - 1]), (terms[i - 1], terms[i - 2]) })
            {
                if (Meaning(name) is Definition.Input(var column) && Meaning(limit) is Definition.Constant(var year) && IsCalendar(column))
                    yield return (column, name, year, text.PlaceOf(limit.Start));
            }
        }
    }

    private string Table => _source.FileName is { } name ? $"'{name}'" : "the table";

    private int? Usual(Role role)
    {
        int[] columns = [.. _header.Usual(role)
            .Where(column => !Roles.Values.Any(taken => taken.Formula is null && taken.Columns[0] == column))];

        // Stations often have both a number and a name, and either tells them apart.
        if (role == Role.Site)
        {
            return columns.Where(column => _source.Site is not null || _source.Roles.Contains(role) || _header.Cells[column] == "site_no")
                .Select(column => (int?)column).FirstOrDefault();
        }
        if (columns.Length > 1)
        {
            throw _header.At.Fault(
                $"the columns {Prose.List(columns.Select(column => $"'{_header.Cells[column]}'"))} could each be the {role.Name}; "
                + $"choose one with data: {{file: …, columns: {{{role.Name}: …}}}}, and make the headers differ");
        }
        if (columns.Length == 1) return columns[0];
        if (role.Need != Need.Required) return null;
        if (_header.Cells.Length == 1 && Roles.Count == 0 && _source.FileName is not null
            && _source.Roles.Count(other => other.Need == Need.Required) == 1) return 0;
        throw _header.At.Fault(_source.FileName is null ? $"the rows have no '{role.Name}'; add it to each"
            : $"no column was recognised as the {role.Name} among {Prose.List(_header.Names.Select(name => $"'{name}'"), most: 12)}; "
                + $"name it with data: {{file: …, columns: {{{role.Name}: HEADER}}}}, or add a row of headers");
    }

    private Binding Given(Role role, YamlScalar given)
    {
        if (_header.Named(given.Text).Length == 0 && role.Kind is CellKind.Number or CellKind.Year or CellKind.Time
            && _source.TryParse(given) is not null) return Compile(given, isCondition: false);
        int column = Column(given);
        return new(_header.Cells[column], [column]);
    }

    private int Column(YamlScalar name) => Column(name.Text, name.At)
        ?? Roles.FirstOrDefault(pair => pair.Key.Name == name.Text && pair.Value.Formula is null).Value?.Columns[0]
        ?? throw Unknown(name.Text, name.At);

    private int? Column(string name, Position at) => _header.Named(name) switch
    {
        [] => null,
        [var only] => only,
        _ => throw at.Fault($"{Table} has several columns '{Prose.Excerpt(name)}'; give the whole header, and make the headers differ"),
    };

    private FaultException Unknown(string name, Position at) =>
        at.Fault($"{Table} has no column '{Prose.Excerpt(name)}'; {Prose.Suggest(name, _header.Names)}");

    private Binding Compile(YamlScalar text, bool isCondition)
    {
        try
        {
            Formula formula = _source.Scope.Source.Parse(text);
            var definitions = new Dictionary<string, Definition>();
            Define(formula, text, definitions, mayUseRoles: isCondition);
            var compiler = new Compiler(definitions);
            Tape tape = isCondition ? compiler.Builder.Extract(compiler.Builder.Number(compiler.CompileCondition(formula)))
                : compiler.CompileNumber(formula);
            var years = Roles
                .Where(pair => isCondition && pair.Key.Kind is CellKind.Year or CellKind.Time && pair.Value.Formula is null
                    && definitions.GetValueOrDefault(pair.Key.Name) == new Definition.Input(pair.Value.Columns[0]))
                .DistinctBy(pair => pair.Value.Columns[0])
                .ToDictionary(pair => pair.Value.Columns[0], pair => pair.Key.Kind);
            return new(text.Text.Trim(), [.. tape.Inputs.Distinct()], tape)
            {
                Years = years,
                Limits = [.. Limits(formula.Terms, text, definitions)],
            };
        }
        catch (FormulaException fault)
        {
            throw text.PlaceOf(fault.Text == text.Text ? fault.Offset : 0).Fault(fault.Message
                + (text.Text.AsSpan().ContainsAny("\"'") ? "; to choose rows by text, write where: {column: text}" : ""));
        }
    }

    private Formula? Derived(string name) => _source.Roles.FirstOrDefault(role => role.Name == name)?.Otherwise is { } text
        && Formula.Parse(text) is var formula && formula.Names.All(term => Roles.Keys.Any(role => role.Name == term.Name)) ? formula : null;

    // A name is a column, else a role, else a constant.
    private void Define(Formula formula, YamlScalar text, Dictionary<string, Definition> definitions, bool mayUseRoles)
    {
        foreach (Term term in formula.Names.Where(term => !definitions.ContainsKey(term.Name)))
        {
            Position at = text.PlaceOf(term.Start);
            int? column = Column(term.Name, at);
            double? constant = _source.Constant(term.Name);
            if (column is not null && constant is not null)
                throw at.Fault($"'{term.Name}' is both a constant and a column of {Table}; rename the constant");
            if (column is null && mayUseRoles
                && Roles.FirstOrDefault(pair => pair.Key.Name == term.Name) is { Key: { } role, Value: var binding })
            {
                if (binding.Formula is not null)
                {
                    Formula inner = _source.TryParse(_source.Columns[role])!;
                    Define(inner, _source.Columns[role], definitions, mayUseRoles: false);
                    definitions[term.Name] = new Definition.Named(inner);
                    continue;
                }
                column = binding.Columns[0];
            }
            if (column is null && constant is null && mayUseRoles && Derived(term.Name) is { } derived)
            {
                Define(derived, text, definitions, mayUseRoles);
                definitions[term.Name] = new Definition.Named(derived);
            }
            else if (column is { } index) definitions[term.Name] = new Definition.Input(index);
            else if (constant is { } value) definitions[term.Name] = new Definition.Constant(value);
            else if (!Compiler.IsPi(term.Name)) throw Unknown(term.Name, at);
        }
    }
}
