using Surety.Formulas;

namespace Surety.Reliability;

/// <summary>One of the <see cref="Branches"/> of a performance function, with its design point if a search in its own variables finds one.</summary>
internal sealed record BranchSearch(FailureMode Branch, DesignPoint? Point)
{
    private const int Iterations = 30;

    /// <summary>Searches each branch as it is asked for.</summary>
    public static IEnumerable<BranchSearch> Of(ModelFunction function, Meter meter) => Branches.Of(function.Tape)
        .Select(tape => function with { Tape = tape })
        .Select(branch => Of(new FailureMode("", branch, 0) { Own = branch.Narrowed() }, meter));

    public static BranchSearch Of(FailureMode mode, Meter meter) => new(mode,
        new LocalSearch(new Probe(mode.Own, meter), Iterations).From(new double[mode.Own.Dimension]) is { Beta: > 0 } own ? mode.InSystem(own) : null);
}
