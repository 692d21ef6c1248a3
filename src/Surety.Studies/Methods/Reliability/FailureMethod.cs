using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The keys that several reliability methods share.</summary>
internal static class CommonKeys
{
    public const string FailureText = "the condition that means failure, such as R < S";
    public const string OfText = "the variable or formula to study";

    public static readonly Key<LimitState> Failure = Shapes.Condition.Required("failure", FailureText);
    public static readonly Key<Quantity> Of = Shapes.Quantity.Required("of", OfText);
    public static readonly Key<long?> Samples = Shapes.Whole(2, SamplingOptions.MaxSamples).Optional("samples", "how many samples to take; with target_cov, the most to take");

    public static readonly Key<double?> TargetCov = Shapes.Fraction.Where(cov => cov >= 1e-6, "at least 1e-6")
        .Optional("target_cov", "sample until the standard error is this share of the estimate, such as 0.02");

    public static readonly Key<long?> MaxEvaluations = Shapes.Whole(100, SamplingOptions.MaxSamples).Optional("max_evaluations", "the most evaluations of the condition to spend");

    public static SamplingOptions Sampling(Fields keys, RunContext run) => new() { Samples = keys.Get(Samples), TargetCov = keys.Get(TargetCov), Seed = run.Seed, Threads = run.Threads };

    public static AutoOptions Auto(Fields keys, RunContext run)
    {
        var options = new AutoOptions { Seed = run.Seed, Threads = run.Threads };
        return options with { TargetCov = keys.Get(TargetCov) ?? options.TargetCov, MaxEvaluations = keys.Get(MaxEvaluations) ?? options.MaxEvaluations };
    }
}

/// <summary>A method that takes a failure condition and gives its probability, and so also takes a service life.</summary>
internal abstract class FailureMethod(string name, string title, string about) : Method(name, title, about)
{
    public sealed override IReadOnlyList<Key> Keys => [CommonKeys.Failure, .. OwnKeys, ServiceLifePlan.Key];

    protected virtual IEnumerable<Key> OwnKeys => [];

    public override string Question(Fields keys) => keys.Get(CommonKeys.Failure).ToString();

    public override bool GivesPf(Fields keys) => true;

    public sealed override Outcome Run(Fields keys, RunContext run) => Complete(Estimate(keys.Get(CommonKeys.Failure), keys, run), keys.Get(CommonKeys.Failure), keys);

    /// <summary>Adds what follows from the condition whatever the method: the service life, and the pictures of the problem.</summary>
    public static Outcome Complete(Outcome outcome, LimitState limitState, Fields keys)
    {
        Outcome lived = keys.Get(ServiceLifePlan.Key)?.Extend(outcome, limitState) ?? outcome;
        return lived with { Plots = () => lived.Plots().Concat(ProblemPlots.Of(limitState, keys.Scope)) };
    }

    /// <summary>The sentence and figures of any failure probability.</summary>
    public static Outcome Describe(FailureEstimate estimate, Interval? interval = null) => new(Phrases.Failure(estimate, interval), new()
    {
        ["pf"] = estimate.Pf,
        ["reliability"] = estimate.Reliability,
        ["beta"] = estimate.Beta,
        ["evaluations"] = estimate.Evaluations,
    })
    {
        Estimate = estimate,
        Warnings = estimate.Warnings,
        Summary =
        [
            ("pf", Cell.Probability(estimate.Pf)),
            .. interval is { } range ? [("95 % from", Cell.Probability(range.Lower)), ("to", Cell.Probability(range.Upper))] : Array.Empty<(string, Cell)>(),
            ("β", Cell.Fixed(estimate.Beta, 3)),
            ("Evaluations", Cell.Count(estimate.Evaluations)),
        ],
    };

    /// <summary>The same for a sampled one, with its error and its convergence.</summary>
    public static Outcome DescribeSampled(SamplingResult result) => (Describe(result, result.Interval) with { How = result.How }).With(
        new() { ["interval"] = result.Interval, ["cov"] = result.Cov, ["undefined_samples"] = result.UndefinedSamples, ["how"] = result.How },
        [Listing(result, ("95 % interval, from", Cell.Probability(result.Interval.Lower)), ("95 % interval, to", Cell.Probability(result.Interval.Upper)), ("Coefficient of variation", Cell.Of(result.Cov, 2)))],
        () => SamplingPlots.Of(result));

    /// <summary>A table of the main figures, with a method's own after them.</summary>
    public static Table Listing(FailureEstimate estimate, params (string Label, Cell Value)[] more) => new("figures", "Figures", ["Figure", "Value"],
    [
        ["Failure probability", Cell.Probability(estimate.Pf)],
        ["Reliability index β", Cell.Fixed(estimate.Beta, 3)],
        .. more.Select(figure => (Cell[])[figure.Label, figure.Value]),
        ["Evaluations", Cell.Count(estimate.Evaluations)],
    ])
    { IsDetail = true };

    protected abstract Outcome Estimate(LimitState limitState, Fields keys, RunContext run);
}
