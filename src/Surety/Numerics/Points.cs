using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Surety.Numerics;

/// <summary>Arithmetic on points held as plain arrays.</summary>
internal static class Points
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(this double[] a, double[] b)
    {
        Span<Vector512<double>> left = Block.Vectors(a), right = Block.Vectors(b)[..left.Length];
        Vector512<double> sums = default;
        for (int i = 0; i < left.Length; i++) sums += left[i] * right[i];
        double sum = left.Length == 0 ? 0 : Vector512.Sum(sums);
        for (int i = left.Length * Block.Lanes; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    public static double Norm(this double[] a) => Math.Sqrt(a.Dot(a));

    public static double DistanceTo(this double[] a, double[] b) => a.Plus(b, -1).Norm();

    /// <summary>A new point, a + weight·b.</summary>
    public static double[] Plus(this double[] a, double[] b, double weight = 1)
    {
        double[] sum = [.. a];
        Block.AddScaled(sum, b, weight);
        return sum;
    }

    public static double[] Times(this double[] a, double factor) => new double[a.Length].Plus(a, factor);

    /// <summary>A matrix, held by rows, times a point.</summary>
    public static double[] Times(this double[][] rows, double[] a)
    {
        var product = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++) product[i] = rows[i].Dot(a);
        return product;
    }

    public static double[] Axis(int dimension, int index, double length = 1)
    {
        var point = new double[dimension];
        point[index] = length;
        return point;
    }

    public static bool IsFinite(this double[] a) => double.IsFinite(a.Dot(a));
}
