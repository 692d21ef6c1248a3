using System.Runtime.CompilerServices;

namespace Surety.Studies;

/// <summary>
/// The name of another analysis of the study, whose result this one uses. That one runs when first needed, and only once
/// for the same constants; its adapter hands the result on in <see cref="Outcome.Result"/>.
/// </summary>
internal sealed class AnalysisReference(string name, Analysis analysis)
{
    public string Name => name;

    /// <summary>The other analysis, read with the same constants.</summary>
    public Analysis Analysis => analysis;

    /// <summary>The name of an analysis by one of these methods.</summary>
    public static Shape<AnalysisReference> To(params string[] methods) => new((node, scope) =>
    {
        string name = node.As<YamlScalar>($"the name of a {Prose.List(methods, "or")} analysis").Text.Trim();
        IReadOnlyList<YamlEntry> entries = Entries(scope);
        bool Fits(YamlEntry entry) => (entry.Value as YamlMap)?["method"] is YamlScalar method && methods.Contains(method.Text.Trim(), StringComparer.OrdinalIgnoreCase);
        YamlEntry found = entries.FirstOrDefault(entry => entry.Key.Text == name)
            ?? throw node.Fault($"there is no analysis '{Prose.Excerpt(name)}'; {(entries.Any(Fits) ? Prose.Suggest(name, entries.Where(Fits).Select(entry => entry.Key.Text)) : $"add one with method: {methods[0]}")}");
        if (!Fits(found)) throw node.Fault($"'{name}' is not a {Prose.List(methods, "or")} analysis; name one that is");
        if (((YamlMap)found.Value)[Sweep.Key.Name] is not null) throw node.Fault($"'{name}' is a sweep, and so has many results; move the sweep to the analysis that uses it");
        var reference = new AnalysisReference(name, AnalysisLinks.Of(scope).Follow(name, node, () => Analysis.Shape.Read(found.Value, scope)));
        AnalysisLinks.Of(scope).Note(reference);
        return reference;
    }, () => Shapes.Typed("string"));

    /// <summary>Whether a value is the name of one of the study's analyses, for a key that also takes other text.</summary>
    public static bool IsName(YamlNode node, Scope scope) => node is YamlScalar scalar && Entries(scope).Any(entry => entry.Key.Text == scalar.Text.Trim());

    /// <summary>The study's analyses as written.</summary>
    public static IReadOnlyList<YamlEntry> Entries(Scope scope) => (scope.Source.Root["analyses"] as YamlMap)?.Entries ?? [];

    /// <exception cref="AnalysisException">The other analysis has no result.</exception>
    public T Result<T>(RunContext run) => (T)Outcome(run).Result!;

    /// <exception cref="AnalysisException">The other analysis has no result.</exception>
    public Outcome Outcome(RunContext run)
    {
        try
        {
            Outcome outcome = analysis.RunOnce(run);
            return outcome.Error is null ? outcome : throw new AnalysisException(outcome.Error);
        }
        catch (AnalysisException failed)
        {
            throw new AnalysisException($"it needs '{name}', which has no result: {failed.Message}");
        }
    }
}

/// <summary>The references that are met while one scope's analyses are read.</summary>
internal sealed class AnalysisLinks
{
    private const int MostDepth = 50;

    private static readonly ConditionalWeakTable<Scope, AnalysisLinks> s_links = [];

    private readonly List<string> _path = [];
    private readonly Dictionary<string, Analysis> _read = [];
    private readonly Stack<List<AnalysisReference>> _open = [];

    /// <summary>The variables whose laws come from data or from an analysis.</summary>
    public OrderedDictionary<string, VariableOrigin> Origins { get; } = [];

    public static AnalysisLinks Of(Scope scope) => s_links.GetOrCreateValue(scope);

    /// <summary>Reads something, and gives the references in it. They also count for whatever is being read around it.</summary>
    public (T Value, List<AnalysisReference> References) Collect<T>(Func<T> read)
    {
        _open.Push([]);
        try
        {
            return (read(), _open.Peek());
        }
        finally
        {
            _open.Pop();
        }
    }

    public void Note(AnalysisReference reference)
    {
        foreach (List<AnalysisReference> references in _open) references.AddRange([.. reference.Analysis.References.Append(reference).Where(found => !references.Exists(known => known.Name == found.Name))]);
    }

    public Analysis Follow(string name, YamlNode from, Func<Analysis> read)
    {
        if (_read.TryGetValue(name, out Analysis? known)) return known;
        if (_path.Contains(name)) throw from.Fault($"these analyses use one another's results in a circle: {string.Join(" → ", _path[_path.IndexOf(name)..].Append(name))}; give one of them its own input");
        if (_path.Count == MostDepth) throw from.Fault($"analyses build on one another more than {MostDepth} deep; shorten the chain");
        _path.Add(name);
        try
        {
            return _read[name] = read();
        }
        finally
        {
            _path.RemoveAt(_path.Count - 1);
        }
    }
}
