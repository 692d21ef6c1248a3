using Surety.Maintenance;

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

    /// <summary>Text with its place, for a key that is understood only together with others.</summary>
    public static Shape<YamlScalar> Written(string expected) => new((node, _) => node.As<YamlScalar>(expected), Shapes.Text.Schema);

    public static void CheckScale(Fields keys, Key key, IEnumerable<double> scores, double maxScore)
    {
        if (scores.FirstOrDefault(score => score > maxScore) is > 0 and var high)
        {
            throw keys.Fault(key, $"{Prose.Number(high, 6)} is above the top of the scale, {Prose.Number(maxScore, 6)}; "
                + "lower it, or set the curve's 'max_score' if the scale goes higher");
        }
    }
}
