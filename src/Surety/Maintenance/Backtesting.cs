namespace Surety.Maintenance;

/// <summary>Fits every procedure without each bridge's latest inspection, and forecasts that one from the one before.</summary>
internal static class Backtesting
{
    public static ImmutableArray<ForecastError> Run(Histories histories, DeteriorationOptions options, CancellationToken cancellationToken)
    {
        if (!histories.LastPairs.Any()) return [];
        Histories earlier = histories.Earlier();
        ImmutableArray<AgeScores> years = earlier.ByAge(options.AgeStep);

        // A given density trend may have seen the inspections that are held out.
        ConditionCurve? Fit(Procedure procedure)
        {
            try
            {
                return Deterioration.Fit(years, earlier, options with { Procedure = procedure, DensityTrend = null }, cancellationToken).Curve;
            }
            catch (AnalysisException)
            {
                return null;
            }
        }

        var errors = new List<ForecastError>();
        foreach (Procedure procedure in Enum.GetValues<Procedure>())
            if (Fit(procedure) is { } curve) errors.Add(Errors(procedure, histories, Forecaster(curve)));
        return [.. errors, Errors(null, histories, (score, _) => score)];
    }

    // A chain's forecast takes a matrix exponential, and its change depends only on the state and the interval.
    private static Func<double, double, double> Forecaster(ConditionCurve curve)
    {
        if (curve is not MarkovChain chain) return curve.Forecast;
        var changes = new Dictionary<(int, double), double>();
        return (score, years) =>
        {
            var (state, span) = (chain.StateOf(score), Math.Round(years, 2));
            double typical = chain.States[state].Score;
            if (!changes.TryGetValue((state, span), out double change)) changes[(state, span)] = change = chain.Forecast(typical, span) - typical;
            return Math.Max(0, score + change);
        };
    }

    private static ForecastError Errors(Procedure? procedure, Histories histories, Func<double, double, double> forecast)
    {
        double[] errors = [.. histories.LastPairs.Select(pair => forecast(pair.Before.Score, pair.After.Age - pair.Before.Age) - pair.After.Score)];
        return new(procedure, errors.Length, errors.Average(), errors.Average(Math.Abs), Math.Sqrt(errors.Average(error => error * error)));
    }
}
