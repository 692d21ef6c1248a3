using System.Diagnostics;

namespace Surety.Simulators;

/// <summary>
/// Runs a simulator, and never twice at one point: finished runs are kept in a journal that is keyed by the point and by
/// the content of the program, files and templates. Several threads may call it; their batches take turns.
/// </summary>
public sealed class SimulatorRunner
{
    private const int MostNotices = 5;

    private readonly Recipe _recipe;
    private readonly SimulatorOptions _options;
    private readonly Lock _turn = new(), _gate = new();
    private readonly Stopwatch _quiet = Stopwatch.StartNew();
    private (RunJournal Journal, Executor Executor)? _store;
    private RunLedger _ledger;
    private int _notices;

    /// <summary>Checks the simulator. Nothing is run or written until a point is asked for.</summary>
    /// <exception cref="ArgumentException">A template cannot be read, or a path leads outside the run's folder.</exception>
    public SimulatorRunner(Simulator simulator, SimulatorOptions options)
    {
        (_recipe, _options) = (new Recipe(simulator), options with { Folder = Path.GetFullPath(options.Folder) });
        _ledger = new(_recipe);
    }

    /// <summary>What it runs.</summary>
    public Simulator Simulator => _recipe.Simulator;

    /// <summary>The names in the arguments and templates, in the order in which a point gives their values.</summary>
    public ImmutableArray<string> Inputs => _recipe.Inputs;

    private double TimeLimit => Simulator.Timeout?.TotalSeconds ?? 0;

    /// <summary>For each point, its outputs in the simulator's order; null where the run counts as failed, or an input is not a finite number.</summary>
    /// <exception cref="AnalysisException">A run failed and the policy is to stop, or runs cannot be started.</exception>
    public ImmutableArray<ImmutableArray<double>?> Run(IEnumerable<IReadOnlyList<double>> points) =>
        [.. Evaluate([.. points.Select(point => point.ToArray())]).Select(outputs => outputs?.ToImmutableArray())];

    /// <summary>What has been asked of it since the last call, once any batch under way has ended.</summary>
    public SimulatorTally TakeTally()
    {
        lock (_turn)
        {
            (RunLedger taken, _ledger) = (_ledger, new(_recipe));
            return taken.Tally();
        }
    }

    internal double[]?[] Evaluate(double[][] points)
    {
        Require.That(points.All(point => point.Length == Inputs.Length), nameof(points), $"a point needs {Inputs.Length} values: {Prose.List(Inputs)}");
        string?[] keys = Array.ConvertAll(points, point => point.All(double.IsFinite) ? RunJournal.Key(point) : null);
        lock (_turn)
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            try
            {
                foreach (double[] point in points) _ledger.See(point);
                _store ??= Open();
                if (keys.Any(key => key is not null && Known(key) is null)) Complete([.. keys.OfType<string>().Distinct()]);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new AnalysisException($"the simulator's files cannot be read or written ({failure.Message.TrimEnd('.')}); finished runs are kept, so mend that and run again");
            }
            return Array.ConvertAll(keys, key => key is null ? null : _ledger.Use(key, Known(key)!));
        }
    }

    private (RunJournal, Executor) Open()
    {
        string store = Path.Combine(_options.Folder, _recipe.Fingerprint());
        var journal = new RunJournal(store, $"{string.Join(' ', Inputs)}\t{string.Join(' ', Simulator.Outputs.Select(output => output.Name))}");
        if (journal.Supersedes()) Notify("the program, its arguments, files, templates or outputs have changed, so earlier runs are not used; they are kept, and count again if the change is undone");
        return (journal, _options.Executor == ExecutorKind.Slurm
            ? new SlurmExecutor(_recipe, store, _options.Jobs, Notify)
            : new LocalExecutor(_recipe, store, _options.Jobs ?? Environment.ProcessorCount, Notify));
    }

    // A recorded failure stands only while failures are counted, and under the time limit that it had.
    private RunRecord? Known(string key) =>
        _store!.Value.Journal.Find(key) is { } run && (run.Outputs is not null || (Simulator.OnFailure == FailurePolicy.Fail && run.TimeLimit == TimeLimit)) ? run : null;

    private void Complete(string[] keys)
    {
        var (journal, executor) = _store!.Value;
        using IDisposable held = journal.Hold(() => Notify($"waiting for another process that is using '{journal.Folder}'"), _options.CancellationToken);

        // An earlier process may have had another time limit, so what timed out there is run again.
        executor.Recover(end =>
        {
            if (!end.TimedOut) Judge(end, journal);
        }, _options.CancellationToken);
        for (int attempt = 0; Array.FindAll(keys, key => Known(key) is null) is { Length: > 0 } missing; attempt++)
        {
            bool isLast = Simulator.OnFailure != FailurePolicy.Retry || attempt == Simulator.Retries;
            var failures = new Dictionary<string, RunFailure>();
            int done = 0;
            executor.Run(Array.ConvertAll(missing, key => RunJournal.Numbers(key)), end =>
            {
                RunFailure? failure = Judge(end, journal);
                lock (_gate)
                {
                    string key = RunJournal.Key(end.Point);
                    if (failure is null || IsCounted(failure)) _ledger.Ran(key);
                    else if (isLast || failure.IsFatal) failures[key] = failure;
                    else _ledger.Retried(failure.Text);
                    if (failure is not null && failures.Count == 0 && _notices++ < MostNotices) Notify(failure.Text);
                    if (++done < missing.Length && _quiet.Elapsed.TotalSeconds > 60) Notify($"{Prose.Count(done)} of this batch's {Prose.Count(missing.Length)} runs have ended");
                    return failures.Count == 0;
                }
            }, _options.CancellationToken);

            if (missing.Select(failures.GetValueOrDefault).FirstOrDefault(failure => failure is not null) is not { } first) continue;
            throw new AnalysisException(first.Text + (first.IsFatal ? ". Check the command" : $"{(attempt > 0 ? $". It was tried {attempt + 1} times" : "")}. "
                + $"Finished runs are kept: mend the cause and run again, or set on_failure to {(attempt > 0 ? "" : "retry, or to ")}fail if such a run means that the design fails"));
        }
    }

    private bool IsCounted(RunFailure failure) => Simulator.OnFailure == FailurePolicy.Fail && !failure.IsFatal;

    // The result goes into the journal before its folder goes, so a kill between the two loses nothing.
    private RunFailure? Judge(RunEnd end, RunJournal journal)
    {
        string key = RunJournal.Key(end.Point);
        if (journal.Find(key)?.Outputs is not null) return null;
        string? reason = end.TimedOut ? $"did not end within {Prose.Number(TimeLimit, 6)} s" : end.ExitCode != 0 ? $"ended with exit code {end.ExitCode}" : null;
        try
        {
            if (reason is null) journal.Add(key, new(_recipe.Read(end.Folder)), durable: end.Seconds >= 1);
        }
        catch (FormatException unreadable)
        {
            reason = unreadable.Message;
        }
        if (reason is null)
        {
            RunFolder.Remove(end.Folder);
            return null;
        }
        var failure = RunFailure.Keep(end, reason, _recipe, journal.Folder);
        if (IsCounted(failure)) journal.Add(key, new(null, failure.Text, TimeLimit), durable: end.Seconds >= 1);
        return failure;
    }

    private void Notify(string text)
    {
        _quiet.Restart();
        _options.Notify?.Invoke(text);
    }
}
