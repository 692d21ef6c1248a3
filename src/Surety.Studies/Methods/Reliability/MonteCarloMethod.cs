using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A method that samples the variables' own laws, for a failure condition or for the distribution of a quantity.</summary>
internal abstract class DirectSamplingMethod(string name, string title, string about) : Method(name, title, about)
{
    private static readonly Key<LimitState?> s_failure = Shapes.Condition.Optional("failure", CommonKeys.FailureText);
    private static readonly Key<Quantity?> s_of = Shapes.Quantity.Optional("of", CommonKeys.OfText);

    private static readonly Key<IReadOnlyList<double>> s_percentiles = Shapes.ListOf(Shapes.Number.Where(p => p is > 0 and < 100, "between 0 and 100"))
        .Default("percentiles", "further percentiles to report with 'of', such as [1, 99.9]", []);

    public override IReadOnlyList<Key> Keys => [s_failure, s_of, CommonKeys.Samples, CommonKeys.TargetCov, s_percentiles, ServiceLifePlan.Key];

    public override string? Question(Fields keys) => keys.Get(s_failure)?.ToString() ?? keys.Get(s_of)?.ToString();

    public override bool GivesPf(Fields keys) => keys.Has(s_failure);

    public override void Check(Fields keys)
    {
        bool failure = keys.OneOf(s_failure, s_of) == s_failure;
        if (!failure && keys.Has(ServiceLifePlan.Key)) throw keys.Fault(ServiceLifePlan.Key, "service_life needs a failure probability; give 'failure' in place of 'of', or remove it");
        if (failure && keys.Has(s_percentiles)) throw keys.Fault(s_percentiles, "percentiles belong to a quantity; give 'of' in place of 'failure', or remove them");
        if (((keys.Map["percentiles"] as YamlList)?.Items ?? [keys.Map["percentiles"]!]).OfType<YamlScalar>().FirstOrDefault(item => item.Text.Contains('%')) is { } signed)
            throw signed.Fault("percentiles are already per cent; write 95, not 95%");
    }

    public sealed override Outcome Run(Fields keys, RunContext run) => keys.Get(s_failure) is { } limitState
        ? FailureMethod.Complete(FailureMethod.DescribeSampled(Sample(limitState, keys, run)), limitState, keys)
        : Describe(Sample(keys.Get(s_of)!, keys, run), keys.Get(s_of)!.ToString(), keys);

    protected abstract SamplingResult Sample(LimitState limitState, Fields keys, RunContext run);

    protected abstract QuantityResult Sample(Quantity quantity, Fields keys, RunContext run);

    private static Outcome Describe(QuantityResult result, string text, Fields keys)
    {
        double[] percents = [.. keys.Get(s_percentiles).Concat([1, 5, 25, 50, 75, 95, 99]).Distinct().Order()];
        string name = Prose.Excerpt(text, 40);
        string? unit = keys.Scope.UnitOf(text);
        double spread = Math.Min(result.Sd, result.Percentile(95) - result.Percentile(5));
        Cell Value(double value) => Cell.Of(value, Math.Max(4, Phrases.Digits(value, spread)));
        return new(
            $"{name} has mean {Phrases.Amount(result.Mean, unit, spread)} and standard deviation {Phrases.Amount(result.Sd, unit, result.Sd)}; 90 % of its values lie between {Phrases.Amount(result.Percentile(5), null, spread)} and {Phrases.Amount(result.Percentile(95), unit, spread)}.",
            new()
            {
                ["mean"] = result.Mean,
                ["sd"] = result.Sd,
                ["percentiles"] = Figures.Of(percents, percent => Prose.Number(percent, 12), percent => result.Percentile(percent)),
                ["mean_interval"] = result.MeanInterval,
                ["percentile_intervals"] = Figures.Of(percents, percent => Prose.Number(percent, 12), percent => result.PercentileInterval(percent)),
                ["undefined_samples"] = result.UndefinedSamples,
                ["evaluations"] = result.Evaluations,
            })
        {
            Warnings = [.. result.Warnings, .. keys.Get(s_percentiles).Where(percent => Math.Min(percent, 100 - percent) / 100 * result.Evaluations < 5).Take(1)
                .Select(percent => $"Fewer than five samples lie beyond percentile {Prose.Number(percent, 12)}, so it and its interval are unreliable; take more samples.")],
            Summary = [("Mean", Value(result.Mean)), ("SD", result.Sd), ("5 %", Value(result.Percentile(5))), ("95 %", Value(result.Percentile(95))), ("Evaluations", Cell.Count(result.Evaluations))],
            Tables = [new("percentiles", "Percentiles, with their sampling error", ["Percentile", keys.Scope.Label(text), "95 % from", "to"],
                [.. percents.Select(percent => (Cell[])[Cell.Of(percent, 12), Value(result.Percentile(percent)), Value(result.PercentileInterval(percent).Lower), Value(result.PercentileInterval(percent).Upper)])])],
            Plots = () => SamplingPlots.Of(result, name, keys.Scope.Caption(text)),
        };
    }
}

internal sealed class MonteCarloMethod() : DirectSamplingMethod("monte_carlo", "Monte Carlo sampling",
    "Random samples of the variables are put through the formula. It assumes nothing, and its only error is the stated sampling error; a failure probability p needs about 100 / p samples for a 10 % standard error.")
{
    protected override SamplingResult Sample(LimitState limitState, Fields keys, RunContext run) => MonteCarlo.Run(limitState, CommonKeys.Sampling(keys, run), run.Progress, run.CancellationToken);

    protected override QuantityResult Sample(Quantity quantity, Fields keys, RunContext run) => MonteCarlo.Run(quantity, CommonKeys.Sampling(keys, run), run.Progress, run.CancellationToken);
}
