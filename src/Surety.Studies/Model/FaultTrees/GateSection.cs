using Surety.FaultTrees;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Gates. In a formula, a gate's name stands for its exact probability.</summary>
internal sealed class GateSection() : OneFormulaSection("gates", "gate",
    "the gates of fault trees: events and gates joined by and, or, not, xor and atleast(k, …)", "logic", "the gate's logic")
{
    public override IEnumerable<string> Uses(Declared declared, Scope scope) => scope.Plant.WithGroups([.. base.Uses(declared, scope)]);

    public override IEnumerable<InputTable> Describe(Scope scope) => base.Describe(scope).Select(input =>
        new InputTable(input.Table with
        {
            Title = input.Table.Title + EventSection.Cut(input.Table.Rows.Count),
            Rows = [.. input.Table.Rows.Take(EventSection.MostRows)]
        }));

    protected override void Define(string name, YamlNode body, Scope scope) =>
        scope.Builder.Gate(name, scope.Plant.Logic[name] = Plant.Read(body, scope).Named(scope.Names[name].Shown));
}
