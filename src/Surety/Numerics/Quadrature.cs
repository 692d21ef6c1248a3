namespace Surety.Numerics;

/// <summary>Adaptive integration by the 7-point Gauss and 15-point Kronrod rules.</summary>
internal static class Quadrature
{
    private static ReadOnlySpan<double> Nodes => [0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911, 0.4058451513773972, 0.20778495500789848, 0];
    private static ReadOnlySpan<double> Kronrod => [0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679, 0.19035057806478542, 0.20443294007529889, 0.20948214108472782];
    private static ReadOnlySpan<double> Gauss => [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694];

    /// <summary>Panel edges that cover standard normal space, closer together where most of the probability lies.</summary>
    public static ImmutableArray<double> NormalEdges { get; } =
        [.. Enumerable.Range(-17, 35).Select(i => Math.Abs(i) <= 10 ? i : Math.Sign(i) * (4.0 * Math.Abs(i) - 30))];

    /// <summary>
    /// Integrates over the panels between ascending edges, halving the worst until the error is below the tolerance
    /// relative to the integral of |f|. The caller decides what to do about an error that is still large.
    /// </summary>
    public static (double Value, double Error) Integrate(Func<double, double> f, IReadOnlyList<double> edges, double tolerance = 1e-11, int maxSplits = 600)
    {
        var panels = new PriorityQueue<(double From, double To, double Value, double Error), double>();
        double error = 0, size = 0;
        for (int i = 1; i < edges.Count; i++) Add(edges[i - 1], edges[i]);
        for (int i = 0; i < maxSplits && error > tolerance * size; i++)
        {
            var worst = panels.Dequeue();
            error -= worst.Error;
            size -= Math.Abs(worst.Value);
            Add(worst.From, (worst.From + worst.To) / 2);
            Add((worst.From + worst.To) / 2, worst.To);
        }
        return (panels.UnorderedItems.Sum(panel => panel.Element.Value), panels.UnorderedItems.Sum(panel => panel.Element.Error));

        void Add(double from, double to)
        {
            var (value, doubt) = Panel(f, from, to);
            panels.Enqueue((from, to, value, doubt), -doubt);
            error += doubt;
            size += Math.Abs(value);
        }
    }

    /// <summary>The mean of f(u) for a standard normal u.</summary>
    public static double NormalMean(Func<double, double> f) =>
        Integrate(u => f(u) * StandardNormal.Density(u) is var term && double.IsFinite(term) ? term : 0, NormalEdges).Value;

    /// <summary>One application of the rule.</summary>
    public static (double Value, double Error) Panel(Func<double, double> f, double from, double to)
    {
        double centre = (from + to) / 2, half = (to - from) / 2, fine = 0, coarse = 0;
        for (int i = 0; i < Nodes.Length; i++)
        {
            double sum = Nodes[i] == 0 ? f(centre) : f(centre - half * Nodes[i]) + f(centre + half * Nodes[i]);
            fine += Kronrod[i] * sum;
            coarse += Gauss[i] * sum;
        }
        return (fine * half, Math.Abs(fine - coarse) * half);
    }
}
