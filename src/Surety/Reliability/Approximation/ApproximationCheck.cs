using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Tests a first- or second-order probability against a small importance sample about its design points.</summary>
internal static class ApproximationCheck
{
    // An approximation is expected to be a little off; it is reported when off by more than this factor and beyond chance.
    private const double Tolerated = 1.1;

    private const int BranchAllowance = 15_000;

    /// <summary>The result with the check's warnings and evaluations added.</summary>
    public static T Apply<T>(T result, LimitState limitState, List<double[]> centres, FormOptions options, Meter meter) where T : FailureEstimate
    {
        List<string> warnings = [.. result.Warnings];
        if (options.CrossCheck && limitState.Modes.Any(mode => LinearForm.InNormals(mode.Own) is null))
        {
            var probe = new Probe(limitState.Function, meter);
            if ((Disagreement(result, probe, centres) ?? (result.Pf < 0.05 && !probe.Function.IsCostly ? HiddenBranch(result.Pf, probe) : null)) is { } doubt) warnings.Add(doubt);
            warnings.AddRange(UndefinedRegion.Warnings(limitState.Function, result.Pf, meter.CancellationToken));
        }
        return result with { Warnings = [.. warnings], Evaluations = meter.Evaluations };
    }

    private static string? HiddenBranch(double pf, Probe probe)
    {
        SubsetRun? hidden = null;
        probe.Meter.Within(BranchAllowance, () => hidden = BranchDescents.Run(BranchSearch.Of(probe.Function, probe.Meter), 20 * pf, 1000, new RandomStream(0), probe.Meter)
            .FirstOrDefault(run => run.Pf > 0.2 * pf));
        return hidden is null ? null : $"One mode of the condition gives pf near {Prose.Number(hidden.Pf, 1)} by itself, which its design point does not show. Use auto.";
    }

    private static string? Disagreement(FailureEstimate result, Probe probe, List<double[]> centres)
    {
        // The smaller of the two outcomes is the one that an approximation can get wrong by a factor.
        bool failureIsRare = result.Pf <= 0.5;
        double claimed = failureIsRare ? result.Pf : result.Reliability;
        if (claimed < 1e-100) return null;
        var mixture = Mixture.About(centres, probe.Dimension);
        var stream = new RandomStream(0);
        RunningMoments seen = default;

        // A second and third look are taken only while the first leaves the verdict open.
        for (int look = 0; look < 3; look++)
        {
            seen = seen.Merge(mixture.Sample(probe, 1000 << look, stream, value => value < 0 == failureIsRare, claimed));
            double excess = Math.Max(seen.Mean - Tolerated, 1 / Tolerated - seen.Mean);
            if (excess < 0) return null;
            if (excess > 3 * seen.StandardError) break;
        }
        if (Math.Abs(seen.Mean - 1) < 2.5 * seen.StandardError && seen.Mean < 2) return null;
        double sampled = Math.Min(1, seen.Mean * claimed);
        string finding = seen.Mean == 0 || seen.StandardError > 0.3 * seen.Mean || !failureIsRare
            ? $"a {(seen.Mean < 1 == failureIsRare ? "lower" : "higher")} pf" : $"pf near {Prose.Number(sampled, 2)}";
        return $"A check by sampling points to {finding}, not {Prose.Number(result.Pf)}: the limit surface is not the shape that this method assumes. Use auto.";
    }
}
