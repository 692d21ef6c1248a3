using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class KrigingMethod() : FailureMethod("kriging", "Active-learning kriging",
    "A surrogate is fitted to a few runs of the model, new runs are placed where its doubt matters most, and the surrogate is then sampled. It suits up to some 20 variables and a continuous response; a small failure region far from every run cannot be counted.")
{
    private static readonly Key<long?> s_maxEvaluations = Shapes.Whole(KrigingOptions.LeastRuns, KrigingOptions.MostRuns).Optional("max_evaluations", "the most runs of the model; 300 by default");
    private static readonly Key<long?> s_batch = Shapes.Whole(1, KrigingOptions.LargestBatch).Optional("batch", "how many runs are asked for at once; 4 by default");

    protected override IEnumerable<Key> OwnKeys => [s_maxEvaluations, s_batch, CommonKeys.TargetCov];

    /// <summary>The options in its own keys, or in those of auto.</summary>
    public static KrigingOptions Options(Fields keys)
    {
        var usual = new KrigingOptions();
        long most = keys.Get(s_maxEvaluations) ?? keys.Get(CommonKeys.MaxEvaluations) ?? usual.MaxEvaluations;
        return new() { MaxEvaluations = (int)Math.Min(most, KrigingOptions.MostRuns), Batch = (int?)keys.Get(s_batch) ?? usual.Batch, TargetCov = keys.Get(CommonKeys.TargetCov) ?? usual.TargetCov };
    }

    /// <param name="limitState">The condition.</param>
    /// <param name="keys">The keys of kriging, or of auto.</param>
    /// <param name="run">The run.</param>
    /// <param name="opening">Why this method was chosen, when the study does not name it.</param>
    public static Outcome Answer(LimitState limitState, Fields keys, RunContext run, string opening = "")
    {
        var (result, surrogate, bearings) = Kriging.Solve(limitState, Options(keys) with { Seed = run.Seed }, new Meter(run.Progress, run.CancellationToken));
        ModelFunction function = limitState.Function;
        string[] names = [.. function.Names];
        Trial[] trials = [.. surrogate.Points.Select((u, i) => new Trial(function.Joint.FromStandard(u), surrogate.Values[i]))];
        return DescribeSampled(result with { How = opening + result.How, Convergence = [] }).With([],
            [new("runs", "The runs of the model, in order", ["Run", .. names.Select(keys.Scope.Label), "Margin", "Outcome"],
                [.. trials.Select((trial, i) => (Cell[])[Cell.Count(i + 1), .. trial.X.Select(value => Cell.Of(value, 5)), trial.Margin, trial.Outcome])]) { IsDetail = true }],
            () => [Learning(result), Placing(trials, names, bearings, keys.Scope)]);
    }

    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run) => Answer(limitState, keys, run);

    private static Chart Learning(SamplingResult result)
    {
        // The first guesses can be off by many decades, which would flatten the rest.
        double floor = result.Pf > 0 ? result.Pf / 300 : 0;
        return new("learning", "The estimate as the runs came in", new("Runs of the model"), new("Failure probability", result.Pf > 0 ? Scale.LogIfWide : Scale.Log),
        [
            Series.Band("95 % range of the surrogate", result.Convergence, point => point.Samples, point => new(Math.Max(floor, point.Interval.Lower), Math.Max(floor, point.Interval.Upper))),
            Series.Of("estimate", Mark.LineWithPoints, result.Convergence, point => point.Samples, point => point.Pf >= floor ? point.Pf : double.NaN) with { Colour = 0 },
        ]);
    }

    // Drawn in the two variables that bear most on failure; for one variable, against the margin.
    private static Chart Placing(Trial[] trials, string[] names, double[] bearings, Scope scope)
    {
        int[] axes = [.. Enumerable.Range(0, names.Length).OrderByDescending(k => bearings[k]).Take(2)];
        Series Dots(string outcome, int colour) => Array.FindAll(trials, trial => trial.Outcome == outcome) is var own && own.Length > 0
            ? Series.Of(outcome, Mark.Points, own, trial => trial.X[axes[0]], trial => axes.Length > 1 ? trial.X[axes[1]] : trial.Margin) with { Colour = colour } : new(null, Mark.Points, [], []);
        return new("runs", names.Length > 2 ? "Where the model was run, in the two variables that matter most" : "Where the model was run",
            new(scope.Caption(names[axes[0]])), new(axes.Length > 1 ? scope.Caption(names[axes[1]]) : "Margin"), [Dots("safe", 0), Dots("failed", 1), Dots("no value", 2)]);
    }

    private sealed record Trial(double[] X, double Margin)
    {
        public string Outcome => !double.IsFinite(Margin) ? "no value" : Margin < 0 ? "failed" : "safe";
    }
}
