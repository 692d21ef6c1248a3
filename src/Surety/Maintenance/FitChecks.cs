namespace Surety.Maintenance;

/// <summary>The reasons to doubt a deterioration curve.</summary>
internal static class FitChecks
{
    private const int EnoughScores = 30;
    private const double StillNew = 10;

    /// <summary>"age 3", or "ages 3, 4 and 7".</summary>
    public static string Ages(IReadOnlyCollection<AgeScores> years) =>
        $"age{(years.Count == 1 ? "" : "s")} {Prose.List(years.Select(year => Prose.Number(year.Age, 5)), most: 6)}";

    public static IEnumerable<string> OfTrend(DeteriorationResult result, Histories? histories)
    {
        const string TurnRound = "If a higher score means a worse bridge, turn the scale round with a formula.";
        if (result.Curve is null)
        {
            yield return result.Trend is null ? "A trend needs two ages or more, so there is none, and no forecast."
                : "No age has scores that differ, so there is no forecast. Pool ages with 'age_step'.";
        }
        if (histories is { MostlyRise: true })
        {
            yield return $"From one inspection to the next, scores improve more often than they fall ({Prose.Count(histories.Rises)} times "
                + $"against {Prose.Count(histories.Falls)}), so no repair date is given. {TurnRound}";
        }
        else if (result.Trend is { B: <= 0 } rising)
        {
            yield return $"The scores {(rising.B < 0 ? "improve" : "do not change")} with age, so " + (result.Decays
                ? "the dates rest only on the bridges that were followed over time. Old bridges have probably been repaired or rebuilt."
                : "no repair date is given. Old bridges have probably been repaired or rebuilt: leave those out with 'where', "
                    + $"or follow each bridge with 'id'. {TurnRound}");
        }
        if (result is not { Curve: LognormalCurve, Decays: true, Trend: { } trend }) yield break;
        if (result.DecayInterval is { Lower: <= 0 } doubt)
        {
            yield return $"The decay cannot be told from none: its rate lies between {Prose.Number(doubt.Lower)} and "
                + $"{Prose.Number(doubt.Upper)} a year. Do not rely on the dates.";
        }
        if (Deterioration.TrendLine(result.Years, result.Options, year => year.Count ?? 1) is { } weighted
            && Math.Abs(weighted.Slope + trend.B) > 0.25 * trend.B)
        {
            yield return $"Ages with few scores sway the trend: weighted by their counts, the rate of decay is {Prose.Number(-weighted.Slope)} "
                + $"a year, not {Prose.Number(trend.B)}. Leave those ages out with 'where'.";
        }
    }

    public static IEnumerable<string> OfThresholds(DeteriorationResult result, Histories? histories)
    {
        foreach (var (threshold, floorAge, _) in result.Thresholds)
        {
            string name = Prose.Number(threshold, 6);
            if (result.Curve is MarkovChain chain && double.IsNaN(chain.Pf(0, threshold)))
                yield return $"No bridge was seen to fall below {name}, so the chain gives no probability and no date for that threshold.";
            if (floorAge > result.Years[^1].Age)
            {
                yield return $"The age at which reliability against {name} reaches the floor lies beyond the oldest inspection, "
                    + $"at {Prose.Number(result.Years[^1].Age)} years; it is an extrapolation.";
            }
            if (histories is null || result.Curve is not { } curve) continue;

            // Real scores trail off downwards, and the lognormal law upwards.
            long seen = histories.Sound.Where(row => row.Score < threshold).Sum(row => row.Count);
            double expected = result.Years.Sum(year => year.Count!.Value * curve.Pf(year.Age, threshold));
            if (seen > 1.5 * expected && seen > expected + 3 * Math.Sqrt(expected) + 1)
            {
                yield return $"The curve understates the risk of a score below {name}: {Prose.Count(seen)} were seen, and it expects "
                    + $"{Prose.Number(expected, expected < 100 ? 2 : 6)}. Split the group with 'group_by', or try another procedure.";
            }

            // The random stays of a chain scatter more than an index that falls steadily.
            if (curve is MarkovChain && expected > 1.5 * seen && expected > seen + 3 * Math.Sqrt(expected) + 1
                && !Deterioration.AreRatings(histories, curve.MaxScore))
            {
                yield return $"The chain may overstate the risk of a score below {name}: it expects {Prose.Number(expected, 3)}, "
                    + $"and {Prose.Count(seen)} were seen. Compare with procedure: direct, or give finer 'states'.";
            }
        }
    }

