namespace Surety.Formulas;

/// <summary>Exact first derivatives of a tape, by one backward sweep (reverse-mode automatic differentiation).</summary>
internal static class GradientEvaluator
{
    /// <summary>The value and its derivative by each input. At a kink, the derivative is that of one of the pieces.</summary>
    public static (double Value, double[] Gradient) Gradient(this Tape tape, double[] inputs)
    {
        double[] values = tape.Values(inputs), weights = new double[values.Length], gradient = new double[inputs.Length];
        weights[^1] = 1;
        for (int i = values.Length - 1; i >= 0; i--)
        {
            // A branch that is not taken may be undefined, and must not spoil the rest.
            Node node = tape.Nodes[i];
            if (weights[i] == 0 || node.Op == Op.Constant) continue;
            if (node.Op == Op.Input)
            {
                gradient[(int)node.Value] += weights[i];
            }
            else if (node.Chosen(values, values[i]) is >= 0 and var chosen)
            {
                weights[chosen] += weights[i];
            }
            else
            {
                var (byFirst, byLast) = Partials(node, values[node.Operands[0]], values[node.Operands[^1]], values[i]);
                weights[node.Operands[0]] += weights[i] * byFirst;
                if (node.Operands.Length > 1) weights[node.Operands[1]] += weights[i] * byLast;
            }
        }
        return (values[^1], gradient);
    }

    private static (double, double) Partials(Node node, double a, double b, double result) => node.Op switch
    {
        Op.Add => (1, 1),
        Op.Subtract => (1, -1),
        Op.Multiply => (b, a),
        Op.Divide => (1 / b, -result / b),
        Op.Power => (b * Math.Pow(a, b - 1), result == 0 ? 0 : result * Math.Log(a)),
        Op.ConstantPower => (node.Value == 0 ? 0 : node.Value * Math.Pow(a, node.Value - 1), 0),
        Op.Atan2 => (b / (a * a + b * b), -a / (a * a + b * b)),
        Op.Unary => (node.Function!.Taylor(a, 1)[1], 0),
        _ => throw new InvalidOperationException($"{node.Op} has no derivative"),
    };
}
