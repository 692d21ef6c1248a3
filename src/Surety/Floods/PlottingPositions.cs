namespace Surety.Floods;

/// <summary>Empirical exceedance probabilities when the years have different perception thresholds (Hirsch and Stedinger).</summary>
internal static class PlottingPositions
{
    public static ImmutableArray<PlottedFlood> Of(List<FloodYear> years, double lowOutlierThreshold)
    {
        static double Size(FloodYear year) => double.IsFinite(year.Flow.Upper) ? (year.Flow.Lower + year.Flow.Upper) / 2 : year.Flow.Lower;
        var floods = ImmutableArray.CreateBuilder<PlottedFlood>();
        double ceiling = double.PositiveInfinity, before = 0;
        foreach (double limit in years.Select(year => year.Perception.Lower).Append(0).Distinct().OrderDescending())
        {
            FloodYear[] within =
                [.. years.Where(year => year.IsObserved && Size(year) >= limit && Size(year) < ceiling).OrderByDescending(Size)];
            int below = years.Count(year => year.Perception.Lower <= limit && (!year.IsObserved || Size(year) < limit));
            double share = within.Length == 0 ? 0 : (1 - before) * within.Length / (within.Length + below);
            floods.AddRange(within.Select((year, i) =>
                new PlottedFlood(year.Year, year.Flow, before + share * (i + 1) / (within.Length + 1), year.IsBelow(lowOutlierThreshold))));
            (ceiling, before) = (limit, before + share);
        }
        return floods.ToImmutable();
    }
}
