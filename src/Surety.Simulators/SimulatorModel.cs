using Surety.Formulas;
using Surety.Reliability;

namespace Surety.Simulators;

/// <summary>Puts simulators into models.</summary>
public static class SimulatorModel
{
    /// <summary>
    /// Adds each output as a name that formulas and conditions may use; one run serves them all. The names in the templates
    /// must have been added already. <see cref="Kriging"/> needs the fewest runs.
    /// </summary>
    /// <exception cref="ArgumentException">A template uses a name that the model does not have, or an output's name is taken.</exception>
    public static RandomModelBuilder Simulator(this RandomModelBuilder builder, SimulatorRunner runner)
    {
        if (runner.Inputs.FirstOrDefault(name => !builder.Definitions.ContainsKey(name)) is { } unknown) throw new ArgumentException(Compiler.Unknown(unknown, builder.Definitions.Keys), nameof(runner));
        foreach (var (index, output) in runner.Simulator.Outputs.Index())
            builder.Define(output.Name, new Definition.External(new OutputFunction(runner.Simulator, index, runner.Evaluate), runner.Inputs));
        return builder;
    }
}

/// <summary>One output of a simulator as an operation of a tape.</summary>
internal sealed class OutputFunction(Simulator simulator, int output, Func<double[][], double[]?[]> run) : ExternalFunction
{
    public override bool IsCostly => true;

    public override bool FailsWhereUndefined => simulator.OnFailure == FailurePolicy.Fail;

    public override void Evaluate(double[][] arguments, Span<double> results)
    {
        double[]?[] outputs = run([.. Enumerable.Range(0, results.Length).Select(sample => Array.ConvertAll(arguments, column => column[sample]))]);
        for (int sample = 0; sample < results.Length; sample++) results[sample] = outputs[sample]?[output] ?? double.NaN;
    }
}
