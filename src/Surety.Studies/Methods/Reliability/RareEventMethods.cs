using Surety.Reliability;

namespace Surety.Studies;

internal sealed class AutoMethod() : FailureMethod("auto", "Automatic choice of sampling method",
    "Common failures are counted. Rare ones are located by several unrelated searches, estimated by importance sampling over all that was found, and checked by subset simulation; a simulator is first replaced by a kriging surrogate. A region that every search misses cannot be counted.")
{
    protected override IEnumerable<Key> OwnKeys => [CommonKeys.TargetCov, CommonKeys.MaxEvaluations];

    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run) => limitState.Function.IsCostly
        ? KrigingMethod.Answer(limitState, keys, run, "The condition uses a simulator, so kriging was chosen. ")
        : DescribeSampled(Auto.Run(limitState, CommonKeys.Auto(keys, run), run.Progress, run.CancellationToken));
}

internal sealed class ImportanceMethod() : FailureMethod("importance", "Importance sampling",
    "Samples are drawn where failure happens, from a mixture fitted to every failure region that was found, and weighted back. The estimate is unbiased, but its interval cannot allow for a region that was never found.")
{
    protected override IEnumerable<Key> OwnKeys => [CommonKeys.Samples, CommonKeys.TargetCov];

    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run) =>
        DescribeSampled(Importance.Run(limitState, CommonKeys.Sampling(keys, run), run.Progress, run.CancellationToken));
}

internal sealed class SubsetMethod() : FailureMethod("subset", "Subset simulation",
    "A rare failure is reached through levels, each a tenth as likely as the last. It copes with many variables and odd shapes, but follows the slope of the performance function and can miss a region that the slope leads away from.")
{
    protected override IEnumerable<Key> OwnKeys => [CommonKeys.Samples, CommonKeys.TargetCov];

    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run) =>
        DescribeSampled(Subset.Run(limitState, CommonKeys.Sampling(keys, run), run.Progress, run.CancellationToken));
}
