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

    // As a share of the rise across a piece.
    private const double Tolerance = 1e-9;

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

    private double[] Build(double centre) => Chebyshev.FitChecked(t => law.FromStandardNormal((centre + t) / PiecesPerUnit), Terms, Tolerance, law.Support) ?? [];
}
