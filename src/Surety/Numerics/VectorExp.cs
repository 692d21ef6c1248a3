using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Surety.Numerics;

/// <summary>The exponential of a block.</summary>
internal readonly struct VectorExp : ILaneFunction
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Of(Vector512<double> x) => Vector512.Exp(x);

    public double Of(double x) => Math.Exp(x);
}
