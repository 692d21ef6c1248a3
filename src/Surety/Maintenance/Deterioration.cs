using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>From the inspection scores of a group of like bridges to a forecast of their condition and reliability.</summary>
public static class Deterioration
{
    /// <summary>Fits single or binned scores. A named bridge's scores are left out from its first rise on.</summary>
    /// <exception cref="AnalysisException">The procedure cannot be fitted to these scores.</exception>
    public static DeteriorationResult Run(IReadOnlyCollection<Inspection> inspections, DeteriorationOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new();
        Require.That(inspections.Any(row => row.Count > 0), nameof(inspections), "there is no score");
        double maxScore = options.MaxScore ?? ScaleOf(inspections.Max(row => row.Score));
        foreach (Inspection row in inspections)
        {
            Require.Within(row.Age, 0, 1e4);
            Require.Within(row.Score, 0, maxScore);
            Require.NotNegative(row.Count);
            Require.Finite(row.Year ?? 0);
        }
        var histories = new Histories(inspections, options.RiseTolerance);
        options = options with { MaxScore = maxScore, AgeStep = options.AgeStep ?? (AreScattered(inspections) ? 1 : null) };
        DeteriorationResult result = Complete(Fit(histories.ByAge(options.AgeStep), histories, options, cancellationToken), histories);
        return result with
        {
            DroppedAfterRepair = histories.Dropped,
            Ranking = options.Thresholds.IsEmpty ? [] : Rank(histories.Latest, result.Decays ? result.Curve : null, options.Thresholds[0]),
            Backtest = options.Backtest ? Backtesting.Run(histories, options, cancellationToken) : [],
        };
    }

    /// <summary>Fits ages that are already summarised. The Markov chain needs single or binned scores.</summary>
    /// <exception cref="AnalysisException">The procedure cannot be fitted to these ages.</exception>
    public static DeteriorationResult Run(IReadOnlyCollection<AgeScores> years, DeteriorationOptions? options = null)
    {
        options ??= new();
        Require.That(years.Count > 0 && years.DistinctBy(year => year.Age).Count() == years.Count, nameof(years), "give at least one age, and each age once");
        Require.That(options.Procedure != Procedure.Markov, nameof(options), "a Markov chain needs single or binned scores");
        options = options with { MaxScore = options.MaxScore ?? ScaleOf(years.Max(year => year.Mean)) };
        return Complete(Fit([.. years.OrderBy(year => year.Age)], null, options, default), null);
    }

    /// <summary>Bridges in the order in which they are due: by calendar if all are dated, and the lower score first where that ties.</summary>
    internal static IEnumerable<T> InOrder<T>(IReadOnlyCollection<T> bridges, Func<T, BridgeOutlook> outlook)
    {
        bool dated = bridges.All(bridge => outlook(bridge).Latest.Year is not null);
        double Due(BridgeOutlook bridge) =>
            bridge.YearsLeft == 0 ? double.NegativeInfinity : (dated ? bridge.DueYear : bridge.YearsLeft) ?? double.PositiveInfinity;
        return bridges.OrderBy(bridge => Due(outlook(bridge))).ThenBy(bridge => outlook(bridge).Latest.Score);
    }

    internal static double ScaleOf(double highest) => highest switch { <= 1 => 1, <= 9 => 9, <= 10 => 10, _ => Math.Max(100, highest) };

    internal static bool AreRatings(Histories histories, double maxScore) =>
        maxScore is > 1 and <= 10 && histories.Sound.All(row => double.IsInteger(row.Score));

    internal static DeteriorationResult Fit(ImmutableArray<AgeScores> years, Histories? histories, DeteriorationOptions options, CancellationToken cancellationToken)
    {
        var warnings = new List<string>();
        double maxScore = options.MaxScore!.Value;
        ExponentialTrend? densities = null;
        if (options.Procedure == Procedure.Density) (years, densities) = DensityProcedure.Revise(years, options.DensityTrend, warnings);
        StraightLine? line = TrendLine(years, options);
        ExponentialTrend? trend = ExponentialTrend.Of(line);
        ConditionCurve? curve = options.Procedure == Procedure.Markov
            ? MarkovFit.Run(histories!, options, maxScore, warnings, cancellationToken)
            : LognormalCurve.Fit(trend, years, options.Procedure == Procedure.Density, maxScore);
        return new()
        {
            Options = options,
            Years = years,
            Trend = trend,
            DecayInterval = line?.SlopeInterval(options.Confidence) is { } slope ? new(-slope.Upper, -slope.Lower) : null,
            DensityTrend = densities,
            Curve = curve,

            // A chain falls by construction, so it counts as evidence only where bridges were followed over time.
            Decays = histories is not { MostlyRise: true }
                && (curve is MarkovChain ? histories!.Pairs.Any() || trend is not { B: <= 0 } : curve is { Decays: true }),
            Warnings = [.. warnings],
        };
    }

