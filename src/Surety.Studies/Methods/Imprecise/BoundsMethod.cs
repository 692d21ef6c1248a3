using Surety.Formulas;
using Surety.Imprecise;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class BoundsMethod() : Method("bounds", "Probability bounds",
    "Every distribution that fits what is known of the inputs gives a result inside these bounds. "
        + "Their distance is lack of knowledge, not scatter, and no value between them is favoured.")
{
    private static readonly Key<YamlScalar?> s_of = ImpreciseKeys.Subject.Optional("of", "the variable, formula, gate or sequence to bound");
    private static readonly Key<YamlScalar?> s_failure = ImpreciseKeys.Subject.Optional("failure", CommonKeys.FailureText);

    private static readonly Key<Dependence> s_dependence = Shapes.Choice("dependence",
        ("independent", Dependence.Independent), ("unknown", Dependence.Unknown))
        .Default("dependence", "unknown gives bounds that hold for every dependence between the variables", Dependence.Independent);

    public override IReadOnlyList<Key> Keys =>
        [s_of, s_failure, ImpreciseKeys.Limit, ImpreciseKeys.At, s_dependence, .. ImpreciseKeys.Common,
            CommonKeys.TargetCov, ServiceLifePlan.Key, ImpreciseKeys.Hazard];

    public override string Question(Fields keys) => (keys.Get(s_of) ?? keys.Get(s_failure))!.Text.Trim();

    public override void Check(Fields keys)
    {
        Key asked = keys.OneOf(s_of, s_failure);
        Key[] foreign = asked == s_of ? [CommonKeys.TargetCov, ServiceLifePlan.Key] : [ImpreciseKeys.Limit, ImpreciseKeys.At, ImpreciseKeys.Hazard];
        if (foreign.FirstOrDefault(keys.Has) is { } odd) throw keys.Fault(odd, $"'{odd.Name}' does not go with '{asked.Name}'; remove it");
        if (keys.Get(s_of) is { } of) ImpreciseKeys.Check(of, ImpreciseKeys.QuantityOf(keys, of).Function, keys.Has(ImpreciseKeys.Hazard));
        else ImpreciseKeys.Check(keys.Get(s_failure)!, Condition(keys).Function, hasHazard: false);
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        BoundsOptions options = ImpreciseKeys.Options(keys, run,
            new BoundsOptions { Dependence = keys.Get(s_dependence), DecisionCurves = keys.Has(ImpreciseKeys.Limit) });
        if (keys.Get(s_of) is not { } of) return Failure(keys, options with { TargetCov = keys.Get(CommonKeys.TargetCov) ?? options.TargetCov }, run);

        Quantity quantity = ImpreciseKeys.ResultOf(keys, of);
        BoundsResult result = Bounds.Run(quantity, options, run.Progress, run.CancellationToken);
        string text = of.Text.Trim(), name = Prose.Excerpt(text, 40);
        Outcome outcome = keys.Has(ImpreciseKeys.Hazard)
            ? BoxOutcome.Of(result, keys, $"the frequency of {name}", "a year", $"Annual frequency of {name}")
            : BoxOutcome.Of(result, keys, name, keys.Scope.UnitOf(text), keys.Scope.Caption(text));
        return outcome with { Warnings = ImpreciseKeys.Warnings(keys, quantity.Function, result.Warnings) };
    }

    private static LimitState Condition(Fields keys) =>
        keys.Scope.Bind(keys.Get(s_failure)!, (RandomModel _, Formula formula) => LimitState.Of(ImpreciseKeys.ModelOf(keys), formula));

    private static Outcome Failure(Fields keys, BoundsOptions options, RunContext run)
    {
        LimitState limitState = Condition(keys);
        FailureBoundsResult result = Bounds.Run(limitState, options, run.Progress, run.CancellationToken);
        var (least, most) = result.Pf;
        string answer = most == 0 && !result.IsEstimated ? "Failure is impossible: no values that the inputs allow meet the condition."
            : most == 0 ? "No values that were tried meet the condition."
            : Phrases.Probability(least) == Phrases.Probability(most) ? $"Failure probability {Phrases.Chance(most)}."
            : $"The failure probability is at least {Phrases.Probability(least)} and at most {Phrases.Chance(most)}.";

        // "At most" must not rest on the middle of a noisy estimate.
        if (result.Interval != result.Pf)
            answer = $"The failure probability is between about {Phrases.Probability(least)} and {Phrases.Chance(most)}. With the 95 % sampling "
                + $"error, it is at least {Phrases.Probability(result.Interval.Lower)} and at most {Phrases.Probability(result.Interval.Upper)}.";
        var outcome = new Outcome(answer + (result.IsEstimated ? " The bounds are estimates." : ""), new()
        {
            ["pf"] = result.Pf,
            ["interval"] = result.Interval,
            ["estimated"] = result.IsEstimated,
            ["evaluations"] = result.Evaluations,
            ["how"] = result.How,
        })
        {
            How = result.How,
            Warnings = ImpreciseKeys.Warnings(keys, limitState.Function, result.Warnings),
            Summary = [("pf to", Cell.Probability(most)), ("pf from", Cell.Probability(least))],
            Tables = [new("bounds", "Failure probability", ["Bound", "Value", "With 95 % sampling error"],
                [["lower (belief)", Cell.Probability(least), Cell.Probability(result.Interval.Lower)],
                    ["upper (plausibility)", Cell.Probability(most), Cell.Probability(result.Interval.Upper)]])],
        };
        return keys.Get(ServiceLifePlan.Key)?.Extend(outcome, limitState, result.Pf, result.Interval) ?? outcome;
    }
}
