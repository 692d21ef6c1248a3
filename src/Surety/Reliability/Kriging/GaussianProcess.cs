using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>What is believed about one margin between the points where it is known.</summary>
internal interface IMarginModel
{
    /// <summary>The best guess, which has the margin's sign but not its unit, and its standard deviation if that is wanted.</summary>
    (double Mean, double Sd) Predict(double[] u, bool withSd);

    /// <summary>The covariances of the errors at some points, in any unit.</summary>
    double[][] Covariance(IReadOnlyList<double[]> points);
}

/// <summary>Ordinary kriging with a Matérn 5/2 correlation, for given ranges. It holds buffers, so one thread may use it.</summary>
internal sealed class GaussianProcess : IMarginModel
{
    // Compressing large values keeps their sign, and stops a steep far field from drowning the detail near zero.
    private static readonly double[] s_compressions = [double.PositiveInfinity, 2, 0.5, 0.1];

    private readonly double[] _ranges, _ones, _residuals = [], _weights, _buffer;
    private readonly double[][] _columns, _lower;
    private readonly double _mean, _variance;

    /// <param name="points">Where the margin is known.</param>
    /// <param name="values">Its values.</param>
    /// <param name="ranges">For each axis, the distance over which the correlation fades.</param>
    /// <param name="nugget">The share of the variance that is noise, as from rounded output.</param>
    public GaussianProcess(IReadOnlyList<double[]> points, double[] values, double[] ranges, double nugget)
    {
        int count = points.Count, padded = Block.Padded(count);
        (_ranges, _lower, _buffer, _ones, _weights) = (ranges, new double[count][], new double[padded], new double[padded], new double[padded]);
        _columns = Columns(points);
        double logDeterminant = 0;
        for (int i = 0; i < count; i++)
        {
            double[] row = _lower[i] = new double[Block.Padded(i + 1)];
            Correlate(points[i], _columns, row);
            Whiten(row, i);
            double rest = 1 + nugget - row.Dot(row);
            if (!(rest > 0.1 * nugget)) return;
            row[i] = Math.Sqrt(rest);
            logDeterminant += Math.Log(rest);
        }
        _ones.AsSpan(0, count).Fill(1);
        Whiten(_ones, count);

        double typical = Math.Max(1e-150, values.Select(Math.Abs).Where(size => size > 0).Order().Skip(count / 2).DefaultIfEmpty(values.Max(Math.Abs)).First());
        foreach (double compression in s_compressions)
        {
            double[] white = new double[padded];
            double logSlope = 0;
            for (int i = 0; i < count; i++)
            {
                double value = values[i] / typical, ratio = value / compression;
                white[i] = ratio == 0 ? value : compression * Math.Asinh(ratio);
                logSlope -= Math.Log(1 + ratio * ratio) / 2;
            }
            Whiten(white, count);
            double mean = white.Dot(_ones) / _ones.Dot(_ones);
            double[] residuals = white.Plus(_ones, -mean);
            double variance = Math.Max(1e-200, residuals.Dot(residuals) / Math.Max(1, count - 1));
            double likelihood = logSlope - ((count - 1) * Math.Log(variance) + logDeterminant + Math.Log(_ones.Dot(_ones))) / 2;
            if (likelihood > LogLikelihood) (LogLikelihood, _mean, _variance, _residuals) = (likelihood, mean, variance, residuals);
        }

        _residuals.CopyTo(_weights, 0);
        for (int i = count - 1; i >= 0; i--)
        {
            double weight = _weights[i] / _lower[i][i];
            for (int j = 0; j < i; j++) _weights[j] -= weight * _lower[i][j];
            _weights[i] = weight;
        }
    }

    /// <summary>The restricted likelihood of the values; minus infinity when the correlations are singular, and then nothing can be predicted.</summary>
    public double LogLikelihood { get; } = double.NegativeInfinity;

    public (double Mean, double Sd) Predict(double[] u, bool withSd)
    {
        Correlate(u, _columns, _buffer);
        double mean = _mean + _buffer.Dot(_weights);
        if (!withSd) return (mean, 0);
        Whiten(_buffer, _lower.Length);
        double level = LevelError(_buffer);
        return (mean, Math.Sqrt(_variance * Math.Max(1e-15, 1 - _buffer.Dot(_buffer) + level * level)));
    }

    public double[][] Covariance(IReadOnlyList<double[]> points)
    {
        double[][] columns = Columns(points), white = [.. points.Select(_ => new double[_buffer.Length])], covariance = new double[points.Count][];
        for (int i = 0; i < points.Count; i++)
        {
            Correlate(points[i], _columns, white[i]);
            Whiten(white[i], _lower.Length);
        }
        double[] levels = Array.ConvertAll(white, LevelError);
        for (int i = 0; i < points.Count; i++)
        {
            Correlate(points[i], columns, covariance[i] = new double[Block.Padded(points.Count)]);
            for (int j = 0; j < points.Count; j++) covariance[i][j] += levels[i] * levels[j] - white[i].Dot(white[j]);
        }
        return covariance;
    }

    // The part of the error that comes from estimating the constant level.
    private double LevelError(double[] white) => (1 - white.Dot(_ones)) / Math.Sqrt(_ones.Dot(_ones));

    private double[][] Columns(IReadOnlyList<double[]> points)
    {
        var columns = new double[_ranges.Length][];
        for (int k = 0; k < columns.Length; k++)
        {
            columns[k] = new double[Block.Padded(points.Count)];
            for (int i = 0; i < points.Count; i++) columns[k][i] = points[i][k];
        }
        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate(double[] u, double[][] columns, double[] target)
    {
        Span<Vector512<double>> results = Block.Vectors(target);
        results.Clear();
        for (int k = 0; k < columns.Length; k++)
        {
            Span<Vector512<double>> column = Block.Vectors(columns[k]);
            Vector512<double> at = Vector512.Create(u[k]), scale = Vector512.Create(5 / (_ranges[k] * _ranges[k]));
            for (int i = 0; i < results.Length; i++) results[i] += (column[i] - at) * (column[i] - at) * scale;
        }
        for (int i = 0; i < results.Length; i++)
        {
            Vector512<double> distance = Vector512.Min(Vector512.Sqrt(results[i]), Vector512.Create(100.0));
            results[i] = (Vector512<double>.One + distance + distance * distance * (1.0 / 3)) * Vector512.Exp(-distance);
        }
    }

    // Forward substitution through the first rows of the Cholesky factor; the rest of the vector becomes zero.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Whiten(double[] vector, int rows)
    {
        Span<Vector512<double>> solved = Block.Vectors(vector);
        for (int i = 0; i < rows; i++)
        {
            double[] row = _lower[i];
            Span<Vector512<double>> factors = Block.Vectors(row)[..(i / Block.Lanes)];
            Vector512<double> sums = default;
            for (int j = 0; j < factors.Length; j++) sums += factors[j] * solved[j];
            double rest = vector[i] - Vector512.Sum(sums);
            for (int j = factors.Length * Block.Lanes; j < i; j++) rest -= row[j] * vector[j];
            vector[i] = rest / row[i];
        }
        vector.AsSpan(rows).Clear();
    }
}
