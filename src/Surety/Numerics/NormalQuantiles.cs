using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Surety.Numerics;

/// <summary>Φ⁻¹ over a block, by Wichura's algorithm AS 241.</summary>
internal static class NormalQuantiles
{
    // Below exp(−25) the middle rational function ends; one sample in 1e10 gets there.
    private const double FarTail = 1.4e-11;

    [ThreadStatic] private static MarkedLanes? t_tails;

    /// <summary>Replaces probabilities strictly between 0 and 1 by normal quantiles; at most one padded block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(Span<double> values)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            foreach (ref double value in values) value = StandardNormal.Quantile(value);
            return;
        }

        // The central 85 % need no logarithm. The rest are marked, and packed into a second pass.
        MarkedLanes tails = t_tails ??= new();
        Span<byte> markBytes = tails.Start();
        Span<Vector512<double>> vectors = Block.Vectors(values);
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector512<double> p = vectors[i], q = p - Vector512.Create(0.5), r = Vector512.Create(0.180625) - q * q;
            Vector512<double> inTail = Vector512.LessThan(r, Vector512<double>.Zero);
            Vector512<double> central = q
                * Horner(r, 3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125, 45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727)
                / Horner(r, 1, 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077, 21213.794301586595867, 39307.89580009271061, 28729.085735721942674, 5226.495278852854561);
            vectors[i] = Vector512.ConditionalSelect(inTail, p, central);
            markBytes[i] = (byte)inTail.ExtractMostSignificantBits();
        }
        TransformTails(tails.Gather(values));
        tails.Scatter(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TransformTails(Span<double> values)
    {
        Span<Vector512<double>> vectors = Block.Vectors(values);
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector512<double> p = vectors[i], tail = Vector512.MinNative(p, Vector512<double>.One - p);
            Vector512<double> r = Vector512.Sqrt(-(Block.Accelerated ? default(VectorLog).Of(tail) : LogByLane(tail))) - Vector512.Create(1.6);
            Vector512<double> size =
                Horner(r, 1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055, 3.64784832476320460504, 1.27045825245236838258, 0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4)
                / Horner(r, 1, 2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455, 0.14810397642748007459, 0.0151986665636164571966, 5.475938084995344946e-4, 1.05075007164441684324e-9);
            if (Vector512.LessThanAny(tail, Vector512.Create(FarTail)))
                foreach (ref double value in values.Slice(i * Block.Lanes, Block.Lanes)) value = StandardNormal.Quantile(value);
            else
                vectors[i] = Vector512.CopySign(size, p - Vector512.Create(0.5));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> LogByLane(Vector512<double> x)
    {
        Span<double> lanes = stackalloc double[Block.Lanes];
        x.CopyTo(lanes);
        Block.Log(lanes);
        return Vector512.Create<double>(lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Horner(Vector512<double> x, double c0, double c1, double c2, double c3, double c4, double c5, double c6, double c7)
    {
        Vector512<double> sum = Vector512.MultiplyAddEstimate(Vector512.Create(c7), x, Vector512.Create(c6));
        sum = Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(c5));
        sum = Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(c4));
        sum = Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(c3));
        sum = Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(c2));
        sum = Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(c1));
        return Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(c0));
    }
}
