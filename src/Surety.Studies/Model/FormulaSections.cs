using Surety.Formulas;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A section whose entries are one formula each: written alone, or under a key beside a unit and a description.</summary>
internal abstract class OneFormulaSection(string key, string noun, string description, string bodyKey, string bodyDescription) : NameSection(key, noun, description)
{
    private readonly Key<YamlNode> _body = new Shape<YamlNode>((node, _) => node, Shapes.Number.Schema).Required(bodyKey, bodyDescription);

    public override Figures Schema() => MapOf(Shapes.AnyOf(Shapes.Number.Schema(), Fields.Schema([_body, UnitKey, DescriptionKey])));

    public override IEnumerable<string> Uses(Declared declared, Scope scope) => NamesIn([Body(declared, scope)], scope);

    public sealed override void Define(Declared declared, Scope scope)
    {
        if (declared.Entry.Value is YamlMap) Fields.Read(declared.Entry.Value.As<YamlMap>("keys"), [_body, UnitKey, DescriptionKey], scope);
        Define(declared.Name, Body(declared, scope), scope);
    }

    public override IEnumerable<InputTable> Describe(Scope scope) => [new(new Table(Key, Capitalised(Key), ["Name", "Description", Capitalised(_body.Name), "Unit"],
        [.. Own(scope).Select(declared => (Cell[])[declared.Name, declared.Description ?? "", Show(declared.Name, Body(declared, scope), scope), declared.Unit ?? ""])]))];

    protected abstract void Define(string name, YamlNode body, Scope scope);

    protected virtual Cell Show(string name, YamlNode body, Scope scope) => Prose.Excerpt(((YamlScalar)body).Text, 500);

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    private YamlNode Body(Declared declared, Scope scope) =>
        scope.Source.Settings.GetValueOrDefault(declared.Name) ?? (declared.Entry.Value as YamlMap)?[_body.Name] ?? declared.Entry.Value;
}

internal sealed class ConstantSection() : OneFormulaSection("constants", "constant", "named numbers, or formulas of constants", "value", "a number, or a formula of constants")
{
    protected override void Define(string name, YamlNode body, Scope scope) => scope.Builder.Constant(name, scope.Overrides.GetValueOrDefault(name, scope.Number(body)));

    protected override Cell Show(string name, YamlNode body, Scope scope) => Cell.Of(((Definition.Constant)scope.Model.Definitions[name]).Value, 7);
}

internal sealed class FormulaSection() : OneFormulaSection("formulas", "formula", "named formulas and conditions, in any order", "formula", "the formula or condition")
{
    protected override void Define(string name, YamlNode body, Scope scope)
    {
        Formula formula = scope.Formula(body);
        scope.Check(body, formula);
        scope.Builder.Define(name, new Definition.Named(formula));
    }
}
