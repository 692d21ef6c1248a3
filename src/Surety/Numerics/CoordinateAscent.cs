using MathNet.Numerics.LinearAlgebra;

namespace Surety.Numerics;

/// <summary>The summit of a smooth log-likelihood within a box, for parameters of order one that are only loosely coupled.</summary>
internal static class CoordinateAscent
{
    private const double Step = 1e-3, Tolerance = 1e-6;
    private const int MostSweeps = 2000;

    /// <summary>Moves the point uphill by Newton steps along each axis in turn. True if it came to rest.</summary>
    public static bool Maximise(Func<double[], double> f, double[] point, Interval box, CancellationToken cancellationToken)
    {
        double value = f(point);
        for (int sweep = 0; sweep < MostSweeps && double.IsFinite(value); sweep++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double longest = 0;
            for (int i = 0; i < point.Length; i++)
            {
                double up = f(Moved(point, i, Step)), down = f(Moved(point, i, -Step)), curvature = (up + down - 2 * value) / (Step * Step);
                double move = curvature < 0 ? Math.Clamp((down - up) / (2 * Step * curvature), -1, 1) : up > down ? 1 : -1;
                for (move = Math.Clamp(point[i] + move, box.Lower, box.Upper) - point[i]; Math.Abs(move) > Tolerance; move /= 2)
                {
                    double tried = f(Moved(point, i, move));
                    if (!(tried > value)) continue;
                    (point[i], value, longest) = (point[i] + move, tried, Math.Max(longest, Math.Abs(move)));
                    break;
                }
            }
            if (longest == 0) return true;
        }
        return false;
    }

    /// <summary>Standard errors from the curvature at the summit; NaN for a parameter at the edge of the box, or that the curvature does not fix.</summary>
    public static double[] StandardErrors(Func<double[], double> f, double[] point, Interval box)
    {
        int[] free = [.. Enumerable.Range(0, point.Length).Where(i => point[i] > box.Lower + Step && point[i] < box.Upper - Step)];
        double[] errors = Array.ConvertAll(point, _ => double.NaN);
        if (free.Length == 0) return errors;
        double At(int i, int a, int j, int b) => f(Moved(Moved(point, free[i], a * Step), free[j], b * Step));
        Matrix<double> information = Matrix<double>.Build.Dense(free.Length, free.Length);
        for (int i = 0; i < free.Length; i++)
            for (int j = 0; j <= i; j++) information[i, j] = information[j, i] = (At(i, 1, j, -1) + At(i, -1, j, 1) - At(i, 1, j, 1) - At(i, -1, j, -1)) / (4 * Step * Step);
        Matrix<double> covariance = information.Inverse();
        for (int i = 0; i < free.Length; i++) errors[free[i]] = Math.Sqrt(covariance[i, i]);
        return errors;
    }

    private static double[] Moved(double[] point, int axis, double by)
    {
        double[] moved = [.. point];
        moved[axis] += by;
        return moved;
    }
}
