using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>One state of a <see cref="MarkovChain"/>.</summary>
/// <param name="Scores">The scores that belong to it, lower end included; both ends are equal for a whole-number rating.</param>
/// <param name="Rate">The rate per year at which bridges leave it for the next state down; zero for the last.</param>
public sealed record ConditionState(Interval Scores, double Rate)
{
    /// <summary>The score that stands for it.</summary>
    public double Score => (Scores.Lower + Scores.Upper) / 2;

    /// <summary>For a fitted chain, how many bridges were seen to leave it.</summary>
    public long? Exits { get; init; }

    /// <summary>For a fitted chain, the confidence interval of the rate, where the data give one.</summary>
    public Interval? RateInterval { get; init; }

    /// <summary>"7", or "70 to 80".</summary>
    internal string Name => Prose.Number(Scores.Lower, 6) + (Scores.Upper > Scores.Lower ? $" to {Prose.Number(Scores.Upper, 6)}" : "");
}

/// <summary>A chain in continuous time that only moves down, one state at a time. A new bridge is in the first state.</summary>
public sealed class MarkovChain : ConditionCurve
{
    /// <summary>The most states that a chain may have.</summary>
    public const int MaxStates = 25;

    private readonly double[] _rates;

    /// <summary>A chain from its states, best first.</summary>
    public MarkovChain(IEnumerable<ConditionState> states, double maxScore = 100) : base(maxScore)
    {
        States = [.. states];
        Require.That(States.Length is >= 2 and <= MaxStates, nameof(states), $"a chain needs from 2 to {MaxStates} states");
        Require.That(States.Zip(States.Skip(1)).All(pair => pair.Second.Score < pair.First.Score && pair.Second.Scores.Upper <= pair.First.Scores.Lower),
            nameof(states), "the states must run from the best to the worst, and must not overlap");
        Require.That(States[^1].Rate == 0, nameof(states), "no bridge leaves the last state, so its rate must be zero");
        _rates = [.. States.Select(state => Require.NotNegative(state.Rate))];
    }

    /// <summary>The states, best first.</summary>
    public ImmutableArray<ConditionState> States { get; }

    /// <inheritdoc/>
    public override bool Decays => _rates[0] > 0;

    /// <summary>The probability of each state some years after a bridge was in one.</summary>
    public ImmutableArray<double> Probabilities(int from, double years) =>
        [.. Transition(_rates, Require.Within(years, 0, 1e6)).AsSpan((int)Require.Within(from, 0, States.Length - 1) * States.Length, States.Length)];

    /// <summary>The index of the state that a score belongs to; the nearest, for a score outside them all.</summary>
    public int StateOf(double score)
    {
        int state = 0;
        while (state < States.Length - 1 && score < States[state].Scores.Lower) state++;
        return state;
    }

    /// <inheritdoc/>
    public override double Mean(double age) => Expected(0, age, state => state.Score);

    /// <inheritdoc/>
    public override double Quantile(double age, double probability)
    {
        ImmutableArray<double> shares = Probabilities(0, age);
        double rest = Require.Probability(probability);
        int state = States.Length - 1;
        for (; state > 0 && rest >= shares[state]; state--) rest -= shares[state];
        var (lower, upper) = States[state].Scores;
        return lower + (upper - lower) * (rest < shares[state] ? rest / shares[state] : 1);
    }

    /// <inheritdoc/>
    public override double Pf(double age, double threshold) => Below(0, age, threshold);

    /// <inheritdoc/>
    public override double Forecast(double score, double years) =>
        Math.Max(0, score - States[StateOf(score)].Score + Expected(StateOf(score), years, state => state.Score));

    /// <inheritdoc/>
    public override double? YearsLeft(double score, double threshold) =>
        score < threshold ? 0 : FirstReaching(years => Below(StateOf(score), years, threshold), 0.5);

    /// <summary>exp(Q·t) by rows. Shifted by the largest rate, the series has no negative term, so that small entries keep their digits.</summary>
    internal static double[] Transition(double[] rates, double years)
    {
        int n = rates.Length, squarings = 0;
        double top = rates.Max();
        for (; top * years > 0.5; years /= 2) squarings++;
        double[] sum = new double[n * n], term = new double[n];
        for (int from = 0; from < n; from++)
        {
            Array.Clear(term);
            sum[from * n + from] = term[from] = Math.Exp(-top * years);
            for (int k = 1; k <= n - from + 15; k++)
            {
                for (int to = n - 1; to >= from; to--)
                    sum[from * n + to] += term[to] = (term[to] * (top - rates[to]) + (to > from ? term[to - 1] * rates[to - 1] : 0)) * years / k;
            }
        }
        for (int i = 0; i < squarings; i++) Multiply(sum, [.. sum], n);
        return sum;
    }

    /// <summary>Multiplies an upper triangular matrix, in place, by another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Multiply(double[] matrix, double[] by, int n)
    {
        for (int from = 0; from < n; from++)
        {
            for (int to = n - 1; to >= from; to--)
            {
                double sum = 0;
                for (int via = from; via <= to; via++) sum += matrix[from * n + via] * by[via * n + to];
                matrix[from * n + to] = sum;
            }
        }
    }

    // Under the last state the chain would say "never", for want of data. Within a class, scores are spread evenly.
    private double Below(int from, double years, double threshold)
    {
        double ShareBelow(Interval scores) =>
            threshold <= scores.Lower ? 0 : threshold >= scores.Upper ? 1 : (threshold - scores.Lower) / (scores.Upper - scores.Lower);
        return threshold <= States[^1].Scores.Lower ? double.NaN : Math.Min(1, Expected(from, years, state => ShareBelow(state.Scores)));
    }

    private double Expected(int from, double years, Func<ConditionState, double> value) =>
        Probabilities(from, years).Zip(States, (share, state) => share * value(state)).Sum();
}
