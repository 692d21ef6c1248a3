using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A failure probability from a closed form or from direct integration.</summary>
public sealed record ExactResult : FailureEstimate
{
    /// <summary>Which closed form, or direct integration.</summary>
    public required string How { get; init; }

    /// <summary>The central safety factor: capacity over load, both at the means. Null for a system, or unless both are positive.</summary>
    public double? SafetyFactor { get; init; }

    /// <summary>Capacity less load, both at the means. Null for a system.</summary>
    public double? SafetyMargin { get; init; }
}

/// <summary>The failure probability without approximation: for one or two variables, or a condition that is linear in normal ones.</summary>
public static class Exact
{
    /// <summary>Uses a closed form where one applies, and otherwise integrates to a relative accuracy of about 1e-8.</summary>
    /// <exception cref="AnalysisException">The condition has more than two variables and is not linear in normal ones.</exception>
    public static ExactResult Run(LimitState limitState, CancellationToken cancellationToken = default)
    {
        ModelFunction function = limitState.Function;
        var meter = new Meter(null, cancellationToken);
        var warnings = function.Caveats().ToList();
        var closed = ClosedForms.Find(function);
        Shares shares = closed is var (failure, _) ? new(Math.Exp(failure.LogCdf), Math.Exp(failure.LogSurvival), 0) : Integrate(function, meter, warnings);
        if (Math.Min(shares.Failing, shares.Safe + shares.Undefined) == 0)
            warnings.Add($"The condition {(shares.Failing == 0 ? "is met nowhere" : "is met everywhere")} within {StandardNormal.Reach} standard deviations; check its direction and the units.");

        double[] means = [.. function.Joint.Marginals.Select(marginal => marginal.Law.Mean)];
        var (capacity, load) = limitState.Sides is var (lesser, greater) && !function.Joint.HasDependentLaws
            ? (lesser.Tape.Evaluate(means), greater.Tape.Evaluate(means)) : (double.NaN, double.NaN);
        double total = shares.Failing + shares.Safe + shares.Undefined;
        return new()
        {
            Pf = shares.Failing / total,
            Reliability = (shares.Safe + shares.Undefined) / total,
            How = closed?.How ?? "direct integration",
            SafetyFactor = capacity > 0 && load > 0 && double.IsFinite(capacity + load) ? capacity / load : null,
            SafetyMargin = double.IsFinite(capacity - load) ? capacity - load : null,
            Evaluations = meter.Evaluations,
            Warnings = [.. warnings],
        };
    }

    private static Shares Integrate(ModelFunction function, Meter meter, List<string> warnings)
    {
        if (function.Dimension > 2)
            throw new AnalysisException($"exact handles one or two variables, or a condition that is linear in normal ones; this has {function.Dimension} ({Prose.List(function.Names, most: 6)}), so use auto");
        if (function.Dimension == 0)
        {
            double value = new Probe(function, meter).Value([]);
            return double.IsNaN(value) ? throw Undefined.Everywhere(function.Blame([])) : value < 0 ? new(1, 0, 0) : new(0, 1, 0);
        }

        var scan = new LineScan(new Probe(function, meter));
        Shares shares = function.Dimension == 1 ? scan.Through() : OverPlane(scan, function, warnings);

        // A strip narrower than the spacing of the lines shows up when the lines run the other way.
        if (function.Dimension == 2 && !function.Joint.HasDependentLaws)
        {
            ModelFunction swapped = function with { Joint = new([.. function.Joint.Marginals.Reverse()], function.Joint.Copula), Tape = function.Tape.WithInputs(i => 1 - i) };
            Shares across = OverPlane(new LineScan(new Probe(swapped, meter)), swapped, warnings);
            double first = Math.Min(shares.Failing, shares.Safe), second = Math.Min(across.Failing, across.Safe);
            if (Math.Abs(first - second) > 1e-3 * Math.Max(first, second))
                warnings.Add($"Integrating in the two orders gives {Prose.Number(shares.Failing, 5)} and {Prose.Number(across.Failing, 5)}, so the failure region has very narrow parts; confirm with auto.");
            if (second > first * (1 + 1e-7)) shares = across;
        }
        if (shares.Failing + shares.Safe == 0) throw Undefined.Everywhere(scan.Culprit ?? "the formula");
        if (shares.Undefined > 1e-6 * shares.Failing) warnings.Add(Undefined.WithProbability(scan.Culprit ?? "the formula", shares.Undefined, shares.Failing));
        return shares;
    }

    private static Shares OverPlane(LineScan scan, ModelFunction function, List<string> warnings)
    {
        var lines = new Dictionary<double, Shares>();
        double[] edges = [.. Quadrature.NormalEdges.Concat((function.Joint.Marginals[0].Law as Discrete)?.Steps ?? []).Order()];
        (double Value, double Error) Total(Func<Shares, double> part, double tolerance) => Quadrature.Integrate(
            u => StandardNormal.Density(u) * part(lines.TryGetValue(u, out Shares line) ? line : lines[u] = scan.Through(u)), edges, tolerance, maxSplits: 300);

        // Only the smaller outcome needs integrating to full relative accuracy; the other is what is left.
        double undefined = Total(line => line.Undefined, 1e-4).Value;
        bool rare = Total(line => line.Failing, 1e-2).Value < 0.5;
        var (smaller, error) = Total(line => rare ? line.Failing : line.Safe, 1e-8);
        if (error > 1e-4 * smaller) warnings.Add($"The integration is only accurate to about {Prose.Percent(error / smaller)}, because the failure region is very irregular; confirm with auto.");
        double rest = 1 - smaller - undefined > 1e-9 ? 1 - smaller - undefined : 0;
        return rare ? new(smaller, rest, undefined) : new(rest, smaller, undefined);
    }
}
