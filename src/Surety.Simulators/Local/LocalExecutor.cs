using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Surety.Simulators;

/// <summary>Runs a simulator as processes of this machine, some at a time.</summary>
internal sealed class LocalExecutor(Recipe recipe, string store, int jobs, Action<string> notify) : Executor
{
    private const string Prefix = "run-";

    private bool _tidied;

    public override void Recover(Action<RunEnd> finished, CancellationToken cancellationToken)
    {
        if (_tidied) return;
        _tidied = true;
        foreach (string unfinished in Directory.GetDirectories(store, Prefix + "*")) RunFolder.Remove(unfinished);

        // What a cluster has finished is only files, so it can be taken without Slurm.
        foreach (SlurmBatch batch in Directory.GetDirectories(store, SlurmBatch.Prefix + "*").Select(SlurmBatch.Reopen).OfType<SlurmBatch>())
        {
            foreach (RunEnd end in batch.Collect()) finished(end);
            if (batch.Open.Count == 0) batch.Remove();
            else notify($"the Slurm job {batch.JobName} may still be at work on {Prose.Count(batch.Open.Count, "run")}; take it up with --executor slurm, or use 'scancel --name={batch.JobName}'");
        }
    }

    public override void Run(IReadOnlyList<double[]> points, Func<RunEnd, bool> finished, CancellationToken cancellationToken)
    {
        string program = Programs.Find(recipe.Program) ?? throw new AnalysisException(File.Exists(recipe.Program) && Programs.IsPath(recipe.Program)
            ? $"'{recipe.Program}' may not be run; make it executable (chmod +x), or put its interpreter first in the command"
            : $"the program '{recipe.Program}' was not found; install it, give its full path, or write each argument as its own item, as in [python3, model.py]");

        // The runs have sessions of their own, so a signal that ends this process has to be passed on.
        using var ending = new Interruption([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], cancellationToken);
        int next = -1;
        bool stopped = false;
        Exception? failure = null;
        Thread[] workers = [.. Enumerable.Range(0, Math.Min(jobs, points.Count)).Select(_ => new Thread(Work) { IsBackground = true })];
        foreach (Thread worker in workers) worker.Start();
        foreach (Thread worker in workers) worker.Join();
        if (failure is not null) ExceptionDispatchInfo.Throw(failure);

        void Work()
        {
            try
            {
                for (int i; !Volatile.Read(ref stopped) && failure is null && (i = Interlocked.Increment(ref next)) < points.Count;)
                    if (!finished(RunOne(program, points[i], ending.Token))) Volatile.Write(ref stopped, true);
            }
            catch (Exception thrown)
            {
                Interlocked.CompareExchange(ref failure, thrown, null);
            }
        }
    }

    private RunEnd RunOne(string program, double[] point, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        string folder = RunFolder.Fresh(store, Prefix);
        try
        {
            recipe.Stage(folder, point);
            var clock = Stopwatch.StartNew();
            int? code = ProcessTree.Run(program, recipe.Arguments(point), folder, recipe.StandardInput, recipe.Simulator.Timeout, cancellationToken);

            // A run that was ended from outside is no failure of the model. The signal may reach it a moment before it reaches us.
            if (code > 128 || (code != 0 && !OperatingSystem.IsLinux())) cancellationToken.WaitHandle.WaitOne(200);
            if (code != 0) cancellationToken.ThrowIfCancellationRequested();
            return new(point, folder, code ?? -1, TimedOut: code is null, clock.Elapsed.TotalSeconds);
        }
        catch
        {
            RunFolder.Remove(folder);
            throw;
        }
    }
}
