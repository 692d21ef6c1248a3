using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Surety.Numerics;

/// <summary>
/// Maximises Σ gain·weight·x / Σ weight·x over x ≥ 0 with A·x = b, for few rows and many columns, by Martos's simplex
/// method. Weights may span hundreds of orders of magnitude, so every test is relative. Each solve starts from the last optimum.
/// </summary>
internal sealed class FractionalProgram
{
    private const double Tolerance = 1e-11;

    private readonly double[][] _columns;
    private readonly double[] _totals;
    private readonly int[] _basis;
    private readonly int _real;

    /// <param name="columns">The columns of A.</param>
    /// <param name="totals">b, which is not negative. The solutions must be bounded.</param>
    /// <exception cref="AnalysisException">There is no solution.</exception>
    public FractionalProgram(double[][] columns, double[] totals)
    {
        (_real, _totals, _basis) = (columns.Length, totals, [.. Enumerable.Range(columns.Length, totals.Length)]);
        _columns = [.. columns, .. totals.Select((_, row) => Points.Axis(totals.Length, row))];

        // Artificial columns give the first solution, and are driven out.
        double[] costs = [.. _columns.Select((_, j) => j < _real ? 0.0 : -1)];
        if (Solve(costs, null) < -1e-6)
            throw new AnalysisException("the stated facts are at the very limit of what a distribution can have; loosen one of them");
    }

    /// <summary>The greatest ratio. The weights are positive.</summary>
    public double Maximise(double[] gains, double[] weights) => Solve(gains, weights);

    // Without weights, the gains are the costs of a plain linear program.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Solve(double[] gains, double[]? weights)
    {
        int rows = _basis.Length, stalled = 0;
        var prices = new double[rows];
        double best = double.NegativeInfinity;
        for (int step = 0; step < 20_000; step++)
        {
            double[][] inverse = Matrix<double>.Build.DenseOfColumnArrays(Array.ConvertAll(_basis, j => _columns[j])).Inverse().ToRowArrays();
            double[] x = Array.ConvertAll(inverse.Times(_totals), value => value < 1e-14 ? 0 : value);
            double sum = 0, total = weights is null ? 1 : 0;
            for (int i = 0; i < rows; i++)
            {
                if (weights is null) sum += x[i] * gains[_basis[i]];
                else if (_basis[i] < _real) (sum, total) = (sum + x[i] * weights[_basis[i]] * gains[_basis[i]], total + x[i] * weights[_basis[i]]);
            }
            double ratio = sum / total;
            stalled = ratio > best ? 0 : stalled + 1;
            if (stalled == 0) best = ratio;

            // Rounding alone can keep the pivots going round at the optimum.
            if (stalled > 300) return best;
            double Cost(int j) => weights is null ? gains[j] : j < _real ? weights[j] * (gains[j] - ratio) : 0;
            Array.Clear(prices);
            for (int i = 0; i < rows; i++)
                for (int k = 0; k < rows; k++) prices[k] += Cost(_basis[i]) * inverse[i][k];

            int entering = -1;
            double most = 0;
            for (int j = 0; j < _real; j++)
            {
                double gain = Cost(j), size = weights is null ? 1 : Math.Abs(gain);
                double[] column = _columns[j];
                for (int k = 0; k < rows; k++) (gain, size) = (gain - prices[k] * column[k], size + Math.Abs(prices[k] * column[k]));
                if (gain > most && gain > Tolerance * size && Array.IndexOf(_basis, j) < 0) (entering, most) = (j, gain);
            }
            if (entering < 0) return best;

            double[] direction = inverse.Times(_columns[entering]);
            int leaving = -1;
            double room = double.PositiveInfinity, least = 1e-10 * direction.Max(Math.Abs);
            for (int i = 0; i < rows; i++)
            {
                bool artificial = weights is not null && _basis[i] >= _real;
                if ((artificial ? Math.Abs(direction[i]) : direction[i]) > least
                    && (artificial ? 0 : x[i] / direction[i]) is var reach && reach < room)
                    (leaving, room) = (i, reach);
            }
            if (leaving < 0) return best;
            _basis[leaving] = entering;
        }
        throw new AnalysisException("the search for the extreme distributions did not converge; state fewer facts");
    }
}
