using Surety.Maintenance;

namespace Surety.Studies;

/// <summary>The curve of one group, or why it has none.</summary>
internal sealed record GroupCurve(string Name, DeteriorationResult? Result, string? Error = null);

internal sealed class DeteriorationMethod() : Method("deterioration", "Deterioration curve",
    "Inspection scores of like bridges, without those that a repair has disturbed, give the law of the score at each age and a forecast. "
    + "Failure here means a score below the threshold, not collapse; the forecast is for a bridge that is never repaired.")
{
    public static readonly Key<IReadOnlyList<double>> Thresholds = BridgeKeys.Scores
        .Default("thresholds", "the scores below which a bridge counts as failed; bridges are ranked against the first", []);

    private static readonly DeteriorationOptions s_usual = new();

    private static readonly Key<Procedure> s_procedure = Shapes
        .Choice("procedure", ("direct", Procedure.Direct), ("density", Procedure.Density), ("markov", Procedure.Markov))
        .Default("procedure", "how the curve is drawn: direct (the default), density or markov", Procedure.Direct);

    private static readonly Key<double> s_a = Shapes.Positive.Required("a", "the density at age zero");
    private static readonly Key<double> s_b = Shapes.Number.Where(b => Math.Abs(b) <= 10, "from -10 to 10").Required("b", "its rate of decay per year");

    private static readonly Key<ExponentialTrend?> s_densityTrend = Shapes.Record([s_a, s_b], keys => new ExponentialTrend(keys.Get(s_a), keys.Get(s_b)))
        .Optional("density_trend", "for procedure: density, a known regression a·exp(−b·age) of the densities");

    private static readonly Key<IReadOnlyList<double>> s_states = Shapes.ListOf(Shapes.NotNegative)
        .Where(states => states.Count < MarkovChain.MaxStates, $"a list of fewer than {MarkovChain.MaxStates} scores")
        .Default("states", "the lowest score of each state of the Markov chain; by default each whole rating, or tenths of the scale", []);

    private static readonly Key<double> s_confidence = BridgeKeys.Level
        .Default("confidence", "the share of bridges within the band, and the confidence of intervals (0.90)", s_usual.Confidence);

    private static readonly Key<double?> s_ageStep = Shapes.Number.Where(step => step is >= 0.01 and <= ConditionCurve.MaxAge, "from 0.01 to 500 years")
        .Optional("age_step", "pool ages into classes of this many years");

    private static readonly Key<double> s_riseTolerance = Shapes.NotNegative
        .Default("rise_tolerance", "a rise in score up to this is inspectors' scatter, not a repair (0)", 0);

    private static readonly Key<bool> s_backtest = Shapes.Flag.Default("backtest", "false skips the test of each procedure on the latest inspections", true);
    private static readonly Key<long> s_listed = Shapes.Whole(0, 1_000_000).Default("listed", "the most bridges to list by when they are due (10,000)", 10_000);

    public override IReadOnlyList<Key> Keys =>
    [
        Inventory.Data, DataSource.Where, Inventory.GroupBy, Thresholds, BridgeKeys.MinReliability, s_procedure, s_densityTrend, s_states,
        Inventory.MaxScoreKey, s_ageStep, s_riseTolerance, BridgeKeys.LastAge, s_confidence, s_backtest, s_listed,
    ];

    public override void Check(Fields keys)
    {
        Procedure procedure = keys.Get(s_procedure);
        if (keys.Has(s_densityTrend) && procedure != Procedure.Density)
            throw keys.Fault(s_densityTrend, "'density_trend' needs procedure: density; add that, or remove this");
        Inventory inventory = Inventory.Of(keys);
        BridgeKeys.CheckScale(keys, Thresholds, keys.Get(Thresholds), inventory.MaxScore);
        BridgeKeys.CheckScale(keys, s_states, keys.Get(s_states), inventory.MaxScore);
        if (!inventory.IsSummarised) return;
        if (procedure == Procedure.Markov)
            throw keys.Fault(s_procedure, "a Markov chain needs single or binned scores, and these ages are summarised; use direct or density");
        if (keys.Has(s_ageStep)) throw keys.Fault(s_ageStep, "summarised ages cannot be pooled; remove 'age_step'");
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        Inventory inventory = Inventory.Of(keys);
        DeteriorationOptions options = Options(keys, inventory.MaxScore);
        DeteriorationResult Fit(BridgeGroup group) => inventory.IsSummarised
            ? Deterioration.Run(group.Ages, options) : Deterioration.Run(group.Inspections, options, run.CancellationToken);
        GroupCurve TryFit(BridgeGroup group)
        {
            try
            {
                return new(group.Name, Fit(group));
            }
            catch (AnalysisException failed)
            {
                return new(group.Name, null, failed.Message);
            }
        }

        GroupCurve[] curves = [.. inventory.Groups.Select(TryFit)];
        if (Array.TrueForAll(curves, curve => curve.Result is null)) throw new AnalysisException(curves[0].Error!);
        Outcome outcome = keys.Get(Inventory.GroupBy) is { } column ? GroupComparison.Describe(curves, column.Text) : CurveOutcome.Describe(curves[0].Result!);
        outcome = BridgeRanking.AddTo(outcome, curves, (int)keys.Get(s_listed));
        var dropped = inventory.Dropped.With(new() { ["repair"] = curves.Sum(curve => curve.Result?.DroppedAfterRepair ?? 0) });
        string how = $"{inventory.Description} The scale runs from 0 to {Prose.Number(inventory.MaxScore, 6)}. {outcome.How}".TrimEnd();
        return outcome.With(new() { ["max_score"] = inventory.MaxScore, ["dropped"] = dropped, ["how"] = how }) with
        {
            How = how,
            Warnings = [.. outcome.Warnings, .. inventory.Warnings],
            Result = curves,
        };
    }

    private static DeteriorationOptions Options(Fields keys, double maxScore) => new()
    {
        Procedure = keys.Get(s_procedure),
        Thresholds = [.. keys.Get(Thresholds)],
        MinReliability = keys.Get(BridgeKeys.MinReliability),
        Confidence = keys.Get(s_confidence),
        Horizon = (int?)keys.Get(BridgeKeys.LastAge),
        MaxScore = maxScore,
        AgeStep = keys.Get(s_ageStep),
        RiseTolerance = keys.Get(s_riseTolerance),
        DensityTrend = keys.Get(s_densityTrend),
        States = [.. keys.Get(s_states)],
        Backtest = keys.Get(s_backtest),
    };
}
