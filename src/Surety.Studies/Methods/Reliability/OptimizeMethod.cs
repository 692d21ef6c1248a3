using Surety.Formulas;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class OptimizeMethod() : SearchMethod("optimize", "Least-cost design",
    "One constant is varied to minimise an objective that includes the failure probability, first on a grid and then about the best point. A minimum narrower than a sixteenth of the range can be missed.")
{
    private static readonly Key<YamlNode> s_minimize = new Shape<YamlNode>((node, scope) => scope.Function(node, "pf").Inputs.Any() ? node
        : throw node.Fault("the objective does not use pf, so the analysis would play no part; add the expected loss, such as '+ damage * pf'"), Shapes.Text.Schema)
        .Required("minimize", "a formula of constants and pf, such as cost * height + damage * pf");

    public override IReadOnlyList<Key> Keys => [Vary, Between, s_minimize, Using, ServiceLifePlan.Key];

    public override string Question(Fields keys) => $"{keys.Get(Vary)} for the least {((YamlScalar)keys.Get(s_minimize)).Text} against {keys.Get(Using).Question}";

    public override Outcome Run(Fields keys, RunContext run)
    {
        var tapes = new Dictionary<double, Tape>();
        double Objective(double value, double pf) =>
            (tapes.GetValueOrDefault(value) ?? (tapes[value] = keys.Scope.With([KeyValuePair.Create(keys.Get(Vary), value)]).Function(keys.Get(s_minimize), "pf"))).Evaluate([pf]);
        DesignResult result = Design.Minimize(Analyser(keys, run), keys.Get(Between), Objective);
        double least = Objective(result.Value, result.Achieved.Pf);
        return Describe(result, keys, $"gives the least objective, {Prose.Number(least, 4)}", new() { ["objective"] = least }, () => new(
            "objective", $"The objective against {keys.Get(Vary)}", new(keys.Scope.Caption(keys.Get(Vary))), new("Objective", Scale.LogIfWide),
            [
                Series.Of("objective", Mark.Line, result.Trials, trial => trial.Value, trial => Objective(trial.Value, trial.Estimate.Pf)),
                Series.Of("if nothing failed", Mark.Line, result.Trials, trial => trial.Value, trial => Objective(trial.Value, 0)),
                new("least", Mark.Highlight, [result.Value], [least]) { Colour = 6 },
            ]), ("Objective", least));
    }
}
