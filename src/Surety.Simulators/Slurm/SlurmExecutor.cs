using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Surety.Simulators;

/// <summary>
/// Runs a simulator as Slurm job arrays. A run is judged only by the file that its task leaves, never by a job's state;
/// the queue just tells when no more files will come, and what is then missing is submitted again.
/// </summary>
internal sealed class SlurmExecutor(Recipe recipe, string store, int? jobs, Action<string> notify) : Executor
{
    private const int MostLosses = 3;

    // Half the time for which a task goes on taking runs, so that one array usually suffices.
    private const double SecondsPerTask = 10;

    private static readonly TimeSpan s_longestSilence = TimeSpan.FromMinutes(10), s_longestFileDelay = TimeSpan.FromSeconds(60);

    private readonly HashSet<string> _told = [];
    private int? _arrayLimit;
    private (long Runs, double Seconds) _timed;

    public override void Recover(Action<RunEnd> finished, CancellationToken cancellationToken)
    {
        foreach (string folder in Directory.GetDirectories(store, SlurmBatch.Prefix + "*"))
        {
            if (SlurmBatch.Reopen(folder) is not { } batch)
            {
                RunFolder.Remove(folder);
                continue;
            }
            notify($"taking up the Slurm job {batch.JobName}, which an earlier run left with {Prose.Count(batch.Open.Count)} runs");
            Supervise(batch, Take, ending => Watch(batch, Take, ending), cancellationToken);
        }

        bool Take(RunEnd end)
        {
            finished(end);
            return true;
        }
    }

    public override void Run(IReadOnlyList<double[]> points, Func<RunEnd, bool> finished, CancellationToken cancellationToken)
    {
        _arrayLimit ??= SlurmClient.ArrayLimit();
        var batch = SlurmBatch.Create(recipe, store, points, cancellationToken);
        Supervise(batch, finished, ending =>
        {
            var losses = new int[points.Count];
            for (int idle = 0; batch.Open.Count > 0;)
            {
                int open = batch.Open.Count;
                Submit(batch, _arrayLimit.Value);
                if (Watch(batch, finished, ending) is not { } states) return;
                List<int> lost = batch.Claimed;
                idle = batch.Open.Count == open && lost.Count == 0 ? idle + 1 : 0;
                if (idle == MostLosses || lost.Exists(run => ++losses[run] == MostLosses))
                {
                    throw new AnalysisException($"Slurm tasks ended {MostLosses} times without a result ({states}{(batch.Log(recipe.Simulator.Decode) is { } log ? $"; {log}" : "")}); "
                        + $"check that time and memory suffice for one run, and that the nodes can write to '{store}'");
                }
                if (lost.Count > 0) notify($"{Prose.Count(lost.Count)} run(s) were lost with their Slurm tasks ({states}), and are submitted again");
                lost.ForEach(batch.Release);
            }
        }, cancellationToken);
    }

    // Each run gets a task until runs are known to be short. Any number of tasks will do, since they take whatever run is free.
    private void Submit(SlurmBatch batch, int limit)
    {
        double needed = _timed.Runs == 0 ? batch.Open.Count : Math.Ceiling(batch.Open.Count * _timed.Seconds / _timed.Runs / SecondsPerTask);
        for (int tasks = (int)Math.Max(1, Math.Min(needed, Math.Min(batch.Open.Count, limit))); ; tasks /= 2)
        {
            string[] array = limit == 0 ? [] : [$"--array=0-{tasks - 1}{(jobs is null ? "" : $"%{jobs}")}"];
            try
            {
                SlurmClient.Submit(batch.JobName, batch.Folder, batch.ScriptPath, [.. array, .. recipe.Simulator.Slurm.Arguments]);
                return;
            }
            catch (AnalysisException refusal) when (tasks > 1 && SlurmClient.IsQueueFull(refusal))
            {
                if (_told.Add(refusal.Message)) notify($"{refusal.Message}; trying smaller arrays");
            }
        }
    }

    // However the work ends, no job is left behind and no result is dropped. If Slurm cannot be reached, the batch stays for the next start.
    private void Supervise(SlurmBatch batch, Func<RunEnd, bool> finished, Action<CancellationToken> work, CancellationToken cancellationToken)
    {
        // Other signals, such as that of a closed terminal, leave the jobs running for the next start to take up.
        using var ending = new Interruption([PosixSignal.SIGINT], cancellationToken);
        try
        {
            work(ending.Token);
        }
        finally
        {
            try
            {
                batch.Stop();
                SlurmClient.Cancel(batch.JobName);
                foreach (RunEnd end in batch.Collect()) finished(end);
                batch.Remove();
            }
            catch (AnalysisException unreachable)
            {
                notify($"the Slurm job {batch.JobName} could not be cancelled ({unreachable.Message}); use 'scancel --name={batch.JobName}', or run again to take it up");
            }
        }
    }

    /// <summary>Takes results as they come. Null when no more are wanted; otherwise the queue has emptied, and these are its last states.</summary>
    private string? Watch(SlurmBatch batch, Func<RunEnd, bool> finished, CancellationToken cancellationToken)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan nextAsk = default, heard = default, alive = default;
        SlurmTask[]? over = null;
        for (bool wanted = true; ;)
        {
            foreach (RunEnd end in batch.Collect())
            {
                _timed = (_timed.Runs + 1, _timed.Seconds + end.Seconds);
                wanted &= finished(end);
            }
            if (!wanted) batch.Stop();
            if (batch.Open.Count == 0 || (!wanted && batch.Claimed.Count == 0)) return null;

            // A task that completed has written its files, but a network file system may be slow to show them.
            if (over is not null && (clock.Elapsed - alive > s_longestFileDelay || over.Length == 0 || over.Any(task => task.State != "COMPLETED") || batch.Claimed.Count == 0))
                return !wanted ? null : over.Length == 0 ? "no longer in the queue" : string.Join(", ", over.Select(task => task.State).Distinct());

            // The controller serves everyone, so it is asked less and less often.
            if (clock.Elapsed >= nextAsk)
            {
                nextAsk = clock.Elapsed + TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 10, 1, 30));
                try
                {
                    SlurmTask[] tasks = SlurmClient.Tasks(batch.JobName);
                    (heard, over) = (clock.Elapsed, tasks.All(task => task.IsOver) ? tasks : null);
                    if (over is null) alive = heard;
                    foreach (SlurmTask task in tasks.Where(task => IsStuck(task) && _told.Add(task.Reason)))
                        notify($"Slurm keeps the job {batch.JobName} waiting ({task.Reason}), perhaps for ever; check the simulator's partition, time, memory and account");
                }
                catch (AnalysisException silent) when (clock.Elapsed - heard < s_longestSilence && Programs.Find("squeue") is not null)
                {
                    if (_told.Add(silent.Message)) notify($"{silent.Message}; trying again");
                }
            }
            cancellationToken.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 50, 0.1, 2)));
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    private static bool IsStuck(SlurmTask task) => task.State is "REQUEUE_HOLD" or "RESV_DEL_HOLD" or "SPECIAL_EXIT" || (task.State == "PENDING"
        && ((string[])["Partition", "Held", "Invalid", "PerJob", "BadConstraints"]).Any(sign => task.Reason.Contains(sign, StringComparison.OrdinalIgnoreCase)));
}
