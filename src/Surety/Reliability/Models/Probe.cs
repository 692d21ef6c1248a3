using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// Evaluates a function at points of standard normal space, for one thread. Derivatives are exact for formulas, where a
/// point with its derivatives counts once, and central differences otherwise.
/// </summary>
internal sealed class Probe(ModelFunction function, Meter meter)
{
    private const double SlopeStep = 1e-4, CurvatureStep = 1e-2;

    // A program prints few digits, which small steps would turn into noise. So its differences are wide, and close to the
    // last gradient its tangent plane stands in for it: a search can then converge, and its last small steps cost no runs.
    private const double CostlySlopeStep = 0.05, CostlyCurvatureStep = 0.25, TangentReach = 0.03;

    private readonly bool _costly = function.IsCostly;
    private BlockWorker? _worker;
    private (double[] U, double Value, double[] Gradient)? _tangent;

    public ModelFunction Function => function;

    public Meter Meter => meter;

    public int Dimension => function.Dimension;

    private bool HasDerivatives => function.Tape.HasDerivatives && !function.Joint.HasDependentLaws;

    public double Value(double[] u)
    {
        if (TangentAt(u) is var (origin, value, gradient)) return value + gradient.Dot(u.Plus(origin, -1));
        meter.Count(1);
        return function.Tape.Evaluate(function.Joint.FromStandard(u));
    }

    public double[] Values(IReadOnlyList<double[]> points)
    {
        var values = new double[points.Count];
        _worker ??= new BlockWorker(function);
        for (int first = 0; first < values.Length; first += Block.Size)
        {
            int count = Math.Min(Block.Size, values.Length - first);
            meter.Count(count);
            for (int sample = 0; sample < count; sample++)
            {
                double[] point = points[first + sample];
                for (int i = 0; i < point.Length; i++) _worker.Columns[i][sample] = point[i];
            }
            _worker.FromNormals(count).CopyTo(values.AsSpan(first));
        }
        return values;
    }

    /// <summary>The value, and the gradient when it comes at no further cost.</summary>
    public (double Value, double[]? Gradient) Look(double[] u)
    {
        if (!HasDerivatives) return (Value(u), null);
        meter.Count(1);
        double[] z = function.Joint.Scores(u), x = function.Joint.FromScores(z);
        var (value, gradient) = function.Tape.Gradient(x);
        for (int i = 0; i < x.Length; i++)
            if (gradient[i] != 0) gradient[i] *= function.Joint.Marginals[i].Law.Slope(z[i], x[i]);
        return (value, function.Joint.PullBack(gradient));
    }

    public double[] Gradient(double[] u)
    {
        if (HasDerivatives) return Look(u).Gradient!;
        if (TangentAt(u) is { } tangent) return tangent.Gradient;
        double step = _costly ? CostlySlopeStep : SlopeStep;
        double[] values = Values([.. Enumerable.Range(0, 2 * Dimension).Select(k => Moved(u, k / 2, k % 2 == 0 ? step : -step))]);
        double[] gradient = [.. Enumerable.Range(0, Dimension).Select(i => (values[2 * i] - values[2 * i + 1]) / (2 * step))];

        // The caller has had the value at this point, so it is remembered and costs no run.
        if (_costly && gradient.IsFinite()) _tangent = (u, function.Tape.Evaluate(function.Joint.FromStandard(u)), gradient);
        return gradient;
    }

    public double[][] Hessian(double[] u)
    {
        if (!HasDerivatives) return DifferenceHessian(u);
        meter.Count(1);
        double[] z = function.Joint.Scores(u);
        Polynomial series = function.Tape.Taylor([.. z.Select(Expand)], 2, meter.CancellationToken);
        double[][] byScore = Matrices.Diagonal(Dimension, 0);
        foreach (var (monomial, coefficient) in series.Terms.Where(term => term.Key.Length == 2))
        {
            byScore[monomial[0]][monomial[1]] += coefficient;
            byScore[monomial[1]][monomial[0]] += coefficient;
        }

        // Lᵀ·H·L, one side at a time.
        double[][] half = Array.ConvertAll(byScore, function.Joint.PullBack);
        return [.. Enumerable.Range(0, Dimension).Select(i => function.Joint.PullBack(Array.ConvertAll(half, row => row[i])))];
    }

    private (double[] U, double Value, double[] Gradient)? TangentAt(double[] u) => _tangent?.U.DistanceTo(u) < TangentReach ? _tangent : null;

    private static double[] Moved(double[] u, int axis, double distance) => u.Plus(Points.Axis(u.Length, axis), distance);

    // A variable as a quadratic in its normal score. Only the curvature of its own law is a difference, of exact slopes.
    private Polynomial Expand(double score, int variable)
    {
        var law = function.Joint.Marginals[variable].Law;
        double Slope(double z) => law.Slope(z, law.FromStandardNormal(z));
        string own = Polynomial.Monomial(variable);
        return new Polynomial(2).With("", law.FromStandardNormal(score)).With(own, Slope(score))
            .With(own + own, (Slope(score + SlopeStep) - Slope(score - SlopeStep)) / (4 * SlopeStep));
    }

    private double[][] DifferenceHessian(double[] u)
    {
        double h = _costly ? CostlyCurvatureStep : CurvatureStep;
        double centre = Value(u);
        double[][] hessian = Matrices.Diagonal(Dimension, 0);
        for (int i = 0; i < Dimension; i++)
        {
            // Second differences along e_i + e_j, and last along e_i alone.
            double[] values = Values([.. Enumerable.Range(0, 2 * i + 2).Select(k =>
            {
                double step = k % 2 == 0 ? h : -h;
                return k / 2 == i ? Moved(u, i, step) : Moved(Moved(u, i, step), k / 2, step);
            })]);
            double Second(int j) => (values[2 * j] + values[2 * j + 1] - 2 * centre) / (h * h);
            hessian[i][i] = Second(i);
            for (int j = 0; j < i; j++) hessian[i][j] = hessian[j][i] = (Second(j) - hessian[i][i] - hessian[j][j]) / 2;
        }
        return hessian;
    }
}
