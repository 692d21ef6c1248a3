using Surety.Numerics;

namespace Surety.Floods;

/// <summary>
/// Finds the covariance of variance, mean and skew whose grid reproduces a covariance of the raw moments, in standard units.
/// The linear answer alone can put a confidence limit out by half.
/// </summary>
internal sealed class CentralCovariance(double[][] raw, double skew)
{
    private static readonly (int Row, int Column)[] s_entries = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)];

    /// <summary>
    /// Newton's method from the linear answer. Under heavy censoring that start is too far off; the answer is then followed
    /// from a longer record, where it is nearly linear, down to this one. Where no exact answer exists, the last one found is
    /// scaled up, and said to be rough.
    /// </summary>
    public (double[][] Matrix, bool IsRough)? Solve()
    {
        double[][] linear = [[0, 1, 0], [1, 0, 0], [-3, -1.5 * skew, 1]];
        double[] now = Array.ConvertAll(s_entries,
            at => Enumerable.Range(0, 9).Sum(k => linear[at.Row][k / 3] * raw[k / 3][k % 3] * linear[at.Column][k % 3]));
        if (Newton(now, 1, rounds: 200) is { } direct) return (Matrix(direct), false);

        double reached = 0;
        for (int step = -40; step <= 0; step++)
        {
            double share = Math.Pow(2, step / 4.0);
            if (Newton(Scaled(now, share), share, rounds: 20) is not { } found) break;
            (now, reached) = (Scaled(found, 1 / share), share);
        }
        return reached == 0 ? null : (Matrix(now), reached < 1);
    }

    private static double[] Scaled(double[] entries, double factor) => Array.ConvertAll(entries, entry => entry * factor);

    private static double[][] Matrix(double[] x) => [[x[0], x[1], x[3]], [x[1], x[2], x[4]], [x[3], x[4], x[5]]];

    // The entries that reproduce a share of the raw covariance. A step that would lose positive definiteness is halved.
    private double[]? Newton(double[] now, double share, int rounds)
    {
        for (int round = 0; round < rounds && Misfit(now, share) is { } misfit; round++)
        {
            if (misfit.Max(Math.Abs) < 1e-9) return now;
            double h = 1e-7 * Math.Min(now[0], now[2]);
            double[] from = now;
            double[][] moved = [.. Enumerable.Range(0, 6)
                .Select(k => Misfit([.. from.Select((x, i) => i == k ? x + h : x)], share) ?? misfit)];
            double[] step = SmallSystem.Solve([.. misfit.Select((value, i) => Array.ConvertAll(moved, other => (other[i] - value) / h))],
                misfit);
            for (double length = 1; length > 1e-9; length /= 2)
            {
                now = [.. from.Select((x, i) => x - length * step[i])];
                if (Misfit(now, share) is not null) break;
            }
        }
        return null;
    }

    private double[]? Misfit(double[] entries, double share)
    {
        if (MomentCovariance.Grid(new(0, 1, skew), Matrix(entries)) is not { } grid) return null;
        double[][] moments = [new double[grid.Length], new double[grid.Length], new double[grid.Length]];
        for (int k = 0; k < grid.Length; k++)
        {
            var (m, s, g) = grid[k].Law;
            moments[0][k] = m;
            moments[1][k] = s * s + m * m;
            moments[2][k] = g * s * s * s + 3 * m * s * s + m * m * m;
        }
        return Array.ConvertAll(s_entries,
            at => (MomentCovariance.Between(grid, moments[at.Row], moments[at.Column]) / share - raw[at.Row][at.Column])
            / Math.Sqrt(raw[at.Row][at.Row] * raw[at.Column][at.Column]));
    }
}
