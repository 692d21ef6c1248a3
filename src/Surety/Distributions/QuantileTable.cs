using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// A law's map from standard normal space as piecewise polynomials, so that sampling a law with a slow quantile (gamma,
/// beta, anything truncated) costs a few nanoseconds. Each piece is built on first use and checked against the law; one
/// that misses the tolerance, as at a kink, is computed exactly instead.
/// </summary>
internal sealed class QuantileTable(Distribution law)
{
    private const int Terms = 8, PiecesPerUnit = 16, Half = (int)StandardNormal.Reach * PiecesPerUnit;
    private const double Tolerance = 1e-12;

    private static readonly double[] s_nodes = [.. Enumerable.Range(0, Terms).Select(k => -0.5 * Math.Cos(Math.PI * (k + 0.5) / Terms))];

    // Threads may build the same piece twice; they build the same numbers.
    private readonly double[]?[] _pieces = new double[]?[2 * Half];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<double> values)
    {
        foreach (ref double value in values) value = At(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double u)
    {
        double scaled = u * PiecesPerUnit, floor = Math.Floor(scaled);
        if (!(Math.Abs(scaled) < Half)) return law.FromStandardNormal(u);
        int index = double.ConvertToIntegerNative<int>(floor) + Half;
        double[] piece = _pieces[index] ??= Build(floor + 0.5);
        return piece.Length < Terms ? law.FromStandardNormal(u) : Evaluate(piece, scaled - floor - 0.5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Evaluate(double[] c, double t)
    {
        double square = t * t;
        double odd = double.MultiplyAddEstimate(double.MultiplyAddEstimate(double.MultiplyAddEstimate(c[7], square, c[5]), square, c[3]), square, c[1]);
        double even = double.MultiplyAddEstimate(double.MultiplyAddEstimate(double.MultiplyAddEstimate(c[6], square, c[4]), square, c[2]), square, c[0]);
        return double.MultiplyAddEstimate(odd, t, even);
    }

    // Interpolates at Chebyshev points: divided differences, then Newton's form multiplied out.
    private double[] Build(double centre)
    {
        double[] c = Array.ConvertAll(s_nodes, Exact);
        double rise = c[^1] - c[0];
        for (int order = 1; order < Terms; order++)
            for (int k = Terms - 1; k >= order; k--) c[k] = (c[k] - c[k - 1]) / (s_nodes[k] - s_nodes[k - order]);
        for (int node = Terms - 2; node >= 0; node--)
            for (int k = node; k < Terms - 1; k++) c[k] -= s_nodes[node] * c[k + 1];

        foreach (double t in (ReadOnlySpan<double>)[-0.5, 0, 0.5])
        {
            double exact = Exact(t);
            if (!(Math.Abs(Evaluate(c, t) - exact) <= Tolerance * (Math.Abs(exact) + rise))) return [];

            // Rounding must not carry a value past an end of the support.
            if (Math.Min(exact - law.Support.Lower, law.Support.Upper - exact) < 4 * Tolerance * (Math.Abs(exact) + rise)) return [];
        }
        return c;

        double Exact(double t) => law.FromStandardNormal((centre + t) / PiecesPerUnit);
    }
}
