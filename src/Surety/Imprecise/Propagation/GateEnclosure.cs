using System.Buffers;
using System.Runtime.CompilerServices;
using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>
/// A gate's probability over intervals of its events' probabilities, each held within [0, 1]. Every node of the diagram
/// takes whichever end of its own event suits it. That is exact unless an event is used both plainly and negated, and sure always.
/// </summary>
internal sealed class GateEnclosure(CompiledTree tree) : ExternalFunction, IEnclosed
{
    private readonly Diagram _diagram = tree.Diagram;

    /// <summary>The names of its arguments' events.</summary>
    public IReadOnlyList<string> Events => tree.Events;

    public bool IsExact { get; } = Enumerable.Range(0, tree.Diagram.Events).All(i => !tree.Diagram.MayRise(i) || !tree.Diagram.MayFall(i));

    public bool IsMultilinear => true;

    public long Cost => _diagram.Count + 2L * _diagram.Events;

    /// <summary>The same tape, with gates that can bound themselves.</summary>
    public static Tape Into(Tape tape) =>
        new(Array.ConvertAll(tape.Nodes, node => node.External is GateFunction gate ? node with { External = new GateEnclosure(gate.Tree) } : node));

    /// <summary>The events of all the gates of a tape.</summary>
    public static string[] EventsOf(Tape tape) =>
        [.. tape.Nodes.Select(node => node.External).OfType<GateEnclosure>().Distinct().SelectMany(gate => gate.Events).Distinct()];

    /// <summary>The same tape, with one event's probability set in every gate that has it.</summary>
    public static Tape Forced(Tape tape, string name, double probability)
    {
        Node Shifted(Node node) =>
            node with
            {
                Operands =
                [.. node.Operands.Select((operand, k) => node.External is GateEnclosure gate && gate.Events[k] == name ? 0 : operand + 1)]
            };
        return Tape.Extract([new(Op.Constant, [], probability), .. tape.Nodes.Select(Shifted)], tape.Nodes.Length);
    }

    public override void Evaluate(double[][] arguments, Span<double> results) => tree.Evaluate(arguments, results);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interval Enclose(ReadOnlySpan<Interval> arguments, Span<Interval> slopes)
    {
        Interval[] edges = ArrayPool<Interval>.Shared.Rent(2 * _diagram.Count);
        (edges[0], edges[1]) = (default, new(1, 1));
        for (int i = 0; i < arguments.Length; i++)
        {
            Interval p = IntervalFunctions.Within(arguments[i], 0, 1);
            (edges[2 * i + 2], edges[2 * i + 3]) = (p, new(1 - p.Upper, 1 - p.Lower));
        }
        ReadOnlySpan<Decision> decisions = _diagram.Decisions;
        for (int place = _diagram.Events + 1; place < decisions.Length; place++)
        {
            var (test, high, low) = decisions[place];
            edges[2 * place] = Mix(edges[test], edges[test + 1], edges[high], edges[low]);
            edges[2 * place + 1] = Mix(edges[test], edges[test + 1], edges[high ^ 1], edges[low ^ 1]);
        }
        if (!slopes.IsEmpty) Descend(edges, arguments, slopes);

        // All terms are positive, so each level of the diagram adds a few roundings at most.
        Interval top = IntervalArithmetic.Widen(edges[_diagram.Root], 4e-16 * (_diagram.Events + _diagram.Modules.Count));
        ArrayPool<Interval>.Shared.Return(edges);
        return IntervalFunctions.Within(top, 0, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Mix(Interval p, Interval q, Interval ifSo, Interval ifNot) => new(
        double.MinNative(p.Lower * ifSo.Lower + q.Upper * ifNot.Lower, p.Upper * ifSo.Lower + q.Lower * ifNot.Lower),
        double.MaxNative(p.Lower * ifSo.Upper + q.Upper * ifNot.Upper, p.Upper * ifSo.Upper + q.Lower * ifNot.Upper));

    // Adds a·b to the weight of an edge's place, with the edge's sign.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Interval[] weights, int edge, Interval a, Interval b)
    {
        double w = a.Lower * b.Lower, x = a.Lower * b.Upper, y = a.Upper * b.Lower, z = a.Upper * b.Upper;
        double least = double.MinNative(double.MinNative(w, x), double.MinNative(y, z)),
            most = double.MaxNative(double.MaxNative(w, x), double.MaxNative(y, z));
        ref Interval sum = ref weights[edge >> 1];
        sum = (edge & 1) == 0 ? new(sum.Lower + least, sum.Upper + most) : new(sum.Lower - most, sum.Upper - least);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(Interval[] edges, ReadOnlySpan<Interval> arguments, Span<Interval> slopes)
    {
        ReadOnlySpan<Decision> decisions = _diagram.Decisions;
        Interval[] weights = ArrayPool<Interval>.Shared.Rent(decisions.Length);
        weights.AsSpan(0, decisions.Length).Clear();
        Add(weights, _diagram.Root, edges[1], edges[1]);
        for (int place = decisions.Length - 1; place > _diagram.Events; place--)
        {
            var (test, high, low) = decisions[place];

            // The difference keeps its digits when it is taken between the smaller probabilities.
            var (plus, minus) = edges[high].Upper + edges[low].Upper < 1 ? (edges[high], edges[low]) : (edges[low ^ 1], edges[high ^ 1]);
            Interval weight = weights[place];
            Add(weights, test, weight, new(plus.Lower - minus.Upper, plus.Upper - minus.Lower));
            Add(weights, high, weight, edges[test]);
            Add(weights, low, weight, edges[test + 1]);
        }
        for (int i = 0; i < slopes.Length; i++)
        {
            Interval slope = IntervalFunctions.Within(weights[i + 1], _diagram.MayFall(i) ? -1 : 0, _diagram.MayRise(i) ? 1 : 0);
            slopes[i] = arguments[i].Lower < 0 || arguments[i].Upper > 1 ? IntervalArithmetic.Hull(slope, default) : slope;
        }
        ArrayPool<Interval>.Shared.Return(weights);
    }
}
