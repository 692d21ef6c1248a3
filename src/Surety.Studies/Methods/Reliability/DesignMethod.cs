using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A method that varies one constant and runs another analysis at each value, always with the same seed.</summary>
internal abstract class SearchMethod(string name, string title, string about) : Method(name, title, about)
{
    protected static readonly Key<string> Vary = Shapes.ConstantName.Required("vary", "the constant to choose");
    protected static readonly Key<Interval> Between = Shapes.Range.Required("between", "the range to search, as [lower, upper]");

    protected static readonly Key<Analysis> Using = Analysis.Shape
        .Where(inner => inner.Method.GivesPf(inner.Keys) && !inner.IsSweep, "an analysis that gives one failure probability, such as {method: form, failure: R < S}")
        .Required("using", "the analysis that gives the failure probability, such as {method: form, failure: R < S}");

    public override void Check(Fields keys)
    {
        if (keys.Get(Using).Keys.Has(ServiceLifePlan.Key))
            throw keys.Get(Using).Keys.Fault(ServiceLifePlan.Key, "the search works on the analysis's own pf, which service_life does not change; remove it, and use the lifetime method to design for a whole life");
        if ((keys.Map["sweep"] as YamlMap)?.Entries.FirstOrDefault(entry => entry.Key.Text == keys.Get(Vary)) is { } swept)
            throw swept.Key.Fault($"'{swept.Key.Text}' is chosen by the search, so it cannot be swept too; sweep another constant");
    }

    /// <summary>The analysis at one value of the constant. A value that makes the study unsound has no result.</summary>
    protected static Func<double, FailureEstimate> Analyser(Fields keys, RunContext run)
    {
        int done = 0;
        return value =>
        {
            try
            {
                return keys.Get(Using).At(new Dictionary<string, double> { [keys.Get(Vary)] = value }).Run(run with { Progress = new PartProgress(run.Progress, done++, Math.Max(24, done + 4)) }).Estimate!;
            }
            catch (FaultException unsound)
            {
                throw new AnalysisException(unsound.Faults[0].Message);
            }
        };
    }

    protected static Outcome Describe(DesignResult result, Fields keys, string purpose, Figures figures, Func<Chart> chart, params (string, Cell)[] more)
    {
        string name = keys.Get(Vary);
        FailureEstimate there = result.Achieved;
        Interval? interval = (there as SamplingResult)?.Interval;
        Outcome outcome = new(
            $"{name} = {Phrases.Amount(result.Value, keys.Scope.UnitOf(name))} {purpose}. {Phrases.Failure(there, interval)}",
            new Figures { ["value"] = result.Value }.With(figures).With(new() { ["pf"] = there.Pf, ["reliability"] = there.Reliability, ["beta"] = there.Beta, ["evaluations"] = result.Evaluations }))
        {
            How = $"{result.Trials.Length} values were analysed by {keys.Get(Using).Method.Name}.",
            Estimate = there,
            Warnings = [.. result.Warnings, .. there.Warnings],
            Summary = [(keys.Scope.Label(name), Cell.Of(result.Value, 5)), .. more, ("pf", Cell.Probability(there.Pf)), ("β", Cell.Fixed(there.Beta, 3))],
            Tables = [new("trials", "Values tried", [keys.Scope.Label(name), "pf", "β"],
                [.. result.Trials.DistinctBy(trial => Prose.Number(trial.Value, 3)).Select(trial => (Cell[])[Cell.Of(trial.Value, 5), Cell.Probability(trial.Estimate.Pf), Cell.Fixed(trial.Estimate.Beta, 3)])]) { IsDetail = true }],
            Plots = () => [chart()],
        };
        return keys.Get(ServiceLifePlan.Key)?.Extend(outcome, keys.Get(Using).Keys.Has(CommonKeys.Failure) ? keys.Get(Using).Keys.Get(CommonKeys.Failure) : null) ?? outcome;
    }
}

internal sealed class DesignMethod() : SearchMethod("design", "Design for a target reliability",
    "One constant is varied until the inner analysis meets the target. The value is as good as that analysis; a sampling one uses the same random numbers at every value.")
{
    private static readonly Key<double?> s_pf = Shapes.Fraction.Optional("pf", "the failure probability to reach");
    private static readonly Key<double?> s_reliability = Shapes.Fraction.Optional("reliability", "the reliability to reach");
    private static readonly Key<double?> s_beta = Shapes.Number.Where(beta => Math.Abs(beta) < 37, "between -37 and 37").Optional("beta", "the reliability index to reach");

    private static readonly Key<Target> s_target = Shapes.Record([s_pf, s_reliability, s_beta], fields => fields.OneOf(s_pf, s_reliability, s_beta) switch
    {
        var key when key == s_pf => new Target(-StandardNormal.Quantile(fields.Get(s_pf)!.Value), estimate => estimate.Pf),
        var key when key == s_reliability => new Target(StandardNormal.Quantile(fields.Get(s_reliability)!.Value), estimate => estimate.Reliability),
        _ => new Target(fields.Get(s_beta)!.Value, estimate => estimate.Beta),
    }).Required("target", "one of {pf: …}, {reliability: …} and {beta: …}");

    private sealed record Target(double Beta, Func<FailureEstimate, double> Measure);

    public override IReadOnlyList<Key> Keys => [Vary, Between, s_target, Using, ServiceLifePlan.Key];

    public override string Question(Fields keys) =>
        $"{keys.Get(Vary)} for {Prose.List(((YamlMap)keys.Map["target"]!).Entries.Select(entry => $"{entry.Key.Text} {((YamlScalar)entry.Value).Text}"))} against {keys.Get(Using).Question}";

    public override Outcome Run(Fields keys, RunContext run)
    {
        Target target = keys.Get(s_target);
        DesignResult result = Design.Solve(Analyser(keys, run), keys.Get(Between), target.Beta);
        return Describe(result, keys, "meets the target", new() { ["achieved"] = target.Measure(result.Achieved) }, () => new(
            "design", $"Reliability index against {keys.Get(Vary)}", new(keys.Scope.Caption(keys.Get(Vary))), new("Reliability index β"),
            [
                Series.Of("β", Mark.Line, result.Trials, trial => trial.Value, trial => trial.Estimate.Beta),
                new("target", Mark.Rule, [], [target.Beta]),
                new("chosen", Mark.Highlight, [result.Value], [result.Achieved.Beta]) { Colour = 6 },
            ]));
    }
}
