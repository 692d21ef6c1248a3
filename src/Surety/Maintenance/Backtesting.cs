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

        return
        [
            .. Enum.GetValues<Procedure>().Select(procedure => Fit(procedure) is { } curve ? Errors(procedure, histories, Forecaster(curve)) : null).OfType<ForecastError>(),
            Errors(null, histories, (score, _) => score),
        ];
    }

    // A chain's forecast takes a matrix exponential, and its change depends only on the state and the interval.
    private static Func<double, double, double> Forecaster(ConditionCurve curve)
    {
        if (curve is not MarkovChain chain) return curve.Forecast;
        var changes = new Dictionary<(int, double), double>();
        return (score, years) =>
        {
            var (state, span) = (chain.StateOf(score), Math.Round(years, 3));
            double typical = chain.States[state].Score;
            return Math.Max(0, score + (changes.TryGetValue((state, span), out double change) ? change : changes[(state, span)] = chain.Forecast(typical, span) - typical));
        };
    }

    private static ForecastError Errors(Procedure? procedure, Histories histories, Func<double, double, double> forecast)
    {
        double[] errors = [.. histories.LastPairs.Select(pair => forecast(pair.Before.Score, pair.After.Age - pair.Before.Age) - pair.After.Score)];
        return new(procedure, errors.Length, errors.Average(), errors.Average(Math.Abs), Math.Sqrt(errors.Average(error => error * error)));
    }
}
