using System.Runtime.ExceptionServices;

namespace Surety.Numerics;

/// <summary>Shares numbered pieces of work among threads and merges their results in order, so the thread count changes no figure.</summary>
internal sealed class OrderedWork<TWorker>(int? threads, Func<TWorker> newWorker, CancellationToken cancellationToken) where TWorker : class
{
    // Results wait for at most this many pieces before they are merged, which bounds the memory.
    private const int Wave = 4096;

    private readonly TWorker?[] _workers = new TWorker?[Math.Min(threads ?? Environment.ProcessorCount, 4 * Environment.ProcessorCount)];

    /// <summary>The workers that have been needed so far.</summary>
    public IEnumerable<TWorker> Workers => _workers.OfType<TWorker>();

    public void Run<TResult>(long count, Func<TWorker, long, TResult> work, Action<TResult> merge, Action<long>? started = null)
    {
        var results = new TResult[Math.Min(count, Wave)];
        for (long first = 0; first < count; first += Wave)
        {
            int size = (int)Math.Min(Wave, count - first), next = -1;
            Exception? failure = null;
            var helpers = new Thread[Math.Min(_workers.Length, size) - 1];
            for (int i = 0; i < helpers.Length; i++)
            {
                int slot = i + 1;
                helpers[i] = new Thread(() => Drain(slot)) { IsBackground = true };
                helpers[i].Start();
            }
            Drain(0);
            foreach (Thread helper in helpers) helper.Join();
            if (failure is not null) ExceptionDispatchInfo.Throw(failure);
            for (int i = 0; i < size; i++) merge(results[i]);

            void Drain(int slot)
            {
                try
                {
                    for (int i; failure is null && (i = Interlocked.Increment(ref next)) < size;)
                    {
                        cancellationToken.ThrowIfCancellationRequested();
                        if (slot == 0) started?.Invoke(first + i);
                        results[i] = work(_workers[slot] ??= newWorker(), first + i);
                    }
                }
                catch (Exception thrown)
                {
                    Interlocked.CompareExchange(ref failure, thrown, null);
                }
            }
        }
    }
}
