using System.Collections.Concurrent;
using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>The ways to update a box by evidence.</summary>
public enum UpdateRule
{
    /// <summary>A confidence band of the posteriors of random priors inside the box.</summary>
    Sampled,

    /// <summary>The envelope of the posteriors of every prior.</summary>
    Robust,

    /// <summary>Through a possibility distribution. It can miss valid posteriors, and is kept for comparison.</summary>
    Possibilistic,
}

/// <summary>Settings of <see cref="Update"/>.</summary>
public sealed record UpdateOptions
{
    /// <summary>The most curves that can be asked for.</summary>
    public const int MaxCurves = 50_000;

    /// <summary>How many random priors to draw; at least 20.</summary>
    public int Curves { get; init => field = (int)Require.Within(value, 20, MaxCurves, nameof(Curves)); } = 1000;

    /// <summary>The share of the curves that the sampled band holds at each level.</summary>
    public double Confidence { get; init => field = Require.Probability(value, nameof(Confidence)); } = 0.9;

    /// <inheritdoc cref="Reliability.SamplingOptions.Seed"/>
    public long Seed { get; init; } = 1;

    /// <inheritdoc cref="Reliability.SamplingOptions.Threads"/>
    public int? Threads { get; init; }
}

/// <summary>A box updated in three ways.</summary>
/// <param name="Sampled">By random priors.</param>
/// <param name="Robust">Over every prior; it holds every sampled posterior.</param>
/// <param name="Possibilistic">Through a possibility distribution; null when the prior has no mode.</param>
/// <param name="Warnings">Reasons to doubt the figures.</param>
public sealed record UpdateResult(SampledUpdate Sampled, RobustUpdate Robust, ProbabilityBox? Possibilistic, ImmutableArray<string> Warnings);

/// <summary>Bayes' rule for generic data and a plant's own record.</summary>
public static class Update
{
    internal const string BandCaveat = "a sampled band depends on how its curves are drawn, and is not a sure bound; the robust update is.";

    /// <summary>Updates a box in all three ways.</summary>
    /// <exception cref="ArgumentException">The prior is not one of a probability or a rate, or the evidence is impossible under it.</exception>
    public static UpdateResult Run(ProbabilityBox prior, Evidence evidence,
        UpdateOptions? options = null, CancellationToken cancellationToken = default)
    {
        var priors = Prior.Of(prior, evidence);
        var sampled = SampledUpdate.Run(priors, evidence, options ?? new(), cancellationToken);
        var robust = RobustUpdate.Run(priors, evidence, cancellationToken);
        return new(sampled, robust, Possibility.FromBox(prior)?.Updated(evidence).ToBox(),
            [.. prior.Warnings.Select(warning => "The prior: " + warning),
                .. priors.Warnings, .. Doubts(priors, evidence), .. Misses(sampled), .. robust.Box.Warnings, "A" + BandCaveat[1..]]);
    }

    /// <summary>
    /// The posterior of one distribution: in closed form for a beta law with demands and a gamma law with hours, otherwise by
    /// integration.
    /// </summary>
    /// <exception cref="ArgumentException">The evidence is impossible under the prior.</exception>
    public static Distribution Posterior(Distribution prior, Evidence evidence) => Imprecise.Posterior.Of(prior, evidence);

    /// <summary>
    /// The posterior box by one rule, for use as a variable. It is computed when first needed; an analysis draws its curves with that
    /// analysis's own seed.
    /// </summary>
    /// <exception cref="ArgumentException">As for <see cref="Run"/>; or the rule is possibilistic and the prior has no mode.</exception>
    public static ProbabilityBox Posterior(ProbabilityBox prior, Evidence evidence,
        UpdateRule rule = UpdateRule.Sampled, UpdateOptions? options = null)
    {
        var priors = Prior.Of(prior, evidence);
        UpdateOptions settings = options ?? new();
        Possibility? possibility = rule == UpdateRule.Possibilistic ? Possibility.FromBox(prior) : null;
        Require.That(rule != UpdateRule.Possibilistic || possibility is not null,
            nameof(rule), "the possibilistic update needs a value that every focal element holds, and this prior has none; use sampled or robust");
        ImmutableArray<string> warnings = [.. prior.Warnings, .. priors.Warnings, .. Doubts(priors, evidence), .. rule switch
        {
            UpdateRule.Sampled => [BandCaveat],
            UpdateRule.Possibilistic => ["the possibilistic update can miss valid posteriors; use the robust one for sure bounds."],
            _ => Array.Empty<string>(),
        }];

        ProbabilityBox Make(long seed)
        {
            SampledUpdate? sampled = rule == UpdateRule.Sampled
                ? SampledUpdate.Run(priors, evidence, settings with { Seed = seed, Threads = 1 }, default) : null;
            ProbabilityBox box = sampled?.Box ?? possibility?.Updated(evidence).ToBox() ?? RobustUpdate.Run(priors, evidence, default).Box;
            (box.Warnings, box.IsEstimated) = ([.. warnings, .. box.Warnings, .. sampled is null ? [] : Misses(sampled)], box.IsEstimated
                || prior.IsEstimated || possibility is not null);
            return box;
        }
        return new LazyBox(Make, settings.Seed, rule == UpdateRule.Sampled)
        {
            Description = $"{prior}; updated by {evidence}",
            Warnings = warnings,
            IsEstimated = rule != UpdateRule.Robust
        };
    }

    private static IEnumerable<string> Misses(SampledUpdate sampled) => sampled.PriorSdError <= 1e-3 ? [] :
        [$"The drawn curves miss the stated sd by up to {Prose.Percent(sampled.PriorSdError)}, "
            + "as it is near the limit of what the other facts allow; rely on the robust update."];

    private static IEnumerable<string> Doubts(Prior prior, Evidence evidence) =>
        evidence.LogLikelihood(Math.Clamp(evidence.Mode, prior.Support.Lower, prior.Support.Upper)) > -3 ? [] :
        [$"The record ({evidence}) points to {Prose.Number(evidence.Mode)}, well outside the prior's "
            + $"range of {Prose.Number(prior.Support.Lower)} to {Prose.Number(prior.Support.Upper)}, which no update can leave; widen the range."];

    private sealed class LazyBox(Func<long, ProbabilityBox> make, long ownSeed, bool isRandom) : ProbabilityBox
    {
        private readonly ConcurrentDictionary<long, ProbabilityBox> _made = [];

        public override Interval Cdf(double x) => Seeded(ownSeed).Cdf(x);

        public override double Belief(Interval interval) => Seeded(ownSeed).Belief(interval);

        public override double Plausibility(Interval interval) => Seeded(ownSeed).Plausibility(interval);

        internal override ProbabilityBox Seeded(long seed) => _made.GetOrAdd(isRandom ? seed : ownSeed, make);

        internal override Interval At(double p, double q) => Seeded(ownSeed).At(p, q);

        internal override FocalBox Slices(int levels = DefaultLevels) => Seeded(ownSeed).Slices(levels);
    }
}
