using Surety.Formulas;
using Surety.Reports;
using Surety.Simulators;

namespace Surety.Studies;

/// <summary>The outside programs of a study. The names that it defines are their outputs.</summary>
internal sealed class SimulatorSection() : NameSection("simulators", "simulator output", "outside programs whose outputs are names in formulas; they run only with --allow-commands")
{
    private static readonly Shape<IReadOnlyList<(string Name, DeclaredSimulator Value)>> s_all = Shapes.Named(SimulatorReader.Shape);

    public override Figures Schema() => s_all.Schema();

    public override IReadOnlyList<YamlEntry> Entries(YamlNode node, Scope scope) =>
        [.. (SimulatorSession.Of(scope).Simulators ??= s_all.Read(node, scope)).SelectMany(simulator => simulator.Value.Outputs)];

    public override IEnumerable<string> Uses(Declared declared, Scope scope) => Owner(declared, scope).Value.Recipe.Inputs.Select(name => Spelling(name, scope)).OfType<string>();

    public override void Define(Declared declared, Scope scope)
    {
        var (name, simulator) = Owner(declared, scope);
        Fault[] unknown = [.. simulator.Uses.DistinctBy(use => use.Name).Where(use => Spelling(use.Name, scope) is null).Take(20).Select(use => new Fault(use.At, Lexer.IsName(use.Name)
            ? Compiler.Unknown(use.Name, scope.Names.Keys) : $"a placeholder holds one name, not '{Prose.Excerpt(use.Name)}'; give the expression a name under 'formulas'"))];
        if (unknown.Length > 0) throw scope.Source.NamesAreIncomplete ? new FaultException() : new FaultException(unknown);
        string[] inputs = [.. Uses(declared, scope)];
        if (!inputs.All(scope.IsUsable)) throw new FaultException();

        SimulatorSession session = SimulatorSession.Of(scope);
        Position at = declared.Entry.Key.At;
        var function = new OutputFunction(simulator.Recipe.Simulator, simulator.Outputs.ToList().IndexOf(declared.Entry), points => session.Run(name, points, at));
        scope.Builder.Define(declared.Name, new Definition.External(function, inputs));
    }

    public override IEnumerable<InputTable> Describe(Scope scope) => [new(new Table(Key, "Simulator outputs", ["Name", "Description", "Simulator", "Command", "Read as", "Unit"],
    [
        .. Own(scope).Select(declared =>
        {
            var (name, simulator) = Owner(declared, scope);
            SimulatorOutput output = simulator.Recipe.Simulator.Outputs.First(known => known.Name == declared.Name);
            return (Cell[])[declared.Name, declared.Description ?? "", name, Prose.Excerpt(simulator.Command, 200), $"{output.Rule} in {output.File ?? "standard output"}", declared.Unit ?? ""];
        }),
    ]))];

    private static string? Spelling(string name, Scope scope) => Compiler.Spelling(name, known => scope.Names.ContainsKey(known) || scope.IsUsable(known));

    private static (string Name, DeclaredSimulator Value) Owner(Declared declared, Scope scope) =>
        SimulatorSession.Of(scope).Simulators!.First(simulator => simulator.Value.Outputs.Contains(declared.Entry));
}
