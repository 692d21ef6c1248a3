using Surety.FaultTrees;
using Surety.Reliability;

namespace Surety.Studies;

/// <summary>An event tree of an Open-PSA model, walked from one initiating event.</summary>
internal sealed record ImportedTree(YamlScalar Initiator, YamlScalar? Frequency, List<PathPlan> Paths);

/// <summary>Files of the Open-PSA Model Exchange Format, translated into the definitions that a study could have held, each placed in its XML.</summary>
internal sealed class OpenPsaModel
{
    private readonly FaultList _faults = new();
    private readonly List<(Element Group, string Container, List<Defined> Members)> _groups = [];
    private readonly Dictionary<Element, string> _written = [];
    private readonly OpenPsaEventTrees _trees;
    private int _variables;

    /// <exception cref="FaultException">Holds the faults that were found.</exception>
    public OpenPsaModel(IEnumerable<YamlScalar> paths, InputFiles files)
    {
        _trees = new(this);
        var reader = new XmlFile(files);
        foreach (YamlScalar path in paths) _faults.Try(() => Gather(reader.Read(files.Locate(path.Text), path.At), "", false));
        if (!_faults.Any)
        {
            Names.SpellAll();
            foreach (Defined defined in Names.All) _faults.Try(() => Translate(defined));
            foreach (var (group, container, members) in _groups) _faults.Try(() => Translate(group, container, members));
            _faults.Try(() => Trees = _trees.Walk(_faults));
        }
        if (_faults.Any) throw new FaultException([.. _faults.Sorted.Take(50)]);
    }

    public OpenPsaNames Names { get; } = new();

    public List<Declared> Declarations { get; } = [];

    public List<LawParameter> Parameters { get; } = [];

    public List<ImportedTree> Trees { get; private set; } = [];

    /// <summary>Parameters whose unit is at odds with a mission time in hours.</summary>
    public List<string> OddUnits { get; } = [];

    /// <summary>The names that hold a histogram, which programs read in two ways.</summary>
    public List<string> Histograms { get; } = [];

    /// <summary>The names that sequences of different trees share, and under which they are summed.</summary>
    public List<string> MergedSequences { get; } = [];

    /// <summary>Where the mission time is first used, if it is.</summary>
    public Element? TimeUse { get; private set; }

    public static YamlScalar Scalar(Element source, string text) => new(source.At, text, isPlain: false, isOneLine: false);

    /// <summary>Keys and values from a list that alternates them.</summary>
    public static YamlMap Map(Element source, string[] pairs) =>
        new(source.At, [.. pairs.Chunk(2).Select(pair => new YamlEntry(Scalar(source, pair[0]), Scalar(source, pair[1])))]);

    /// <summary>Notes a use of the mission time, and gives its name in formulas.</summary>
    public string MissionTime(Element use)
    {
        TimeUse ??= use;
        return FailureLaw.Time;
    }

    /// <summary>A deviate is one variable, however many paths pass it.</summary>
    public string Once(Element deviate, Func<string> write) => _written.GetValueOrDefault(deviate) ?? (_written[deviate] = write());

    public void Declare<T>(string name, string shown, Element source, YamlNode value) where T : NameSection
    {
        if (typeof(T) == typeof(VariableSection) && ++_variables == RandomModelBuilder.MaxVariables + 1)
            throw source.At.Fault(
                $"a model may have at most {Prose.Count(RandomModelBuilder.MaxVariables)} random deviates; let like events share a parameter");
        Declarations.Add(new(name, ModelReader.Section<T>(), new(Scalar(source, name), value)) { Shown = shown });
    }

    private static YamlNode Described(Element source, string key, YamlScalar value) =>
        source.Label is { Length: > 0 } label
            ? new YamlMap(source.At, [new(Scalar(source, key), value), new(Scalar(source, "description"), Scalar(source, label))]) : value;

    private static bool IsPrivate(Element element, bool inherited) => element["role"] switch
    {
        null => inherited,
        "private" => true,
        "public" => false,
        var other => throw element.At.Fault($"a role is public or private, not '{Prose.Excerpt(other)}'"),
    };

    private void Gather(Element parent, string container, bool isPrivate)
    {
        foreach (Element element in parent.Content) _faults.Try(() => Note(element, container, isPrivate));
    }

