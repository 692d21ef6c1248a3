using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// The probability of an intersection of half-spaces in standard normal space, by Genz's method: the faces are made
/// triangular, least probable first, and each coordinate is drawn inside its limits on a randomly shifted lattice.
/// </summary>
internal sealed class Multinormal
{
    private const int Shifts = 8;

    // For each coordinate, the faces whose last nonzero weight is there. Dependent faces share a coordinate.
    private readonly List<List<(double[] Weights, double Offset)>> _limits = [];
    private readonly double[] _sums = new double[Shifts];
    private readonly double[][] _shifts;
    private readonly double[] _generators;

    public Multinormal(IReadOnlyList<HalfSpace> faces, RandomStream stream)
    {
        var open = faces.Select(face => (Residual: face.Normal.ToArray(), Weights: new double[faces.Count], face.Offset)).ToList();
        var expected = new double[faces.Count];
        for (int k = 0; open.Count > 0; k++)
        {
            double Threshold((double[] Residual, double[] Weights, double Offset) face) => (face.Offset - face.Weights.Dot(expected)) / face.Residual.Norm();
            var pivot = open.MaxBy(Threshold);
            double[] axis = pivot.Residual.Times(1 / pivot.Residual.Norm());
            expected[k] = Threshold(pivot) < -8 ? 0 : 1 / StandardNormal.MillsRatio(Threshold(pivot));
            for (int i = 0; i < open.Count; i++)
            {
                open[i].Weights[k] = open[i].Residual.Dot(axis);
                Block.AddScaled(open[i].Residual, axis, -open[i].Weights[k]);
            }
            _limits.Add([.. open.Where(face => face.Residual.Norm() < 1e-5).Select(face => (face.Weights, face.Offset))]);
            open.RemoveAll(face => face.Residual.Norm() < 1e-5);
        }
        _generators = [.. Enumerable.Range(2, int.MaxValue - 2).Where(IsPrime).Take(_limits.Count).Select(prime => Math.Sqrt(prime))];
        _shifts = [.. _sums.Select(_ => _generators.Select(_ => stream.NextUniform()).ToArray())];
        Refine();
    }

    /// <summary>Lattice points used for each shift.</summary>
    public int Size { get; private set; }

    /// <summary>The work of the next <see cref="Refine"/>, in coordinates drawn.</summary>
    public long Cost => (long)Size * Shifts * _limits.Count;

    public double Probability => _sums.Average() / Size;

    public double StandardError => RunningMoments.Of(_sums).StandardError / Size;

    /// <summary>Doubles the lattice.</summary>
    public void Refine()
    {
        int next = Math.Max(16, 2 * Size);
        var point = new double[_limits[0][0].Weights.Length];
        for (int shift = 0; shift < Shifts; shift++)
            for (int index = Size; index < next; index++) _sums[shift] += Integrand(index, _shifts[shift], point);
        Size = next;
    }

    private static bool IsPrime(int n) => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0);

    private double Integrand(int index, double[] shift, double[] point)
    {
        Array.Clear(point);
        double product = 1;
        for (int k = 0; k < _limits.Count; k++)
        {
            double lower = double.NegativeInfinity, upper = double.PositiveInfinity;
            foreach (var (weights, offset) in _limits[k])
            {
                double limit = (offset - weights.Dot(point)) / weights[k];
                if (weights[k] > 0) lower = Math.Max(lower, limit);
                else upper = Math.Min(upper, limit);
            }
            double mass = lower < upper ? StandardNormal.Between(lower, upper) : 0;
            if ((product *= mass) == 0 || k == _limits.Count - 1) break;

            // The tent map makes the integrand periodic, which a lattice rule rewards.
            double share = Math.Abs(2 * ((shift[k] + index * _generators[k]) % 1) - 1) * mass;
            point[k] = Math.Clamp(lower > 0 ? -StandardNormal.Quantile(StandardNormal.Survival(upper) + share) : StandardNormal.Quantile(Math.Min(1, StandardNormal.Cdf(lower) + share)),
                -StandardNormal.Reach, StandardNormal.Reach);
        }
        return product;
    }
}
