using Surety.Formulas;
using Surety.Reliability;

namespace Surety.FaultTrees;

/// <summary>
/// A gate's probability as an operation in formulas. Its arguments are the probabilities of <see cref="Logic.Events"/>,
/// in that order; it is undefined where one lies outside [0, 1]. The diagram is compiled on first use.
/// </summary>
internal sealed class GateFunction(Logic top) : ExternalFunction
{
    private Lazy<CompiledTree>? _tree;

    public Logic Top => top;

    /// <exception cref="AnalysisException">The diagram does not fit the default budget.</exception>
    public CompiledTree Tree => LazyInitializer.EnsureInitialized(ref _tree, () => new(() => CompiledTree.Of(top))).Value;

    /// <summary>The names of its arguments. They are found only when asked for: most gates never enter a formula.</summary>
    public IEnumerable<string> Arguments
    {
        get
        {
            foreach (Logic basic in top.Events) yield return basic.ProbabilityName!;
        }
    }

    public Definition Definition => new Definition.External(this, Arguments);

    public override void Evaluate(double[][] arguments, Span<double> results)
    {
        var strays = new bool[results.Length];
        Tree.Evaluate(arguments, results, strays);
        for (int i = 0; i < results.Length; i++)
            if (strays[i]) results[i] = double.NaN;
    }
}

/// <summary>Brings fault trees into a model of random variables.</summary>
public static class GateExtensions
{
    /// <summary>Adds a name for the exact probability of some logic, for use in any formula. The probability of each event is a name of the model.</summary>
    public static RandomModelBuilder Gate(this RandomModelBuilder builder, string name, Logic logic) =>
        builder.Define(name, new GateFunction(logic).Definition);
}
