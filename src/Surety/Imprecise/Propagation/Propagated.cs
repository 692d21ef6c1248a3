using System.Runtime.CompilerServices;
using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>The bounds of a function over every draw.</summary>
internal sealed class Propagated
{
    private readonly double[] _lower, _upper, _mass;
    private Flaws _flaws;
    private int _undefined;

    private Propagated(int count) => (_lower, _upper, _mass) = (new double[count], new double[count], new double[count]);

    /// <summary>The draws that have a value, as focal elements; null if none has.</summary>
    public FocalBox? Box { get; private set; }

    /// <summary>The share of the mass that is not in <see cref="Box"/>.</summary>
    public double UndefinedMass { get; private set; }

    public double DefinedMass => 1 - UndefinedMass;

    /// <summary>Shares the blocks among threads.</summary>
    public static Propagated Run(BoxProblem problem, Draws draws, int? threads, Meter meter)
    {
        var result = new Propagated(draws.Count);
        int budget = problem.Budget(draws.Count);
        new OrderedWork<Lane>(problem.Function.Threads(threads), () => new(problem.NewBounder(), DrawBlock.New(problem.Dimension)),
            meter.CancellationToken).Run(draws.Blocks,
            (lane, block) => result.Bound((int)block, draws.Fill((int)block, lane.Draws), lane.Bounder, budget),
            flaws => result._flaws += flaws,
            block => meter.Report((double)block / draws.Blocks, block * Block.Size));
        meter.Count(draws.Count);
        return result.Finished();
    }

    /// <summary>Goes through blocks that are at hand, on this thread.</summary>
    public static Propagated Run(BlockBounder bounder, IReadOnlyList<DrawBlock> blocks, int budget)
    {
        var result = new Propagated(blocks.Sum(block => block.Count));
        foreach (var (number, block) in blocks.Index()) result._flaws += result.Bound(number, block, bounder, budget);
        return result.Finished();
    }

    /// <summary>Words for what went wrong.</summary>
    public static IEnumerable<string> Describe(BoxProblem problem, Flaws flaws, long draws)
    {
        if (flaws.UndefinedAt is { } point)
            yield return $"{Undefined(problem, point)}. The bounds cover only the values at which it is defined; "
                + "narrow the inputs, or guard it with max or if.";
        if (flaws.Loose > 0)
            yield return $"The search ran out of budget in {Prose.Count(flaws.Loose)} of {Prose.Count(draws, "draw")}. "
                + "The bounds still hold, but may be wider than they need be; "
                + "take fewer samples, or write the formula with fewer repeated variables.";
    }

    /// <exception cref="AnalysisException">The function is undefined throughout.</exception>
    public FocalBox Required(BoxProblem problem) => Box
        ?? throw new AnalysisException(
        $"no draw has a value{(_flaws.UndefinedAt is { } point ? ": " + Undefined(problem, point) : "")}; check the formula and the inputs' ranges");

    public IEnumerable<string> Warnings(BoxProblem problem, string fate = "were left out") =>
        Describe(problem, _flaws, _mass.Length).Concat(_undefined == 0 ? []
        : [$"{Prose.Count(_undefined)} of {Prose.Count(_mass.Length)} draws, "
        + $"with a probability of {Prose.Number(UndefinedMass, 2)}, have no value at all and {fate}."]);

    private static string Undefined(BoxProblem problem, double[] point) =>
        $"{problem.Function.Blame(point)} is undefined at "
            + $"{Prose.List(problem.Inputs.Select(i => $"{problem.NameOf(i)} = {Prose.Number(point[i], 4)}"), most: 6)}";

    private Flaws Bound(int number, DrawBlock block, BlockBounder bounder, int budget)
    {
        int first = number * Block.Size;
        block.Mass.AsSpan(0, block.Count).CopyTo(_mass.AsSpan(first));
        return bounder.Run(block, _lower.AsSpan(first, block.Count), _upper.AsSpan(first, block.Count), budget);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Propagated Finished()
    {
        int kept = 0;
        double total = 0, undefined = 0;
        for (int k = 0; k < _mass.Length; k++)
        {
            total += _mass[k];
            if (new Interval(_lower[k], _upper[k]).IsUndefined)
            {
                undefined += _mass[k];
                continue;
            }
            (_lower[kept], _upper[kept], _mass[kept]) = (_lower[k], _upper[k], _mass[k]);
            kept++;
        }
        (_undefined, UndefinedMass) = (_mass.Length - kept, undefined / total);
        Box = kept == 0 ? null : _undefined == 0 ? new(_lower, _upper, _mass) : new(_lower[..kept], _upper[..kept], _mass[..kept]);
        return this;
    }

    private sealed record Lane(BlockBounder Bounder, DrawBlock Draws);
}
