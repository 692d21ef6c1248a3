using Surety.Numerics;

namespace Surety.Floods;

/// <summary>
/// The sampling covariance of the expected moments' estimates, in the order variance, mean, skew (Cohn, Lane and Stedinger).
/// </summary>
internal static class MomentCovariance
{
    /// <summary>Nearer to zero than this, a skew is moved out to it, as in PeakFQ.</summary>
    public const double LeastSkew = 0.06324555;

    /// <summary>The covariance for years with these perception ranges of log10 flow; null if it cannot be found.</summary>
    public static (double[][] Matrix, bool IsRough)? Of(LogMoments law, (Interval Range, int Count)[] perceptions)
    {
        double g = Math.Clamp(law.Skew, -1.5, 1.5);
        double[][] raw = OfRawMoments(Math.CopySign(Math.Clamp(Math.Abs(g), LeastSkew, 1.41), g),
            Array.ConvertAll(perceptions,
                group => (new Interval(law.Standard(group.Range.Lower), law.Standard(group.Range.Upper)), group.Count)));
        double[] scale = [law.Sd * law.Sd, law.Sd, 1];
        if (new CentralCovariance(raw, g).Solve() is not var (unit, isRough)) return null;
        return (Square((i, j) => unit[i][j] * scale[i] * scale[j]), isRough);
    }

    /// <summary>
    /// Eight weighted laws with this mean and covariance, whose variance follows a gamma law; null unless the covariance is positive
    /// definite.
    /// </summary>
    public static (LogMoments Law, double Weight)[]? Grid(LogMoments centre, double[][] covariance)
    {
        if (Matrices.Cholesky(covariance, out _) is not { } l) return null;
        double variance = centre.Sd * centre.Sd, a = variance * variance / covariance[0][0], root = Math.Sqrt(a + 1);
        var grid = new (LogMoments, double)[8];
        for (int i = 0; i < grid.Length; i++)
        {
            double side = (i & 1) * 2 - 1, second = (i & 2) - 1, third = (i & 4) / 2 - 1, first = (1 - side * root) / Math.Sqrt(a);
            grid[i] = (new(centre.Mean + l[1][0] * first + l[1][1] * second, Math.Sqrt(variance + l[0][0] * first),
                centre.Skew + l[2][0] * first + l[2][1] * second + l[2][2] * third), (1 + side / root) / 8);
        }
        return grid;
    }

    /// <summary>The weighted covariance of two figures over a grid.</summary>
    public static double Between((LogMoments Law, double Weight)[] grid, double[] x, double[] y)
    {
        double meanX = 0, meanY = 0, sum = 0;
        for (int i = 0; i < grid.Length; i++) (meanX, meanY) = (meanX + grid[i].Weight * x[i], meanY + grid[i].Weight * y[i]);
        for (int i = 0; i < grid.Length; i++) sum += grid[i].Weight * (x[i] - meanX) * (y[i] - meanY);
        return sum;
    }

    public static double[][] Square(Func<int, int, double> entry) =>
        [[entry(0, 0), entry(0, 1), entry(0, 2)], [entry(1, 0), entry(1, 1), entry(1, 2)], [entry(2, 0), entry(2, 1), entry(2, 2)]];

    // Of the means of z, z² and z³. An unmeasured tail adds only its expected moments, and those move with the estimates.
    private static double[][] OfRawMoments(double g, (Interval Range, int Count)[] perceptions)
    {
        const double Step = 1e-5;
        var unit = new LogMoments(0, 1, g);
        double[] theta = [0, 1, g];
        double[][] b = Square((_, _) => 0), a = Square((i, j) => i == j ? perceptions.Sum(group => group.Count) : 0);
        LogMoments Moved(int k, double by)
        {
            double m = k == 0 ? by : 0, variance = 1 + (k == 1 ? by : 0) - m * m;
            return new(m, Math.Sqrt(variance), (g + (k == 2 ? by : 0) - 3 * m * variance - m * m * m) / Math.Pow(variance, 1.5));
        }
        foreach (var (range, count) in perceptions)
        {
            double[] seen = unit.Partial(range.Lower, range.Upper, 6);
            b = Square((i, j) => b[i][j] + count * (seen[i + j + 2] - theta[i] * theta[j]));
            foreach (Interval tail in (Interval[])[new(double.NegativeInfinity, range.Lower), new(range.Upper, double.PositiveInfinity)])
            {
                double p = unit.Partial(tail.Lower, tail.Upper, 0)[0];
                if (p < 1e-9) continue;
                double[] mu = unit.Within(tail, 0);
                b = Square((i, j) => b[i][j] + count * p * mu[i] * mu[j]);
                a = Square((i, j) => a[i][j]
                    - count * p * (Moved(j, Step).Within(tail, 0)[i] - Moved(j, -Step).Within(tail, 0)[i]) / (2 * Step));
            }
        }
        double[][] half = Array.ConvertAll(b, column => SmallSystem.Solve(a, column));
        return [.. Enumerable.Range(0, 3).Select(i => SmallSystem.Solve(a, [half[0][i], half[1][i], half[2][i]]))];
    }
}
