using System.Globalization;
using Surety.Maintenance;
using Surety.Reports;

namespace Surety.Studies;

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