    private void Note(Element element, string container, bool isPrivate)
    {
        switch (element.Tag)
        {
            case "opsa-mef" or "model-data": Gather(element, container, isPrivate); break;
            case "define-fault-tree" or "define-component":
                Gather(element, container.Length == 0 ? element.Name : $"{container}.{element.Name}", IsPrivate(element, isPrivate));
                break;
            case "define-gate" or "define-basic-event" or "define-house-event" or "define-parameter":
                Names.Add(element, element.Tag["define-".Length..], container, IsPrivate(element, isPrivate));
                break;
            case "define-event-tree" or "define-initiating-event" or "define-rule": _trees.Add(element); break;
            case "define-CCF-group":
                _groups.Add((element, container, Part(element, "members").Take(2).ConvertAll(member =>
                    member.Tag == "basic-event" ? Names.Add(member, member.Tag, container, IsPrivate(element, isPrivate))
                        : throw member.Unsupported("a group's members are <basic-event> elements"))));
                break;
            default: throw element.Unsupported();
        }
    }

    private static Element Part(Element group, string tag) =>
        group.Content.FindAll(part => part.Tag == tag) is [var only] ? only : throw group.At.Fault($"this common-cause group needs one <{tag}>");

    private void Translate(Defined defined)
    {
        var (source, _, container, shown) = defined;
        var writer = new OpenPsaExpression(this, container, defined.Name);
        switch (source.Tag)
        {
            case "define-gate":
                string logic = new OpenPsaLogic(Names, container, fromGate: true).Write(source.Only());
                Declare<GateSection>(defined.Name, shown, source, Described(source, "logic", Scalar(source, logic[0] == '(' ? logic[1..^1] : logic)));
                break;
            case "define-house-event":
                Declare<EventSection>(defined.Name, shown, source,
                    Described(source, "house", Scalar(source, source.Take(0, 1) is [var truth] && OpenPsaLogic.Truth(truth) ? "true" : "false")));
                break;
            case "define-basic-event" when source.Take(0, 1) is [var expression]:
                Declare<EventSection>(defined.Name, shown, source, Described(source, "probability", Scalar(expression, writer.Write(expression))));
                break;
            case "define-parameter":
                if (source["unit"] is "years" or "years-1" or "fit") OddUnits.Add($"{shown} ({source["unit"]})");
                Element value = source.Only();
                if (value.Tag.EndsWith("-deviate", StringComparison.Ordinal)) Declare<VariableSection>(defined.Name, shown, source, writer.Deviate(value));
                else if (value.Tag is "float" or "int")
                    Declare<ConstantSection>(defined.Name, shown, source, Described(source, "value", Scalar(value, writer.Write(value))));
                else Declare<FormulaSection>(defined.Name, shown, source, Described(source, "formula", Scalar(value, writer.Write(value))));
                break;
        }
    }

    private void Translate(Element group, string container, List<Defined> members)
    {
        string name = Names.Fresh(group.Name), kind = group.Required("model");
        var writer = new OpenPsaExpression(this, container, name);
        if (group.Content.Find(part => part.Tag is not ("members" or "distribution" or "factors" or "factor")) is { } stray) throw stray.Unsupported();
        if (kind is not ("beta-factor" or "MGL" or "alpha-factor" or "phi-factor"))
            throw group.At.Fault($"the common-cause model '{Prose.Excerpt(kind)}' is not supported; use beta-factor, MGL, alpha-factor or phi-factor");
        Element distribution = Part(group, "distribution").Only();
        YamlScalar probability = Scalar(distribution, writer.Write(distribution));
        foreach (Defined member in members) Declare<EventSection>(member.Name, member.Shown, member.Element, probability);

        // A factor without a level follows the one before it.
        int first = kind == "MGL" ? 2 : 1, level = first - 1;
        var factors = new SortedDictionary<int, YamlNode>();
        foreach (Element factor in group.Content.SelectMany(part => part.Tag == "factors" ? part.Take(1) : part.Tag == "factor" ? [part] : []))
        {
            if (factor.Tag != "factor") throw factor.Unsupported();
            level = factor["level"] is null || kind == "beta-factor" ? level + 1 : OpenPsaLogic.Whole(factor, "level", first, members.Count);
            if (!factors.TryAdd(level, Scalar(factor, writer.Write(factor.Only()))))
                throw factor.At.Fault($"the factor of level {level} is given twice; keep one");
        }
        if (factors.Count == 0 || factors.Keys.Last() != first + factors.Count - 1)
            throw group.At.Fault($"give this group a <factor> for each level from {first} up, with none left out");
        Declare<CommonCauseSection>(name, group.Name, group, new YamlMap(group.At,
        [
            .. Map(group, ["model", kind.Replace('-', '_')]).Entries,
            new(Scalar(group, "members"), new YamlList(group.At, [.. members.Select(member => Scalar(member.Element, member.Name))])),
            new(Scalar(group, "factors"), new YamlList(group.At, [.. factors.Values])),
        ]));
    }
}
