using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class UpdateMethod() : Method("update", "Bayesian update",
    "Generic data is updated with the plant's own record by Bayes' rule. The robust bounds hold the posterior of every prior with the stated facts; "
        + "the sampled band holds most of those of random priors; the possibilistic one can miss valid posteriors.")
{
    private static readonly Key<string> s_of = new Shape<string>(Variable, () => Shapes.Typed("string"))
        .Required("of", "a variable or an event that has evidence");

    public override IReadOnlyList<Key> Keys => [s_of, ImpreciseVariable.Curves, BoxRecipe.Confidence];

    public override string Question(Fields keys) =>
        $"{ImpreciseKeys.Shown(keys.Scope, keys.Get(s_of))}, after {keys.Scope.Updates[keys.Get(s_of)].Evidence}";

    public override Outcome Run(Fields keys, RunContext run)
    {
        string name = keys.Get(s_of), shown = ImpreciseKeys.Shown(keys.Scope, name), axis = keys.Scope.Caption(name);
        UpdatePlan plan = keys.Scope.Updates[name];
        if (plan.Law is { } law) return Precise(shown, axis, law, Update.Posterior(law, plan.Evidence), plan.Evidence);

        UpdateOptions options = ImpreciseVariable.Options(keys, plan.Options) with { Seed = run.Seed, Threads = run.Threads };
        UpdateResult result = Update.Run(plan.Prior, plan.Evidence, options, run.CancellationToken);
        var (sampled, robust, possibilistic, warnings) = result;
        string band = Prose.Percent(options.Confidence, 3), how = $"{Prose.Count(options.Curves)} random priors were updated."
            + (possibilistic is null ? " The prior has no value that every focal element holds, so it has no possibilistic update." : "");
        Figures figures = new()
        {
            ["prior"] = BoxOutcome.Describe(plan.Prior),
            ["sampled"] = BoxOutcome.Describe(sampled.Box, sampled.Mean)
                .With(new() { ["prior_mean_error"] = sampled.PriorMeanError, ["curves"] = options.Curves, ["confidence"] = options.Confidence }),
            ["robust"] = BoxOutcome.Describe(robust.Box, robust.Mean),
            ["possibilistic"] = possibilistic is null ? null : BoxOutcome.Describe(possibilistic),
            ["how"] = how,
        };
        (string Label, ProbabilityBox? Box, Interval? Mean)[] rows = [("prior", plan.Prior, null),
            ("robust", robust.Box, robust.Mean), ("sampled", sampled.Box, sampled.Mean), ("possibilistic", possibilistic, null)];
        string? unit = keys.Scope.UnitOf(name);
        return new($"After {plan.Evidence}, the mean of {shown} is {BoxOutcome.Between(robust.Mean, unit)} for every prior, "
            + $"and {BoxOutcome.Between(sampled.Mean, unit)} for {band} of random priors.", figures)
        {
            How = how,
            Warnings = warnings,
            Summary = [("Robust mean to", robust.Mean.Upper), ("Robust mean from", robust.Mean.Lower),
                ("Sampled mean to", sampled.Mean.Upper), ("Sampled mean from", sampled.Mean.Lower)],
            Tables =
            [
                new("update", "Before and after the evidence", ["Box", .. BoxOutcome.Columns],
                    [.. rows.Where(row => row.Box is not null).Select(row => (Cell[])[row.Label, .. BoxOutcome.Cells(row.Box!, row.Mean)])]),
                UpdateTableFile.Write(sampled.Table),
            ],
            Plots = () => Plots(axis, plan.Prior, result, options.Confidence),
        };
    }

    private static IEnumerable<Plot> Plots(string axis, ProbabilityBox prior, UpdateResult result, double confidence)
    {
        SampledUpdate sampled = result.Sampled;
        yield return BoxPlots.Several("posterior", "Prior, and bands of the sampled posteriors", axis,
        [
            new("all curves", sampled.Table.Box(1), 0, IsFilled: true),
            new(null, sampled.Box, 0, IsFilled: true),
            new(null, sampled.Table.Box(confidence / 2), 0, IsFilled: true),
            new($"{Prose.Percent(confidence, 3)} band", sampled.Box, 0),
            new("prior", prior, 1),
        ]);
        List<ShownBox> rules = [new("sampled", sampled.Box, 0, IsFilled: true), new("robust", result.Robust.Box, 2)];
        if (result.Possibilistic is { } possibilistic) rules.Add(new("possibilistic", possibilistic, 3));
        yield return BoxPlots.Several("rules", "The posterior by each rule", axis, rules);
    }

    private static Outcome Precise(string name, string axis, Distribution prior, Distribution posterior, Evidence evidence)
    {
        static Cell[] Row(string label, Distribution law) => [label, law.Mean, law.Sd, law.Quantile(0.05), law.Quantile(0.5), law.Quantile(0.95)];
        return new($"After {evidence}, the mean of {name} goes from {Prose.Number(prior.Mean)} to {Prose.Number(posterior.Mean)}, "
            + $"with 90 % of it {BoxOutcome.Between(new(posterior.Quantile(0.05), posterior.Quantile(0.95)))}.",
            BoxOutcome.Describe(posterior).With(new() { ["prior"] = BoxOutcome.Describe(prior) }))
        {
            How = $"The prior is one distribution, so the posterior is too: {posterior}.",
            Summary = [("Posterior mean", posterior.Mean), ("Posterior 95 %", posterior.Quantile(0.95))],
            Tables = [new("update", "Before and after the evidence", ["Law", "Mean", "SD", "5 %", "Median", "95 %"],
                [Row("prior", prior), Row("posterior", posterior)])],
            Plots = () => [BoxPlots.Several("posterior", "Prior and posterior", axis,
                [new("posterior", ProbabilityBox.FromDistribution(posterior), 0), new("prior", ProbabilityBox.FromDistribution(prior), 1)])],
        };
    }

    // An event that is given by its rate stands for that rate.
    private static string Variable(YamlNode node, Scope scope)
    {
        string name = scope.Uses(scope.Formula(node)).ToList() is [var only] && scope.Parse((YamlScalar)node).Terms.Length == 1 ? only : "";
        if (!scope.Updates.ContainsKey(name) && scope.Names.GetValueOrDefault(name) is { Section: EventSection } basic
            && basic.Section.Uses(basic, scope).Where(scope.Updates.ContainsKey).Distinct().ToList() is [var behind])
        {
            return behind;
        }
        return scope.Updates.ContainsKey(name) ? name
            : throw node.Fault($"'{Prose.Excerpt(((YamlScalar)node).Text)}' is not a variable with evidence; "
            + "add the plant's record to a variable, such as evidence: {failures: 2, demands: 1500}");
    }
}
