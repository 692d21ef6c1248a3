using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Reliability;

namespace Surety.Studies;

/// <summary>A named definition of an Open-PSA model.</summary>
/// <param name="Element">Where it is defined.</param>
/// <param name="Kind">gate, basic-event, house-event or parameter.</param>
/// <param name="Container">The dotted path of the fault tree and components around it.</param>
/// <param name="Shown">Its name if it is public, else its whole path.</param>
internal sealed record Defined(Element Element, string Kind, string Container, string Shown)
{
    /// <summary>Its name in formulas.</summary>
    public string Name { get; set; } = "";

    /// <summary>Whether a gate uses it.</summary>
    public bool IsUsed { get; set; }
}

/// <summary>The public and private names of an Open-PSA model, and their spelling in formulas. Parameters are named apart from events.</summary>
internal sealed class OpenPsaNames
{
    private readonly Dictionary<string, Defined> _public = [], _byPath = [];
    private readonly HashSet<string> _taken = [Lifetime.Year, FailureLaw.Time, "pi", "π"];

    public List<Defined> All { get; } = [];

    /// <summary>Events that are used but have no definition or no probability; the study may give them.</summary>
    public OrderedDictionary<string, Fault> Missing { get; } = [];

    /// <summary>A name as a formula can hold it: '_' stands for a hyphen and for whatever else a name cannot have.</summary>
    public static string Spell(string name)
    {
        string spelt = Lexer.IsName(name) ? name
            : string.Join('.', name.Split('.').Select(part => part.Length == 0 ? "_" : string.Concat(part.Select(c => char.IsLetterOrDigit(c) ? c : '_'))));
        if (spelt.ToLowerInvariant() is "and" or "or" or "not" or "true" or "false") return spelt + "_";
        return Lexer.IsName(spelt) ? spelt : "_" + spelt;
    }

    /// <summary>A spelling that no other name has.</summary>
    public string Fresh(string name)
    {
        string spelt = Spell(name), fresh = spelt;
        for (int n = 2; !_taken.Add(fresh); n++) fresh = $"{spelt}_{n}";
        return fresh;
    }

    public Defined Add(Element element, string kind, string container, bool isPrivate)
    {
        string path = container.Length == 0 ? element.Name : $"{container}.{element.Name}", space = Space(kind);
        var defined = new Defined(element, kind, container, isPrivate ? path : element.Name);
        if (((isPrivate ? null : _public.GetValueOrDefault(space + element.Name)) ?? _byPath.GetValueOrDefault(space + path)) is { Element.At: var first })
            throw element.At.Fault($"'{Prose.Excerpt(defined.Shown)}' is already defined on line "
                + $"{first.Line}{(first.File == element.At.File ? "" : $" of {first.File}")}; rename one, or make it private");
        if (!isPrivate) _public[space + element.Name] = defined;
        All.Add(_byPath[space + path] = defined);
        return defined;
    }

    /// <summary>Spells every definition. Events come before parameters, and names that need no change before those that do.</summary>
    public void SpellAll()
    {
        for (int turn = 0; turn < 4; turn++)
            foreach (Defined defined in All)
                if (defined.Name.Length == 0 && defined.Kind == "parameter" == turn >= 2 && (turn % 2 == 1 || Lexer.IsName(defined.Shown)))
                    defined.Name = Fresh(defined.Shown);
    }

    /// <summary>The name in formulas of what a reference means: a definition in its own container, a public one, or one in a container further out.</summary>
    public string Resolve(Element reference, string kind, string container, bool fromGate = false)
    {
        string name = reference.Name, space = Space(kind);
        Defined? Fitting(Defined? defined) => kind == "event" || defined?.Kind == kind ? defined : null;
        Defined? found = Fitting(_byPath.GetValueOrDefault($"{space}{container}.{name}")) ?? Fitting(_public.GetValueOrDefault(space + name));
        for (string outer = container; found is null && outer.Length > 0;)
        {
            outer = outer[..Math.Max(0, outer.LastIndexOf('.'))];
            found = Fitting(_byPath.GetValueOrDefault($"{space}{outer}.{name}"));
        }
        found ??= Fitting(_byPath.GetValueOrDefault(space + name));
        if (found is not null)
        {
            found.IsUsed |= fromGate;
            if (found is { Kind: "basic-event", Element.Tag: "define-basic-event" } && found.Element.Content.Count == 0)
                Missing.TryAdd(found.Name, new(found.Element.At,
                    $"the basic event '{Prose.Excerpt(found.Shown)}' has no probability; give it one here, or under 'events' in a study"));
            return found.Name;
        }
        if (_public.GetValueOrDefault(space + name) is { } other)
            throw reference.At.Fault($"'{Prose.Excerpt(name)}' is a {other.Kind}, not a {kind}; refer to it as <{other.Kind}>");
        string spelt = Spell(name);
        if (!Missing.ContainsKey(spelt))
        {
            string hint = Missing.Count < 20 ? Prose.Suggest(name, All.Where(defined => Space(defined.Kind) == space).Select(defined => defined.Shown)) : "";
            var fault = new Fault(reference.At, $"the {kind} '{Prose.Excerpt(name)}' is not defined; "
                + $"{(hint.EndsWith('?') ? hint : "define it, or list the file that does under 'open_psa' in a study")}");
            Missing[spelt] = _taken.Add(spelt) ? fault : throw new FaultException(fault);
        }
        return spelt;
    }

    private static string Space(string kind) => kind == "parameter" ? " " : "";
}