    public static IEnumerable<string> OfHistories(DeteriorationResult result, Histories histories)
    {
        if (histories.Dropped > 0)
        {
            yield return $"{Prose.Count(histories.Dropped, "score")} of {Prose.Count(histories.Repaired, "bridge")} "
                + $"{(histories.Dropped == 1 ? "was" : "were")} left out, from a rise in score on, as disturbed by repair. "
                + "If small rises are only inspectors' scatter, set 'rise_tolerance'.";
        }
        long zeros = histories.Sound.Where(row => row.Score == 0).Sum(row => row.Count);
        double least = histories.Sound.Where(row => row.Score > 0).Select(row => row.Score).DefaultIfEmpty().Min();
        if (zeros > 0 && least > 0.25 * result.Options.MaxScore)
        {
            yield return $"{Prose.Count(zeros, "score")} of 0 {(zeros == 1 ? "stands" : "stand")} far below the next lowest, "
                + $"{Prose.Number(least)}. If 0 means not inspected, leave such rows out with where: score > 0.";
        }
        if (histories.Replaced > 0)
        {
            yield return $"A bridge's year of building changes between inspections {Prose.Count(histories.Replaced, "time")}; "
                + "each was taken for a new bridge under the old name.";
        }
        if (histories.Repeats > 0)
        {
            yield return $"A bridge has a further score at the same age {Prose.Count(histories.Repeats, "time")}; all were kept. "
                + "If they belong to different components or bridges, separate them with 'where' or 'group_by'.";
        }
        if (!histories.Pairs.Any())
        {
            yield return "No bridge is followed over time. A single year's inventory understates decay, because its old bridges have been "
                + "repaired and the worst are gone. Give repeated inspections with 'id' if you have them.";
        }
        if (result.Curve is MarkovChain chain && result.Years[0].Age > StillNew)
        {
            yield return $"The chain starts a new bridge in state {chain.States[0].Name}, but none was seen before age "
                + $"{Prose.Number(result.Years[0].Age)}. Its figures by age are doubtful; each bridge's years left are not affected.";
        }
        if (result.Curve is LognormalCurve && result.Options.Thresholds.FirstOrDefault(double.IsInteger) is > 0 and var whole
            && Deterioration.AreRatings(histories, result.Options.MaxScore!.Value))
        {
            yield return $"The ratings are whole numbers, and a smooth law counts about half of those rated {Prose.Number(whole)} as below "
                + $"{Prose.Number(whole)}. For '{Prose.Number(whole - 1)} or worse' use a threshold of {Prose.Number(whole - 0.5)}, or procedure: markov.";
        }
    }

    public static IEnumerable<string> OfAges(DeteriorationResult result)
    {
        if (result.Curve is MarkovChain) yield break;
        if (result.Years.Where(year => year.Distribution is null).ToList() is { Count: > 0 } flat)
        {
            yield return $"At {Ages(flat)} there is one score, or all are equal, so no law is fitted there"
                + (flat.Exists(year => year.Mean == 0) ? "; a mean of zero is also left out of the trend." : ".");
        }
        if (result.Years.Where(year => year.Count < EnoughScores).ToList() is { Count: > 0 } few)
            yield return $"There are fewer than {EnoughScores} scores at {Ages(few)}, so the laws there are rough; 'age_step' pools ages.";
    }
}
