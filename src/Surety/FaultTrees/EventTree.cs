using Surety.Numerics;
using Surety.Reliability;

namespace Surety.FaultTrees;

/// <summary>One way through an event tree, from the initiating event to a sequence.</summary>
/// <param name="Sequence">The sequence that it ends in; several paths may end in one.</param>
/// <param name="When">What fails and what works along it. A success is the negation of a failure, and is treated exactly.</param>
public sealed record EventPath(string Sequence, Logic When)
{
    /// <summary>The end state that it is totalled under; by default its sequence.</summary>
    public string? EndState { get; init; }

    /// <summary>Formulas that multiply its probability, such as branch probabilities that have no fault tree.</summary>
    public IReadOnlyList<string> Factors { get; init; } = [];
}

/// <summary>What to find of an event tree.</summary>
public sealed record EventTreeOptions : TreeOptions
{
    /// <summary>A number or a formula for how often the initiating event occurs.</summary>
    public string? Frequency { get; init; }
}

/// <summary>The total of the paths that end in one sequence, or in one end state.</summary>
public sealed record PathTotal
{
    /// <summary>The name of the sequence or end state.</summary>
    public required string Name { get; init; }

    /// <summary>The exact probability given the initiating event; null if a path did not fit the budget.</summary>
    public required double? Probability { get; init; }

    /// <summary>Sure bounds on that probability.</summary>
    public required Interval Bounds { get; init; }

    /// <summary>The probability times the initiating event's frequency, if both are known.</summary>
    public double? Frequency { get; init; }

    /// <summary>For an end state, the importance of each event to its probability.</summary>
    public IReadOnlyList<EventImportance> Importance { get; init; } = [];

    /// <summary>The distribution of the frequency if there is one, else of the probability; null if it was not sampled.</summary>
    public QuantityResult? Uncertainty { get; init; }
}

/// <summary>The analysis of an event tree.</summary>
/// <param name="Frequency">That of the initiating event, with every variable at its mean.</param>
/// <param name="Sequences">The total of each sequence, in the order of the paths.</param>
/// <param name="EndStates">The total of each end state.</param>
/// <param name="Warnings">What makes the result doubtful, and what to do.</param>
public sealed record EventTreeResult(double? Frequency, IReadOnlyList<PathTotal> Sequences,
    IReadOnlyList<PathTotal> EndStates, ImmutableArray<string> Warnings);

/// <summary>The exact analysis of an event tree whose branches may share events.</summary>
public static class EventTree
{
    // The megabytes that a path may take however many before it did not fit.
    private const int LeastMemory = 32;

    private sealed record Solved(EventPath Path, double Factor, FaultTreeResult Result);

    /// <summary>Analyses the paths of one initiating event. The events' probabilities are names of the model.</summary>
    /// <exception cref="AnalysisException">A probability is not from 0 to 1, or a factor or the frequency is negative.</exception>
    public static EventTreeResult Run(IReadOnlyList<EventPath> paths, RandomModel model, EventTreeOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        Require.That(paths.Count > 0, nameof(paths), "an event tree needs at least one path");
        options ??= new();
        var point = new PointValues(model, options.MissionTime);
        double? frequency = options.Frequency is null ? null : Value(options.Frequency, point);
        List<Solved> solved = Solve(paths, point, options, progress, cancellationToken);

        List<string> warnings = [];
        PathTotal Total(IGrouping<string, Solved> group)
        {
            var bounds = new Interval(group.Sum(part => part.Factor * part.Result.Bounds.Lower), group.Sum(part => part.Factor * part.Result.Bounds.Upper));
            double? probability = bounds.Lower == bounds.Upper ? bounds.Lower : null;
            var terms = group.Select(part => (part.Result.Tree!, options.Frequency is null ? part.Path.Factors : part.Path.Factors.Append(options.Frequency)));
            QuantityResult? spread = options.Uncertainty is { } sampling && group.All(part => part.Result.Tree is not null)
                ? TreeSampler.Run(point.Model, terms, sampling, Prose.Excerpt(group.Key), warnings, progress, cancellationToken) : null;
            return new() { Name = group.Key, Probability = probability, Bounds = bounds, Frequency = frequency * probability, Uncertainty = spread };
        }

        ILookup<string, Solved> bySequence = solved.ToLookup(part => part.Path.Sequence);
        PathTotal[] sequences = [.. bySequence.Select(Total)];
        var byName = sequences.ToDictionary(sequence => sequence.Name);
        PathTotal[] ends = [.. solved.GroupBy(part => part.Path.EndState ?? part.Path.Sequence).Select(group =>
        {
            PathTotal total = group.SequenceEqual(bySequence[group.Key]) ? byName[group.Key] : Total(group);
            return total.Probability is { } probability ? total with { Importance = Importance([.. group], probability) } : total;
        })];
        return new(frequency, sequences, ends, [.. warnings, .. Doubts(sequences, ends, options.Memory)]);
    }

