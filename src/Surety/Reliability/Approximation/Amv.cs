using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A failure probability by the advanced mean value method.</summary>
public sealed record AmvResult : FailureEstimate
{
    /// <summary>The reliability index after each linearisation; the first is the plain mean-value estimate.</summary>
    public required ImmutableArray<double> Steps { get; init; }

    /// <summary>The design point that the steps converged on, with its importance factors.</summary>
    public required FormResult Form { get; init; }
}

/// <summary>
/// Wu's advanced mean value method with iteration (AMV+). The performance function is linearised in the variables
/// themselves, that linear problem is solved with their true laws, and the function is linearised again at its most
/// probable point. Where it converges it reaches a design point of FORM, in few evaluations.
/// </summary>
public static class Amv
{
    /// <summary>Runs the method on one comparison.</summary>
    /// <exception cref="AnalysisException">The condition is a system, a law is discrete or dependent, or the steps do not converge.</exception>
    public static AmvResult Run(LimitState limitState, FormOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        ModelFunction function = limitState.Function;
        limitState.RequireOneMode("amv");
        function.RequireContinuous("amv");
        var meter = new Meter(progress, cancellationToken);
        var atMeans = new MeanExpansion(function, meter);
        var (x, value, slopes) = (atMeans.Means, atMeans.Value, atMeans.Slopes.Zip(atMeans.Sds, (slope, sd) => slope / sd).ToArray());
        var steps = new List<double>();
        var probe = new Probe(function, meter);
        double[] u = new double[function.Dimension];
        while (steps.Count < options.MaxIterations
            && new LocalSearch(new Probe(function with { Tape = Linear(x, value, slopes) }, new Meter(null, cancellationToken))).From(u) is { Converged: true } point)
        {
            steps.Add(point.Beta);
            if (steps.Count > 1 && point.U.DistanceTo(u) < 1e-4) return Finish(limitState, point, steps, options, meter);
            u = point.U;
            double[] scores = function.Joint.Scores(u), at = x = function.Joint.FromScores(scores);
            (value, double[]? gradient) = probe.Look(u);
            slopes = [.. function.Joint.PushForward(gradient ?? probe.Gradient(u)).Select((slope, i) => slope / function.Joint.Marginals[i].Law.Slope(scores[i], at[i]))];
        }
        throw new AnalysisException($"amv did not converge (after {steps.Count} steps), as happens when the function is flat at the means or strongly curved; use form or auto");
    }

    private static AmvResult Finish(LimitState limitState, DesignPoint point, List<double> steps, FormOptions options, Meter meter)
    {
        FormResult form = Form.At(limitState.Function, point) with { Evaluations = meter.Evaluations };
        var result = new AmvResult { Pf = form.Pf, Reliability = form.Reliability, Beta = form.Beta, Steps = [.. steps], Form = form, Evaluations = meter.Evaluations };
        List<double[]> centres = [point.U];
        if (options.CrossCheck)
        {
            var survey = new RegionSurvey(new Probe(limitState.Function, meter), seed: 0, searches: 24);
            survey.Descend(point.U);
            survey.Scout(64);
            centres.AddRange(survey.Within(0.01).Select(found => found.U));
        }
        return ApproximationCheck.Apply(result, limitState, centres, options, meter);
    }

    private static Tape Linear(double[] at, double value, double[] slopes)
    {
        var tape = new TapeBuilder();
        int sum = tape.Constant(value);
        for (int i = 0; i < at.Length; i++)
            sum = tape.Apply(Op.Add, sum, tape.Apply(Op.Multiply, tape.Constant(slopes[i]), tape.Apply(Op.Subtract, tape.Input(i), tape.Constant(at[i]))));
        return tape.Extract(sum);
    }
}