    internal static StraightLine? TrendLine(IEnumerable<AgeScores> years, DeteriorationOptions options, Func<AgeScores, double>? weight = null) =>
        StraightLine.Fit(years, year => year.Age, year => options.Procedure == Procedure.Density ? year.Distribution?.MuLog : Math.Log(year.Mean), weight);

    private static bool AreScattered(IReadOnlyCollection<Inspection> inspections) =>
        inspections.Any(row => !double.IsInteger(row.Age))
        && (inspections.All(row => row.Year is not null)
            || inspections.Select(row => row.Age).Distinct().Count() > 2 * inspections.Select(row => Math.Floor(row.Age)).Distinct().Count());

    private static DeteriorationResult Complete(DeteriorationResult fit, Histories? histories)
    {
        DeteriorationOptions options = fit.Options;
        int horizon = options.Horizon ?? UsualHorizon(fit.Years);
        StraightLine? line = fit.Curve is LognormalCurve ? TrendLine(fit.Years, options) : null;
        double Score(double log) => Math.Min(options.MaxScore!.Value, Math.Exp(log));
        DeteriorationResult result = fit with
        {
            Thresholds = [.. options.Thresholds.Select(threshold => Outlook(fit, threshold))],
            Forecast = fit.Curve is not { } curve ? [] : [.. Enumerable.Range(0, horizon + 1).Select(age => new ScoreForecast(age, curve.Mean(age),
                new(curve.Quantile(age, 0.5 - options.Confidence / 2), curve.Quantile(age, 0.5 + options.Confidence / 2)),
                line?.IntervalAt(age, options.Confidence) is { } logs ? new(Score(logs.Lower), Score(logs.Upper)) : null))],
        };
        return result with
        {
            Warnings =
            [
                .. FitChecks.OfTrend(result, histories), .. FitChecks.OfThresholds(result, histories), .. fit.Warnings,
                .. histories is null ? [] : FitChecks.OfHistories(result, histories), .. FitChecks.OfAges(result),
            ],
        };
    }

    // A few historic bridges must not stretch the forecast over centuries.
    private static int UsualHorizon(ImmutableArray<AgeScores> years)
    {
        double younger = 0, most = 0.95 * years.Sum(year => year.Count ?? 1);
        AgeScores old = years.First(year => (younger += year.Count ?? 1) >= most);
        return (int)Math.Clamp(Math.Ceiling(1.5 * old.Age), 5, ConditionCurve.MaxAge);
    }

    private static ThresholdOutlook Outlook(DeteriorationResult fit, double threshold)
    {
        double floor = fit.Options.MinReliability;
        StraightLine? line = StraightLine.Fit(fit.Years, year => year.Age, year => year.Beta(threshold));
        double? crossing = fit.Decays && line is { Slope: < 0 } ? Math.Max(0, (StandardNormal.Quantile(floor) - line.Intercept) / line.Slope) : null;
        BetaTrend? trend = line is null ? null : new(line.Intercept, line.Slope, crossing <= ConditionCurve.MaxAge ? crossing : null);
        return new(threshold, fit.Decays ? fit.Curve!.FloorAge(threshold, floor) : null, trend);
    }

    private static ImmutableArray<BridgeOutlook> Rank(IEnumerable<Inspection> latest, ConditionCurve? curve, double threshold)
    {
        // A chain's answer is costly, and the same for every score of a state.
        var byState = new Dictionary<int, double?>();
        double? YearsLeft(double score)
        {
            if (score < threshold) return 0;
            if (curve is not MarkovChain chain) return curve?.YearsLeft(score, threshold);
            int state = chain.StateOf(score);
            return byState.TryGetValue(state, out double? years) ? years : byState[state] = chain.YearsLeft(score, threshold);
        }

        return [.. InOrder(latest.Select(row => new BridgeOutlook(row, YearsLeft(row.Score))).ToList(), bridge => bridge)];
    }
}
