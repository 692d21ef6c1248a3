using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Streams plain or Latin samples of a function through the threads, in batches, until a count or a target is reached.</summary>
internal sealed class BlockSampler(ModelFunction function, Scheme scheme, SamplingOptions options, Meter meter)
{
    /// <summary>Where a target_cov gives up, unless the options set a count.</summary>
    public const long DefaultBudget = 1_000_000_000;

    private const long FirstBatch = 4 * Block.Size;

    /// <summary>What one thread keeps from block to block.</summary>
    public sealed class Lane(ModelFunction function)
    {
        public BlockWorker Worker { get; } = new(function);

        public RandomStream Stream { get; } = new(0);

        public QuantileSketch? Sketch { get; set; }
    }

    private readonly OrderedWork<Lane> _work = new(function.Threads(options.Threads), () => new Lane(function), meter.CancellationToken);

    public delegate T Summary<T>(Lane lane, Span<double> values, T soFar);

    public IEnumerable<Lane> Lanes => _work.Workers;

    public long Samples { get; private set; }

    /// <param name="defaultSamples">The count when the options give neither a count nor a target.</param>
    /// <param name="summarise">Adds a block's values to the summary of its piece of work, on any thread.</param>
    /// <param name="merge">Receives the summaries in order.</param>
    /// <param name="cov">The coefficient of variation so far, if there is one.</param>
    public void Run<T>(long defaultSamples, Summary<T> summarise, Action<T> merge, Func<double?> cov) where T : struct
    {
        long budget = options.Samples ?? (options.TargetCov is null ? defaultSamples : DefaultBudget);
        long size = options.TargetCov is null ? budget : Math.Min(budget, FirstBatch), expected = budget;
        for (int number = 0; size > 0; number++)
        {
            var batch = new SampleBatch(scheme, RandomStream.Derive(options.Seed, number), size, function.Dimension);
            long blocksPerPiece = Math.Clamp(batch.Blocks / 512, 1, 64), pieces = (batch.Blocks + blocksPerPiece - 1) / blocksPerPiece;
            _work.Run(pieces, (lane, piece) =>
            {
                T summary = default;
                for (long block = piece * blocksPerPiece; block < Math.Min(batch.Blocks, (piece + 1) * blocksPerPiece); block++)
                {
                    meter.CancellationToken.ThrowIfCancellationRequested();
                    summary = summarise(lane, lane.Worker.FromUniforms(batch.Fill(block, lane.Worker.Columns, lane.Stream)), summary);
                }
                return summary;
            }, merge, piece => meter.Report((Samples + (double)size * piece / pieces) / expected, piece * blocksPerPiece * Block.Size));
            meter.Count(size);
            Samples += size;

            if (options.TargetCov is not { } target || cov() <= target) return;
            expected = (long)Math.Min(budget, cov() is { } reached ? 1.02 * Samples * Math.Pow(reached / target, 2) : budget);
            size = Math.Min(budget - Samples, Math.Clamp(expected - Samples, Block.Size, 7 * Samples));
        }
    }
}
