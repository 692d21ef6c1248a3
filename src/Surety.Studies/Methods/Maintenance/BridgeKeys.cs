using System.Globalization;
using Surety.Maintenance;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The keys that the bridge methods share.</summary>
internal static class BridgeKeys
{
    public static readonly Shape<IReadOnlyList<double>> Scores = Shapes.ListOf(Shapes.Positive)
        .Where(scores => scores.Count <= 200, "a list of at most 200 scores").Select(IReadOnlyList<double> (scores) => [.. scores.Distinct()]);

    public static readonly Shape<double> Level = Shapes.Fraction.Where(level => level is >= 1e-12 and <= 1 - 1e-12, "at least 1e-12 away from 0 and 1");

    public static readonly Key<double> MinReliability = Level
        .Default("min_reliability", "the floor under the probability of not having failed (0.90)", new DeteriorationOptions().MinReliability);

    public static readonly Key<long?> LastAge = Shapes.Whole(1, ConditionCurve.MaxAge).Optional("horizon", "the last age of the forecast");

    public static void CheckScale(Fields keys, Key key, IEnumerable<double> scores, double maxScore)
    {
        if (scores.FirstOrDefault(score => score > maxScore) is > 0 and var high)
        {
            throw keys.Fault(key, $"{Prose.Number(high, 6)} is above the top of the scale, {Prose.Number(maxScore, 6)}; "
                + "lower it, or set the curve's 'max_score' if the scale goes higher");
        }
    }
}

/// <summary>Scores, ages and amounts as the bridge methods show them.</summary>
internal static class BridgeText
{
    public static Axis AgeAxis => new("Age (years)") { Min = 0 };

    /// <summary>A threshold as the name of a figure.</summary>
    public static string Name(double threshold) => threshold.ToString(CultureInfo.InvariantCulture);

    public static string Name(Procedure? procedure) => procedure?.ToString().ToLowerInvariant() ?? "no_change";

    public static string Score(double score) => Prose.Number(score, 6);

    public static string Age(double age) => Cell.Fixed(age, 1).Text;

    public static string Floor(double minReliability) => Prose.Percent(minReliability, 12);

    /// <summary>An amount of money, never with an exponent.</summary>
    public static Cell Money(double amount) => Math.Abs(amount) is >= 1000 and < 1e18 ? new(Prose.Count((long)Math.Round(amount)), amount) : Cell.Of(amount);

    /// <summary>At most about a dozen ages from zero, at a round step.</summary>
    public static int AgeStep(int horizon) => Array.Find([1, 2, 5, 10, 20, 50], step => horizon <= 12 * step);
}
