using Surety.Reports;

namespace Surety.Studies;

/// <summary>Charts whose number of curves is the user's choice.</summary>
internal static class LeveeCharts
{
    /// <summary>More curves than this cannot be told apart in one chart.</summary>
    public const int MostCurves = 8;

    private const int MostCharts = 6;

    /// <summary>One chart, or several when the curves are many.</summary>
    public static IEnumerable<Chart> Split(string name, string title, Axis x, Axis y, IEnumerable<Series> curves)
    {
        Series[][] parts = [.. curves.Chunk(MostCurves)];
        return parts.Length == 1 ? [new(name, title, x, y, parts[0])]
            : parts.Take(MostCharts).Select((part, i) => new Chart($"{name}-{i + 1}", $"{title} ({i + 1} of {parts.Length})", x, y, part));
    }
}
