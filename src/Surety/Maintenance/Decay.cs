using System.Runtime.CompilerServices;

namespace Surety.Maintenance;

/// <summary>How one simulated bridge gets worse from year to year. It works in levels, which rise with the score.</summary>
internal interface IDecay
{
    /// <summary>The level of a new bridge.</summary>
    double New { get; }

    double Level { get; }

    /// <summary>The level of a bridge with this score.</summary>
    double LevelOf(double score);

    /// <summary>The level under which the score is below this threshold.</summary>
    double Limit(double threshold);

    double ScoreOf(double level);

    /// <summary>Starts afresh from a level, with a standard normal number for the time until the next start.</summary>
    void Restart(double level, double normal);

    /// <summary>The same from a level that was measured, and so lacks the scatter of new work.</summary>
    void Resume(double level, double normal);

    /// <summary>Lets a year pass, with a uniform number for it.</summary>
    void Advance(double uniform);
}

/// <summary>
/// Between repairs a bridge keeps its rank among its peers: it follows one quantile of the curve, scaled to the score that it started from,
/// and never improves. So a new bridge has the curve's own probability of being below a threshold. Levels are logarithms of scores.
/// </summary>
internal struct LognormalDecay(LognormalCurve curve, int horizon) : IDecay
{
    private readonly (double Mu, double Sigma)[] _afterWork = Laws(curve, horizon, known: 0);
    private readonly (double Mu, double Sigma)[] _afterMeasuring = Laws(curve, horizon, known: curve.SigmaLog(0));
    private (double Mu, double Sigma)[] _laws = [];
    private double _shift, _rank;
    private int _age;

    public double New { get; } = Math.Min(Math.Log(curve.MaxScore), curve.MuLog(0));

    public double Level { get; private set; }

    public readonly double LevelOf(double score) => Math.Log(score);

    public readonly double Limit(double threshold) => Math.Log(threshold);

    public readonly double ScoreOf(double level) => Math.Exp(level);

    // A trend that starts above the scale holds a new bridge at the top for a while; a lesser repair has no such respite.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Restart(double level, double normal) => Start(_afterWork, level, level == New ? 0 : level - _afterWork[0].Mu, normal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Resume(double level, double normal) => Start(_afterMeasuring, level, level - _afterMeasuring[0].Mu, normal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(double uniform)
    {
        var (mu, sigma) = _laws[++_age];
        Level = double.MinNative(Level, _shift + mu + sigma * _rank);
    }

    // The part of the scatter that is known at the start is taken out of the variance at every later age.
    private static (double Mu, double Sigma)[] Laws(LognormalCurve of, int years, double known) =>
        [.. Enumerable.Range(0, years + 1).Select(age => (of.MuLog(age), Math.Sqrt((of.SigmaLog(age) - known) * (of.SigmaLog(age) + known))))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start((double Mu, double Sigma)[] laws, double level, double shift, double rank) =>
        (_laws, Level, _shift, _rank, _age) = (laws, level, shift, rank, 0);
}

/// <summary>A year's move is drawn from the chain's transition matrix. The level is minus the index of the state, which counts as its middle score.</summary>
internal struct MarkovDecay(MarkovChain chain) : IDecay
{
    private readonly double[][] _worse = Worse(chain);
    private int _state;

    public readonly double New => 0;

    public readonly double Level => -_state;

    public readonly double LevelOf(double score) => -chain.StateOf(score);

    public readonly double Limit(double threshold) => 1 - chain.States.Count(state => state.Score >= threshold);

    public readonly double ScoreOf(double level) => chain.States[(int)-level].Score;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Restart(double level, double normal) => _state = (int)-level;

    public void Resume(double level, double normal) => Restart(level, normal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(double uniform)
    {
        double[] worse = _worse[_state];
        while (uniform < worse[_state]) _state++;
    }

    // From each state, the probability of ending the year below each state.
    private static double[][] Worse(MarkovChain of) =>
        [.. of.States.Select((_, from) => of.Probabilities(from, 1)).Select(row => row.Select((_, to) => row.Skip(to + 1).Sum()).ToArray())];
}
