using Surety.Formulas;

namespace Surety.Reliability;

/// <summary>
/// The last operation of a tape whose failed runs count as failure. It gives minus infinity at those points, which fails
/// a condition whichever way it compares, and is left out of a quantity's statistics like any value that is not finite.
/// </summary>
internal sealed class FailedRunGuard : ExternalFunction
{
    private static readonly FailedRunGuard s_instance = new();

    public static Tape Around(Tape tape)
    {
        if (tape.HasDerivatives) return tape;
        int[] runs = [.. Enumerable.Range(0, tape.Nodes.Length).Where(place => tape.Nodes[place].External is { FailsWhereUndefined: true })];
        return runs.Length == 0 ? tape : new([.. tape.Nodes, new(Op.External, [.. runs, tape.Nodes.Length - 1]) { External = s_instance }]);
    }

    public override void Evaluate(double[][] arguments, Span<double> results)
    {
        arguments[^1].AsSpan(0, results.Length).CopyTo(results);
        foreach (double[] outputs in arguments[..^1])
        {
            for (int sample = 0; sample < results.Length; sample++)
                if (double.IsNaN(outputs[sample])) results[sample] = double.NegativeInfinity;
        }
    }
}
