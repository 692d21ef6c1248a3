using Surety.Formulas;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A name that the study defines, and what the user says about it.</summary>
internal sealed record Declared(string Name, NameSection Section, YamlEntry Entry)
{
    /// <summary>The name as results show it. It differs for a name from an Open-PSA file that a formula could not hold.</summary>
    public string Shown { get; init; } = Name;

    public string? Unit => Label("unit");

    public string? Description => Label("description");

    private string? Label(string key) => (Entry.Value as YamlMap)?[key] is YamlScalar { IsNull: false } label ? label.Text : null;
}

/// <summary>
/// A top-level key of a study that defines names for formulas to use. All sections share one set of names, which may
/// refer to one another in any order. To add one, derive from this and add a row to <see cref="ModelReader.Sections"/>.
/// </summary>
/// <param name="key">Its key in a study.</param>
/// <param name="noun">What one of its names is called in a message.</param>
/// <param name="description">What it holds, for the schema.</param>
internal abstract class NameSection(string key, string noun, string description)
{
    public static readonly Key<string?> UnitKey = Shapes.Label("unit", "the unit, shown in tables and on axes; nothing is converted");
    public static readonly Key<string?> DescriptionKey = Shapes.Label("description", "what it is, in a few words");

    public string Key => key;

    public string Noun => noun;

    public string Description => description;

    /// <summary>The JSON Schema of the whole section.</summary>
    public abstract Figures Schema();

    /// <summary>The names that it defines, each with the part of the study that defines it.</summary>
    public virtual IReadOnlyList<YamlEntry> Entries(YamlNode node, Scope scope) => node.As<YamlMap>($"the {key}, each as 'name: …'").Entries;

    /// <summary>The same, each with the section that defines it, which may be another than this.</summary>
    public virtual IEnumerable<Declared> Declarations(YamlNode node, Scope scope) => Entries(node, scope).Select(entry => new Declared(entry.Key.Text, this, entry));

    /// <summary>The names that must be defined before this one. It reports no fault; <see cref="Define"/> does.</summary>
    public abstract IEnumerable<string> Uses(Declared declared, Scope scope);

    /// <summary>Checks one definition and adds it to the scope's builder; throws <see cref="FaultException"/>.</summary>
    public abstract void Define(Declared declared, Scope scope);

    /// <summary>Its part of a report's inputs.</summary>
    public abstract IEnumerable<InputTable> Describe(Scope scope);

    protected static Figures MapOf(Figures values) => new() { ["type"] = "object", ["additionalProperties"] = values };

    /// <summary>The defined names in those of some values that are formulas.</summary>
    protected static List<string> NamesIn(IEnumerable<YamlNode> values, Scope scope)
    {
        var names = new List<string>();
        foreach (YamlScalar scalar in values.OfType<YamlScalar>().Where(scalar => !scalar.IsNull && !Scope.IsPlainNumber(scalar.Text, out _)))
        {
            try
            {
                names.AddRange(scope.Uses(scope.Parse(scalar)));
            }
            catch (FormulaException)
            {
                continue;
            }
        }
        return names;
    }

    protected IEnumerable<Declared> Own(Scope scope) => scope.Names.Values.Where(declared => declared.Section == this);
}
