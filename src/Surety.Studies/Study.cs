using Surety.Reports;

namespace Surety.Studies;

/// <summary>A study file that has been read and found sound.</summary>
internal sealed class Study
{
    public const int MaxBytes = 16 << 20;

    private static readonly Key<double?> s_version = Shapes.Number
        .Where(version => version == JsonWriter.FormatVersion, $"{JsonWriter.FormatVersion}, the format that this version of Surety reads; a higher number needs a newer Surety")
        .Optional("surety", "the version of the study format");

    private static readonly Key<string?> s_title = Shapes.Label("title", "the heading of the results");
    private static readonly Key<string?> s_description = Shapes.Label("description", "a paragraph under the report's heading");
    private static readonly Key<IReadOnlyList<(string Name, Analysis Value)>> s_analyses = Shapes.Named(Analysis.Shape).Required("analyses", "what to compute, each under a name, such as risk: {failure: R < S}");

    private static readonly Key[] s_keys =
    [
        s_version, s_title, s_description,
        .. ModelReader.Sections.Select(section => ModelPart(section.Key, section.Description, section.Schema)),
        ModelPart("correlations", "correlations between pairs of variables", () => new() { ["type"] = "array", ["items"] = Fields.Schema(CorrelationReader.Keys) }),
        s_analyses,
    ];

    private readonly Fields _fields;

    private Study(Fields fields, string? encoding) => (_fields, GuessedEncoding) = (fields, encoding);

    public Scope Scope => _fields.Scope;

    public string Title => _fields.Get(s_title) ?? Path.GetFileNameWithoutExtension(Scope.Source.Path);

    public string? Description => _fields.Get(s_description);

    public IReadOnlyList<(string Name, Analysis Value)> Analyses => _fields.Get(s_analyses);

    /// <summary>The encoding that was taken, when the file is not Unicode.</summary>
    public string? GuessedEncoding { get; }

    /// <param name="path">The study file, or an Open-PSA model, of which every top gate and initiating event is analysed.</param>
    /// <param name="settings">Constants with values, as text, that replace those in the file.</param>
    /// <exception cref="FaultException">Holds every fault that was found.</exception>
    public static Study Load(string path, IReadOnlyList<(string Name, string Value)>? settings = null)
    {
        var files = new InputFiles(path);
        var faults = new FaultList();
        bool isModel = Path.GetExtension(path).Equals(".xml", StringComparison.OrdinalIgnoreCase);
        var (text, encoding) = isModel ? ("", null) : TextDecoder.Decode(files.Read(path, MaxBytes, new(path)));
        if (encoding is not null) files.Note(path, $"read as {encoding}");
        if (text.TrimEnd('\0').Contains('\0')) throw new Position(path).Fault("this is not a text file; a study is YAML or JSON, and names its data files inside");

        Study? study = null;
        faults.Try(() =>
        {
            YamlMap root = isModel ? OpenPsaSection.StudyOf(path) : new YamlReader(text, path, faults).Read().As<YamlMap>("a study with keys such as 'variables' and 'analyses'").Without("$schema");
            var source = new StudySource(path, text, root, files) { NamesAreIncomplete = !Fields.CheckNames(root, [.. s_keys.Select(key => key.Name)], faults) };
            var scope = new Scope(source, ImmutableDictionary<string, double>.Empty, faults);
            if (settings is { Count: > 0 } && !faults.Any) faults.Try(() => scope = new Scope(new(path, text, root, files) { Settings = Settings(settings, scope) }, scope.Overrides, faults));
            if (isModel) root = faults.Any ? throw new FaultException() : OpenPsaSection.WithAnalyses(root, scope);
            study = new Study(Fields.Read(root, s_keys, scope), encoding);
        });
        if (faults.Any && encoding is not null)
            throw new FaultException([.. faults.Sorted, new(new(path), $"note: the file was read as {encoding}; if names look wrong, save it as UTF-8")]);
        faults.ThrowIfAny();
        return study ?? throw new InvalidOperationException("a study was abandoned without a fault");
    }

    /// <summary>The JSON Schema of a study file. Draft 7 is the one that editors support best.</summary>
    public static Figures Schema()
    {
        Figures schema = new Figures { ["$schema"] = "http://json-schema.org/draft-07/schema#", ["title"] = "Surety study" }.With(Fields.Schema(s_keys));
        ((Figures)schema["properties"]!)["$schema"] = Shapes.Typed("string");
        return schema.With(new() { ["definitions"] = new Figures { ["analysis"] = Analysis.Schema() } });
    }

    // These parts are read by the scope, before any analysis.
    private static Key<bool> ModelPart(string name, string description, Func<Figures> schema) => new Shape<bool>((_, _) => true, schema).Default(name, description, false);

    private static Dictionary<string, YamlScalar> Settings(IReadOnlyList<(string Name, string Value)> settings, Scope scope)
    {
        var values = new Dictionary<string, YamlScalar>();
        scope.Faults.ReadAll(settings, setting =>
        {
            var at = new Position("--set", 1, 1);
            string name = scope.ConstantName(new YamlScalar(at, setting.Name));
            var value = new YamlScalar(at with { Column = name.Length + 2 }, setting.Value);
            if (scope.Uses(scope.Formula(value)).Contains(name)) throw value.Fault($"'{name}' cannot be set from itself; give its new value");
            return values.TryAdd(name, value) ? name : throw at.Fault($"'{name}' is set twice; keep one");
        });
        return values;
    }
}
