using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>The law of the score of an unrepaired bridge at every age.</summary>
public abstract class ConditionCurve
{
    /// <summary>The furthest age, in years, to which anything is forecast.</summary>
    public const int MaxAge = 500;

    private protected ConditionCurve(double maxScore) => MaxScore = Require.Positive(maxScore);

    /// <summary>The top of the scale.</summary>
    public double MaxScore { get; }

    /// <summary>Whether scores fall with age. If not, no date is ever derived from the curve.</summary>
    public abstract bool Decays { get; }

    /// <summary>The mean score at an age.</summary>
    public abstract double Mean(double age);

    /// <summary>The score that this share of the bridges lies below.</summary>
    public abstract double Quantile(double age, double probability);

    /// <summary>P(score &lt; threshold) at an age; NaN for a threshold of which the curve knows nothing.</summary>
    public abstract double Pf(double age, double threshold);

    /// <summary>The reliability index −Φ⁻¹(pf).</summary>
    public virtual double Beta(double age, double threshold) => -StandardNormal.Quantile(Pf(age, threshold));

    /// <summary>The score that a bridge is expected to have some years after an inspection.</summary>
    public abstract double Forecast(double score, double years);

    /// <summary>The median time until a bridge with this score is below the threshold; null if there is none within <see cref="MaxAge"/>.</summary>
    public abstract double? YearsLeft(double score, double threshold);

    /// <summary>The first age at which the reliability is down to a floor; null if scores do not fall, or not within <see cref="MaxAge"/>.</summary>
    public double? FloorAge(double threshold, double minReliability)
    {
        Require.Probability(minReliability);
        return Decays ? FirstReaching(age => Pf(age, threshold), 1 - minReliability) : null;
    }

    internal static double? FirstReaching(Func<double, double> pf, double level)
    {
        for (int age = 0; age <= MaxAge; age++)
            if (pf(age) >= level) return age == 0 ? 0 : Roots.Find(at => pf(at) - level, age - 1, age, 1e-9);
        return null;
    }
}

/// <summary>Scores that are lognormal at every age, about an exponential trend, with a scatter that grows in a straight line.</summary>
public sealed class LognormalCurve : ConditionCurve
{
    private readonly double _sigmaAtZero, _sigmaGrowth, _leastSigma;
    private readonly bool _trendIsMedian;

    /// <summary>A curve from known parameters.</summary>
    /// <param name="trend">The mean score.</param>
    /// <param name="sigmaLog">The standard deviation of the logarithm of the score at age zero.</param>
    /// <param name="sigmaGrowth">What each year adds to it.</param>
    /// <param name="maxScore">The top of the scale.</param>
    public LognormalCurve(ExponentialTrend trend, double sigmaLog, double sigmaGrowth = 0, double maxScore = 100)
        : this(trend, Require.Positive(sigmaLog), Require.NotNegative(sigmaGrowth), sigmaLog, trendIsMedian: false, maxScore)
    {
        Require.Positive(trend.A);
        Require.Finite(trend.B);
    }

    private LognormalCurve(ExponentialTrend trend, double sigmaAtZero, double sigmaGrowth, double leastSigma, bool trendIsMedian, double maxScore)
        : base(maxScore) =>
        (Trend, _sigmaAtZero, _sigmaGrowth, _leastSigma, _trendIsMedian) = (trend, sigmaAtZero, sigmaGrowth, leastSigma, trendIsMedian);

    /// <summary>The mean score; the median under <see cref="Procedure.Density"/>.</summary>
    public ExponentialTrend Trend { get; }

    /// <inheritdoc/>
    public override bool Decays => Trend.B > 0;

    /// <summary>The standard deviation of the logarithm of the score.</summary>
    public double SigmaLog(double age) => Math.Max(_leastSigma, _sigmaAtZero + _sigmaGrowth * Require.NotNegative(age));

    /// <summary>The mean of the logarithm of the score.</summary>
    public double MuLog(double age) => Math.Log(Trend.A) - Trend.B * age - (_trendIsMedian ? 0 : Math.Pow(SigmaLog(age), 2) / 2);

    /// <inheritdoc/>
    public override double Mean(double age) => Math.Min(MaxScore, Math.Exp(MuLog(age) + Math.Pow(SigmaLog(age), 2) / 2));

    /// <inheritdoc/>
    public override double Quantile(double age, double probability) =>
        Math.Min(MaxScore, Math.Exp(MuLog(age) + SigmaLog(age) * StandardNormal.Quantile(Require.Probability(probability))));

    /// <inheritdoc/>
    public override double Pf(double age, double threshold) => StandardNormal.Survival(Beta(age, threshold));

    /// <inheritdoc/>
    public override double Beta(double age, double threshold) => (MuLog(age) - Math.Log(Require.Positive(threshold))) / SigmaLog(age);

    /// <inheritdoc/>
    public override double Forecast(double score, double years) => Math.Min(MaxScore, score * Math.Exp(-Trend.B * years));

    /// <inheritdoc/>
    public override double? YearsLeft(double score, double threshold) =>
        score < threshold ? 0 : Decays && Math.Log(score / threshold) / Trend.B is <= MaxAge and var years ? years : null;

    // A scatter that shrinks with age would reach zero, and promise certainty about the oldest bridges; it is held level instead.
    internal static LognormalCurve? Fit(ExponentialTrend? trend, IEnumerable<AgeScores> years, bool trendIsMedian, double maxScore)
    {
        AgeScores[] spread = [.. years.Where(year => year.Distribution is not null)];
        if (trend is null || spread.Length == 0) return null;
        bool counted = spread.All(year => year.Count > 1);
        StraightLine? line = StraightLine.Fit(spread, year => year.Age, year => year.Distribution!.SigmaLog, year => counted ? year.Count!.Value - 1 : 1);
        double least = spread.Min(year => year.Distribution!.SigmaLog);
        var (atZero, growth) = line is { Slope: > 0 } ? (line.Intercept, line.Slope) : (line?.MeanY ?? least, 0);
        return new(trend, atZero, growth, least, trendIsMedian, maxScore);
    }
}
