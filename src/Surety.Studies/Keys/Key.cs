using Surety.Reports;

namespace Surety.Studies;

/// <summary>A kind of value in a study: how it is read and checked, and its JSON Schema.</summary>
internal sealed record Shape<T>(Func<YamlNode, Scope, T> Read, Func<Figures> Schema)
{
    /// <summary>The same values, converted. An <see cref="ArgumentException"/> from the library becomes a fault at the value.</summary>
    public Shape<TResult> Select<TResult>(Func<T, TResult> convert) => new((node, scope) =>
    {
        T value = Read(node, scope);
        try
        {
            return convert(value);
        }
        catch (ArgumentException refused)
        {
            throw node.Fault(refused.Reason());
        }
    }, Schema);

    /// <summary>Only the values that pass a test. The rule completes "this must be …"; the limits are added to the schema.</summary>
    public Shape<T> Where(Func<T, bool> test, string rule, Figures? limits = null) => new(
        (node, scope) => Read(node, scope) is var value && test(value) ? value
            : throw node.Fault($"{(node is YamlScalar given ? $"'{Prose.Excerpt(given.Text)}' does not fit: it" : "this")} must be {rule}"),
        () => Schema().With(limits ?? []));

    public Key<T> Required(string name, string description) => new(name, description, this, isRequired: true, default!);

    public Key<T> Default(string name, string description, T fallback) => new(name, description, this, isRequired: false, fallback);
}

internal static class OptionalValues
{
    /// <summary>A key that is null when left out.</summary>
    public static Key<T?> Optional<T>(this Shape<T> shape, string name, string description) where T : struct =>
        shape.Select(value => (T?)value).Default(name, description, null);
}

internal static class OptionalObjects
{
    /// <summary>A key that is null when left out.</summary>
    public static Key<T?> Optional<T>(this Shape<T> shape, string name, string description) where T : class =>
        shape.Select(T? (value) => value).Default(name, description, null);
}

/// <summary>A key of a study. Validation, suggestions and the schema all come from this one declaration.</summary>
internal abstract class Key(string name, string description, bool isRequired)
{
    public string Name => name;

    public string Description => description;

    public bool IsRequired => isRequired;

    public abstract object? Read(YamlNode node, Scope scope);

    public abstract Figures Schema();
}

internal sealed class Key<T>(string name, string description, Shape<T> shape, bool isRequired, T fallback) : Key(name, description, isRequired)
{
    public T Fallback => fallback;

    public override object? Read(YamlNode node, Scope scope) => shape.Read(node, scope);

    public override Figures Schema() => new Figures { ["description"] = Description }.With(shape.Schema());
}
