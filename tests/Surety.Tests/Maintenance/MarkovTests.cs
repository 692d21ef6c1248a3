using Surety.Maintenance;

namespace Surety.Tests.Maintenance;

public class MarkovTests
{
    /// <summary>A chain over the ratings from 9 down.</summary>
    internal static MarkovChain Chain(params double[] rates) => new(rates.Append(0).Select((rate, i) => new ConditionState(new(9 - i, 9 - i), rate)), 9);

    private static DeteriorationResult Fit(params (int Bridges, double Years, int From, int To)[] moves) => Deterioration.Run(
        [.. moves.SelectMany(move => Enumerable.Repeat(move, move.Bridges))
            .SelectMany((move, i) => (Inspection[])[new(3, move.From, $"{i}"), new(3 + move.Years, move.To, $"{i}")])],
        new() { Procedure = Procedure.Markov, Thresholds = [5] });

    [Theory, InlineData(1e-4), InlineData(1), InlineData(30), InlineData(400)]
    public void Equal_rates_give_Poisson_probabilities_to_full_relative_accuracy(double years)
    {
        var shares = Chain(0.2, 0.2, 0.2, 0.2, 0.2, 0.2).Probabilities(0, years);
        for (int steps = 0; steps < 6; steps++) Near.Relative(MathNet.Numerics.Distributions.Poisson.PMF(0.2 * years, steps), shares[steps], 1e-11);
        Near.Absolute(1, shares.Sum(), 1e-12);
    }

    [Fact]
    public void Unequal_rates_give_the_hypoexponential_law_and_its_median()
    {
        MarkovChain chain = Chain(0.5, 0.1);
        Near.Relative(1 - (0.5 * Math.Exp(-0.7) - 0.1 * Math.Exp(-3.5)) / 0.4, chain.Pf(7, 8), 1e-12);
        Near.Relative(Math.Log(2) / 0.1, chain.YearsLeft(8, 8), 1e-8);
    }

    [Fact]
    public void Two_states_give_the_binomial_estimate_and_its_error()
    {
        ConditionState state = ((MarkovChain)Fit((70, 2, 9, 9), (30, 2, 9, 8)).Curve).States[0];
        double rate = -Math.Log(0.7) / 2, error = Math.Sqrt(0.3 / 70) / -Math.Log(0.7);
        Near.Relative(rate, state.Rate, 1e-5);
        Near.Relative(rate * Math.Exp(1.6448536 * error), state.RateInterval.Value.Upper, 1e-4);
        Assert.Equal(30, state.Exits);
    }

    [Fact]
    public void Uneven_intervals_and_skipped_states_give_the_summit_that_SciPy_finds()
    {
        // By scipy.linalg.expm and BFGS.
        var states = ((MarkovChain)Fit((7, 1, 9, 9), (4, 2.5, 9, 8), (2, 4, 9, 7), (5, 3, 8, 8), (3, 1.5, 8, 7)).Curve).States;
        Near.Relative(2.267086, 1 / states[0].Rate, 1e-4);
        Near.Relative(5.056461, 1 / states[1].Rate, 1e-4);
    }

    [Fact]
    public void A_simulated_inventory_gives_back_its_rates_and_the_chain_beats_no_change()
    {
        double[] rates = [0.3, 0.15, 0.1, 0.2];
        var random = new Random(1);
        var rows = new List<Inspection>();
        for (int bridge = 0; bridge < 1500; bridge++)
        {
            double time = 0;
            double[] exits = Array.ConvertAll(rates, rate => time -= Math.Log(1 - random.NextDouble()) / rate);
            for (double age = 0; age < 25; age += 1 + 5 * random.NextDouble()) rows.Add(new(age, 9 - exits.Count(exit => exit < age), $"{bridge}"));
        }
        DeteriorationResult result = Deterioration.Run(rows, new() { Procedure = Procedure.Markov });
        foreach (var (rate, state) in rates.Zip(((MarkovChain)result.Curve).States)) Near.Relative(rate, state.Rate, 4 / Math.Sqrt(state.Exits.Value));
        ForecastError chain = result.Backtest.Single(error => error.Procedure == Procedure.Markov);
        Near.Absolute(0, chain.Bias, 4 * chain.RootMeanSquareError / Math.Sqrt(chain.Count));
        Assert.True(chain.RootMeanSquareError < result.Backtest.Single(error => error.Procedure is null).RootMeanSquareError);
    }

    [Fact]
    public void A_threshold_below_every_rating_seen_has_no_probability_rather_than_zero()
    {
        DeteriorationResult result = Fit((70, 2, 9, 9), (30, 2, 9, 8));
        Assert.True(double.IsNaN(result.Curve.Pf(50, 5)));
        Assert.Contains(result.Warnings, warning => warning.Contains("No bridge was seen to fall below 5"));
    }

    [Fact]
    public void A_state_that_no_bridge_left_is_not_taken_to_last_for_ever()
    {
        DeteriorationResult result = Fit((20, 2, 9, 9), (20, 2, 8, 8), (20, 2, 8, 7));
        Near.Relative(0.5 / 40, ((MarkovChain)result.Curve).States[0].Rate, 1e-4);
        Assert.Contains(result.Warnings, warning => warning.Contains("State 9: no bridge was seen to leave"));
    }

    [Fact]
    public void Ratings_that_never_change_fix_no_chain() => Assert.Throws<AnalysisException>(() => Fit((5, 2, 9, 9), (5, 2, 7, 7)));
}
