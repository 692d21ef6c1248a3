using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>The rates of a chain that make the observed moves likeliest, each move over its own interval.</summary>
internal sealed class MarkovFit
{
    private const double TicksPerYear = 360, FastestRate = 12;
    private const int FewExits = 10;

    private static readonly Interval s_logRates = new(Math.Log(1e-9), Math.Log(FastestRate));

    private readonly Interval[] _classes;
    private readonly (long Ticks, int From, int To, long Count)[] _moves;
    private readonly long[] _exits;

    private MarkovFit(Histories histories, Interval[] scale)
    {
        int ClassOf(double score) => Array.FindIndex(scale, range => score >= range.Lower) is >= 0 and var found ? found : scale.Length - 1;
        var counts = new Dictionary<(long Ticks, int From, int To), long>();
        void Note(double years, int from, int to, long count)
        {
            // A rise within the tolerance is an inspector's scatter, and counts as no change.
            var move = (Ticks(years), from, Math.Max(from, to));
            counts[move] = counts.GetValueOrDefault(move) + count;
        }

        foreach (var (before, after) in histories.Pairs) Note(after.Age - before.Age, ClassOf(before.Score), ClassOf(after.Score), after.Count);
        if (counts.Count == 0)
        {
            int best = ClassOf(histories.Sound.Max(row => row.Score));
            foreach (Inspection row in histories.Sound.Where(row => row.Age > 0)) Note(row.Age, best, ClassOf(row.Score), row.Count);
        }
        if (!counts.Keys.Any(move => move.To > move.From))
        {
            throw new AnalysisException("no bridge was seen to move to a lower state, so a Markov chain cannot be fitted; "
                + "give finer 'states' or more inspections, or use procedure: direct");
        }
        int first = counts.Keys.Min(move => move.From);
        _classes = scale[first..(counts.Keys.Max(move => move.To) + 1)];
        _moves = [.. counts.Select(pair => (pair.Key.Ticks, pair.Key.From - first, pair.Key.To - first, pair.Value)).Order()];
        _exits = [.. Enumerable.Range(0, _classes.Length - 1)
            .Select(state => _moves.Where(move => move.From <= state && state < move.To).Sum(move => move.Count))];
    }

    /// <exception cref="AnalysisException">The inspections do not fix a chain.</exception>
    public static MarkovChain Run(Histories histories, DeteriorationOptions options, double maxScore,
        List<string> warnings, CancellationToken cancellationToken)
    {
        var fit = new MarkovFit(histories, Scale(histories, options.States, maxScore));
        double start = fit._exits.Sum() / fit._moves.Sum(move => move.Count * move.Ticks / TicksPerYear);
        double[] logRates = Array.ConvertAll(fit._exits, _ => Math.Clamp(Math.Log(start), s_logRates.Lower, s_logRates.Upper));
        if (!CoordinateAscent.Maximise(fit.LogLikelihood, logRates, s_logRates, cancellationToken))
            throw new AnalysisException("the fit of the Markov chain did not converge; join rare states with 'states', or use procedure: direct");
        double[] errors = CoordinateAscent.StandardErrors(fit.LogLikelihood, logRates, s_logRates);
        double z = StandardNormal.Quantile(0.5 + options.Confidence / 2);
        var chain = new MarkovChain(logRates.Select((logRate, i) => new ConditionState(fit._classes[i], Math.Exp(logRate))
        {
            Exits = fit._exits[i],
            RateInterval = errors[i] < 10 ? new Interval(Math.Exp(logRate - z * errors[i]), Math.Exp(logRate + z * errors[i])) : null,
        }).Append(new(fit._classes[^1], 0)), maxScore);

        void Warn(Func<ConditionState, bool> test, string words)
        {
            string[] states = [.. chain.States.SkipLast(1).Where(test).Select(state => state.Name)];
            if (states.Length > 0) warnings.Add($"State{(states.Length > 1 ? "s" : "")} {Prose.List(states)}: {words}");
        }

        Warn(state => state.Exits == 0, "no bridge was seen to leave, so half an exit is assumed in place of a rate of zero. Forecasts below there are guesses.");
        Warn(state => state.Exits is > 0 and < FewExits, $"fewer than {FewExits} bridges were seen to leave, so the rate is rough.");
        Warn(state => state.Rate > 0.999 * FastestRate,
            "no bridge was seen to stay, so the stay is taken as one month. Join such a state to its neighbour with 'states'.");
        return chain;
    }

    // Intervals are rounded by at most 0.5 %, or half a day, so that equal ones share their work; whole months stay exact.
    private static long Ticks(double years)
    {
        int grain = years < 2 ? 1 : years < 10 ? 6 : 30;
        return grain * Math.Max(1, (long)Math.Round(years * TicksPerYear / grain));
    }

    // Each whole rating is a state; other scales are cut into tenths, unless the lower ends of the classes are given.
    private static Interval[] Scale(Histories histories, ImmutableArray<double> given, double maxScore)
    {
        bool ratings = Deterioration.AreRatings(histories, maxScore);
        if (given.IsEmpty && ratings) return [.. Enumerable.Range(0, (int)maxScore + 1).Reverse().Select(rating => new Interval(rating, rating))];
        double[] lower = [.. (given.IsEmpty ? Enumerable.Range(0, 10).Select(tenth => tenth * maxScore / 10) : given.Append(0))
            .Select(end => ratings ? Math.Ceiling(end) : end).Distinct().OrderDescending()];
        return [.. lower.Select((end, i) => new Interval(end, i == 0 ? maxScore : lower[i - 1] - (ratings ? 1 : 0)))];
    }

    private double LogLikelihood(double[] logRates)
    {
        double[] rates = [.. logRates.Select(Math.Exp), 0], matrix = MarkovChain.Transition(rates, 0);
        var steps = new Dictionary<long, double[]>();
        long reached = 0;
        double sum = 0;
        foreach (var (ticks, from, to, count) in _moves)
        {
            if (ticks > reached)
            {
                if (!steps.TryGetValue(ticks - reached, out double[]? step))
                    steps[ticks - reached] = step = MarkovChain.Transition(rates, (ticks - reached) / TicksPerYear);
                MarkovChain.Multiply(matrix, step, rates.Length);
                reached = ticks;
            }
            sum += count * Math.Log(matrix[from * rates.Length + to]);
        }

        // A rate of zero would promise that no bridge ever gets worse; Jeffreys' half an event stands in for it.
        return sum + logRates.Where((_, state) => _exits[state] == 0).Sum() / 2;
    }
}
