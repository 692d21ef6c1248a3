using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Surety.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Surety.Formulas;

/// <summary>The vector loop of each operation. An operand that is one vector long is a constant; the target is never an operand.</summary>
internal static class BlockOperations
{
    private const int MaxProductPower = 64;

    private interface IPair
    {
        static abstract Lanes Of(Lanes a, Lanes b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Node node, double[] a, double[] b, double[] c, Span<double> target)
    {
        switch (node.Op)
        {
            case Op.Add: Pairs<Add>(a, b, target); break;
            case Op.Subtract: Pairs<Subtract>(a, b, target); break;
            case Op.Multiply: Pairs<Multiply>(a, b, target); break;
            case Op.Divide: Pairs<Divide>(a, b, target); break;
            case Op.Min: Pairs<Min>(a, b, target); break;
            case Op.Max: Pairs<Max>(a, b, target); break;
            case Op.Either: Pairs<Either>(a, b, target); break;
            case Op.Both: Pairs<Both>(a, b, target); break;
            case Op.Inclusive: Pairs<Inclusive>(a, a, target); break;
            case Op.If: Select(a, b, c, target); break;
            case Op.Unary when node.Function!.Vectorised is { } vectorised: vectorised(a.AsSpan(0, target.Length), target); break;
            case Op.ConstantPower when node.Value != 0 && double.IsInteger(node.Value) && Math.Abs(node.Value) <= MaxProductPower:
                WholePower(a, (int)node.Value, target);
                break;
            case Op.ConstantPower when double.IsFinite(node.Value) && !double.IsInteger(node.Value):
                Block.Map(default(VectorLog), a.AsSpan(0, target.Length), target);
                Block.Scale(target, 0, node.Value);
                Block.Exp(target);
                break;
            default:
                for (int i = 0; i < target.Length; i++) target[i] = node.Compute(a[i], b[i], c[i]);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Pairs<T>(double[] a, double[] b, Span<double> target) where T : struct, IPair
    {
        Span<Lanes> left = Block.Vectors(a), right = Block.Vectors(b), to = Block.Vectors(target);
        int leftMask = left.Length - 1, rightMask = right.Length - 1;
        for (int i = 0; i < to.Length; i++) to[i] = T.Of(left[i & leftMask], right[i & rightMask]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Select(double[] margin, double[] then, double[] otherwise, Span<double> target)
    {
        Span<Lanes> test = Block.Vectors(margin), yes = Block.Vectors(then), no = Block.Vectors(otherwise), to = Block.Vectors(target);
        for (int i = 0; i < to.Length; i++)
            to[i] = Vector512.ConditionalSelect(Vector512.LessThan(test[i], Lanes.Zero), yes[i], no[i]) | Vector512.IsNaN(test[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void WholePower(double[] values, int power, Span<double> target)
    {
        Span<Lanes> from = Block.Vectors(values), to = Block.Vectors(target);
        for (int i = 0; i < to.Length; i++)
        {
            Lanes square = from[i], product = Lanes.One;
            for (int rest = Math.Abs(power); rest > 1; rest >>= 1)
            {
                if ((rest & 1) == 1) product *= square;
                square *= square;
            }
            to[i] = power < 0 ? Lanes.One / (product * square) : product * square;
        }
    }

    private readonly struct Add : IPair
    {
        public static Lanes Of(Lanes a, Lanes b) => a + b;
    }

    private readonly struct Subtract : IPair
    {
        public static Lanes Of(Lanes a, Lanes b) => a - b;
    }

    private readonly struct Multiply : IPair
    {
        public static Lanes Of(Lanes a, Lanes b) => a * b;
    }

    private readonly struct Divide : IPair
    {
        public static Lanes Of(Lanes a, Lanes b) => a / b;
    }

    private readonly struct Min : IPair
    {
        public static Lanes Of(Lanes a, Lanes b) => Vector512.Min(a, b);
    }

    private readonly struct Max : IPair
    {
        public static Lanes Of(Lanes a, Lanes b) => Vector512.Max(a, b);
    }

    private readonly struct Either : IPair
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Of(Lanes a, Lanes b)
        {
            Lanes known = Vector512.MinNumber(a, b);
            return Vector512.ConditionalSelect(Vector512.LessThan(known, Lanes.Zero), known, Vector512.Min(a, b));
        }
    }

    private readonly struct Both : IPair
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Of(Lanes a, Lanes b)
        {
            Lanes known = Vector512.MaxNumber(a, b);
            return Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(known, Lanes.Zero), known, Vector512.Max(a, b));
        }
    }

    private readonly struct Inclusive : IPair
    {
        public static Lanes Of(Lanes a, Lanes b) => Vector512.ConditionalSelect(Vector512.Equals(a, Lanes.Zero), Vector512.Create(Node.JustBelowZero), a);
    }
}
