using Surety.Distributions;
using Surety.Formulas;

namespace Surety.Reliability;

/// <summary>Random variables, their correlations, and the constants and named formulas defined over them. Immutable.</summary>
public sealed class RandomModel
{
    private readonly Dictionary<string, Definition> _definitions;

    internal RandomModel(JointDistribution joint, Dictionary<string, Definition> definitions) => (Joint, _definitions) = (joint, definitions);

    /// <summary>The names of the variables.</summary>
    public ImmutableArray<string> VariableNames => [.. Joint.Marginals.Select(marginal => marginal.Name)];

    internal JointDistribution Joint { get; }

    internal IReadOnlyDictionary<string, Definition> Definitions => _definitions;

    /// <summary>A model of independent variables. For anything more, use <see cref="RandomModelBuilder"/>.</summary>
    public static RandomModel Of(params IEnumerable<(string Name, Distribution Distribution)> variables) =>
        variables.Aggregate(new RandomModelBuilder(), (builder, variable) => builder.Variable(variable.Name, variable.Distribution)).Build();

    /// <summary>This model with a name added, or given a new meaning.</summary>
    internal RandomModel With(string name, Definition definition) => new(Joint, new(_definitions) { [name] = definition });

    /// <summary>A tape over this model's inputs as a function of just the variables that the given tape needs.</summary>
    internal ModelFunction Bind(Tape tape)
    {
        int[] kept = Joint.WithParents(tape.Inputs);
        return new ModelFunction(this, kept, Joint.Select(kept), FailedRunGuard.Around(tape).WithInputs(index => Array.BinarySearch(kept, index)));
    }

    /// <summary>C# code as a function of every variable.</summary>
    internal ModelFunction Bind(Func<VariableValues, double> code)
    {
        var builder = new TapeBuilder { Source = () => "the C# function" };
        int[] arguments = [.. Joint.Marginals.Select((marginal, i) => marginal.IsFixed ? builder.Constant(marginal.Law.Mean) : builder.Input(i))];
        return Bind(builder.Extract(builder.Call(new CodeFunction(VariableNames, code), arguments)));
    }
}
