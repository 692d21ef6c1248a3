using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Maintenance;

namespace Surety.Studies;

internal sealed class BridgeSystemMethod() : Method("bridge_system", "Whole-bridge reliability",
    "The curves of the components are joined by series, parallel and k-of-n gates, exactly, at every age. Components are taken to decay "
    + "independently and without repair; the figure for components that decay in step stands beside it.")
{
    private const int MostComponents = 200;

    private static readonly Key<double?> s_threshold = Shapes.Positive.Optional("threshold", "the score below which it has failed; by default its curve's first");

    private static readonly Key<IReadOnlyList<(string Name, Component Part)>> s_components = Shapes
        .Named(Shapes.Record([CurveReference.Curve, CurveReference.Group, s_threshold], Read))
        .Where(components => components.Count <= MostComponents, $"at most {MostComponents} components")
        .Required("components", "the parts of the bridge, each as name: {curve, threshold}");

    private static readonly Key<YamlScalar?> s_failure = BridgeKeys.Written("logic such as deck or pier")
        .Optional("failure", "components joined by or (series), and (parallel) and atleast(k, …); by default any one fails the bridge");

    public override IReadOnlyList<Key> Keys => [s_components, s_failure, BridgeKeys.MinReliability, BridgeKeys.LastAge];

    public override string? Question(Fields keys) => keys.Get(s_failure)?.Text;

    public override void Check(Fields keys) => Failure(keys);

    public override Outcome Run(Fields keys, RunContext run)
    {
        var parts = keys.Get(s_components).Select(entry => (entry.Name, entry.Part, Fit: entry.Part.Curve.Result(run))).ToList();
        BridgeComponent[] components =
            [.. parts.Select(entry => new BridgeComponent(entry.Name, entry.Fit.FallingCurve(entry.Part.Curve.ToString()), entry.Part.Threshold))];
        var options = new BridgeSystemOptions
        {
            MinReliability = keys.Get(BridgeKeys.MinReliability),
            Horizon = (int?)keys.Get(BridgeKeys.LastAge) ?? parts.Max(entry => entry.Fit.Forecast.Length - 1),
        };
        BridgeSystemResult result = BridgeSystem.Run(components, Failure(keys), options, run.CancellationToken);
        double oldest = parts.Min(entry => entry.Fit.Years[^1].Age);
        string[] beyond = result.FloorAge > oldest
            ? [$"The floor is reached beyond a component's oldest inspection, at {Prose.Number(oldest)} years; that age is an extrapolation."] : [];
        return BridgeSystemOutcome.Describe(result, components, options) with { Warnings = [.. result.Warnings, .. beyond] };
    }

    private static Component Read(Fields keys)
    {
        var curve = new CurveReference(keys);
        double threshold = keys.Get(s_threshold) ?? (curve.Thresholds is [var first, ..] ? first
            : throw keys.Fault(s_threshold, "give the 'threshold' below which this component has failed"));
        BridgeKeys.CheckScale(keys, s_threshold, [threshold], curve.MaxScore);
        return new(curve, threshold);
    }

    private static Logic? Failure(Fields keys)
    {
        if (keys.Get(s_failure) is not { } text) return null;
        string[] names = [.. keys.Get(s_components).Select(entry => entry.Name)];
        Logic logic = Scope.Located(text, () => LogicParser.Read(keys.Scope.Source.Parse(text),
            name => Logic.Event(Compiler.Spelling(name, names.Contains) ?? name),
            name => keys.Scope.Names.GetValueOrDefault(name)?.Section is ConstantSection ? keys.Scope.Number(new YamlScalar(text.At, name)) : null));
        try
        {
            BridgeSystem.Check(names, logic);
            return logic;
        }
        catch (ArgumentException refused)
        {
            throw text.Fault(refused.Reason());
        }
    }

    private sealed record Component(CurveReference Curve, double Threshold);
}
