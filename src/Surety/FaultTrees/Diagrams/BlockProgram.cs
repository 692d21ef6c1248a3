using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Surety.Numerics;

namespace Surety.FaultTrees;

/// <summary>
/// A diagram as straight-line vector code. Only the edges that the top event needs are computed, and registers are reused, to stay in
/// the cache.
/// </summary>
internal sealed class BlockProgram
{
    private readonly record struct Step(int Target, int P, int High, int Q, int Low);

    private readonly Step[] _steps;
    private readonly int _events, _registers, _result;

    // Vectors to a register: several spread the cost of reading a step, as long as the registers stay small.
    private readonly int _width;

    public BlockProgram(Diagram diagram)
    {
        ReadOnlySpan<Decision> decisions = diagram.Decisions;
        int inputs = 2 * (diagram.Events + 1), count = 0;
        int[] uses = new int[2 * diagram.Count], registers = new int[2 * diagram.Count];
        uses[diagram.Root] = 1;
        for (int edge = uses.Length - 1; edge >= inputs; edge--)
        {
            if (uses[edge] == 0) continue;
            var (test, high, low) = decisions[edge >> 1];
            foreach (int operand in (ReadOnlySpan<int>)[test, high ^ (edge & 1), test + 1, low ^ (edge & 1)]) uses[operand]++;
            count++;
        }

        (_steps, _events, _registers, count) = (new Step[count], diagram.Events, inputs, 0);
        var free = new Stack<int>();
        for (int edge = 0; edge < uses.Length; edge++)
        {
            registers[edge] = edge;
            if (edge < inputs || uses[edge] == 0) continue;
            var (test, high, low) = decisions[edge >> 1];
            int p = Read(test), ifSo = Read(high ^ (edge & 1)), q = Read(test + 1), ifNot = Read(low ^ (edge & 1));
            _steps[count++] = new(registers[edge] = free.Count > 0 ? free.Pop() : _registers++, p, ifSo, q, ifNot);
        }
        (_result, _width) = (registers[diagram.Root], _registers < 4000 ? 4 : 1);

        int Read(int edge)
        {
            if (--uses[edge] == 0 && edge >= inputs) free.Push(registers[edge]);
            return registers[edge];
        }
    }

    /// <inheritdoc cref="CompiledTree.Evaluate"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double[][] columns, Span<double> results, Span<bool> strays)
    {
        int width = results.Length > Block.Lanes ? _width : 1, batch = width * Block.Lanes;
        double[] rented = ArrayPool<double>.Shared.Rent(checked(_registers * batch));
        Span<double> cells = rented.AsSpan(0, _registers * batch);
        Span<Vector512<double>> registers = Block.Vectors(cells);
        registers[..width].Clear();
        registers.Slice(width, width).Fill(Vector512<double>.One);
        for (int start = 0; start < results.Length; start += batch)
        {
            int length = Math.Min(batch, results.Length - start);
            for (int i = 0; i < _events; i++)
            {
                int at = (2 * i + 2) * width;
                if (length < batch) registers.Slice(at, width).Clear();
                columns[i].AsSpan(start, length).CopyTo(cells[(at * Block.Lanes)..]);
                for (int k = 0; k < width; k++)
                {
                    Vector512<double> given = registers[at + k], p = Vector512.Min(Vector512.Max(given, Vector512<double>.Zero), Vector512<double>.One);
                    (registers[at + k], registers[at + width + k]) = (p, Vector512<double>.One - p);
                    if (strays.IsEmpty || Vector512.EqualsAll(given, p)) continue;
                    for (int lane = 0; lane < Block.Lanes; lane++)
                        if (given[lane] != p[lane]) strays[start + k * Block.Lanes + lane] = true;
                }
            }
            Execute(ref MemoryMarshal.GetReference(registers), width);
            for (int i = 0; i < length; i++) results[start + i] = Math.Min(1, cells[_result * batch + i]);
        }
        ArrayPool<double>.Shared.Return(rented);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Execute(ref Vector512<double> registers, int width)
    {
        foreach (Step step in _steps)
        {
            ref Vector512<double> target = ref Unsafe.Add(ref registers, step.Target * width),
                p = ref Unsafe.Add(ref registers, step.P * width), q = ref Unsafe.Add(ref registers, step.Q * width);
            ref Vector512<double> high = ref Unsafe.Add(ref registers, step.High * width), low = ref Unsafe.Add(ref registers, step.Low * width);
            for (int k = 0; k < width; k++) Unsafe.Add(ref target, k) = Unsafe.Add(ref p, k) * Unsafe.Add(ref high, k)
                + Unsafe.Add(ref q, k) * Unsafe.Add(ref low, k);
        }
    }
}
