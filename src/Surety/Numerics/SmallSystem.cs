namespace Surety.Numerics;

/// <summary>Linear equations in a handful of unknowns, without the start-up time of a matrix library.</summary>
internal static class SmallSystem
{
    /// <summary>The x with A·x = b, by Gauss-Jordan elimination with pivoting; not finite if A is singular.</summary>
    public static double[] Solve(double[][] a, double[] b)
    {
        int size = b.Length;
        double[][] rows = [.. a.Select((row, i) => (double[])[.. row, b[i]])];
        for (int k = 0; k < size; k++)
        {
            for (int i = k + 1; i < size; i++)
                if (Math.Abs(rows[i][k]) > Math.Abs(rows[k][k])) (rows[i], rows[k]) = (rows[k], rows[i]);
            for (int i = 0; i < size; i++)
            {
                double factor = rows[i][k] / rows[k][k];
                for (int j = k; j <= size && i != k; j++) rows[i][j] -= factor * rows[k][j];
            }
        }
        return [.. rows.Select((row, i) => row[size] / row[i])];
    }
}
