using System.Collections.Concurrent;
using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>
/// Bounds on a failure probability. Each imprecise input is given a normal score that picks its focal element, however far
/// out. Either end of the margin over that box is then an ordinary limit state, and the rare-event methods solve it.
/// </summary>
internal static class FailureBounds
{
    // Levels of equal mass resolve a probability above this well enough.
    private const double Resolved = 0.05;

    private static readonly Normal s_score = Normal.FromMeanSd(0, 1);

    public static FailureBoundsResult Run(BoxProblem problem, BoundsOptions options, Meter meter, List<string> warnings)
    {
        // The tails that were cut off a pooled box cannot be drawn, and may all fail.
        double cut = problem.Boxes.Sum(box => (box as FocalBox)?.TailCut ?? 0);
        Interval sure = new(0, 1);
        string how = "";
        bool isFine = false, isCounted = false;
        double affordable = Bounds.Affordable(problem, options);
        if (AlwaysFails(problem) is { } fails)
        {
            (sure, how, isFine) = (fails ? new(1 - cut, 1) : new(0, cut), "The condition is decided alike for every possible value.", true);
        }
        else if (Draws.IntoTails(problem, affordable) is var fine
            && (fine ?? Draws.All(problem, options.Levels, affordable, cutLaws: true)) is { } draws)
        {
            var found = Propagated.Run(problem, draws, options.Threads, meter);
            FocalBox margin = found.Required(problem);
            double outside = problem.Inputs.Sum(i => draws.SlicesOf(i)!.TailCut);
            sure = new(found.DefinedMass * (1 - outside) * margin.Mass(element => element.Upper < 0),
                Math.Min(1, found.DefinedMass * margin.Mass(element => element.Lower < 0) + found.UndefinedMass + outside));
            (how, isCounted, isFine) = (draws.How + " ", true, fine is not null || problem.Inputs.All(i => problem.BoxOf(i) is FocalBox));
            warnings.AddRange(found.Warnings(problem, "count as failures in the upper bound"));
        }
        warnings.AddRange(problem.CutTails(i => problem.Boxes[i] as FocalBox, "the upper bound counts it as failure"));

        bool IsSettled(double end) => isFine || (isCounted && end >= Resolved);
        var lower = (Pf: sure.Lower, Outer: sure.Lower);
        var upper = (Pf: sure.Upper, Outer: sure.Upper);
        if (!IsSettled(sure.Upper))
        {
            SamplingResult most = Solve(problem, options, meter, warnings, lowerMargin: true);
            double pf = most.Pf == 0 || most.UndefinedSamples > 0 ? most.Interval.Upper : most.Pf;
            upper = (Math.Clamp(pf + cut, sure.Lower, sure.Upper), Math.Clamp(most.Interval.Upper + cut, sure.Lower, sure.Upper));
            if (problem.IsPrecise) lower = (Math.Clamp(most.Pf, sure.Lower, sure.Upper), Math.Clamp(most.Interval.Lower, sure.Lower, sure.Upper));
            warnings.AddRange(most.Warnings.Select(warning => "Upper bound: " + warning));
            how += $"Upper bound: {most.How} ";
        }
        if (!IsSettled(sure.Lower) && (!problem.IsPrecise || IsSettled(sure.Upper)))
        {
            SamplingResult least = Solve(problem, options, meter, warnings, lowerMargin: false);
            lower = (Math.Clamp(least.Pf, sure.Lower, upper.Pf), Math.Clamp(least.Interval.Lower, sure.Lower, upper.Pf));

            // Zero is a lower bound whatever went wrong.
            if (least.Pf > 0) warnings.AddRange(least.Warnings.Select(warning => "Lower bound: " + warning));
            how += least.Pf > 0 ? $"Lower bound: {least.How}" : "No draw was found that surely fails.";
        }
        return new()
        {
            Pf = new(lower.Pf, upper.Pf),
            Interval = new(lower.Outer, upper.Outer),
            Evaluations = meter.Evaluations,
            IsEstimated = problem.IsEstimated || lower.Pf != sure.Lower || upper.Pf != sure.Upper,
            How = how.Trim(),
        };
    }

