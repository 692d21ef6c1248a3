using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>What the adapters of fault trees and event trees share.</summary>
internal static class TreeKeys
{
    /// <summary>A gate or an event by its name, or logic written in place.</summary>
    public static readonly Shape<Logic> Gate = new((node, scope) =>
    {
        Logic logic = Plant.Read(node, scope);
        scope.RefuseUnsetYear(node, scope.Parse((YamlScalar)node));
        return logic.Name is null ? logic.Named(((YamlScalar)node).Text.Trim()) : logic;
    }, () => Shapes.Typed("string"));

    public static readonly Key<bool> Importance = Shapes.Flag.Default("importance", "false to skip the importance of the events", true);
    public static readonly Key<double?> MissionTime = Shapes.NotNegative.Optional("mission_time",
        "the time at which failure laws are taken; 8760 hours by default");
    public static readonly Key<long?> Samples = Shapes.Whole(2, SamplingOptions.MaxSamples)
        .Optional("samples", "how many draws of the uncertain probabilities to take; none by default");

    public static readonly Key<long> Memory = Shapes.Whole(Budget.LeastMemory, Budget.MostMemory)
        .Default("memory", "the memory budget in megabytes; a tree that needs more gets guaranteed bounds", CompiledTree.DefaultMemory);

    private static readonly double[] s_percents = [1, 5, 25, 50, 75, 95, 99];

    public static SamplingOptions? Sampling(Fields keys, RunContext run) =>
        keys.Get(Samples) is { } samples ? new() { Samples = samples, Seed = run.Seed, Threads = run.Threads } : null;

    /// <summary>Refuses an event whose point value is no probability, at its definition.</summary>
    public static void Check(Fields keys, IEnumerable<Logic> tops)
    {
        Scope scope = keys.Scope;
        if (scope.Faults.Any) return;
        var point = new PointValues(scope.Model, keys.Get(MissionTime));
        CheckParameters(scope, point);
        int refused = 0;
        scope.Faults.ReadAll(tops.SelectMany(top => top.Events).DistinctBy(basic => basic.Name), basic =>
            NeedsGate(basic.ProbabilityName!, scope) || point.Of(basic.ProbabilityName!) is >= 0 and <= 1 ? basic
            : point.Imprecision(basic.ProbabilityName!) is { } refusal ? throw (refused++ == 0 ? keys.Map.Fault(refusal) : new FaultException())
            : throw (scope.Names.GetValueOrDefault(basic.ProbabilityName!)?.Entry.Value ?? keys.Map)
            .Fault(PointValues.Refusal(basic.Name!, point.Of(basic.ProbabilityName!))));
    }

    public static string? Replaced(Scope scope) =>
        scope.Plant.Replaced.Count == 0 ? null : $" The study replaces the Open-PSA model's {Prose.List(scope.Plant.Replaced, most: 8)}.";

    public static Figures Describe(IEnumerable<EventImportance> importance) => Figures.Of(importance, measure => measure.Event, measure => new Figures
    {
        ["probability"] = measure.Probability,
        ["birnbaum"] = measure.Birnbaum,
        ["criticality"] = measure.Criticality,
        ["fussell_vesely"] = measure.FussellVesely,
        ["raw"] = measure.Raw,
        ["rrw"] = measure.Rrw,
    });

    public static Figures Describe(QuantityResult spread) => new()
    {
        ["mean"] = spread.Mean,
        ["sd"] = spread.Sd,
        ["percentiles"] = Figures.Of(s_percents, percent => Prose.Number(percent), percent => spread.Percentile(percent)),
        ["mean_interval"] = spread.MeanInterval,
        ["samples"] = spread.Evaluations,
    };

    public static Table Spreads(string of, IEnumerable<(string Name, QuantityResult Spread)> rows) =>
        new("uncertainty", $"Uncertainty of the {of}", ["Of", "Mean", "± (95 %)", "5 %", "Median", "95 %"],
        [.. rows.Select(row => (Cell[])[row.Name, row.Spread.Mean, Cell.Of(row.Spread.MeanInterval.Upper - row.Spread.Mean, 2),
            row.Spread.Percentile(5), row.Spread.Percentile(50), row.Spread.Percentile(95)])]);

    public static List<EventImportance> Ranked(IEnumerable<EventImportance> importance) =>
        [.. importance.OrderByDescending(measure => Math.Abs(measure.Birnbaum * measure.Probability))];

    public static Cell[] Row(EventImportance measure) =>
        [measure.Event, Cell.Probability(measure.Probability), measure.FussellVesely, measure.Birnbaum, measure.Raw, measure.Rrw];

    public static string[] ImportanceColumns => ["Event", "Probability", "Fussell-Vesely", "Birnbaum", "RAW", "RRW"];

    public static BarChart Bars(string name, string title, List<EventImportance> ranked) =>
        new(name, title, new("Fussell-Vesely importance (%)"), [.. ranked.Take(12).Select(measure => measure.Event)],
            [new(null, [.. ranked.Take(12).Select(measure => 100 * measure.FussellVesely)])]);

    // A value of NaN comes from a variable without a single law, which is refused where an event uses it.
    private static void CheckParameters(Scope scope, PointValues point)
    {
        LawParameter[] parameters = [.. scope.Plant.UncheckedParameters];
        scope.Plant.UncheckedParameters.Clear();
        scope.Faults.ReadAll(parameters, parameter =>
        {
            Formula formula = scope.Parse(parameter.Value);
            if (!scope.Uses(formula).Any(name => NeedsGate(name, scope)) && point.Of(formula.Text) is var number && !double.IsNaN(number))
                parameter.Check(number, " with each variable at its mean");
            return parameter;
        });
    }

    // Checking must not compute, and an event may take its probability from a gate or a simulator.
    private static bool NeedsGate(string root, Scope scope) => scope.Model.Definitions[root] is not Definition.Constant
        && Dependencies.Order([root],
        name => scope.Model.Definitions.GetValueOrDefault(name) is Definition.Named named ? named.Uses : [], _ => { })
            .Exists(name => scope.Model.Definitions.GetValueOrDefault(name) is Definition.External);
}
