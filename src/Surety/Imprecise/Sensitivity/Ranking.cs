using System.Runtime.CompilerServices;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>The measures of <see cref="FaultTrees.EventImportance"/> by which events can be ranked.</summary>
public enum ImportanceMeasure
{
    /// <summary>The share of the risk that goes with the event.</summary>
    FussellVesely,

    /// <summary>Risk achievement worth.</summary>
    Raw,

    /// <summary>Risk reduction worth.</summary>
    Rrw,

    /// <summary>The slope of the risk in the event's probability.</summary>
    Birnbaum,
}

/// <summary>Settings of <see cref="Ranking"/>.</summary>
public sealed record RankingOptions : DrawOptions
{
    /// <summary>What the events are ranked by.</summary>
    public ImportanceMeasure Measure { get; init; }
}

/// <summary>The events of a gate, in order of importance.</summary>
public sealed record RankingResult
{
    /// <summary>An event is greater than another when it is above it in more than this share of the draws.</summary>
    public const double Decisive = 0.7;

    /// <summary>The events, by how many others each is above in most draws, and then by their mean share; the most important is first.</summary>
    public required IReadOnlyList<string> Order { get; init; }

    /// <summary>By event, the box of its measure.</summary>
    public required IReadOnlyDictionary<string, ProbabilityBox> Importance { get; init; }

    /// <summary>Greater[a][b] is the share of the draws in which a is above b; a tie counts half.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Greater { get; init; }

    /// <summary>The draws that were taken.</summary>
    public required long Evaluations { get; init; }

    /// <inheritdoc cref="BoundsResult.SamplingError"/>
    public double? SamplingError { get; init; }

    /// <inheritdoc cref="BoundsResult.IsEstimated"/>
    public required bool IsEstimated { get; init; }

    /// <inheritdoc cref="SamplingResult.How"/>
    public required string How { get; init; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

/// <summary>
/// Ranks events under uncertainty. Every event's importance is taken from the same draw, since separate draws give wrong
/// orders. Two intervals are compared after Ishibuchi and Tanaka: the higher centre wins, and then the narrower.
/// </summary>
public static class Ranking
{
    /// <summary>The most events that can be ranked; the table of pairs grows as its square.</summary>
    public const int MaxEvents = 2000;

    /// <summary>Ranks the basic events of the gates that a quantity uses. Its variables may be precise or imprecise.</summary>
    /// <exception cref="AnalysisException">It has fewer than two events, or too many.</exception>
    public static RankingResult Run(Quantity quantity, RankingOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var problem = new BoxProblem(quantity.Function, options.Seed, options.Threads, cancellationToken);
        string[] events = GateEnclosure.EventsOf(problem.Tape);
        if (events.Length < 2)
            throw new AnalysisException("a ranking compares the basic events of a gate or a sequence, "
                + "and this has fewer than two; for the variables of a formula, use pinching");
        if (events.Length > MaxEvents)
            throw new AnalysisException(
                $"at most {Prose.Count(MaxEvents)} events can be ranked, and this has {Prose.Count(events.Length)}; rank those of a lower gate");
        List<string> warnings = problem.Warnings();
        var corners = new ImportanceCorners(problem, options.Measure, events.Length);
        Draws draws = Bounds.Reusable(problem, options, events.Length * (corners.DrawCost + 2 * events.Length + 300), 500);
        if ((double)draws.Count * events.Length > 1e7)
            throw new AnalysisException(
                $"so many draws of each event would take too much memory; take at most {Prose.Count(10_000_000 / events.Length)} samples");
        DrawBlock[] blocks = draws.Kept();
        double[] mass = [.. blocks.SelectMany(block => block.Mass.Take(block.Count))];

        List<Measured> measured = [];
        new OrderedWork<double[][]>(problem.Function.Threads(options.Threads), () => Block.Columns(problem.Dimension), cancellationToken)
            .Run(events.Length,
            (columns, e) => corners.Measure(events[e], blocks, columns),
                measured.Add, e => progress?.Report(new(draws.Count, (double)e / events.Length)));
        if (measured.All(one => one.Undefined == draws.Count))
            throw new AnalysisException("the result is zero or undefined in every draw, so its events have no importance; check their probabilities");

        double[][] shares = Array.ConvertAll(events, _ => new double[events.Length]);
        double total = mass.Sum();
        for (int a = 0; a < events.Length; a++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int b = 0; b < a; b++) shares[b][a] = 1 - (shares[a][b] = Math.Min(1, MassAbove(measured[a], measured[b], mass) / total));
        }
        int[] order = [.. Enumerable.Range(0, events.Length)
            .OrderByDescending(e => shares[e].Sum(share => Math.Sign(Math.Round(share - 0.5, 9))))
            .ThenByDescending(e => Math.Round(shares[e].Sum(), 9))];

        warnings.AddRange(problem.CutTails(draws.SlicesOf));
        if (corners.Doubt is { } doubt) warnings.Add(doubt);
        if (measured.Any(one => one.MetUndefined))
            warnings.Add("The result can be zero, where a ratio to it has no value; "
                + "such corners were passed over, so the importance intervals may be too narrow. Raise the lower ends above zero.");
        if (order.Where(e => !measured[e].Upper.All(double.IsFinite)).Select(e => events[e]).ToList() is { Count: > 0 } infinite)
            warnings.Add($"The measure has no finite bound for {Prose.List(infinite, most: 8)}, "
                + "as when the top event cannot occur without it; two infinite values count as a tie.");
        OrderedDictionary<string, T> ByEvent<T>(IEnumerable<int> some, Func<int, T> value) =>
            new(some.Select(e => KeyValuePair.Create(events[e], value(e))));
        return new()
        {
            Order = Array.ConvertAll(order, e => events[e]),
            Importance = ByEvent(order, e => new FocalBox(measured[e].Lower, measured[e].Upper, [.. mass]).Described($"importance of {events[e]}")),
            Greater = ByEvent(order, IReadOnlyDictionary<string, double> (a) => ByEvent(order.Where(b => b != a), b => shares[a][b])),
            Evaluations = draws.Count,
            SamplingError = draws.SamplingError,
            IsEstimated = draws.IsSampled || problem.IsEstimated || corners.Doubt is not null || measured.Any(one => one.MetUndefined),
            How = draws.How,
            Warnings = [.. warnings],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MassAbove(Measured a, Measured b, double[] mass)
    {
        double above = 0;
        for (int k = 0; k < mass.Length; k++)
        {
            // Differences within rounding are ties, and so are those between infinities, which are NaN.
            double noise = Math.Min(a.Noise[k], b.Noise[k]), lead = a.Lower[k] + a.Upper[k] - (b.Lower[k] + b.Upper[k]);
            if (!(Math.Abs(lead) > noise)) lead = b.Upper[k] - b.Lower[k] - (a.Upper[k] - a.Lower[k]);
            above += mass[k] * (lead > noise ? 1 : lead < -noise ? 0 : 0.5);
        }
        return above;
    }
}
