using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Surety.Numerics;

/// <summary>The natural logarithm of a block.</summary>
internal readonly struct VectorLog : ILaneFunction
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Of(Vector512<double> x) => Vector512.Log(x);

    public double Of(double x) => Math.Log(x);
}
