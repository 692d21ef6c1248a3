namespace Surety.Simulators;

/// <summary>A run that has ended by itself or by its time limit, and the folder that it left.</summary>
internal sealed record RunEnd(double[] Point, string Folder, int ExitCode, bool TimedOut, double Seconds);

/// <summary>A place to run a simulator. The caller holds the lock of the store, which is the folder for the journal and the runs.</summary>
internal abstract class Executor
{
    /// <summary>Takes in what an earlier process left in the store.</summary>
    public abstract void Recover(Action<RunEnd> finished, CancellationToken cancellationToken);

    /// <summary>Runs the points, and tells of each as it ends, from any thread. Once told false it starts no more, but lets those under way end.</summary>
    public abstract void Run(IReadOnlyList<double[]> points, Func<RunEnd, bool> finished, CancellationToken cancellationToken);
}
