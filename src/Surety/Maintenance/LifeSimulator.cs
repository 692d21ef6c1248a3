using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>What happened under one policy, summed over lives.</summary>
internal sealed class LifeTally(int horizon)
{
    public long[] Repairs { get; } = new long[horizon + 1];

    public long[] Failures { get; } = new long[horizon + 1];

    /// <summary>The present cost of a life.</summary>
    public RunningMoments Cost { get; set; }

    /// <summary>The same less that of the first policy in the same life.</summary>
    public RunningMoments Excess { get; set; }

    public List<(int Year, double Score)> TypicalLife { get; } = [];
}

/// <summary>
/// Plays policies through the same lives. In each year the bridge decays; if it has failed it is rebuilt; then, if one is due and the
/// horizon is not reached, comes the inspection or the scheduled repair. A life's random numbers belong to its years and its restarts, not to a policy.
/// </summary>
internal sealed class LifeSimulator<TDecay>(TDecay decay, PolicyOptions options, IReadOnlyList<Policy> policies) where TDecay : struct, IDecay
{
    private const int Lives = 128;

    // The moments of this many blocks wait to be merged in order; counts are whole numbers, and can be added in any order.
    private const int Batch = 64;

    private readonly LifeTally[] _tallies = [.. policies.Select(_ => new LifeTally(options.Horizon))];
    private readonly double[] _discount = PolicySearch.Discounts(options), _costs = new double[Lives], _firstCosts = new double[Lives];
    private readonly double[][] _restarts = Draws(options.Horizon + 2), _moves = Draws(options.Horizon + 1), _verdicts = Draws(options.Horizon + 1);

    public static LifeTally[] Run(TDecay decay, PolicyOptions options, IReadOnlyList<Policy> policies,
        IProgress<AnalysisProgress>? progress, CancellationToken cancellationToken)
    {
        LifeTally[] totals = [.. policies.Select(_ => new LifeTally(options.Horizon))];
        var work = new OrderedWork<LifeSimulator<TDecay>>(options.Threads, () => new(decay, options, policies), cancellationToken);
        long blocks = (options.Samples + Lives - 1) / Lives;
        for (long first = 0; first < blocks; first += Batch)
        {
            work.Run(Math.Min(Batch, blocks - first), (worker, block) => worker.Simulate(first + block), moments =>
            {
                foreach (var (total, (cost, excess)) in totals.Zip(moments))
                    (total.Cost, total.Excess) = (total.Cost.Merge(cost), total.Excess.Merge(excess));
            }, block => progress?.Report(new((first + block) * Lives * policies.Count, (double)(first + block) / blocks)));
        }
        foreach (var (total, part) in work.Workers.SelectMany(worker => totals.Zip(worker._tallies)))
        {
            total.TypicalLife.AddRange(part.TypicalLife);
            for (int year = 0; year <= options.Horizon; year++)
            {
                total.Repairs[year] += part.Repairs[year];
                total.Failures[year] += part.Failures[year];
            }
        }
        return totals;
    }

    private static double[][] Draws(int count) => [.. Enumerable.Range(0, Lives).Select(_ => new double[Block.Padded(count)])];

    private (RunningMoments Cost, RunningMoments Excess)[] Simulate(long block)
    {
        int count = (int)Math.Min(Lives, options.Samples - block * Lives);
        var random = new RandomStream(options.Seed, block);
        for (int life = 0; life < count; life++)
        {
            random.FillNormal(_restarts[life]);
            random.FillUniform(_moves[life]);
            random.FillUniform(_verdicts[life]);
        }
        int traced = block == 0 ? MedianLife(count) : -1;
        var moments = new (RunningMoments Cost, RunningMoments Excess)[policies.Count];
        for (int i = 0; i < policies.Count; i++)
        {
            Play(policies[i], _tallies[i], count, traced);
            if (i == 0) _costs.CopyTo(_firstCosts, 0);
            moments[i].Cost = RunningMoments.Of(_costs.AsSpan(0, count));
            Block.AddScaled(_costs, _firstCosts, -1);
            moments[i].Excess = RunningMoments.Of(_costs.AsSpan(0, count));
        }
        return moments;
    }

    // The life that is drawn is the one of median cost under the first policy.
    private int MedianLife(int count)
    {
        Play(policies[0], new(options.Horizon), count, traced: -1);
        return Enumerable.Range(0, count).OrderBy(life => _costs[life]).ElementAt(count / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Play(Policy policy, LifeTally tally, int count, int traced)
    {
        TDecay bridge = decay;
        int horizon = options.Horizon, interval = policy.Every ?? horizon;
        double failed = decay.Limit(options.FailureScore), start = options.CurrentScore is { } score ? decay.LevelOf(score) : decay.New;

        // A fixed schedule is a free and faultless inspection that every bridge fails.
        var (limit, error, fee) = policy.Threshold is { } threshold
            ? (decay.Limit(threshold), options.InspectionError, options.InspectionCost) : (double.PositiveInfinity, 0, 0);
        var (restored, price) = policy.Repair is { } repair ? (decay.LevelOf(repair.Restores), repair.Cost) : (0, 0);
        double failureCost = options.FailureCost;
        double[] discount = _discount;
        for (int life = 0; life < count; life++)
        {
            bool trace = life == traced;
            double[] restarts = _restarts[life], moves = _moves[life], verdicts = _verdicts[life];
            int restart = 0, due = interval;
            double cost = 0;
            if (options.CurrentScore is null) bridge.Restart(start, restarts[0]);
            else bridge.Resume(start, restarts[0]);
            if (trace) Trace(tally, 0, start);
            for (int year = 1; year <= horizon; year++)
            {
                bridge.Advance(moves[year]);
                if (trace) Trace(tally, year, bridge.Level);
                bool rebuilt = bridge.Level < failed;
                if (rebuilt)
                {
                    tally.Failures[year]++;
                    cost += failureCost * discount[year];
                    bridge.Restart(bridge.New, restarts[++restart]);
                    if (trace) Trace(tally, year, bridge.Level);
                }
                if (year != due || year == horizon) continue;
                due += interval;
                cost += fee * discount[year];
                bool needed = bridge.Level < limit, misjudged = verdicts[year] < error;
                if (rebuilt || needed == misjudged) continue;
                tally.Repairs[year]++;
                cost += price * discount[year];

                // A repair is paid for even when the bridge is better than it could make it.
                if (bridge.Level <= restored) bridge.Restart(restored, restarts[++restart]);
                if (trace) Trace(tally, year, bridge.Level);
            }
            _costs[life] = cost;
        }
    }

    private void Trace(LifeTally tally, int year, double level) => tally.TypicalLife.Add((year, decay.ScoreOf(level)));
}
