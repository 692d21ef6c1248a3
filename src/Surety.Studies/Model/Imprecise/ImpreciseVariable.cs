using Surety.Distributions;
using Surety.Imprecise;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A variable's prior and its evidence.</summary>
/// <param name="Prior">The prior as a box.</param>
/// <param name="Law">The same as one distribution, if it is one.</param>
/// <param name="Evidence">The plant's record.</param>
/// <param name="Options">The variable's own settings.</param>
internal sealed record UpdatePlan(ProbabilityBox Prior, Distribution? Law, Evidence Evidence, UpdateOptions Options);

/// <summary>A variable that is a probability box, or that has evidence, or both.</summary>
internal sealed class ImpreciseVariable : VariableKind
{
    public static readonly Key<long?> Curves = Shapes.Whole(20, UpdateOptions.MaxCurves)
        .Optional("curves", "how many random priors a sampled update draws; 1000 by default");

    public static readonly Key<UpdateRule?> Rule = Shapes.Choice("update",
        ("sampled", UpdateRule.Sampled), ("robust", UpdateRule.Robust), ("possibilistic", UpdateRule.Possibilistic))
        .Optional("update", "which posterior other analyses use: sampled (the default), robust or possibilistic");

    private const long MostCount = 1_000_000_000_000;

    private static readonly Key<long> s_failures = Shapes.Whole(0, MostCount).Required("failures", "the failures that were seen");
    private static readonly Key<long?> s_demands = Shapes.Whole(1, MostCount)
        .Optional("demands", "the demands in which they were seen, for a probability");
    private static readonly Key<double?> s_hours = Shapes.Positive.Optional("hours", "the time in which they were seen, for a rate");

    private static readonly Key<Evidence?> s_evidence = Shapes.Record([s_failures, s_demands, s_hours],
        keys => keys.OneOf(s_demands, s_hours) == s_demands
        ? Evidence.InDemands(keys.Get(s_failures), keys.Get(s_demands)!.Value)
        : Evidence.InHours(keys.Get(s_failures), keys.Get(s_hours)!.Value))
        .Optional("evidence", "the plant's own record: failures, with demands or hours");

    private static readonly Key[] s_updateKeys = [s_evidence, Rule, Curves, BoxRecipe.Confidence];

    public static InputTable Describe(Scope scope) =>
        new(new Table("imprecise-variables", "Imprecise variables", ["Name", "Description", "What is known", "Unit"],
    [
        .. scope.Model.Joint.Marginals.Where(marginal => marginal.Law is BoxLaw)
            .Select(marginal => (Declared: scope.Names[marginal.Name], marginal.Law))
            .Select(pair => (Cell[])[pair.Declared.Shown, pair.Declared.Description ?? "", pair.Law.ToString(), pair.Declared.Unit ?? ""]),
    ]));

    public static UpdateOptions Options(Fields keys, UpdateOptions usual) =>
        usual with { Curves = (int)(keys.Get(Curves) ?? usual.Curves), Confidence = keys.Get(BoxRecipe.Confidence) ?? usual.Confidence };

    public override bool Fits(YamlMap variable) =>
        variable[s_evidence.Name] is not null || LawBand.HasIntervals(variable) || BoxRecipe.Fits(variable);

    public override Figures Schema() => Shapes.AnyOf(
        Fields.Schema(BoxRecipe.Keys.Union(s_updateKeys).Union(CommonKeys)).With(new() { ["minProperties"] = 1 }),
            LawBand.Schema(s_evidence, [.. s_updateKeys, .. CommonKeys]));

    public override IEnumerable<string> Uses(YamlMap variable, Scope scope) =>
        ConstantsIn([variable.Without(["distribution", "pool", Rule.Name, .. CommonKeys.Select(key => key.Name)])], scope)
            .Concat(BoxRecipe.Members(variable).Where(scope.Names.ContainsKey));

    public override void Define(Declared declared, Scope scope)
    {
        var map = (YamlMap)declared.Entry.Value;
        Key[] beside = [.. CommonKeys, .. map[s_evidence.Name] is null ? [] : s_updateKeys];
        if (map[s_evidence.Name] is null && (map[Rule.Name] ?? map[Curves.Name]) is { } idle)
            throw idle.Fault("this belongs with 'evidence'; add the plant's record, or remove it");
        Fields keys = Fields.Read(map.Only([.. beside.Select(key => key.Name)]), beside, scope);

        // A sweep reads the study again at every point, and an update is costly.
        string[] uses = [.. Uses(map, scope)];
        Tuple<Distribution, UpdatePlan?> Make() => Read(declared.Name, map, keys, beside);
        var (law, plan) = uses.All(name => scope.Names[name].Section is ConstantSection && scope.IsUsable(name))
            ? scope.Source.Latest(map, string.Join(' ', uses.Select(name => scope.Number(new YamlScalar(map.At, name)))), Make) : Make();
        try
        {
            scope.Builder.Variable(declared.Name, law, keys.Get(EachYear));
        }
        catch (ArgumentException refused)
        {
            throw declared.Entry.Key.Fault(refused.Reason());
        }
        if (plan is not null) scope.Updates[declared.Name] = plan;
    }

    private static Tuple<Distribution, UpdatePlan?> Read(string name, YamlMap map, Fields keys, Key[] beside)
    {
        Distribution? law = map["distribution"] is not null && !LawBand.HasIntervals(map) ? LawBand.Law(map, keys.Scope, beside) : null;
        ProbabilityBox prior = law is not null ? ProbabilityBox.FromDistribution(law)
            : map["distribution"] is null ? BoxRecipe.Read(map, keys.Scope, beside) : LawBand.Read(map, keys.Scope, beside);
        if (keys.Get(s_evidence) is not { } evidence) return new(new BoxLaw(name, prior), null);
        if (law is not null && s_updateKeys.Skip(1).FirstOrDefault(keys.Has) is { } odd)
            throw keys.Fault(odd, $"one distribution has one posterior, so '{odd.Name}' has no meaning here; remove it");

        var plan = new UpdatePlan(prior, law, evidence, Options(keys, new()));
        try
        {
            return new(law is null ? new BoxLaw(name, Update.Posterior(prior, evidence, keys.Get(Rule) ?? UpdateRule.Sampled, plan.Options))
                : Update.Posterior(law, evidence), plan);
        }
        catch (Exception refused) when (refused is ArgumentException or AnalysisException)
        {
            throw keys.Fault(refused is ArgumentException { ParamName: "rule" }
                ? Rule : s_evidence, (refused as ArgumentException)?.Reason() ?? refused.Message);
        }
    }
}
