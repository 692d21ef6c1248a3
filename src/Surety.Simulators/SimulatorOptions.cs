namespace Surety.Simulators;

/// <summary>Where the runs of a simulator take place.</summary>
public enum ExecutorKind
{
    /// <summary>Processes of this machine.</summary>
    Local,

    /// <summary>Job arrays of a Slurm cluster whose nodes share the folder.</summary>
    Slurm,
}

/// <summary>How a simulator is run. None of it changes a figure.</summary>
public sealed record SimulatorOptions
{
    /// <summary>The folder for the journal, the runs under way and the failed runs. Several simulators and processes may share it.</summary>
    public required string Folder { get; init; }

    /// <summary>Where the runs take place.</summary>
    public ExecutorKind Executor { get; init; }

    /// <summary>The most runs under way at once. When null: one for each processor, or as many as Slurm will start.</summary>
    public int? Jobs { get; init => field = value is { } jobs ? (int)Require.Positive(jobs) : null; }

    /// <summary>Told, in a sentence and from any thread, of failed runs, long waits and the progress of a long batch.</summary>
    public Action<string>? Notify { get; init; }

    /// <summary>Ends the runs under way, and cancels Slurm jobs. Finished runs stay in the journal.</summary>
    public CancellationToken CancellationToken { get; init; }
}

/// <summary>What has been asked of a simulator, in distinct points.</summary>
/// <param name="New">Points that were run.</param>
/// <param name="Reused">Points that the journal already had.</param>
/// <param name="Failed">Points, of either kind, that count as failed because they gave no result.</param>
/// <param name="Warnings">Reasons to doubt the figures that rest on them. Show them wherever those are shown.</param>
public sealed record SimulatorTally(long New, long Reused, long Failed, ImmutableArray<string> Warnings);
