using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Imprecise;
using Surety.Reliability;

namespace Surety.Studies;

/// <summary>The keys that the imprecise methods share, and the quantity that they name.</summary>
internal static class ImpreciseKeys
{
    public const string HazardText =
        "the table of a seismic hazard: intensity, and its annual frequency of exceedance as mean or as percentile columns such as p5, p50 and p95";

    /// <summary>A formula, or the logic of a gate written in place. It is bound later, once the mission time is known.</summary>
    public static readonly Shape<YamlScalar> Subject = new((node, scope) =>
    {
        scope.RefuseUnsetYear(node, scope.Formula(node));
        return (YamlScalar)node;
    }, () => Shapes.Typed("string", "number"));

    public static readonly Key<HazardTable?> Hazard = HazardTable.Shape.Optional("hazard",
        HazardText + "; 'of' then stands for its annual frequency");
    public static readonly Key<long> Levels = Shapes.Whole(2, ProbabilityBox.MaxLevels)
        .Default("levels", "into how many equal masses continuous bounds are cut", ProbabilityBox.DefaultLevels);
    public static readonly Key<long?> Samples = Shapes.Whole(2, DrawOptions.MaxSamples)
        .Optional("samples", "how many draws to take, unless there are fewer combinations of focal elements");
    public static readonly Key<double?> Limit = Shapes.Number.Optional("limit", "a value that should not be exceeded");
    public static readonly Key<IReadOnlyList<double>> At = Shapes.ListOf(Shapes.Number)
        .Default("at", "values at which to bound the probability of not exceeding them", []);

    public static Key[] Common => [Levels, Samples, TreeKeys.MissionTime];

    /// <summary>The column of a percentile, under its usual headers.</summary>
    public static Role Percentile(int percent, Need need, string? name = null) => new(name ?? $"p{percent}", CellKind.Number, need,
    [
        $"p{percent}", $"p{percent:00}", $"{percent}%", $"{percent}th",
            $"{percent}th percentile", $"{percent}% percentile", $"{percent}th %", $"{percent}%值", $"第{percent}百分位", $"{percent}百分位",
        .. percent == 50 ? ["median", "中值", "中位數", "中位数"] : Array.Empty<string>(),
    ]);

    public static T Options<T>(Fields keys, RunContext run, T options) where T : DrawOptions =>
        options with { Levels = (int)keys.Get(Levels), Samples = (int?)keys.Get(Samples), Seed = run.Seed, Threads = run.Threads };

    /// <summary>The quantity that a key names, at the analysis's mission time.</summary>
    public static Quantity QuantityOf(Fields keys, YamlScalar node)
    {
        Scope scope = keys.Scope;
        RandomModel model = ModelOf(keys);
        Formula formula = scope.Parse(node);
        bool isLogic = formula.Terms[^1].Name is "and" or "or" or "not" or "xor" or "atleast"
            && scope.Uses(formula).Any(scope.Plant.Logic.ContainsKey)
            && !formula.Terms.Any(term => term.Name is "<" or ">" or "<=" or ">=" or "==" or "!=");
        if (!isLogic) return new(Scope.Located(node, () => Quantity.Of(model, formula)).Function, node.Text.Trim());
        const string Name = "written'in'place";
        return new(Quantity.Parse(model.With(Name, new GateFunction(Plant.Read(node, scope)).Definition), Name).Function, node.Text.Trim());
    }

    public static RandomModel ModelOf(Fields keys) => keys.Get(TreeKeys.MissionTime) is { } time
        ? keys.Scope.Model.With(FailureLaw.Time, new Definition.Constant(time)) : keys.Scope.Model;

    /// <summary>The same, or with a hazard its annual frequency.</summary>
    public static Quantity ResultOf(Fields keys, YamlScalar node) =>
        keys.Get(Hazard) is { } table ? Seismic.Frequency(QuantityOf(keys, node), table.Hazard) : QuantityOf(keys, node);

    /// <summary>Refuses fragilities without a hazard, and a hazard without fragilities.</summary>
    public static void Check(YamlScalar node, ModelFunction function, bool hasHazard)
    {
        FragilityLaw? fragility = function.Joint.Marginals.Select(marginal => marginal.Law).OfType<FragilityLaw>().FirstOrDefault();
        if (fragility is not null && !hasHazard) throw node.Fault(fragility.Refusal);
        if (fragility is null && hasHazard) throw node.Fault(Seismic.NoFragility);
    }

    /// <summary>The warnings about the study's events and its hazard, before an analysis's own.</summary>
    public static List<string> Warnings(Fields keys, ModelFunction function, IEnumerable<string> own) =>
    [
        .. function.Tape.HasDerivatives && keys.Scope.Source.Root[ModelReader.Section<EventDataSection>().Key] is null
            ? [] : keys.Scope.Plant.Warnings,
        .. keys.Get(Hazard)?.Warnings ?? [],
        .. own,
    ];

    /// <summary>A name as results show it.</summary>
    public static string Shown(Scope scope, string name) => scope.Names.GetValueOrDefault(name)?.Shown ?? name;
}
