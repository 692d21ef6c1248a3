using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>
/// Carries probability boxes through a formula, a gate or a sequence: one focal element of each input makes a box, and the function
/// is bounded over it.
/// </summary>
public static class Bounds
{
    private const int DefaultSamples = 100_000, CurveSamples = 20_000;

    // Two inputs of 1000 levels, with the halved masses of their tails.
    private const int MostCombinations = 1_100_000;

    /// <summary>Bounds on the distribution of a quantity.</summary>
    /// <exception cref="AnalysisException">It has no value in any draw, or an event's probability is no probability.</exception>
    public static BoundsResult Run(Quantity quantity, BoundsOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var problem = new BoxProblem(quantity.Function, options.Seed, options.Threads, cancellationToken);
        var meter = new Meter(progress, cancellationToken);
        List<string> warnings = problem.Warnings();
        BoundsResult result = problem.Tape.Nodes is [{ Op: Op.Input }] && problem.Dimension == 1 ? OfVariable(problem, options, warnings)
            : options.Dependence == Dependence.Unknown && problem.Dimension > 1 ? AnyDependence.Distribution(problem, options, meter, warnings)
            : Independent(problem, options, meter, warnings);

        bool finite = double.IsFinite(result.Box.Mean.Width);
        if (!finite)
            warnings.Add("The result has no finite bound on one side, "
                + "as when a divisor can be zero, so its mean and area have none either; narrow the inputs.");
        DecisionCurves? curves = options is { DecisionCurves: true, Dependence: Dependence.Independent } && finite && !problem.Function.IsCostly
            ? Curves(problem, result.Box, options, cancellationToken) : null;
        return result with { Curves = curves, Warnings = [.. warnings] };
    }

    /// <summary>Bounds on a failure probability, however small.</summary>
    /// <exception cref="AnalysisException">The condition is undefined throughout.</exception>
    public static FailureBoundsResult Run(LimitState limitState, BoundsOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var problem = new BoxProblem(limitState.Function, options.Seed, options.Threads, cancellationToken,
            forRareEvents: options.Dependence == Dependence.Independent);
        var meter = new Meter(progress, cancellationToken);
        List<string> warnings = problem.Warnings();
        FailureBoundsResult result = options.Dependence == Dependence.Unknown && problem.Dimension > 1
            ? AnyDependence.Failure(problem, options, meter, warnings)
            : FailureBounds.Run(problem, options, meter, warnings);
        return result with { Warnings = [.. warnings.Distinct()] };
    }

    /// <summary>How many combinations of the inputs' focal elements are affordable.</summary>
    internal static double Affordable(BoxProblem problem, DrawOptions options) =>
        options.Samples ?? Math.Min(MostCombinations, 2 * BoxProblem.Work / problem.DrawCost(allWide: true));

    /// <summary>Draws for a method that goes through them many times, at this cost for each draw.</summary>
    internal static Draws Reusable(BoxProblem problem, DrawOptions options, double cost, int least)
    {
        int count = options.Samples
            ?? (int)Math.Clamp(2 * BoxProblem.Work / cost, least, Math.Max(least, Math.Min(DefaultSamples, 5e6 / (1 + problem.Dimension))));
        const double MostValues = 4e7;
        if ((double)count * problem.Dimension > MostValues)
            throw new AnalysisException($"{Prose.Count(count)} draws of {Prose.Count(problem.Dimension)} variables would take too much memory; "
                + $"take at most {Prose.Count((long)(MostValues / problem.Dimension))} samples");
        return Draws.All(problem, options.Levels, count, cutLaws: false) ?? Draws.Sampled(problem, options.Levels, count, options.Seed);
    }

    private static BoundsResult OfVariable(BoxProblem problem, BoundsOptions options, List<string> warnings)
    {
        ProbabilityBox box = problem.BoxOf(0);
        if (problem.Boxes[0] is not null && options.Levels != ProbabilityBox.DefaultLevels) box = box.Slices(options.Levels);
        warnings.AddRange(problem.CutTails(_ => problem.Boxes[0]?.Slices(options.Levels)));
        return new()
        {
            Box = box,
            Evaluations = 0,
            IsEstimated = problem.IsEstimated,
            How = $"It is given as: {problem.Function.Joint.Marginals[0].Law}."
        };
    }

