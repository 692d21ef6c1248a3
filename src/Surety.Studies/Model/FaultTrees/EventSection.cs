using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Basic events and house events. In a formula, an event's name stands for its probability.</summary>
internal sealed class EventSection()
    : NameSection("events", "basic event", "the basic events of fault trees: a probability or a failure law each; true or false makes a house event")
{
    /// <summary>The most rows of a report's tables of events and of gates.</summary>
    public const int MostRows = 2000;

    private static readonly Shape<YamlScalar> s_formula = new((node, scope) =>
    {
        scope.Fixed(node);
        return (YamlScalar)node;
    }, () => Shapes.Typed("number", "string", "boolean"));

    private static readonly Key<YamlScalar?> s_probability = s_formula.Optional("probability", "the probability: a number, a variable or a formula");
    private static readonly Key<YamlScalar?> s_rate = s_formula.Optional("rate", "a constant failure rate, per unit of mission_time");
    private static readonly Key<YamlScalar?> s_repairRate = s_formula.Optional("repair_rate", "with rate: 1 / the mean time to repair");
    private static readonly Key<YamlScalar?> s_onDemand = s_formula.Optional("on_demand", "with rate: the probability of being failed at time 0");
    private static readonly Key<YamlScalar?> s_interval = s_formula.Optional("test_interval",
        "with rate: the time between the tests that find a hidden failure");
    private static readonly Key<YamlScalar?> s_firstTest = s_formula.Optional("first_test",
        "with test_interval: the time of the first test; one interval by default");
    private static readonly Key<YamlScalar?> s_scale = s_formula.Optional("scale", "the characteristic life of a Weibull law");
    private static readonly Key<YamlScalar?> s_shape = s_formula.Optional("shape", "with scale: the Weibull shape");
    private static readonly Key<YamlScalar?> s_location = s_formula.Optional("location", "with scale: the time before which it cannot fail");

    private static readonly Key<bool?> s_house = Shapes.Either(node => Truth(node) is not null, Shapes.Flag,
        Shapes.Number.Where(value => value is 0 or 1, "true, false, 1 or 0").Select(value => value == 1))
        .Optional("house", "makes it a house event: true, false, or a condition on constants");

    private static readonly Key<YamlScalar?>[] s_parameters = [s_rate, s_repairRate, s_onDemand, s_interval, s_firstTest, s_scale, s_shape, s_location];
    private static readonly Key[] s_keys = [s_probability, .. s_parameters, s_house, DescriptionKey];

    public override Figures Schema() => MapOf(Shapes.AnyOf(s_formula.Schema(), Fields.Schema(s_keys), VariableEvent.Schema()));

    public override IEnumerable<string> Uses(Declared declared, Scope scope) => declared.Entry.Value is not YamlMap map ? NamesIn([declared.Entry.Value], scope)
        : VariableEvent.Fits(map) ? VariableEvent.Uses(declared, scope)
        : NamesIn(map.Without(DescriptionKey.Name).Entries.Select(entry => entry.Value), scope)
        .Concat((map["rate"] ?? map["scale"]) is null ? [] : [FailureLaw.Time]);

    public override void Define(Declared declared, Scope scope)
    {
        YamlNode value = declared.Entry.Value;
        if (value is YamlMap { IsGarbled: false } map && VariableEvent.Fits(map))
        {
            VariableEvent.Define(declared, scope);
            return;
        }
        Fields? keys = value is YamlMap ? Fields.Read(value.As<YamlMap>("keys"), s_keys, scope) : null;
        YamlScalar? probability = keys is null ? value.As<YamlScalar>("a probability, or a law such as {rate: 1e-5}") : Law(keys);
        if ((keys is null ? Truth(value) : keys.Get(s_house)) is { } truth)
        {
            if ((value as YamlMap)?[s_house.Name] is YamlScalar condition && Truth(condition) is null && UsesTime(condition, scope))
            {
                throw condition.Fault($"a house event cannot depend on {FailureLaw.Time}, which each analysis may change; "
                    + $"make it a basic event, such as if({FailureLaw.Time} > 100, 1, 0)");
            }
            scope.Builder.Constant(declared.Name, truth ? 1 : 0);
            scope.Plant.Logic[declared.Name] = Logic.House(declared.Shown, truth);
            return;
        }

        if (keys is null && IsLogic(probability!, scope)) throw value.Fault("this is the logic of a gate, not a probability; move it under 'gates'");

        // What depends on the time is checked at the time of each analysis, which need not be the study's.
        if (keys?.Has(s_probability) != false && scope.Fixed(probability!) is { } number && number is not (>= 0 and <= 1) && !UsesTime(probability!, scope))
            throw probability!.Fault(PointValues.Refusal(declared.Shown, number));
        scope.Builder.Define(declared.Name, Scope.IsPlainNumber(probability!.Text, out double plain)
            ? new Definition.Constant(plain) : new Definition.Named(scope.Formula(probability)));
        scope.Plant.Logic[declared.Name] = Logic.Event(declared.Shown, declared.Name);
    }

    public override IEnumerable<InputTable> Describe(Scope scope)
    {
        Declared[] events = [.. Own(scope)];
        if (events.Length == 0) return [];
        var point = new PointValues(scope.Model, null);
        static string Given(YamlNode node) => node is YamlMap map
            ? string.Join(", ",
            map.Without(DescriptionKey.Name).Entries.Select(entry => (entry.Key.Text == s_probability.Name ? "" : entry.Key.Text + " ") + Given(entry.Value)))
            : ((YamlScalar)node).Text;
        return [new(new Table(Key, "Basic events and house events" + Cut(events.Length),
            ["Name", "Description", "Given as", point.MissionTime is { } time ? $"Probability (time {Prose.Number(time, 6)})" : "Probability"],
            [.. events.Take(MostRows).Select(declared => (Cell[])[declared.Shown, declared.Description ?? "",
                Prose.Excerpt(VariableEvent.Law(declared, scope) ?? Given(declared.Entry.Value), 120), Cell.Of(point.Of(declared.Name))])]))];
    }

    /// <summary>The end of the title of a table that holds only its first rows.</summary>
    public static string Cut(int rows) => rows > MostRows ? $" (the first {Prose.Count(MostRows)} of {Prose.Count(rows)})" : "";

    private static bool UsesTime(YamlScalar formula, Scope scope) => Dependencies
        .Order(scope.Uses(scope.Parse(formula)), name => (scope.Builder.Definitions.GetValueOrDefault(name) as Definition.Named)?.Uses ?? [], _ => { })
        .Contains(FailureLaw.Time);

    private static bool IsLogic(YamlScalar text, Scope scope) => !Scope.IsPlainNumber(text.Text, out _)
        && scope.Source.TryParse(text) is { Terms: [.., { Arity: > 0 }] } formula && scope.Uses(formula).Any(scope.Plant.Logic.ContainsKey)
        && formula.Terms.All(term => term.Arity == 0 || term.Name is "and" or "or" or "not" or "xor" or "atleast");

    private static bool? Truth(YamlNode node) => node is YamlScalar scalar ? LogicParser.Truth(scalar.Text)?.Value : null;

    // The formula of the probability; null for a house event.
    private static YamlScalar? Law(Fields keys)
    {
        Key kind = keys.OneOf(s_probability, s_rate, s_scale, s_house);
        Key[] allowed = kind == s_scale ? [s_shape, s_location] : kind != s_rate ? [] : keys.Has(s_interval)
            ? [s_interval, s_firstTest, s_repairRate] : [s_repairRate, s_onDemand];
        foreach (Key<YamlScalar?> key in s_parameters.Where(keys.Has))
        {
            if (key != kind && !allowed.Contains(key))
                throw keys.Fault(key,
                    $"'{key.Name}' does not go with {Prose.List(allowed.Prepend(kind).Where(keys.Has).Select(other => $"'{other.Name}'"))}; remove it");
            keys.Scope.Plant.Parameters.Add(key == s_onDemand ? LawParameter.Share(keys.Get(key)!, key.Name)
                : key == s_interval || key == s_scale || key == s_shape ? LawParameter.Positive(keys.Get(key)!, key.Name)
                : LawParameter.NotNegative(keys.Get(key)!, key.Name));
        }
        if (kind == s_probability || kind == s_house) return keys.Get(s_probability);

        string? Text(Key<YamlScalar?> key) => keys.Get(key) is { } given ? keys.Scope.Parse(given).Text : null;
        string law = kind == s_scale ? FailureLaw.Weibull(Text(s_scale)!, Text(s_shape)
            ?? throw keys.Fault(s_shape, "'shape' is missing; a Weibull law needs scale and shape"), Text(s_location) ?? "0")
            : Text(s_interval) is { } interval ? FailureLaw.Tested(Text(s_rate)!, interval, Text(s_firstTest) ?? interval, Text(s_repairRate))
            : keys.Has(s_repairRate) || keys.Has(s_onDemand) ? FailureLaw.Repairable(Text(s_rate)!, Text(s_repairRate) ?? "0", Text(s_onDemand) ?? "0")
            : FailureLaw.Exponential(Text(s_rate)!);
        return new(keys.Map.At, law, isOneLine: false);
    }
}
