using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>What an input is narrowed to.</summary>
public enum PinchTarget
{
    /// <summary>One distribution: the midpoints of its focal elements. Only the lack of knowledge goes.</summary>
    Curve,

    /// <summary>One number: the middle of its median's interval. Its scatter goes too.</summary>
    Value,
}

/// <summary>Settings of <see cref="Pinching"/>.</summary>
public sealed record PinchingOptions : DrawOptions
{
    /// <summary>What each input is narrowed to.</summary>
    public PinchTarget PinchTo { get; init; }
}

/// <summary>How far the bounds move, as a multiple of the area between them, when an event is set.</summary>
/// <param name="Raw">When it has occurred.</param>
/// <param name="Rrw">When it cannot occur.</param>
public readonly record struct EventShift(double Raw, double Rrw);

/// <summary>Where the width of a result comes from.</summary>
public sealed record PinchingResult
{
    /// <summary>The area between the bounds before any pinching.</summary>
    public required double Area { get; init; }

    /// <summary>By variable, the share of that area that goes when it is pinched.</summary>
    public required IReadOnlyDictionary<string, double> Pinched { get; init; }

    /// <summary>By variable, the share of the area that is not common to pinching it to its lower bound and to its upper.</summary>
    public required IReadOnlyDictionary<string, double> Reach { get; init; }

    /// <summary>By basic event; empty if no gate takes part.</summary>
    public required IReadOnlyDictionary<string, EventShift> Shift { get; init; }

    /// <inheritdoc cref="BoundsResult.Evaluations"/>
    public required long Evaluations { get; init; }

    /// <inheritdoc cref="BoundsResult.IsEstimated"/>
    public required bool IsEstimated { get; init; }

    /// <inheritdoc cref="SamplingResult.How"/>
    public required string How { get; init; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

/// <summary>Which input is worth knowing better: each is narrowed in turn, on the same draws, and the result's area is measured again.</summary>
public static class Pinching
{
    /// <summary>Pinches every variable of a quantity, and sets every event of its gates.</summary>
    /// <exception cref="AnalysisException">The result has no width, or no finite bounds.</exception>
    public static PinchingResult Run(Quantity quantity, PinchingOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var problem = new BoxProblem(quantity.Function, options.Seed, options.Threads, cancellationToken);
        if (problem.IsPrecise)
            throw new AnalysisException("no input is imprecise, so there is no width to share out; use sobol to share out the scatter");
        List<string> warnings = problem.Warnings();
        string[] events = GateEnclosure.EventsOf(problem.Tape);
        int runs = 1 + 3 * problem.Dimension + 2 * events.Length;
        Draws draws = Bounds.Reusable(problem, options, runs * (problem.DrawCost(allWide: false) + 300), problem.Function.IsCostly ? 50 : 500);
        DrawBlock[] blocks = draws.Kept();
        int budget = problem.Budget((double)runs * draws.Count);
        FocalBox Result(BlockBounder bounder, DrawBlock[] over) => Propagated.Run(bounder, over, budget).Required(problem);

        var found = Propagated.Run(problem.NewBounder(), blocks, budget);
        FocalBox before = found.Required(problem);
        var (area, left, right) = (before.Area, before.Left, before.Right);
        if (!double.IsFinite(area))
            throw new AnalysisException(
                "the result has no finite bounds, as when a divisor can be zero, so it has no area to share out; narrow the inputs");
        if (area <= 1e-12 * IntervalArithmetic.Abs(before.Mean).Upper)
            throw new AnalysisException("the bounds of the result coincide, so there is no width to share out");
        warnings.AddRange([.. found.Warnings(problem), .. problem.CutTails(draws.SlicesOf)]);

        (double, double) Pinch(BlockBounder bounder, int input)
        {
            if (problem.Boxes[input] is null && options.PinchTo == PinchTarget.Curve) return (0, 0);
            FocalBox To(Func<DrawBlock, double[]> points) => Result(bounder, Array.ConvertAll(blocks, block => block.Pinched(input, points(block))));
            double[] median = [.. Enumerable.Repeat(problem.BoxOf(input).Quantile(0.5).Middle, Block.Size)];
            double after = To(block => options.PinchTo == PinchTarget.Value ? median : block.Lower[input].Plus(block.Upper[input]).Times(0.5)).Area;
            if (problem.Boxes[input] is null) return (1 - after / area, 0);
            FocalBox low = To(block => block.Lower[input]), high = To(block => block.Upper[input]);
            double shared = Staircase.Integral(x => Math.Max(0, Math.Min(x[2], x[3]) - Math.Max(x[0], x[1])),
                low.Left, high.Left, low.Right, high.Right);
            return (1 - after / area, 1 - shared / area);
        }

        double Moved(string name, double probability)
        {
            FocalBox after = Result(new(GateEnclosure.Forced(problem.Tape, name, probability), problem.Dimension), blocks);
            return Staircase.Integral(x => Math.Abs(x[0] - x[1]) + Math.Abs(x[2] - x[3]), left, after.Left, right, after.Right) / area;
        }

        List<(double First, double Second)> pairs = [];
        int tasks = problem.Dimension + events.Length;
        new OrderedWork<BlockBounder>(problem.Function.Threads(options.Threads), problem.NewBounder, cancellationToken).Run(tasks,
            (bounder, task) => task < problem.Dimension ? Pinch(bounder, (int)task)
                : (Moved(events[task - problem.Dimension], 1), Moved(events[task - problem.Dimension], 0)),
            pair => pairs.Add(pair), task => progress?.Report(new(task * runs / tasks * draws.Count, (double)task / tasks)));

        return new()
        {
            Area = area,
            Pinched = new OrderedDictionary<string, double>(problem.Inputs.Select(i => KeyValuePair.Create(problem.NameOf(i), pairs[i].First))),
            Reach = new OrderedDictionary<string, double>(problem.Inputs.Select(i => KeyValuePair.Create(problem.NameOf(i), pairs[i].Second))),
            Shift = new OrderedDictionary<string, EventShift>(
                events.Zip(pairs.Skip(problem.Dimension), (name, pair) => KeyValuePair.Create(name, new EventShift(pair.First, pair.Second)))),
            Evaluations = (long)runs * draws.Count,
            IsEstimated = draws.IsSampled || problem.IsEstimated,
            How = draws.IsSampled
                ? $"The same {Prose.Count(draws.Count)} stratified draws served for every pinch, so the shares are estimates." : draws.How,
            Warnings = [.. warnings],
        };
    }
}
