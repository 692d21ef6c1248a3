namespace Surety.Maintenance;

/// <summary>How a curve is drawn through inspection scores.</summary>
public enum Procedure
{
    /// <summary>A lognormal law at each age, and an exponential trend through the means.</summary>
    Direct,

    /// <summary>Each age's median is revised by a regression of densities, and the trend runs through the revised medians.</summary>
    Density,

    /// <summary>A Markov chain of condition states, fitted by likelihood.</summary>
    Markov,
}

/// <summary>What to ask of <see cref="Deterioration"/>.</summary>
public sealed record DeteriorationOptions
{
    /// <summary>How the curve is drawn.</summary>
    public Procedure Procedure { get; init; }

    /// <summary>The scores below which a bridge counts as failed. Bridges are ranked against the first.</summary>
    public ImmutableArray<double> Thresholds { get; init => field = [.. value.Select(threshold => Require.Positive(threshold)).Distinct()]; } = [];

    /// <summary>The floor under 1 − pf.</summary>
    public double MinReliability { get; init => field = Require.Within(value, 1e-15, 1 - 1e-15, nameof(MinReliability)); } = 0.9;

    /// <summary>The share of bridges within the band, and the confidence of intervals.</summary>
    public double Confidence { get; init => field = Require.Within(value, 1e-15, 1 - 1e-15, nameof(Confidence)); } = 0.9;

    /// <summary>The last age of the forecast; by default 1.5 times the age that 95 % of the scores do not exceed.</summary>
    public int? Horizon { get; init => field = value is { } horizon ? (int)Require.Within(horizon, 1, ConditionCurve.MaxAge) : null; }

    /// <summary>The top of the scale; by default the first of 1, 9, 10 and 100 that no score exceeds.</summary>
    public double? MaxScore { get; init => field = value is { } maxScore ? Require.Positive(maxScore) : null; }

    /// <summary>
    /// The width in years of the classes into which ages are pooled. By default ages stand as given, but fractional ones
    /// that are dated or scattered go to the nearest year.
    /// </summary>
    public double? AgeStep { get; init => field = value is { } ageStep ? Require.Within(ageStep, 0.01, ConditionCurve.MaxAge) : null; }

    /// <summary>A score may exceed the bridge's lowest so far by this much without being taken for a repair.</summary>
    public double RiseTolerance { get; init => field = Require.NotNegative(value, nameof(RiseTolerance)); }

    /// <summary>For the density procedure, a known regression of the densities in place of the fitted one.</summary>
    public ExponentialTrend? DensityTrend { get; init => field = value is null ? null : new(Require.Positive(value.A), Require.Finite(value.B)); }

    /// <summary>For the Markov chain, the lowest score of each state. By default each whole rating is a state, and other scales are cut into tenths.</summary>
    public ImmutableArray<double> States
    {
        get;
        init
        {
            Require.That(value.Length < MarkovChain.MaxStates, nameof(States), $"give fewer than {MarkovChain.MaxStates} states");
            field = [.. value.Select(state => Require.NotNegative(state))];
        }
    } = [];

    /// <summary>Whether to test every procedure on each bridge's latest inspection, where bridges were inspected more than once.</summary>
    public bool Backtest { get; init; } = true;
}
