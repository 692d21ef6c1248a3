using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>What the methods that find a design point share: their keys, and the description of that point.</summary>
internal abstract class DesignPointMethod(string name, string title, string about) : FailureMethod(name, title, about)
{
    private static readonly Key<long?> s_maxIterations = Shapes.Whole(1, 100_000).Optional("max_iterations", "the most steps of one search");
    private static readonly Key<bool?> s_crossCheck = Shapes.Flag.Optional("cross_check", "whether to search for other design points and check by sampling; true by default, except with a simulator");

    protected override IEnumerable<Key> OwnKeys => [s_maxIterations, s_crossCheck];

    public static bool CrossChecks(Fields keys) => keys.Get(s_crossCheck) ?? !keys.Get(CommonKeys.Failure).Function.IsCostly;

    protected static FormOptions Options(Fields keys) =>
        new() { CrossCheck = CrossChecks(keys), MaxIterations = (int?)keys.Get(s_maxIterations) ?? LocalSearch.DefaultIterations };

    protected static Outcome WithDesignPoint(Outcome outcome, FormResult point, LimitState limitState, Scope scope)
    {
        string[] names = [.. limitState.Function.Names.OrderByDescending(name => Math.Round(point.Importance[name], 9))];
        static double? Find(IReadOnlyDictionary<string, double> figures, string name) => figures.TryGetValue(name, out double value) ? value : null;
        return outcome.With(
            new() { ["design_point"] = point.DesignPoint, ["importance"] = point.Importance, ["partial_factors"] = point.PartialFactors, ["converged"] = point.Converged },
            [new Table("design-point", "Design point: the most probable values at failure", ["Variable", "Design value", "Importance", "Partial factor", "∂β/∂mean", "∂β/∂sd"],
            [
                .. names.Select(name => (Cell[])[scope.Label(name), Cell.Of(point.DesignPoint[name], 5), Cell.Percent(point.Importance[name]),
                    Cell.Fixed(Find(point.PartialFactors, name), 3), Cell.Of(Find(point.BetaByMean, name), 3), Cell.Of(Find(point.BetaBySd, name), 3)]),
            ]).WithoutBlankColumns()],
            () => [new BarChart("importance", "Importance of each variable at the design point", new("Importance α² (%)"), names, [new(null, [.. names.Select(name => 100 * point.Importance[name])])]) { ShowsQuestion = true }]);
    }
}

internal sealed class FormMethod() : DesignPointMethod("form", "First-order reliability method (FORM)",
    "The limit state is replaced by its tangent plane at the most probable failure point, and β is the distance to that point in standard normal space. It errs where the surface is strongly curved or has several such points, so a small sample checks it.")
{
    public override IReadOnlyList<string> Aliases => ["afosm"];

    protected override Outcome Estimate(LimitState limitState, Fields keys, RunContext run)
    {
        FormResult result = Form.Run(limitState, Options(keys), run.Progress, run.CancellationToken);
        Outcome outcome = WithDesignPoint(Describe(result).With([], [Listing(result, Bounds(result))]), result, limitState, keys.Scope);
        static List<Figures> Listed(ImmutableArray<FormPoint> points) =>
            [.. points.Select(point => new Figures { ["failure"] = point.Failure, ["beta"] = point.Beta, ["pf"] = point.Pf, ["design_point"] = point.DesignPoint })];
        if (limitState.IsSystem)
        {
            FormPoint[] modes = [.. result.Modes.OrderBy(mode => mode.Beta)];
            return outcome.With(
                new() { ["modes"] = Listed(result.Modes), ["ditlevsen_bounds"] = result.DitlevsenBounds },
                [new("modes", "Failure modes, each on its own", ["Mode", "pf", "β"], [.. modes.Select(mode => (Cell[])[Prose.Excerpt(mode.Failure, 200), Cell.Probability(mode.Pf), Cell.Fixed(mode.Beta, 3)])])],
                () => [new BarChart("modes", "Failure probability of each mode and of the system", new("Failure probability", Scale.LogIfWide),
                    ["system", .. modes.Select(mode => mode.Failure)], [new(null, [result.Pf, .. modes.Select(mode => mode.Pf)])])]);
        }

        string[] names = [.. limitState.Function.Names.Take(6)];
        outcome = outcome.With(new() { ["beta_by_mean"] = result.BetaByMean, ["beta_by_sd"] = result.BetaBySd, ["other_design_points"] = Listed(result.OtherDesignPoints) });
        return result.OtherDesignPoints.IsEmpty ? outcome : outcome with
        {
            Tables = [.. outcome.Tables, new("other-design-points", "Other design points that matter", ["β", .. names.Select(keys.Scope.Label)],
                [.. result.OtherDesignPoints.Select(point => (Cell[])[Cell.Fixed(point.Beta, 3), .. names.Select(name => Cell.Of(point.DesignPoint[name]))])])],
        };
    }

    private static (string, Cell)[] Bounds(FormResult result) =>
        result.DitlevsenBounds is var (lower, upper) ? [("Ditlevsen's lower bound", Cell.Probability(lower)), ("Ditlevsen's upper bound", Cell.Probability(upper))] : [];
}
