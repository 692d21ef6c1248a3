namespace Surety.Reports;

/// <summary>
/// Named results, as they appear in JSON. A value is null, a number, a flag, text, an interval, a sequence of values,
/// or a dictionary of them.
/// </summary>
internal sealed class Figures : OrderedDictionary<string, object?>
{
    public Figures() { }

    public Figures(IEnumerable<KeyValuePair<string, object?>> figures) : base(figures) { }

    /// <summary>A copy with further figures; a repeated name replaces the earlier value.</summary>
    public Figures With(Figures more)
    {
        var joined = new Figures(this);
        foreach (var (name, value) in more) joined[name] = value;
        return joined;
    }

    public static Figures Of<T>(IEnumerable<T> items, Func<T, string> name, Func<T, object?> value) =>
        new(items.Select(item => KeyValuePair.Create(name(item), value(item))));
}
