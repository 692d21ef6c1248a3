using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// The runs made so far, and a stand-in for the condition that is fitted to them in standard normal space. Each comparison
/// of a system has a model of its own, so the corners where they meet cost no runs.
/// </summary>
internal sealed class Surrogate
{
    private const int MostModes = 12;

    private readonly LimitState _limitState;
    private readonly Meter _meter;
    private readonly ImmutableArray<FailureMode> _modes;
    private readonly ProcessFitter[] _fitters;
    private readonly List<double[]> _margins = [];
    private readonly RandomModel _space;

    public Surrogate(LimitState limitState, Meter meter)
    {
        (_limitState, _meter) = (limitState, meter);
        _modes = limitState.IsSystem && limitState.Modes.Length <= MostModes ? limitState.Modes : [new FailureMode("", limitState.Function, 0)];
        _fitters = [.. _modes.Select(_ => new ProcessFitter(Dimension))];
        _space = RandomModel.Of(Enumerable.Range(0, Dimension).Select(i => ($"u{i}", (Distribution)Normal.FromMeanSd(0, 1))));
    }

    public int Dimension => _limitState.Function.Dimension;

    public List<double[]> Points { get; } = [];

    /// <summary>The performance function at each run; not finite where there was no value.</summary>
    public List<double> Values { get; } = [];

    /// <summary>A model for each comparison, and a last one for the runs without a value if there are any.</summary>
    public IMarginModel[] Models { get; private set; } = [];

    /// <summary>The most runs that share the least or the greatest finite value, as they do where a response is cut off.</summary>
    public int Tied()
    {
        List<double> known = Values.FindAll(double.IsFinite);
        return known.Count == 0 ? 0 : ((double[])[known.Min(), known.Max()]).Max(extreme => known.Count(value => value == extreme));
    }

    /// <summary>Runs the true model at a batch of points, and fits again.</summary>
    /// <exception cref="AnalysisException">Too few runs gave a value.</exception>
    public void Learn(List<double[]> batch)
    {
        double[] values = new Probe(_limitState.Function, _meter).Values(batch);

        // A simulator answers these from the runs that it has just made.
        double[][] margins = _modes.Length == 1 ? [values] : [.. _modes.Select(mode => new Probe(mode.Function, new Meter(null, _meter.CancellationToken)).Values(batch))];
        Points.AddRange(batch);
        Values.AddRange(values);
        _margins.AddRange(batch.Select((_, i) => Array.ConvertAll(margins, margin => margin[i])));

        List<double[]> gaps = [.. Points.Where((_, i) => !double.IsFinite(Values[i]))];
        Models = [.. _fitters.Select(Fit), .. gaps.Count == 0 ? (IMarginModel[])[] : [new GapModel([.. Points.Except(gaps)], gaps)]];
    }

    /// <summary>The margin as a best guess, and with every model moved down and up by some standard deviations; and the model that is least sure of its sign.</summary>
    public (double Low, double Mean, double High, int Doubter) Judge(double[] u, double sds)
    {
        Span<double> low = stackalloc double[Models.Length], mean = stackalloc double[Models.Length], high = stackalloc double[Models.Length];
        (double Sureness, int Model) least = (double.PositiveInfinity, 0);
        for (int m = 0; m < Models.Length; m++)
        {
            (mean[m], double sd) = Models[m].Predict(u, withSd: true);
            (low[m], high[m]) = (mean[m] - sds * sd, mean[m] + sds * sd);
            if (Math.Abs(mean[m]) / sd < least.Sureness) least = (Math.Abs(mean[m]) / sd, m);
        }
        return (Combine(low), Combine(mean), Combine(high), least.Model);
    }

    /// <summary>The stand-in as a condition for the samplers, with every model moved by some standard deviations; downwards means more failure.</summary>
    public LimitState Moved(double sds) => LimitState.Parse(_space.With("g", new Definition.External(new Margin(this, sds), _space.VariableNames)), "g < 0");

    // A response that is cut off at its limit, as in 'overflow > 0', lies on zero over a whole region, where the sign of a
    // fit would be noise. Those runs are moved to their own side, which turns the edge of the region into a step.
    // Zeros with other values beyond them come from rounding, and stay.
    private static double[] OffZero(double[] margins)
    {
        double[] zeros = Array.FindAll(margins, IsZero);
        if (zeros.Length < 3 || margins.Any(margin => !IsZero(margin) && margin < 0 == zeros[0] < 0)) return margins;
        double[] sizes = [.. margins.Where(margin => !IsZero(margin)).Select(Math.Abs).DefaultIfEmpty(1).Order()];
        double step = sizes[sizes.Length / 2];
        return Array.ConvertAll(margins, margin => !IsZero(margin) ? margin : margin < 0 ? -step : step);

        static bool IsZero(double margin) => Math.Abs(margin) < 1e-290;
    }

    private IMarginModel Fit(ProcessFitter fitter, int mode)
    {
        int[] known = [.. Enumerable.Range(0, Points.Count).Where(i => double.IsFinite(_margins[i][mode]))];
        return known.Length >= 3 ? fitter.Fit(Array.ConvertAll(known, i => Points[i]), OffZero(Array.ConvertAll(known, i => _margins[i][mode])))
            : throw new AnalysisException($"only {known.Length} of the first {Points.Count} runs gave a value, too few to fit a surrogate; check the model, its outputs and the variables' ranges");
    }

    private double Combine(Span<double> margins)
    {
        double margin = _modes.Length == 1 ? margins[0] : Combine(_limitState.Logic!, margins);
        return margins.Length > _modes.Length ? Math.Min(margin, margins[^1]) : margin;
    }

    private double Combine(Condition condition, Span<double> margins)
    {
        if (condition is not Vote vote)
        {
            int mode = 0;
            while (_modes[mode].Place != condition.Place) mode++;
            return margins[mode];
        }
        Span<double> members = stackalloc double[vote.Members.Length];
        for (int i = 0; i < members.Length; i++) members[i] = Combine(vote.Members[i], margins);
        members.Sort();
        return members[vote.Needed - 1];
    }

    private sealed class Margin(Surrogate surrogate, double sds) : ExternalFunction
    {
        public override void Evaluate(double[][] arguments, Span<double> results)
        {
            double[] u = new double[arguments.Length], margins = new double[surrogate.Models.Length];
            for (int sample = 0; sample < results.Length; sample++)
            {
                for (int k = 0; k < u.Length; k++) u[k] = arguments[k][sample];
                for (int m = 0; m < margins.Length; m++)
                {
                    var (mean, sd) = surrogate.Models[m].Predict(u, withSd: sds != 0);
                    margins[m] = mean + sds * sd;
                }
                results[sample] = u.IsFinite() ? surrogate.Combine(margins) : double.NaN;
            }
        }
    }
}
