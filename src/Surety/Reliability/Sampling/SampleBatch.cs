using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Reliability;

internal enum Scheme { Independent, Latin, LatinCentered }

/// <summary>A run of samples whose blocks can be drawn in any order. With a Latin scheme, it is one whole Latin hypercube.</summary>
internal sealed class SampleBatch(Scheme scheme, long seed, long size, int dimension)
{
    private readonly Permutation[] _strata = scheme == Scheme.Independent ? []
        : [.. Enumerable.Range(0, dimension).Select(variable => new Permutation(size, RandomStream.Derive(seed, ~variable)))];

    public long Blocks => (size + Block.Size - 1) / Block.Size;

    /// <summary>Fills each column with the probabilities of one block, and returns how many samples it holds.</summary>
    public int Fill(long block, double[][] columns, RandomStream stream)
    {
        int count = (int)Math.Min(Block.Size, size - block * Block.Size);
        stream.Restart(seed, block);
        for (int i = 0; i < columns.Length; i++)
        {
            if (scheme == Scheme.LatinCentered) columns[i].AsSpan().Fill(0.5);
            else stream.FillUniform(columns[i]);
            if (scheme != Scheme.Independent) Stratify(columns[i].AsSpan(0, count), _strata[i], block * Block.Size);
        }
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stratify(Span<double> values, Permutation strata, long first)
    {
        // Rounding must not reach 0 or 1, or 1 − p reach 1.
        const double Least = 1.0 / (1L << 53);
        double width = 1.0 / size;
        for (int i = 0; i < values.Length; i++) values[i] = double.ClampNative((strata[first + i] + values[i]) * width, Least, 1 - Least);
    }
}
