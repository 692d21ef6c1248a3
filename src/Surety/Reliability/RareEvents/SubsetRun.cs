using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// One run of subset simulation (Au and Beck). Each level keeps the tenth of its samples that is nearest to failure and
/// regrows them by adaptive conditional sampling (Papaioannou, Betz, Zwirglmaier and Straub).
/// </summary>
internal sealed class SubsetRun(Probe probe, RandomStream stream, int size)
{
    private const double Kept = 0.1, TargetAcceptance = 0.44;
    private const int Groups = 10, Lag = 2;

    private readonly List<double[]> _errors = [];
    private readonly List<int[]> _parents = [];
    private double _scale = 0.6, _reached = 1;

    /// <summary>The run gives up once it has passed this probability.</summary>
    public double Floor { get; init => field = Math.Max(field, value); } = 1e-40;

    /// <summary>The estimate; zero if failure was not reached.</summary>
    public double Pf { get; private set; }

    /// <summary>The relative variance of the probability reached so far.</summary>
    public double RelativeVariance { get; private set; }

    public List<double[]> Failures { get; private set; } = [];

    public List<(double Threshold, double Probability)> Levels { get; } = [];

    public UndefinedTally Undefined { get; } = new(probe.Function);

    /// <summary>The 95 % interval. The estimate is a product, so its error is taken as lognormal.</summary>
    public Interval Interval => Pf > 0 ? LogInterval(Pf, RelativeVariance)
        : new(0, Math.Min(1, LogInterval(_reached, RelativeVariance).Upper * IncompleteBeta.Binomial95(0, Levels.Count == 0 ? size : Math.Max(1, (long)(size * Kept))).Upper));

    public static Interval LogInterval(double pf, double relativeVariance)
    {
        double variance = Elementary.Log1p(relativeVariance), spread = StandardNormal.Z95 * Math.Sqrt(variance);
        return new(pf * Math.Exp(-spread), Math.Min(1, pf * Math.Exp(variance / 2 + spread)));
    }

    public void Run()
    {
        double[][] points = [.. Enumerable.Range(0, size).Select(_ => stream.NextPoint(probe.Dimension))];
        Run(points, probe.Values(points));
    }

    /// <summary>Runs from plain samples that have been evaluated already.</summary>
    public void Run(double[][] points, double[] values)
    {
        Undefined.Add(points, values, _ => 1.0 / size);
        values = Array.ConvertAll(values, value => double.IsNaN(value) ? double.PositiveInfinity : value);
        while (true)
        {
            double threshold = Threshold(values);
            int[] seeds = [.. Enumerable.Range(0, size).Where(i => threshold < 0 ? values[i] < 0 : values[i] <= threshold)];
            if (seeds.Length == 0) return;
            Account(seeds);
            if (threshold < 0)
            {
                (Pf, Failures) = (_reached, [.. seeds.Select(i => points[i])]);
                Levels.Add((0, Pf));
                return;
            }
            Levels.Add((threshold, _reached));
            if (_reached < Floor) return;
            (points, values) = Regrow(points, values, seeds, threshold);
        }
    }

    // Negative for the last level. A plateau that holds the quantile is passed by keeping only what lies below it.
    private double Threshold(double[] values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double quantile = sorted[Math.Max(0, (int)(Kept * size) - 1)];
        return quantile < sorted[size * 9 / 10] ? quantile : sorted.LastOrDefault(value => value < quantile, quantile < sorted[^1] ? quantile : -1);
    }

    // Samples with a recent common ancestor err together, in one level and across levels. Summing the errors by ancestor
    // a few levels back takes in both correlations; going all the way back would leave too few families to tell anything.
    private void Account(int[] seeds)
    {
        double share = (double)seeds.Length / size;
        double[] errors = [.. Enumerable.Repeat(-1.0 / size, size)];
        foreach (int seed in seeds) errors[seed] += 1 / (share * size);
        _errors.Add(errors);
        _reached *= share;

        double[] own = errors, earlier = new double[size];
        for (int level = _errors.Count - 1; level > 0 && level >= _errors.Count - Lag; level--)
        {
            double[] ownByParent = new double[size], earlierByParent = [.. _errors[level - 1]];
            for (int i = 0; i < size; i++)
            {
                ownByParent[_parents[level - 1][i]] += own[i];
                earlierByParent[_parents[level - 1][i]] += earlier[i];
            }
            (own, earlier) = (ownByParent, earlierByParent);
        }

        // The errors are measured about their own mean, which hides one family's worth; a lone family would hide it all.
        double families = own.Sum(Math.Abs) is > 1e-9 and var spread ? Math.Max(2, spread * spread / own.Dot(own)) : 2;
        RelativeVariance += Math.Max((1 - share) / (share * size), (own.Dot(own) + 2 * own.Dot(earlier)) * families / (families - 1));
    }

    private (double[][], double[]) Regrow(double[][] points, double[] values, int[] seeds, double threshold)
    {
        stream.Shuffle<int>(seeds);
        double[] spreads = [.. Enumerable.Range(0, probe.Dimension).Select(i => RunningMoments.Of(Array.ConvertAll(seeds, seed => points[seed][i])).Sd)];
        double[][] grown = new double[size][];
        double[] grownValues = new double[size];
        int[] parents = new int[size];

        // Chain c holds samples c, c + chains, … The step size adapts between groups of chains, never along one.
        int chains = seeds.Length, perGroup = (chains + Groups - 1) / Groups;
        for (int i = 0; i < size; i++) parents[i] = seeds[i % chains];
        for (int c = 0; c < chains; c++) (grown[c], grownValues[c]) = (points[seeds[c]], values[seeds[c]]);
        for (int first = 0, group = 1; first < chains; first += perGroup, group++)
        {
            double[] steps = Array.ConvertAll(spreads, spread => Math.Min(1, _scale * (spread > 1e-9 ? spread : 1)));
            int tried = 0, accepted = 0;
            for (int at = first + chains; at < size; at += chains)
            {
                double[][] proposals = [.. grown[(at - chains)..(Math.Min(size, at + Math.Min(perGroup, chains - first)) - chains)].Select(u => Propose(u, steps))];
                double[] results = probe.Values(proposals);
                Undefined.Add(proposals, results, _ => 0);
                for (int k = 0; k < results.Length; k++, tried++)
                {
                    if (results[k] <= threshold) accepted++;
                    (grown[at + k], grownValues[at + k]) = results[k] <= threshold ? (proposals[k], results[k]) : (grown[at + k - chains], grownValues[at + k - chains]);
                }
            }
            if (tried > 0) _scale = Math.Clamp(_scale * Math.Exp(((double)accepted / tried - TargetAcceptance) / Math.Sqrt(group)), 1e-6, 10);
        }
        _parents.Add(parents);
        return (grown, grownValues);
    }

    // This move leaves the standard normal law unchanged, in any dimension, so only the threshold can reject it.
    private double[] Propose(double[] u, double[] steps)
    {
        var next = new double[u.Length];
        for (int i = 0; i < u.Length; i++) next[i] = Math.Sqrt(1 - steps[i] * steps[i]) * u[i] + steps[i] * stream.NextNormal();
        return next;
    }
}
