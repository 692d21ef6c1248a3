using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// Adds batches of runs until the probability of the region where the surrogate is in doubt is small beside pf, and stays
/// so after scouts have looked for what it may have missed. Doubt is measured on an importance sample of all that may fail.
/// </summary>
internal sealed class ActiveLearning(Surrogate surrogate, KrigingOptions options, Meter meter)
{
    /// <summary>Below this probability nothing is learnt: the runs would be at absurd values of the variables.</summary>
    public const double Negligible = 1e-13;

    private const int Population = 4000, ScoutRuns = 8, SamplerBudget = 30_000;

    private readonly RandomStream _stream = new(options.Seed);
    private List<(double[] U, double Weight)> _population = [];
    private int _drawnAt;

    /// <summary>The estimate after each batch, with the range that the surrogate's error leaves open.</summary>
    public List<ConvergencePoint> Trace { get; } = [];

    private int Runs => surrogate.Points.Count;

    /// <summary>True if it settled within the budget.</summary>
    public bool Run()
    {
        var chooser = new RunChooser(surrogate, _stream);
        surrogate.Learn(chooser.First(options.FirstBatch(surrogate.Dimension)));
        for (int scouted = 0; ;)
        {
            if (Runs > 1.25 * _drawnAt) Draw();
            var (state, doubts) = Measure();
            if (_drawnAt < Runs && (IsSettled(state) || doubts.Count < 20))
            {
                Draw();
                (state, doubts) = Measure();
            }
            Trace.Add(state);
            meter.Report((double)Runs / options.MaxEvaluations);

            bool settled = IsSettled(state);
            int count = Math.Min(options.Batch, options.MaxEvaluations - Runs);
            if (count == 0 || (settled && scouted >= ScoutRuns)) return settled && scouted >= ScoutRuns;
            List<double[]> batch = settled ? chooser.Scouts(state.Pf, count) : chooser.Informative(doubts, count);
            if (batch.Count == 0) return settled;
            surrogate.Learn(batch);

            // A scout that fails has found a new region, and there may be more.
            if (settled) scouted = state.Pf < 0.5 && surrogate.Values[^batch.Count..].Exists(value => !(value >= 0)) ? 0 : scouted + batch.Count;
        }
    }

    /// <summary>For each variable, how far its mean and spread where the surrogate fails are from its own; near zero if it has no bearing.</summary>
    public double[] Bearings()
    {
        var failing = _population.FindAll(sample => surrogate.Judge(sample.U, 0).Mean < 0);
        double total = Math.Max(double.Epsilon, failing.Sum(sample => sample.Weight));
        double Moment(int axis, int order) => failing.Sum(sample => sample.Weight * Math.Pow(sample.U[axis], order)) / total;
        return [.. Enumerable.Range(0, surrogate.Dimension).Select(axis => Math.Abs(Moment(axis, 1)) + Math.Abs(Math.Sqrt(Moment(axis, 2)) - 1))];
    }

    private bool IsSettled(ConvergencePoint state) =>
        state.Interval.Upper < Negligible || state.Interval.Upper - state.Interval.Lower <= 2 * StandardNormal.Z95 * options.TargetCov * state.Pf;

    private void Draw()
    {
        var sampling = new AutoOptions { TargetCov = 0.2, MaxEvaluations = SamplerBudget, Seed = RandomStream.Derive(options.Seed, Runs), Threads = 1 };
        Mixture? mixture = Auto.Solve(surrogate.Moved(-StandardNormal.Z95), sampling, new Meter(null, meter.CancellationToken)).Mixture;
        _population = mixture is null ? [.. Enumerable.Range(0, 2 * Population).Select(_ => (_stream.NextPoint(surrogate.Dimension), 0.5 / Population))]
            : mixture.Draw(Population, _stream).ConvertAll(u => (u, Math.Exp(-mixture.LogRatio(u)) / Population));
        _drawnAt = Runs;
    }

    private (ConvergencePoint State, List<Doubt> Doubts) Measure()
    {
        double most = 0, pf = 0, least = 0;
        var doubts = new List<Doubt>();
        foreach (var (u, weight) in _population)
        {
            var (low, mean, high, doubter) = surrogate.Judge(u, StandardNormal.Z95);
            if (low < 0) most += weight;
            if (mean < 0) pf += weight;
            if (high < 0) least += weight;
            if (low < 0 && high >= 0) doubts.Add(new(u, weight, doubter));
        }
        return (new(Runs, Math.Min(1, pf), new(Math.Min(1, least), Math.Min(1, most))), doubts);
    }
}
