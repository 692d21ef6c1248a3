using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Surety.FaultTrees;

/// <summary>The arithmetic of a pass over a diagram, for one draw or for several at once. The default value is zero.</summary>
internal interface ILanes<T> where T : struct, ILanes<T>
{
    static abstract T Unit { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    /// <summary>The first where a is below b, else the second.</summary>
    static abstract T WhereLess(T a, T b, T first, T second);
}

internal readonly struct One(double value) : ILanes<One>
{
    public readonly double Value = value;

    public static One Unit => new(1);

    public static One operator +(One a, One b) => new(a.Value + b.Value);

    public static One operator -(One a, One b) => new(a.Value - b.Value);

    public static One operator *(One a, One b) => new(a.Value * b.Value);

    public static One WhereLess(One a, One b, One first, One second) => a.Value < b.Value ? first : second;
}

internal readonly struct Eight(Vector512<double> value) : ILanes<Eight>
{
    public readonly Vector512<double> Value = value;

    public static Eight Unit => new(Vector512<double>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight operator +(Eight a, Eight b) => new(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight operator -(Eight a, Eight b) => new(a.Value - b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight operator *(Eight a, Eight b) => new(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight WhereLess(Eight a, Eight b, Eight first, Eight second) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.Value, b.Value), first.Value, second.Value));
}
