using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A variable that takes the law of a frequency analysis: {frequency: peaks}.</summary>
internal sealed class FrequencyVariable : VariableKind
{
    private static readonly Key<AnalysisReference> s_frequency = AnalysisReference.To("frequency")
        .Required("frequency", "the name of the frequency analysis whose law it takes");

    private static Key[] Keys => [s_frequency, .. CommonKeys];

    public override bool Fits(YamlMap variable) => variable[s_frequency.Name] is not null;

    public override Figures Schema() => Fields.Schema(Keys);

    public override IEnumerable<string> Uses(YamlMap variable, Scope scope) =>
        ConstantsIn(AnalysisReference.Entries(scope)
            .Where(entry => entry.Key.Text == (variable[s_frequency.Name] as YamlScalar)?.Text.Trim()).Select(entry => entry.Value), scope);

    public override void Define(Declared declared, Scope scope)
    {
        Fields keys = Fields.Read((YamlMap)declared.Entry.Value, Keys, scope);
        AnalysisReference reference = keys.Get(s_frequency);
        try
        {
            // The model needs the law before any run has a seed. Only the limits and p-values depend on one, not the law.
            var fitted = reference.Result<FrequencyResult>(new(1, null, null, CancellationToken.None));
            scope.Builder.Variable(declared.Name, fitted.Distribution, eachYear: !keys.Has(EachYear) || keys.Get(EachYear));
            AnalysisLinks.Of(scope).Origins[declared.Name] =
                new($"The law of the analysis '{reference.Name}', fitted to {fitted.Count} peaks.", [], reference);
        }
        catch (AnalysisException failed)
        {
            throw keys.Fault(s_frequency, failed.Message);
        }
    }
}
