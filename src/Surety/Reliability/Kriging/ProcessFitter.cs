namespace Surety.Reliability;

/// <summary>Chooses the ranges and the nugget of one margin's <see cref="GaussianProcess"/> by likelihood, starting each time from the last choice.</summary>
internal sealed class ProcessFitter(int dimension)
{
    private const double ShortestLog = -2, LongestLog = 6, LeastLogNugget = -27, MostLogNugget = -5;

    // With few points the likelihood is ready to dismiss a variable; this spread of the log ranges about their mean holds it back.
    private const double Spread = 1;

    private const int MostOwnRanges = 40;

    // The logarithms of the ranges, and last of the nugget.
    private double[] _logs = [.. Enumerable.Repeat(Math.Log(2 * Math.Sqrt(dimension)), dimension), LeastLogNugget];
    private int _searchedAt;

    public GaussianProcess Fit(IReadOnlyList<double[]> points, double[] values)
    {
        GaussianProcess best = Build(_logs);
        while (double.IsNegativeInfinity(best.LogLikelihood) && (_logs[^1] += 2) < 0) best = Build(_logs);
        if (points.Count < 1.08 * _searchedAt) return best;
        _searchedAt = points.Count;

        Range[] moves = [0..dimension, dimension.., .. Enumerable.Range(0, dimension is > 1 and <= MostOwnRanges ? dimension : 0).Select(axis => axis..(axis + 1))];
        foreach (double step in (double[])[1, 0.4, 0.15])
        {
            foreach (Range move in moves)
            {
                double length = move.Start.Value == dimension ? 7 * step : step;
                while (Improves(move, length)) continue;
                while (Improves(move, -length)) continue;
            }
        }
        return best;

        GaussianProcess Build(double[] logs) => new(points, values, Array.ConvertAll(logs[..dimension], Math.Exp), Math.Exp(logs[^1]));

        bool Improves(Range move, double length)
        {
            double[] logs = [.. _logs];
            foreach (ref double log in logs.AsSpan(move))
                log = move.Start.Value == dimension ? Math.Clamp(log + length, LeastLogNugget, MostLogNugget) : Math.Clamp(log + length, ShortestLog, LongestLog);
            if (logs.SequenceEqual(_logs)) return false;
            GaussianProcess trial = Build(logs);
            if (!(trial.LogLikelihood + LogPrior(logs) > best.LogLikelihood + LogPrior(_logs) + 0.01)) return false;
            (best, _logs) = (trial, logs);
            return true;
        }
    }

    // Noise has to earn its place, or it would explain away a kink.
    private static double LogPrior(double[] logs)
    {
        double centre = logs[..^1].Average();
        return -logs[..^1].Sum(log => (log - centre) * (log - centre)) / (2 * Spread * Spread) - 0.3 * logs[^1];
    }
}
