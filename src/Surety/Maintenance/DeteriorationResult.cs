using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>What a curve says of one threshold.</summary>
/// <param name="Threshold">The score below which a bridge counts as failed.</param>
/// <param name="FloorAge">The age at which the forecast reliability is down to the floor; null when scores do not fall that far.</param>
/// <param name="BetaTrend">The straight line through each age's β; null with fewer than two.</param>
public sealed record ThresholdOutlook(double Threshold, double? FloorAge, BetaTrend? BetaTrend);

/// <summary>β = intercept + slope · age.</summary>
/// <param name="Intercept">β at age zero.</param>
/// <param name="Slope">Its change per year.</param>
/// <param name="FloorAge">The age at which the line is down to the floor; null unless both it and the scores fall.</param>
public sealed record BetaTrend(double Intercept, double Slope, double? FloorAge);

/// <summary>The forecast for one age.</summary>
/// <param name="Age">The age in years.</param>
/// <param name="Mean">The mean score.</param>
/// <param name="Band">The scores between which single bridges lie.</param>
/// <param name="TrendInterval">The confidence interval of the exponential trend; null for a Markov chain, or with fewer than three ages.</param>
public sealed record ScoreForecast(double Age, double Mean, Interval Band, Interval? TrendInterval);

/// <summary>When one bridge is due.</summary>
/// <param name="Latest">Its latest inspection.</param>
/// <param name="YearsLeft">The median time from then until it is below the threshold: zero if it is already, null if no date is forecast.</param>
public sealed record BridgeOutlook(Inspection Latest, double? YearsLeft)
{
    /// <summary>The decimal year in which it is due, when the inspection is dated.</summary>
    public double? DueYear => Latest.Year + YearsLeft;
}

/// <summary>How well a procedure forecast the inspections that it had not seen.</summary>
/// <param name="Procedure">The procedure; null for the guess that nothing changes.</param>
/// <param name="Count">The inspections that were held out.</param>
/// <param name="Bias">The mean of forecast less observed: positive when it is too hopeful.</param>
/// <param name="MeanAbsoluteError">The mean size of the error.</param>
/// <param name="RootMeanSquareError">The root of the mean squared error.</param>
public sealed record ForecastError(Procedure? Procedure, long Count, double Bias, double MeanAbsoluteError, double RootMeanSquareError);

/// <summary>How a group of like bridges decays.</summary>
public sealed record DeteriorationResult
{
    /// <summary>What was asked, with the scale and the age step that were taken.</summary>
    public required DeteriorationOptions Options { get; init; }

    /// <summary>Every age that has a score, youngest first.</summary>
    public required ImmutableArray<AgeScores> Years { get; init; }

    /// <summary>The trend of the yearly means, or of the revised medians; null with only one age.</summary>
    public ExponentialTrend? Trend { get; init; }

    /// <summary>The confidence interval of the trend's rate of decay; null with fewer than three ages.</summary>
    public Interval? DecayInterval { get; init; }

    /// <summary>Under the density procedure, the regression of the densities.</summary>
    public ExponentialTrend? DensityTrend { get; init; }

    /// <summary>The forecast law at any age; null without a trend, or without any spread.</summary>
    public ConditionCurve? Curve { get; init; }

    /// <summary>Whether dates may be derived from the curve: false when the scores do not fall with age.</summary>
    public bool Decays { get; init; }

    /// <summary>The curve at each whole age up to the horizon.</summary>
    public ImmutableArray<ScoreForecast> Forecast { get; init; } = [];

    /// <summary>One for each threshold.</summary>
    public ImmutableArray<ThresholdOutlook> Thresholds { get; init; } = [];

    /// <summary>The named bridges, in the order in which they reach the first threshold.</summary>
    public ImmutableArray<BridgeOutlook> Ranking { get; init; } = [];

    /// <summary>The errors of the procedures that could be fitted without the latest inspections.</summary>
    public ImmutableArray<ForecastError> Backtest { get; init; } = [];

    /// <summary>The scores that were left out because a repair had disturbed them.</summary>
    public long DroppedAfterRepair { get; init; }

    /// <summary>Reasons for doubt.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>P(score &lt; threshold) from that age's own law, or from the curve for an age without one and under a Markov chain.</summary>
    /// <exception cref="AnalysisException">Neither is there.</exception>
    public double Pf(double age, double threshold) => (Observed(age)?.Pf(threshold) ?? Curve?.Pf(age, threshold)) is >= 0 and var pf ? pf
        : throw new AnalysisException($"the inspections give no probability of a score below {Prose.Number(threshold, 6)} "
            + $"at age {Prose.Number(age, 6)}; see the curve's warnings");

    internal AgeScores? Observed(double age) => Curve is MarkovChain ? null : Years.FirstOrDefault(year => year.Age == age && year.Distribution is not null);

    /// <summary>The curve, for work that turns it into dates.</summary>
    internal ConditionCurve FallingCurve(string name) => Curve is { } curve && Decays ? curve : throw new AnalysisException(Curve is null
        ? $"{name} has no forecast: it needs two ages or more, and scores that differ within an age"
        : $"the scores of {name} do not fall with age, so no date can be derived from them; leave out repaired and rebuilt bridges");
}
