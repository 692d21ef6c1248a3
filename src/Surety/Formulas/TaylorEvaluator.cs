namespace Surety.Formulas;

/// <summary>The exact Taylor polynomial of a tape, to any degree.</summary>
internal static class TaylorEvaluator
{
    /// <summary>The polynomial of the result, given one for each input. At a kink it is that of one of the pieces.</summary>
    public static Polynomial Taylor(this Tape tape, Polynomial[] inputs, int degree, CancellationToken cancellationToken = default)
    {
        double[] values = tape.Values(Array.ConvertAll(inputs, input => input.Constant));
        var series = new Polynomial[values.Length];
        var uses = new int[values.Length];
        foreach (int operand in tape.Nodes.SelectMany(node => node.Operands)) uses[operand]++;
        var usesLeft = (int[])uses.Clone();
        var released = new Polynomial(degree);

        for (int i = 0; i < values.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Node node = tape.Nodes[i];
            series[i] = node.Op switch
            {
                Op.Constant => new Polynomial(degree).With("", node.Value),
                Op.Input => inputs[(int)node.Value],

                // A running sum that nothing else reads grows in place, or a long one would be copied at every term.
                Op.Add or Op.Subtract when node.Operands[0] is var sum && uses[sum] == 1 && tape.Nodes[sum].Op is Op.Add or Op.Subtract =>
                    series[sum].With(series[node.Operands[1]], node.Op == Op.Add ? 1 : -1),
                _ => node.Chosen(values, values[i]) is >= 0 and var chosen ? series[chosen] : Combine(node, series[node.Operands[0]], series[node.Operands[^1]], degree),
            };
            foreach (int operand in node.Operands)
                if (--usesLeft[operand] == 0) series[operand] = released;
        }
        return series[^1];
    }

    private static Polynomial Combine(Node node, Polynomial a, Polynomial b, int degree)
    {
        return node.Op switch
        {
            Op.Add => a.Plus(b),
            Op.Subtract => a.Plus(b, -1),
            Op.Multiply => a.Times(b),
            Op.Divide => a.Times(Raise(b, -1)),
            Op.ConstantPower => Raise(a, node.Value),
            Op.Power => Apply(Functions.Exp, b.Times(Apply(Functions.Ln, a))),
            Op.Atan2 => Angle(y: a, x: b),
            Op.Unary => Apply(node.Function!, a),
            _ => throw new InvalidOperationException($"{node.Op} has no Taylor series"),
        };

        Polynomial Raise(Polynomial x, double power) => x.Into(PowerSeries.OfPower(x.Constant, power, degree));

        Polynomial Apply(UnaryFunction function, Polynomial x) => x.Into(function.Taylor(x.Constant, degree));

        // The angle turned away from the central direction, which has no singularity on either axis.
        Polynomial Angle(Polynomial y, Polynomial x)
        {
            Polynomial across = y.Times(x.Constant).Plus(x, -y.Constant), along = x.Times(x.Constant).Plus(y, y.Constant);
            return Apply(Functions.Atan, across.Times(Raise(along, -1))).With("", Math.Atan2(y.Constant, x.Constant));
        }
    }
}
