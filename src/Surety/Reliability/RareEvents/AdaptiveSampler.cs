using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// Importance sampling in two stages: cross-entropy rounds shape the mixture, and then fresh samples from the finished
/// mixture give an unbiased estimate. A failure sample of outsize weight shows a part of the failure region that the
/// mixture neglects; it gets a region of its own, and the estimate starts afresh.
/// </summary>
internal sealed class AdaptiveSampler(Probe probe, FailureExplorer explorer, Mixture start, RandomStream stream, long limit)
{
    private const int MaxRounds = 8, MaxRestarts = 4, MaxRegions = 340, MaxPool = 20_000, Batch = 1000;

    // A sample is outsize when it weighs this many times the mean of all samples, or ten times what is usual for the mixture.
    private const double Outsize = 60;

    // The failure points of the rounds, each with the log of Σ (round's samples × round's density ratio): weighting by all
    // rounds together (Cornuet and others) keeps a poor early round from spoiling the fit.
    private readonly List<(double[] U, double LogSum)> _pool = [];
    private readonly List<(Mixture Mixture, int Count)> _rounds = [];
    private double _usual = 1, _logUnit = double.NaN;

    public Mixture Mixture { get; private set; } = start;

    public int Rounds => _rounds.Count;

    /// <summary>The weights of the final samples, in a unit that keeps their squares from underflowing.</summary>
    public RunningMoments Weights { get; private set; }

    public UndefinedTally Undefined { get; private set; } = new(probe.Function);

    public List<ConvergencePoint> Trace { get; } = [];

    /// <summary>The share of the estimate that rests on the heaviest sample.</summary>
    public double HeaviestShare { get; private set; }

    public double Pf => Weights.Mean > 0 ? Math.Min(1, Weights.Mean * Math.Exp(_logUnit)) : 0;

    public double? Cov => Weights.Mean > 0 ? Weights.StandardError / Weights.Mean : null;

    public Interval Interval => Cov is { } cov ? SubsetRun.LogInterval(Pf, cov * cov) : new(0, 1);

    private long Left => limit - probe.Meter.Evaluations;

    /// <summary>Refits until a further round would cost more than it saves on the way to the target.</summary>
    public void Adapt(double targetCov)
    {
        double before = double.PositiveInfinity;
        for (int round = 0; round < MaxRounds; round++)
        {
            int count = (int)Math.Min(Left / 4, Math.Min(8000, 1500 + 15 * probe.Dimension + 40 * Mixture.Regions.Length + 500 * round));
            if (count < 50) return;
            var (weights, failures) = Draw(count, new UndefinedTally(probe.Function));
            if (failures.Count == 0) continue;
            double variance = weights.Variance / (weights.Mean * weights.Mean);
            bool grown = Learn(count, failures, weights.Mean);
            _usual = 1 + variance;
            bool settled = variance / (targetCov * targetCov) < 6 * count || (variance > 0.8 * before && variance < 0.01 * count);
            if (!grown && settled && (round > 0 || variance < 6)) return;
            before = variance;
        }
    }

    /// <summary>Samples until the target is met, or until a count or the budget is used up.</summary>
    public void Estimate(double? targetCov, long samples)
    {
        for (int restarts = 0; TryEstimate(targetCov, samples, mayRestart: restarts < MaxRestarts) is { } neglected; restarts++)
        {
            Grow([neglected]);
            Adapt(targetCov ?? 0.02);
        }
    }

    private double[]? TryEstimate(double? targetCov, long samples, bool mayRestart)
    {
        (Weights, Undefined) = (default, new(probe.Function));
        Trace.Clear();
        double heaviest = 0;
        while (Math.Min(Math.Clamp(Weights.Count / 4, 200, Batch), Math.Min(Left, samples - Weights.Count)) is > 0 and var count)
        {
            var (weights, failures) = Draw((int)count, Undefined);
            Weights = Weights.Merge(weights);
            if (failures.Count > 0 && failures.MaxBy(failure => failure.Weight) is var (point, weight))
            {
                bool spoils = weight > Math.Max(Outsize, 10 * _usual) * Weights.Mean && weight * weight > 0.3 * Weights.SumOfSquares;
                if (spoils && mayRestart && Left > 2 * Weights.Count + 4 * Batch) return point;
                heaviest = Math.Max(heaviest, weight);
            }
            HeaviestShare = heaviest / (Weights.Mean * Weights.Count);
            if (Trace.Count == 0 || Weights.Count > 1.1 * Trace[^1].Samples) Trace.Add(new(Weights.Count, Pf, Interval));
            probe.Meter.Report(Math.Max((double)Weights.Count / samples, Math.Pow((targetCov / Cov) ?? 0, 2)));

            // The error estimate is itself unsure while one sample carries much of it.
            if (Weights.Count >= 4 * Batch && Cov <= targetCov && HeaviestShare <= targetCov / 3) break;
            if (Weights.Mean == 0 && Weights.Count >= 100 * Batch && targetCov is not null) break;
        }
        if (Trace.Count > 0 && Trace[^1].Samples < Weights.Count) Trace.Add(new(Weights.Count, Pf, Interval));
        return null;
    }

    private (RunningMoments Weights, List<(double[] U, double Weight)> Failures) Draw(int count, UndefinedTally undefined)
    {
        List<double[]> points = Mixture.Draw(count, stream);
        double[] values = probe.Values(points);
        undefined.Add(points, values, u => Math.Exp(-Mixture.LogRatio(u)));
        List<(double[] U, double Weight)> failures = [.. points.Where((_, i) => values[i] < 0).Select(u => (u, -Mixture.LogRatio(u)))];
        if (double.IsNaN(_logUnit) && failures.Count > 0) _logUnit = failures.Max(failure => failure.Weight);
        var weights = new double[count];
        for (int i = 0; i < failures.Count; i++) failures[i] = (failures[i].U, weights[i] = Math.Exp(failures[i].Weight - _logUnit));
        return (RunningMoments.Of(weights), failures);
    }

    // True if the mixture gained a region.
    private bool Learn(int count, List<(double[] U, double Weight)> failures, double mean)
    {
        for (int i = 0; i < _pool.Count; i++) _pool[i] = (_pool[i].U, Elementary.LogSum(_pool[i].LogSum, Math.Log(count) + Mixture.LogRatio(_pool[i].U)));
        _rounds.Add((Mixture, count));
        foreach (var (u, _) in failures) _pool.Add((u, _rounds.Select(round => Math.Log(round.Count) + round.Mixture.LogRatio(u)).Aggregate(Elementary.LogSum)));
        if (_pool.Count > MaxPool) _pool.RemoveRange(0, _pool.Count - MaxPool);

        List<(double[] U, double Weight)> weighted = _pool.ConvertAll(point => (point.U, Math.Exp(-point.LogSum - _logUnit)));
        Mixture = Mixture.Refit(weighted).Refit(weighted);
        double[][] neglected = [.. failures.Where(failure => failure.Weight > Outsize * mean && Math.Exp(-Mixture.LogRatio(failure.U) - _logUnit) > Outsize * mean)
            .OrderByDescending(failure => failure.Weight).Take(4).Select(failure => failure.U)];
        Grow(neglected);
        return neglected.Length > 0;
    }

    private void Grow(double[][] neglected) =>
        Mixture = Mixture.With([.. neglected.Take(MaxRegions - Mixture.Regions.Length).Select(u => explorer.RegionFor(u, Math.Min(2000, Left / 20)))], 0.15);
}
