using Surety.Reliability;

namespace Surety.Studies;

/// <summary>A reliability method that a levee analysis can apply to a design flood.</summary>
internal sealed record LeveeSolver(string Name, Func<LimitState, SamplingOptions, CancellationToken, FailureEstimate> Run)
{
    /// <summary>The default of the methods that take a fixed number of samples.</summary>
    public const long PlainSamples = 100_000;

    // The caller checks a design point by integration, so it needs no cross-check by sampling.
    private static readonly FormOptions s_search = new() { CrossCheck = false };

    public static LeveeSolver Default { get; } = new("form", (limit, _, stop) => Form.Run(limit, s_search, null, stop));

    public static LeveeSolver[] All { get; } =
    [
        new("mfosm", (limit, _, stop) => Mfosm.Run(limit, false, stop)) { NeedsBothOutcomes = false },
        Default,
        Default with { Name = "afosm" },
        new("sorm", (limit, _, stop) => Sorm.Run(limit, s_search, null, stop)),
        new("exact", (limit, _, stop) => Exact.Run(limit, stop)),
        new("monte_carlo", (limit, options, stop) => MonteCarlo.Run(limit, Plain(options), null, stop)) { NeedsBothOutcomes = false },
        new("lhs", (limit, options, stop) =>
            LatinHypercube.Run(limit, Plain(options), cancellationToken: stop)) { NeedsBothOutcomes = false },
        new("importance", (limit, options, stop) => Importance.Run(limit, options, null, stop)),
        new("subset", (limit, options, stop) => Subset.Run(limit, options, null, stop)),
        new("auto", (limit, options, stop) => Auto.Run(limit, new() { Seed = options.Seed, Threads = options.Threads }, null, stop)),
    ];

    /// <summary>Whether it searches for the border between overtopping and not, and so is lost where there is none.</summary>
    public bool NeedsBothOutcomes { get; init; } = true;

    /// <summary>Whether it rests on a design point alone.</summary>
    public bool IsApproximate => Name is "form" or "afosm" or "sorm";

    public bool IsMfosm => Name == "mfosm";

    private static SamplingOptions Plain(SamplingOptions options) => options with { Samples = options.Samples ?? PlainSamples };
}
