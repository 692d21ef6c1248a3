using Surety.Reports;

namespace Surety.Studies;

/// <summary>Where a variable's law came from, when it was not written in the study.</summary>
/// <param name="Description">A sentence for the report.</param>
/// <param name="Warnings">They are repeated in every analysis that uses the variable.</param>
/// <param name="Reference">The analysis that gave the law, if any.</param>
internal sealed record VariableOrigin(string Description, IReadOnlyList<string> Warnings, AnalysisReference? Reference = null)
{
    public static InputTable Describe(Scope scope) => new(new Table("fitted-variables", "Variables fitted to data", ["Name", "Origin"],
        [.. AnalysisLinks.Of(scope).Origins.Select(pair => (Cell[])[pair.Key, pair.Value.Description])]));
}
