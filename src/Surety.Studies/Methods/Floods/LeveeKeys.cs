using Surety.Distributions;
using Surety.Floods;
using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Studies;

/// <summary>The keys of a levee analysis.</summary>
internal static class LeveeKeys
{
    public static readonly Key<(Distribution? Law, AnalysisReference? Reference)> Flood = Shapes.Either(node => node is YamlScalar,
        AnalysisReference.To("frequency").Select(reference => ((Distribution?)null, (AnalysisReference?)reference)),
        LawRecipe.Shape.Where(IsFlood, "a continuous law of flows that are above zero and vary")
            .Select(law => ((Distribution?)law, (AnalysisReference?)null)))
        .Required("flood", "the annual peak flow: a distribution, or the name of a frequency analysis");

    private const string RatingHelp = "the stage: a formula of Q, a flow-stage table, or the name of a rating analysis";

    public static readonly Key<RatingSource?> Rating = RatingSource.Shape.Optional("rating", RatingHelp);

    public static readonly Key<IReadOnlyList<(string Name, double Value)>> Crests = Shapes.Named(Shapes.Number)
        .Default("crests", "the alternatives, each a name with its crest level", []);

    private static readonly Shape<double> s_cov = Shapes.Number.Where(cov => cov is >= 0 and < 1, "from 0 to below 1, such as 3%");

    public static readonly Key<IReadOnlyList<double>> CrestCov = Shapes.ListOf(s_cov)
        .Default("crest_cov", "coefficients of variation of the crest level", [0]);

    public static readonly Key<IReadOnlyList<double>> ReturnPeriods = Shapes.ListOf(FrequencyMethod.ReturnPeriod)
        .Default("return_periods", "those of the design floods to generate", []);

    public static readonly Key<long> Records = Shapes.Whole(10, 1_000_000).Default("records", "how many records to draw", 1000);

    public static readonly Key<long?> Length = Shapes.Whole(5, 10_000)
        .Optional("length", "the years in each; by default those of the real record");

    public static readonly Key<Fields?> Synthetic = Shapes.Record([Records, Length], keys => keys)
        .Optional("synthetic", "the synthetic records that give each design flood its scatter");

    private static readonly Key<double> s_period = FrequencyMethod.ReturnPeriod.Required("return_period", "in years");
    private static readonly Key<double> s_mean = Shapes.Positive.Required("mean", "the mean of its estimates");
    private static readonly Key<double?> s_sd = Shapes.Positive.Optional("sd", "their standard deviation");
    private static readonly Key<double?> s_floodCov = Shapes.Positive.Optional("cov", "their sd / mean");

    public static readonly Key<IReadOnlyList<DesignFlood>> DesignFloods =
        Shapes.ListOf(Shapes.Record([s_period, s_mean, s_sd, s_floodCov], ReadFlood))
        .Default("design_floods", "design floods that are given, not generated", []);

    public static readonly Key<IReadOnlyList<LeveeSolver>> Methods = Shapes
        .ListOf(Shapes.Choice("method", [.. LeveeSolver.All.Select(solver => (solver.Name, solver))]))
        .Where(methods => methods.Distinct().Count() == methods.Count, "a list that has each method once")
        .Default("methods", "the reliability methods to apply to each design flood", [LeveeSolver.Default]);

    public static readonly Key<long?> Samples = Shapes.Whole(2, SamplingOptions.MaxSamples)
        .Optional("samples", "for each use of a sampling method; 100,000 by default for monte_carlo and lhs");

    public static readonly Key<IReadOnlyList<double>> FactorPeriods = Shapes.ListOf(FrequencyMethod.ReturnPeriod)
        .Required("return_periods", "those of the design stages");

    public static readonly Key<IReadOnlyList<double>> Factors = Shapes.ListOf(Shapes.Positive)
        .Required("factors", "the ratios of crest to design stage");

    public static readonly Key<Fields?> SafetyFactor = Shapes.Record([FactorPeriods, Factors], keys => keys)
        .Optional("safety_factor", "the risk of crests set by a central safety factor");

    private static readonly Key<Interval> s_between = Shapes.Range.Required("between", "the lowest and highest crest to consider");

    private static readonly Key<Tape> s_construction = new Shape<Tape>((node, scope) => scope.Function(node, "crest"), Shapes.Number.Schema)
        .Required("construction", "its cost, as a formula of crest");

    private static readonly Key<double> s_damage = Shapes.Positive.Required("damage", "the loss in a year of overtopping");
    private static readonly Key<double> s_years = Shapes.Positive.Required("years", "the economic life");

    private static readonly Key<double> s_discount = Shapes.Number.Where(rate => rate is >= 0 and < 1, "from 0 to below 1, such as 4%")
        .Required("discount_rate", "a share a year");

    public static readonly Key<(LeveeEconomics Costs, Interval Between)?> Economics =
        Shapes.Record([s_between, s_construction, s_damage, s_discount, s_years],
        keys => (new LeveeEconomics(crest => keys.Get(s_construction).Evaluate([crest]),
            keys.Get(s_damage), keys.Get(s_discount), keys.Get(s_years)), keys.Get(s_between)))
        .Optional("economics", "the search for the cheapest crest");

    public static readonly Key<RatingSource> ReachRating = RatingSource.Shape.Required("rating", RatingHelp);
    public static readonly Key<double> ReachCrest = Shapes.Number.Required("crest", "the level of its crest");
    public static readonly Key<double> ReachCov = s_cov.Default("crest_cov", "the coefficient of variation of that level", 0);

    public static readonly Key<(Routing Table, IEnumerable<string> Warnings)?> ReachRouting = DataSource
        .Shape(new("inflow", CellKind.Number, Need.Required, "入流量", "入流"),
            new("outflow", CellKind.Number, Need.Required, "出流量", "出流", "放流量"))
        .Select(source => (RatingSource.FromTable(source, Routing.FromTable), source.Read().Warnings))
        .Optional("routing", "the inflow-outflow table of a reservoir or spill just upstream");

    public static readonly Key<IReadOnlyList<(string Name, Fields Value)>> Reaches =
        Shapes.Named(Shapes.Record([ReachRating, ReachCrest, ReachCov, RatingSource.Scatter, ReachRouting], keys => keys))
        .Default("reaches", "sections under the same flood, from upstream to downstream", []);

    public static Key[] All =>
        [Flood, Rating, RatingSource.Scatter, Crests, CrestCov, ReturnPeriods, Synthetic, DesignFloods,
            Methods, Samples, ServiceLifePlan.Key, SafetyFactor, Economics, Reaches, LeveeUnits.Key];

    private static bool IsFlood(Distribution law) => law is not Discrete && law.Quantile(0.5) is > 0 and var median
        && law.Quantile(0.9) > (1 + 1e-6) * median && law.Quantile(0.99) is < 1e100 and var rare && rare > law.Quantile(0.9);

    // A table copied from a result has both sd and cov.
    private static DesignFlood ReadFlood(Fields keys)
    {
        double mean = keys.Get(s_mean), sd = keys.Get(s_sd) ?? keys.Get(s_floodCov) * mean ?? throw keys.Map.Fault("give 'sd' or 'cov'");
        return keys.Get(s_floodCov) is { } cov && Math.Abs(cov * mean / sd - 1) > 0.02
            ? throw keys.Fault(s_floodCov, "this cov is not sd / mean; give only one of them") : new(keys.Get(s_period), mean, sd);
    }
}