    private static BoundsResult Independent(BoxProblem problem, BoundsOptions options, Meter meter, List<string> warnings)
    {
        int samples = options.Samples
            ?? (int)Math.Clamp(BoxProblem.Work / problem.DrawCost(allWide: false), problem.Function.IsCostly ? 100 : 1000, DefaultSamples);
        Draws draws = Draws.All(problem, options.Levels, Affordable(problem, options), cutLaws: true)
            ?? Draws.Sampled(problem, options.Levels, samples, options.Seed);
        var found = Propagated.Run(problem, draws, options.Threads, meter);
        FocalBox box = found.Required(problem);
        warnings.AddRange([.. found.Warnings(problem), .. problem.CutTails(draws.SlicesOf)]);
        warnings.AddRange(HeavyTails(problem, draws, box));
        (box.Description, box.IsEstimated) = ("result of a propagation", draws.IsSampled || problem.IsEstimated);
        return new()
        {
            Box = box,
            Evaluations = draws.Count,
            IsEstimated = box.IsEstimated,
            SamplingError = draws.SamplingError,
            MeanInterval = draws.IsSampled ? box.MeanWithError : null,
            How = draws.How,
        };
    }

    // What lies just inside a cut tells whether what lies beyond it could matter to the mean.
    private static string[] HeavyTails(BoxProblem problem, Draws draws, FocalBox result)
    {
        string[] meanless = [.. problem.Inputs
            .Where(i => problem.Function.Joint.Marginals[i].LawGiven is null && !double.IsFinite(problem.BoxOf(i).Mean.Width))
            .Select(i => $"{problem.NameOf(i)} has so heavy a tail that it has no mean; do not rely on the mean or the area of the result.")];
        double edge = 4 * problem.Inputs.Sum(i => draws.SlicesOf(i)?.TailCut ?? 0);
        if (meanless.Length > 0 || edge == 0 || draws.IsSampled) return meanless;
        double outermost = edge * Math.Max(Math.Abs(result.Floor(edge / 4)), Math.Abs(result.Ceiling(edge / 4))),
            size = result.Elements.Sum(element => element.Mass * Math.Max(Math.Abs(element.Lower), Math.Abs(element.Upper)));
        return outermost > 0.01 * size
            ? ["The mean and the area depend on where the tails were cut, so their bounds are not sure and the mean may be infinite; "
                + "rely on the percentiles, or give the inputs a finite range."] : [];
    }

    private static DecisionCurves? Curves(BoxProblem problem, ProbabilityBox result, BoundsOptions options, CancellationToken cancellationToken)
    {
        int count = (int)Math.Clamp(BoxProblem.Work / 4 / problem.PointCost, 1000, CurveSamples);
        var draws = Draws.Sampled(problem, options.Levels, count, options.Seed);
        var block = DrawBlock.New(problem.Dimension);
        var evaluator = new BlockEvaluator(problem.Tape, block.Lower);
        var stream = new RandomStream(RandomStream.Derive(options.Seed, 1));

        // A share of null stands for the mean.
        double[] Curve(Func<double?> share) => [.. Enumerable.Range(0, draws.Blocks).SelectMany(number =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            draws.Fill(number, block, (input, levels) =>
            {
                for (int k = 0; k < block.Count; k++) levels[k] = draws.SlicesOf(input)!.Inside(levels[k], share());
            });
            return evaluator.Evaluate(block.Count).ToArray();
        }).Where(double.IsFinite)];

        FocalBox elements = result.Slices();
        double[][] curves =
        [
            [.. Enumerable.Range(0, DefaultSamples)
                .Select(k => elements.Uniformly((k + stream.NextUniform()) / DefaultSamples, stream.NextUniform()))],
            Curve(() => null),
            Curve(() => stream.NextUniform()),
        ];
        return curves.Any(curve => curve.Length < 2) ? null
            : new(Discrete.FromObservations(curves[0]), Discrete.FromObservations(curves[1]), Discrete.FromObservations(curves[2]));
    }
}
