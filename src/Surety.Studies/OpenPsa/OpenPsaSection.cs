using System.Globalization;
using Surety.FaultTrees;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>
/// Brings in Open-PSA files. What they define is handed to the other sections, as if the study had written it; and an
/// event, gate or parameter that the study defines itself replaces theirs. So it is the last section to be declared.
/// </summary>
internal sealed class OpenPsaSection() : NameSection("open_psa", "definition", "Open-PSA files (.xml) whose gates, events, parameters and event trees are used")
{
    private static readonly Shape<IReadOnlyList<YamlScalar>> s_files =
        Shapes.ListOf(new Shape<YamlScalar>((node, _) => node.As<YamlScalar>("the name of a file"), () => Shapes.Typed("string")));

    /// <summary>The study that a model stands for when it is run by itself, as yet without analyses.</summary>
    public static YamlMap StudyOf(string path) => new(new(path), [Entry(new(path), "open_psa", Path.GetFileName(path))]);

    /// <summary>That study with a fault tree for each gate that no other uses, and an event tree for each initiating event.</summary>
    public static YamlMap WithAnalyses(YamlMap study, Scope scope)
    {
        OpenPsaModel model = Load(study["open_psa"]!, scope);
        var taken = new HashSet<string>();
        YamlEntry Analysis(Position at, string name, string method, string key, string value) =>
            new(new(at, taken.Add(name) ? name : $"{name} ({method})"), new YamlMap(at, [Entry(at, "method", method), Entry(at, key, value)]));
        List<YamlEntry> analyses =
        [
            .. model.Names.All.Where(defined => defined is { Kind: "gate", IsUsed: false })
                .Select(gate => Analysis(gate.Element.At, gate.Shown, "fault_tree", "top", gate.Name)),
            .. model.Trees.Select(tree => Analysis(tree.Initiator.At, tree.Initiator.Text, "event_tree", "initiator", tree.Initiator.Text)),
        ];
        return analyses.Count > 0 ? new(study.At, [.. study.Entries, new(new(study.At, "analyses"), new YamlMap(study.At, analyses))])
            : throw study.Fault("this model has no gate and no initiating event to analyse; "
            + "if it is one of several files, list them all under 'open_psa' in a study");
    }

    /// <summary>The study's Open-PSA model, if it has one.</summary>
    public static OpenPsaModel? ModelOf(Scope scope) => scope.Source.Root["open_psa"] is { IsNull: false } node ? Load(node, scope) : null;

    public override Figures Schema() => s_files.Schema();

    public override IEnumerable<Declared> Declarations(YamlNode node, Scope scope)
    {
        OpenPsaModel model = Load(node, scope);
        Plant plant = scope.Plant;
        Dictionary<string, string> spellings = scope.Source.Once((this, "spellings"), () => new Dictionary<string, string>());
        foreach (Defined defined in model.Names.All)
        {
            if (defined.Kind != "parameter") plant.Aliases[defined.Shown] = defined.Name;
            if (scope.Names.TryGetValue(defined.Name, out Declared? own)) scope.Names[defined.Name] = own with { Shown = defined.Shown };
        }
        if (model.Names.Missing.Where(missing => !scope.Names.ContainsKey(missing.Key)).Select(missing => missing.Value)
            .Take(50).ToList() is { Count: > 0 } faults) throw new FaultException(faults);
        plant.Parameters.AddRange(model.Parameters);
        if (model.OddUnits.Count > 0)
            plant.Warnings.Add($"Units are not converted, and the mission time is in hours; check how the model uses {Prose.List(model.OddUnits, most: 5)}.");
        if (model.Histograms.Count > 0)
        {
            plant.Warnings.Add($"The histogram of {Prose.List(model.Histograms, most: 5)} is read as the specification says: "
                + "a bin's second number is its value, "
                + "and its width is its chance. SCRAM takes that number as a weight; if the model was written so, define the parameter under 'variables'.");
        }
        if (model.MergedSequences.Count > 0)
        {
            plant.Warnings.Add($"Linked event trees each define a sequence {Prose.List(model.MergedSequences, most: 5)}, "
                + "and sequences of one name are summed; rename them if they are different outcomes.");
        }

        // A model that is run by itself has no study to hold the time, so it gets a constant that --set can change.
        var declarations = new List<Declared>();
        plant.IsModelAlone = Path.GetExtension(scope.Source.Path).Equals(".xml", StringComparison.OrdinalIgnoreCase);
        if (plant.IsModelAlone && model.TimeUse is { } use)
        {
            string hours = FailureLaw.DefaultTime.ToString(CultureInfo.InvariantCulture);
            declarations.Add(new(FailureLaw.Time, ModelReader.Section<ConstantSection>(),
                new(OpenPsaModel.Scalar(use, FailureLaw.Time), OpenPsaModel.Map(use, ["value", hours, "unit", "h"]))));
        }
        foreach (Declared declared in model.Declarations)
        {
            if (scope.Names.TryGetValue(declared.Name, out Declared? own) && Family(own.Section) == Family(declared.Section))
                plant.Replaced.Add(declared.Shown);
            else declarations.Add(declared.Section is CommonCauseSection ? CommonCauseSection.Note(declared, scope) : declared);
        }
        foreach (var (initiator, frequency, paths) in model.Trees)
            declarations.AddRange(EventTreeSection.Declare(initiator, frequency, paths,
                name => spellings.GetValueOrDefault(name) ?? (spellings[name] = model.Names.Fresh(name)), isWritten: false, plant));
        return declarations;
    }

    public override IEnumerable<string> Uses(Declared declared, Scope scope) => declared.Section.Uses(declared, scope);

    public override void Define(Declared declared, Scope scope) => declared.Section.Define(declared, scope);

    public override IEnumerable<InputTable> Describe(Scope scope) =>
        [new(new Table("replaced", "Open-PSA definitions that the study replaces", ["Name"], [.. scope.Plant.Replaced.Select(name => (Cell[])[name])]))];

    private static int Family(NameSection section) =>
        section switch { EventSection or GateSection => 0, CommonCauseSection => 1, EventTreeSection => 2, _ => 3 };

    private static YamlEntry Entry(Position at, string key, string value) => new(new(at, key), new YamlScalar(at, value, isPlain: false, isOneLine: false));

    private static OpenPsaModel Load(YamlNode node, Scope scope) =>
        scope.Source.Once(node, () => new OpenPsaModel(s_files.Read(node, scope), scope.Source.Files));
}