    // Null unless one pass over every possible value decides.
    private static bool? AlwaysFails(BoxProblem problem)
    {
        if (problem.HasBlackBox || problem.Function.Joint.HasDependentLaws) return null;
        var evaluator = new IntervalEvaluator(problem.Tape.Nodes);
        Interval margin = evaluator.Evaluate([.. problem.Inputs.Select(i => problem.BoxOf(i).Support)]);
        return evaluator.Clipped ? null : margin.Lower >= 0 ? false : margin.Upper < 0 ? true : null;
    }

    private static SamplingResult Solve(BoxProblem problem, BoundsOptions options, Meter meter, List<string> warnings, bool lowerMargin)
    {
        long budget = Math.Max(100, options.Samples
            ?? (long)Math.Clamp(BoxProblem.Work / problem.DrawCost(allWide: false), problem.Function.IsCostly ? 200 : 20_000, 500_000));
        var end = new MarginEnd(problem, lowerMargin, problem.Budget(budget));
        var builder = new TapeBuilder { Source = () => "the condition" };
        int[] arguments = [.. problem.Inputs.Select(i => problem.Boxes[i] is FocalBox { Count: 1 } ? builder.Constant(0) : builder.Input(i))];
        JointDistribution joint = problem.Function.Joint;
        var model = new RandomModel(
            new([.. joint.Marginals.Select(marginal => marginal.Law is BoxLaw ? marginal with { Law = s_score } : marginal)], joint.Copula), []);
        ModelFunction function = model.Bind(problem.IsPrecise ? problem.Tape : builder.Extract(builder.Call(end, arguments)));

        var own = new Meter(null, meter.CancellationToken);
        var settings = new AutoOptions
        {
            TargetCov = options.TargetCov,
            MaxEvaluations = budget,
            Seed = options.Seed,
            Threads = problem.Function.Threads(options.Threads)
        };
        SamplingResult result = Auto.Solve(LimitState.Of(function), settings, own).Result;
        meter.Count(own.Evaluations);
        meter.Report(lowerMargin ? 0.5 : 1);
        if (end.MetUndefined)
            warnings.Add("The condition is undefined in parts of some drawn boxes. "
                + "The bounds cover only the values at which it is defined; narrow the inputs, or guard it with max or if.");
        if (end.WasLoose)
            warnings.Add("The search ran out of budget in some drawn boxes, "
                + "so the bounds may be wider than they need be; write the condition with fewer repeated variables.");
        return result;
    }

    /// <summary>One end of the margin, from the scores of the imprecise inputs and the values of the precise ones.</summary>
    private sealed class MarginEnd(BoxProblem problem, bool lower, int budget) : ExternalFunction
    {
        private readonly ConcurrentBag<(BlockBounder, DrawBlock, double[])> _idle = [];

        public bool MetUndefined { get; private set; }

        public bool WasLoose { get; private set; }

        public override void Evaluate(double[][] arguments, Span<double> results)
        {
            var (bounder, draws, other) = _idle.TryTake(out var lane)
                ? lane : (problem.NewBounder(), DrawBlock.New(problem.Dimension), new double[Block.Size]);
            for (int first = 0; first < results.Length; first += Block.Size)
            {
                draws.Count = Math.Min(Block.Size, results.Length - first);
                for (int i = 0; i < arguments.Length; i++)
                {
                    for (int k = 0; k < draws.Count; k++)
                        (draws.Lower[i][k], draws.Upper[i][k]) = problem.Boxes[i]?.Draw(arguments[i][first + k])
                            ?? IntervalArithmetic.Point(arguments[i][first + k]);
                }
                Flaws flaws = lower ? bounder.Run(draws, results[first..], other, budget) : bounder.Run(draws, other, results[first..], budget);
                if (flaws.UndefinedAt is not null) MetUndefined = true;
                if (flaws.Loose > 0) WasLoose = true;
            }
            _idle.Add((bounder, draws, other));
        }
    }
}
