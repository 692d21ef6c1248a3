using MathNet.Numerics.LinearAlgebra;

namespace Surety.Numerics;

/// <summary>Symmetric matrices, held by rows.</summary>
internal static class Matrices
{
    public static double[][] Diagonal(int size, double value)
    {
        var rows = new double[size][];
        for (int i = 0; i < size; i++) rows[i] = Points.Axis(size, i, value);
        return rows;
    }

    /// <summary>Adds weight·a·bᵀ.</summary>
    public static void AddOuter(this double[][] rows, double[] a, double[] b, double weight)
    {
        for (int i = 0; i < rows.Length; i++) Block.AddScaled(rows[i], b, weight * a[i]);
    }

    /// <summary>The lower Cholesky factor; or null, with the first row at which the matrix stops being positive definite.</summary>
    public static double[][]? Cholesky(double[][] matrix, out int failedRow)
    {
        double[][] lower = Diagonal(matrix.Length, 0);
        for (failedRow = 0; failedRow < matrix.Length; failedRow++)
        {
            double[] row = lower[failedRow];
            for (int j = 0; j < failedRow; j++) row[j] = (matrix[failedRow][j] - row.Dot(lower[j])) / lower[j][j];
            double rest = matrix[failedRow][failedRow] - row.Dot(row);
            if (!(rest > 1e-12 * matrix[failedRow][failedRow])) return null;
            row[failedRow] = Math.Sqrt(rest);
        }
        return lower;
    }

    /// <summary>Eigenvalues in ascending order, each with its unit eigenvector.</summary>
    public static (double Value, double[] Vector)[] Eigen(double[][] symmetric)
    {
        var parts = Matrix<double>.Build.DenseOfRowArrays(symmetric).Evd(Symmetricity.Symmetric);
        return [.. Enumerable.Range(0, symmetric.Length).Select(i => (parts.EigenValues[i].Real, parts.EigenVectors.Column(i).ToArray()))];
    }
}
