using Surety.Reliability;

namespace Surety.Studies;

internal sealed class LatinHypercubeMethod() : DirectSamplingMethod("lhs", "Latin hypercube sampling",
    "Each variable's range is cut into equally likely strata, and each stratum is sampled once. It steadies means and percentiles but does little for rare failures; errors are stated as for plain sampling, which is on the safe side.")
{
    private static readonly Key<bool> s_centered = Shapes.Flag.Default("centered", "take the midpoint of each stratum in place of a random point", false);

    public override IReadOnlyList<Key> Keys => [.. base.Keys, s_centered];

    protected override SamplingResult Sample(LimitState limitState, Fields keys, RunContext run) =>
        LatinHypercube.Run(limitState, CommonKeys.Sampling(keys, run), keys.Get(s_centered), run.Progress, run.CancellationToken);

    protected override QuantityResult Sample(Quantity quantity, Fields keys, RunContext run) =>
        LatinHypercube.Run(quantity, CommonKeys.Sampling(keys, run), keys.Get(s_centered), run.Progress, run.CancellationToken);
}
