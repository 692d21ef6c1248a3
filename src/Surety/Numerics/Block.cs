using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Surety.Numerics;

/// <summary>A function of one number, in a vector and a scalar form.</summary>
internal interface ILaneFunction
{
    Vector512<double> Of(Vector512<double> x);

    double Of(double x);
}

/// <summary>A column of samples: the unit of all vector work.</summary>
internal static class Block
{
    /// <summary>Samples in a block. Random streams are keyed by block, so changing this changes every sampled figure.</summary>
    public const int Size = 1024;

    public const int Lanes = 8;

    /// <summary>Without fused multiply-add, the runtime's vector exp and log are far slower than scalar code.</summary>
    public static bool Accelerated => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    /// <summary>The length to process so that the last vector is whole, and every sample takes the same code path.</summary>
    public static int Padded(int count) => (count + Lanes - 1) / Lanes * Lanes;

    public static double[][] Columns(int count)
    {
        var columns = new double[count][];
        for (int i = 0; i < count; i++) columns[i] = new double[Size];
        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector512<double>>(values);

    /// <summary>Applies a function to a padded span; source and target may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Map<T>(T function, Span<double> source, Span<double> target) where T : struct, ILaneFunction
    {
        if (!Accelerated)
        {
            for (int i = 0; i < source.Length; i++) target[i] = function.Of(source[i]);
            return;
        }
        Span<Vector512<double>> from = Vectors(source), to = Vectors(target)[..from.Length];
        for (int i = 0; i < from.Length; i++) to[i] = function.Of(from[i]);
    }

    /// <summary>Replaces each x by offset + scale·x.</summary>
    public static void Scale(Span<double> values, double offset, double scale) => Map(new Affine(offset, scale), values, values);

    public static void Exp(Span<double> values) => Map(default(VectorExp), values, values);

    public static void Log(Span<double> values) => Map(default(VectorLog), values, values);

    /// <summary>Adds weight·source to the target, over any length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, Span<double> source, double weight)
    {
        Span<Vector512<double>> to = Vectors(target), from = Vectors(source)[..to.Length];
        for (int i = 0; i < to.Length; i++) to[i] += from[i] * weight;
        for (int i = to.Length * Lanes; i < target.Length; i++) target[i] += source[i] * weight;
    }

    /// <summary>How many values are below zero, and how many are NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int Negative, int Undefined) CountSigns(Span<double> values)
    {
        Vector512<long> negative = default, undefined = default;
        Span<Vector512<double>> vectors = Vectors(values);
        foreach (Vector512<double> v in vectors)
        {
            negative -= Vector512.LessThan(v, Vector512<double>.Zero).AsInt64();
            undefined -= Vector512.IsNaN(v).AsInt64();
        }
        int below = (int)Vector512.Sum(negative), missing = (int)Vector512.Sum(undefined);
        foreach (double value in values[(vectors.Length * Lanes)..])
        {
            if (value < 0) below++;
            else if (double.IsNaN(value)) missing++;
        }
        return (below, missing);
    }

    private readonly struct Affine(double offset, double scale) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<double> Of(Vector512<double> x) => Vector512.Create(offset) + x * scale;

        public double Of(double x) => offset + x * scale;
    }
}
