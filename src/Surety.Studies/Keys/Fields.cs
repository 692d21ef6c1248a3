using Surety.Reports;

namespace Surety.Studies;

/// <summary>The values of a set of keys, all read and found sound.</summary>
internal sealed class Fields
{
    private readonly Dictionary<Key, object?> _values = [];

    private Fields(YamlMap map, Scope scope) => (Map, Scope) = (map, scope);

    public YamlMap Map { get; }

    /// <summary>The names and the model that the values were read against.</summary>
    public Scope Scope { get; }

    /// <summary>Reads every key and reports every fault, and only then gives up if there was one.</summary>
    public static Fields Read(YamlMap map, IReadOnlyList<Key> keys, Scope scope)
    {
        var fields = new Fields(map, scope);
        bool sound = CheckNames(map, [.. keys.Select(key => key.Name)], scope.Faults), spelt = sound;
        foreach (Key key in keys)
        {
            if (map[key.Name] is { } node)
            {
                sound &= scope.Faults.Try(() => fields._values[key] = key.Read(node, scope));
            }
            else if (key.IsRequired)
            {
                if (spelt) scope.Faults.Add(map.At, $"'{key.Name}' is missing; add it: {key.Description}");
                sound = false;
            }
        }
        return sound ? fields : throw new FaultException();
    }

    /// <summary>Reports keys that are unknown, or repeated in another case. True if there is none.</summary>
    public static bool CheckNames(YamlMap map, IReadOnlyList<string> known, FaultList faults)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        bool sound = true;
        foreach (YamlScalar key in map.Entries.Select(entry => entry.Key))
        {
            string? problem = !known.Contains(key.Text, StringComparer.OrdinalIgnoreCase)
                ? $"unknown key '{Prose.Excerpt(key.Text)}'{(YamlSlips.PunctuationHint(key.Text) is { Length: > 0 } hint ? hint : "; " + Prose.Suggest(key.Text, known))}"
                : seen.Add(key.Text) ? null : $"'{key.Text}' is given twice; remove one";
            if (problem is not null) faults.Add(key.At, problem);
            sound &= problem is null;
        }
        return sound;
    }

    public static Figures Schema(IEnumerable<Key> keys) => new()
    {
        ["type"] = "object",
        ["properties"] = Figures.Of(keys, key => key.Name, key => key.Schema()),
        ["required"] = keys.Where(key => key.IsRequired).Select(key => key.Name).ToList(),
        ["additionalProperties"] = false,
    };

    public T Get<T>(Key<T> key) => _values.TryGetValue(key, out object? value) ? (T)value! : key.Fallback;

    public bool Has(Key key) => _values.ContainsKey(key);

    /// <summary>A fault at a key's value, or at the whole when the key is absent.</summary>
    public FaultException Fault(Key key, string message) => (Map[key.Name] ?? Map).Fault(message);

    /// <summary>The one of these keys that is given; a fault if there is none or more.</summary>
    public Key OneOf(params Key[] keys) => Array.FindAll(keys, Has) switch
    {
        [var only] => only,
        [] => throw Map.Fault($"give {Prose.List(keys.Select(key => $"'{key.Name}'"), "or")}"),
        var given => throw Fault(given[1], $"give only one of {Prose.List(given.Select(key => $"'{key.Name}'"))}"),
    };
}