    private static double Value(string formula, PointValues point) => point.Of(formula) is var value && value >= 0 && double.IsFinite(value) ? value
        : throw new AnalysisException(point.Imprecision(formula)
            ?? $"'{Prose.Excerpt(formula)}' is {Prose.Number(value, 6)}, but a frequency or a branch's factor must be zero or more");

    private static List<Solved> Solve(IReadOnlyList<EventPath> paths, PointValues point, EventTreeOptions options,
        IProgress<AnalysisProgress>? progress, CancellationToken cancellationToken)
    {
        var each = new FaultTreeOptions { CutSets = false, Importance = options.Importance, Memory = options.Memory };
        List<Solved> solved = [];
        foreach (EventPath path in paths)
        {
            double factor = path.Factors.Aggregate(1.0, (product, formula) => product * Value(formula, point));
            FaultTreeResult result = FaultTree.Solve(path.When, point.Probabilities(path.When), each, cancellationToken);
            solved.Add(new(path, factor, options.Uncertainty is null ? result with { Tree = null } : result));
            progress?.Report(new(solved.Count, (double)solved.Count / paths.Count));

            // Paths share their systems, so after one that does not fit, many more would each spend the whole budget in vain.
            if (result.Tree is null) each = each with { Memory = Math.Max(Math.Min(each.Memory, LeastMemory), each.Memory / 2) };
        }
        return solved;
    }

    private static IEnumerable<string> Doubts(PathTotal[] sequences, PathTotal[] ends, int memory)
    {
        if (sequences.Where(sequence => sequence.Probability is null).Select(sequence => sequence.Name).ToList() is { Count: > 0 } bounded)
        {
            yield return $"{Prose.List(bounded, most: 8)}: too large to solve exactly in {Prose.Count(memory)} MB, and so only bounded, by truncation; "
                + "the bounds are guaranteed. Raise 'memory'.";
        }
        double least = sequences.Sum(sequence => sequence.Bounds.Lower), most = sequences.Sum(sequence => sequence.Bounds.Upper);
        if (least > 1 + 1e-9 || most < 1 - 1e-9)
        {
            yield return $"The sequences' probabilities add up to {Prose.Number(least > 1 ? least : most, 9)}, "
                + "not 1: some outcomes are left out or counted twice. "
                + "Check that each fork has both its success and its failure.";
        }
        if (ends.Any(end => end.Importance.Any(measure => !double.IsFinite(measure.Rrw))))
            yield return "Where an end state cannot be reached without an event, or at all, "
                + "the risk reduction worth (rrw) has no finite value and is left blank.";
    }

    // The paths that do not hold an event add the same whether it occurs or not.
    private static List<EventImportance> Importance(Solved[] parts, double total)
    {
        var measures = Array.ConvertAll(parts, part => part.Result.Importance.ToDictionary(measure => measure.Event));
        return [.. parts.SelectMany(part => part.Result.Importance).DistinctBy(measure => measure.Event).Select(first =>
        {
            double without = 0, with = 0, slope = 0;
            foreach (var (i, part) in parts.Index())
            {
                EventImportance? own = measures[i].GetValueOrDefault(first.Event);
                without += part.Factor * (own?.TopWithout ?? part.Result.Bounds.Lower);
                with += part.Factor * (own?.TopWith ?? part.Result.Bounds.Lower);
                slope += part.Factor * (own?.Birnbaum ?? 0);
            }
            return new EventImportance(first.Event, first.Probability, total, without, with, slope);
        })];
    }
}
