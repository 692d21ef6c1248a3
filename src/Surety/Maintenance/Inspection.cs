using Surety.Distributions;

namespace Surety.Maintenance;

/// <summary>A condition score, where higher is better. For binned data, give the class midpoint and its count.</summary>
/// <param name="Age">The bridge's age in years.</param>
/// <param name="Score">Its score, zero or more.</param>
/// <param name="Id">Its name, which ties repeated inspections together.</param>
/// <param name="Count">How many bridges had this score.</param>
/// <param name="Year">When it was inspected, as a decimal year such as 2017.5.</param>
public readonly record struct Inspection(double Age, double Score, string? Id = null, long Count = 1, double? Year = null);

/// <summary>The scores of one age.</summary>
public sealed record AgeScores
{
    private AgeScores(double age, long? count, double mean, double? sd, Lognormal? law) =>
        (Age, Count, Mean, Sd, Distribution) = (Require.NotNegative(age), count is { } n ? (long)Require.Positive(n, nameof(count)) : null, mean, sd, law);

    /// <summary>The age in years.</summary>
    public double Age { get; }

    /// <summary>How many scores there are, if that is known.</summary>
    public long? Count { get; }

    /// <summary>Their mean.</summary>
    public double Mean { get; }

    /// <summary>Their sample standard deviation; null for a single score.</summary>
    public double? Sd { get; }

    /// <summary>Their lognormal law, as revised under <see cref="Procedure.Density"/>; null when they have no spread.</summary>
    public Lognormal? Distribution { get; internal init; }

    /// <summary>An age from the mean and sample standard deviation of its scores.</summary>
    public static AgeScores FromMeanSd(double age, double mean, double? sd, long? count = null)
    {
        // A spread in the last digits is rounding.
        bool hasSpread = Require.NotNegative(sd ?? 0, nameof(sd)) > 1e-12 * Require.NotNegative(mean);
        return new(age, count, mean, sd, hasSpread ? Lognormal.FromMeanSd(mean, sd!.Value) : null);
    }

    /// <summary>An age from the mean and standard deviation of the logarithm of its scores.</summary>
    public static AgeScores FromLogMoments(double age, double muLog, double sigmaLog, long? count = null)
    {
        var law = Lognormal.FromLogMoments(muLog, sigmaLog);
        return new(age, count, law.Mean, law.Sd, law);
    }

    /// <summary>The reliability index against a score below the threshold; null without a law.</summary>
    public double? Beta(double threshold) => (Distribution?.MuLog - Math.Log(Require.Positive(threshold))) / Distribution?.SigmaLog;

    /// <summary>P(score &lt; threshold); null without a law.</summary>
    public double? Pf(double threshold) => Beta(threshold) is { } beta ? Numerics.StandardNormal.Survival(beta) : null;
}

/// <summary>The curve a·exp(−b·age).</summary>
/// <param name="A">Its height at age zero.</param>
/// <param name="B">Its rate of decay per year; negative if it rises.</param>
public sealed record ExponentialTrend(double A, double B)
{
    /// <summary>Its height at an age.</summary>
    public double At(double age) => A * Math.Exp(-B * age);

    internal static ExponentialTrend? Of(Numerics.StraightLine? logLine) => logLine is null ? null : new(Math.Exp(logLine.Intercept), -logLine.Slope);
}
