namespace Surety.Reliability;

/// <summary>The mean and spread of a quantity, from its Taylor polynomial.</summary>
public sealed record MomentsResult
{
    /// <summary>The mean of the polynomial.</summary>
    public required double Mean { get; init; }

    /// <summary>The variance of the polynomial.</summary>
    public required double Variance { get; init; }

    /// <summary>The standard deviation.</summary>
    public double Sd => Math.Sqrt(Variance);

    /// <summary>Sd / |Mean|; null when the mean is zero.</summary>
    public double? Cov => Mean == 0 ? null : Sd / Math.Abs(Mean);

    /// <summary>The derivative by each variable, at the means.</summary>
    public required IReadOnlyDictionary<string, double> Sensitivities { get; init; }

    /// <summary>Each variable's share of the first-order variance. A correlation can make a share negative.</summary>
    public required IReadOnlyDictionary<string, double> Contributions { get; init; }

    /// <inheritdoc cref="FailureEstimate.Evaluations"/>
    public required long Evaluations { get; init; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

/// <summary>Propagation of uncertainty by a Taylor polynomial about the means. Order 1 is the first-order second-moment method.</summary>
public static class Moments
{
    /// <summary>The highest order.</summary>
    public const int MaxOrder = 12;

    private const int MaxCheckedVariables = 100, MaxThirdOrderVariables = 10;

    /// <summary>The exact mean and variance of the quantity's Taylor polynomial of the given degree.</summary>
    /// <exception cref="AnalysisException">A derivative or a moment that the order needs does not exist, or there are too many terms.</exception>
    public static MomentsResult Run(Quantity quantity, int order = 1, CancellationToken cancellationToken = default)
    {
        Require.Within(order, 1, MaxOrder);
        var meter = new Meter(null, cancellationToken);
        ModelFunction function = quantity.Function;
        var expansion = new MeanExpansion(function, meter);
        var (mean, variance) = expansion.MomentsOfOrder(order);
        double firstOrder = expansion.FirstOrderVariance;
        return new()
        {
            Mean = mean,
            Variance = variance,
            Sensitivities = function.ByName([.. expansion.Slopes.Select((slope, i) => slope / expansion.Sds[i])]),
            Contributions = function.ByName([.. expansion.Shares.Select(share => firstOrder > 0 ? share / firstOrder : 0)]),
            Warnings = [.. Doubts(function, expansion, order, mean, Math.Sqrt(variance))],
            Evaluations = meter.Evaluations,
        };
    }

    private static IEnumerable<string> Doubts(ModelFunction function, MeanExpansion expansion, int order, double mean, double sd)
    {
        if (Array.Find(function.Tape.Nodes, node => !node.IsSmooth) is { } kink)
            yield return $"{kink.Source?.Invoke()} has a kink or a jump, and a Taylor polynomial sees only the piece at the means; confirm with monte_carlo.";
        var differing = Neighbours(function, order).Select(other => AtOrder(expansion, other))
            .FirstOrDefault(moments => moments is { } near && Math.Max(Math.Abs(near.Sd - sd), Math.Abs(near.Mean - mean) / 2) > 0.1 * Math.Max(sd, near.Sd));
        if (differing is var (other, otherMean, otherSd))
            yield return $"Order {other} gives mean {Prose.Number(otherMean, 4)} and sd {Prose.Number(otherSd)}, so the series has not settled at order {order}; confirm with monte_carlo.";
        else if (sd == 0 && function.Dimension > 0)
            yield return $"The polynomial of order {order} is flat at the means, so its sd of 0 may hide real scatter; raise the order, or use monte_carlo.";
    }

    // The orders to judge convergence by. An odd function has no second-order terms, so a small model is also tried at the third.
    private static int[] Neighbours(ModelFunction function, int order)
    {
        int highest = !function.Tape.HasDerivatives || function.Dimension > MaxCheckedVariables ? 1 : function.Dimension > MaxThirdOrderVariables ? 2 : 3;
        return [.. Enumerable.Range(1, Math.Max(highest, order)).Where(other => other == order - 1 || other > order)];
    }

    private static (int Order, double Mean, double Sd)? AtOrder(MeanExpansion expansion, int other)
    {
        try
        {
            var (mean, variance) = expansion.MomentsOfOrder(other);
            return (other, mean, Math.Sqrt(variance));
        }
        catch (AnalysisException)
        {
            // Only the check needs the higher moments; the answer stands without them.
            return null;
        }
    }
}
