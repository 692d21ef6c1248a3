using Surety.Distributions;
using Surety.Formulas;

namespace Surety.Reliability;

/// <summary>A function that is a constant plus a weighted sum of its variables.</summary>
internal sealed record LinearForm(double Constant, double[] Weights)
{
    /// <summary>The function's linear form, judged by how it is written; null if it has none.</summary>
    public static LinearForm? Of(ModelFunction function)
    {
        Node[] nodes = function.Tape.Nodes;
        bool IsConstant(int place) => nodes[place].Op == Op.Constant;
        bool linear = Array.TrueForAll(nodes, node => node.Op switch
        {
            Op.Constant or Op.Input or Op.Add or Op.Subtract or Op.Inclusive => true,
            Op.Multiply => IsConstant(node.Operands[0]) || IsConstant(node.Operands[1]),
            Op.Divide => IsConstant(node.Operands[1]),
            _ => false,
        });
        if (!linear || function.Joint.HasDependentLaws) return null;
        var (constant, weights) = function.Tape.Gradient(new double[function.Dimension]);
        return double.IsFinite(constant + weights.Sum()) && Array.Exists(weights, weight => weight != 0) ? new(constant == Node.JustBelowZero ? 0 : constant, weights) : null;
    }

    /// <summary>The linear form, if every variable is also normal: the case in which first-order methods are exact.</summary>
    public static LinearForm? InNormals(ModelFunction function) => function.Joint.Marginals.All(marginal => marginal.Law is Normal) ? Of(function) : null;
}
