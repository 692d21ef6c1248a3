using Surety.Numerics;
using Surety.Reliability;

namespace Surety.FaultTrees;

/// <summary>The exact analysis of a fault tree, by decision diagrams.</summary>
public static class FaultTree
{
    /// <summary>Analyses logic whose events have fixed probabilities.</summary>
    /// <param name="top">The top event.</param>
    /// <param name="probabilities">The probability of each event, by its <see cref="Logic.ProbabilityName"/>.</param>
    /// <param name="options">What to find.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static FaultTreeResult Run(Logic top, IReadOnlyDictionary<string, double> probabilities,
        FaultTreeOptions? options = null, CancellationToken cancellationToken = default)
    {
        Require.That(options?.Uncertainty is null, nameof(options), "fixed probabilities have no uncertainty to sample; give a RandomModel");
        return Solve(top, [.. top.Events.Select(ProbabilityOf)], options ?? new(), cancellationToken);

        double ProbabilityOf(Logic basic)
        {
            if (!probabilities.TryGetValue(basic.ProbabilityName!, out double probability))
                throw new ArgumentException($"event '{basic.Name}' has no probability; add one", nameof(probabilities));
            return probability is >= 0 and <= 1 ? probability
                : throw new ArgumentException(PointValues.Refusal(basic.Name!, probability), nameof(probabilities));
        }
    }

    /// <summary>
    /// Analyses logic whose events' probabilities are names of a model: constants, variables or formulas. Point values take each
    /// variable at its mean.
    /// </summary>
    /// <exception cref="AnalysisException">An event's probability is not from 0 to 1.</exception>
    public static FaultTreeResult Run(Logic top, RandomModel model, FaultTreeOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var point = new PointValues(model, options.MissionTime);
        FaultTreeResult result = Solve(top, point.Probabilities(top), options,
            cancellationToken) with
        { MissionTime = point.IsTimed ? point.MissionTime : null };
        if (result.Tree is not { } tree) return result;
        List<string> warnings = [.. result.Warnings];
        return result with
        {
            OverTime = point.IsTimed ? time => tree.Probability(point.Probabilities(top, Require.NotNegative(time))) : null,
            Uncertainty = options.Uncertainty is { } sampling ? TreeSampler.Run(point.Model, [(tree, [])],
                sampling, Prose.Excerpt(top.Name ?? "the top event"), warnings, progress, cancellationToken) : null,
            Warnings = [.. warnings],
        };
    }

    internal static FaultTreeResult Solve(Logic top, double[] probabilities, FaultTreeOptions options, CancellationToken cancellationToken)
    {
        var budget = new Budget(options.Memory, cancellationToken);
        var compilation = new Compilation(top, budget);
        if (!compilation.IsExact)
        {
            Interval bounds = Truncation.Bounds(compilation, probabilities, budget);
            return new()
            {
                Bounds = bounds,
                Warnings = [$"The tree is too large to solve exactly in {Prose.Count(options.Memory)} MB, "
                    + "so its probability is only bounded, by truncation; the bounds are guaranteed. "
                    + "Cut sets, importance and uncertainty are left out. Raise 'memory', or analyse its main gates apart."],
            };
        }

        var tree = new CompiledTree(top, compilation);
        double probability = tree.Probability(probabilities);
        List<string> warnings = [];
        if (probability == 0)
            warnings.Add("The top event cannot occur, or its probability is below 1e-308, "
                + "so ratios to it are undefined; check the logic, the house events and any events of probability 0.");
        if (tree.Diagram.Root == 1) warnings.Add("The top event is certain whatever the events do; check the logic and the house events.");
        CutSetSummary? cutSets = options.CutSets ? CutSets(tree, probabilities, options.Listed, budget, warnings) : null;
        IReadOnlyList<EventImportance> importance = options.Importance ? tree.Importance(probabilities) : [];
        warnings.AddRange(Unbounded(importance));
        return new() { Bounds = new(probability, probability), Tree = tree, CutSets = cutSets, Importance = importance, Warnings = [.. warnings] };
    }

    private static IEnumerable<string> Unbounded(IEnumerable<EventImportance> importance) =>
        importance.Where(measure => double.IsInfinity(measure.Rrw)).Select(measure => measure.Event).ToList() is { Count: > 0 } vital
            ? [$"The top event cannot occur without {Prose.List(vital, "or", 8)}, so the risk reduction worth (rrw) is unbounded there and is left blank."]
            : [];

    private static CutSetSummary? CutSets(CompiledTree tree, double[] probabilities, int listed, Budget budget, List<string> warnings)
    {
        if (SetFamily.Of(tree.Diagram, budget) is not { } family)
        {
            warnings.Add("The cut sets do not fit the memory budget and are left out; "
                + "the probability is exact all the same. Raise 'memory', or set 'cut_sets: false'.");
            return null;
        }
        var ones = new double[probabilities.Length];
        Array.Fill(ones, 1);
        double count = family.Sum(ones), counted = 0;
        double[] orders = family.CountByOrder(CutSetSummary.MaxOrder);
        List<(int, double)> byOrder = [];
        for (int order = 0; order < orders.Length; counted += orders[order++])
            if (orders[order] > 0) byOrder.Add((order, orders[order]));
        if (!(counted >= count * (1 - 1e-12)))
            warnings.Add($"Cut sets of more than {CutSetSummary.MaxOrder} events are in the total count, but are not counted by order.");
        if (!tree.IsCoherent)
            warnings.Add("The logic negates events. Its probability and importance are exact, "
                + "but cut sets leave the negations out, so rare_event and mcub may be far too high.");

        List<CutSet> leading = family.Leading(probabilities, Math.Max(64, listed), tree.Events);
        return new()
        {
            Count = count,
            ByOrder = byOrder,
            Leading = leading[..Math.Min(listed, leading.Count)],
            RareEvent = family.Sum(probabilities),
            Mcub = family.UpperBound(probabilities, leading),
        };
    }
}
