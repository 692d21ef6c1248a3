namespace Surety.FaultTrees;

/// <summary>What solving one tree may spend. Work is counted in steps, not seconds, so that every machine gives the same answer.</summary>
internal sealed class Budget(int memory, CancellationToken cancellationToken)
{
    // A node, its bucket and its share of the cache, with room for the copy that is made while the tables grow.
    private const int BytesPerNode = 56;
    private const int StepsPerNode = 2;

    public const int LeastMemory = 1, MostMemory = 32_000;

    /// <summary>The most nodes that may be held at once.</summary>
    public int Nodes { get; } = (int)(Require.Within(memory, LeastMemory, MostMemory) * (1 << 20) / BytesPerNode);

    /// <summary>The most steps for the exact diagram; the cut sets and the bounds get multiples of it.</summary>
    public long Steps => (long)StepsPerNode * Nodes;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>Gives dropped tables back to the system, once they are a fair share of what may be held. The collector alone would wait too long.</summary>
    public static void Release(long nodes, long mostNodes)
    {
        if (nodes >= 1 << 18 && nodes > mostNodes / 8) GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>Operations on diagrams recurse once for each variable, so they run on a stack that is sized for that.</summary>
    public static void WithStack(int variables, Action work)
    {
        if (variables < 500)
        {
            work();
            return;
        }
        System.Runtime.ExceptionServices.ExceptionDispatchInfo? failure = null;
        var thread = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception thrown)
            {
                failure = System.Runtime.ExceptionServices.ExceptionDispatchInfo.Capture(thrown);
            }
        }, (int)Math.Min(int.MaxValue, (1 << 20) + 768L * variables))
        { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
    }
}
