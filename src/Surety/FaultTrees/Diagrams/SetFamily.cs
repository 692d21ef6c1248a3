using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.FaultTrees;

/// <summary>
/// The minimal cut sets of a diagram, held without listing them. Place 0 is no set, place 1 the empty set, and the events
/// follow. Each later place holds the sets of Low, and every set of Test joined with every set of High; these are places, not edges.
/// </summary>
internal sealed class SetFamily
{
    private readonly int _events;
    private Decision[] _nodes;
    private int _count, _root;

    private SetFamily(int events) => (_events, _nodes, _count) = (events, new Decision[events + 16], events + 2);

    /// <summary>Rauzy's minimal solutions, module by module; null if they do not fit the budget.</summary>
    public static SetFamily? Of(Diagram diagram, Budget budget)
    {
        var family = new SetFamily(diagram.Events);
        bool whole = false;
        Budget.WithStack(diagram.Events, () => whole = family.Build(diagram, budget));
        return whole ? family : null;
    }

    /// <summary>The sum over the sets of the product of their events' weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(double[] weights, int power = 1)
    {
        double[] sums = Start(weights, power);
        for (int i = _events + 2; i < _count; i++) sums[i] = sums[_nodes[i].Test] * sums[_nodes[i].High] + sums[_nodes[i].Low];
        return sums[_root];
    }

    /// <summary>The number of sets of each order up to a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] CountByOrder(int most)
    {
        // Each place's counts start at its least order, and are let go after their last use.
        var counts = new double[_count][];
        int[] least = new int[_count], lastUse = new int[_count];
        for (int i = 0; i < _events + 2; i++) (counts[i], least[i]) = i == 0 ? ([], most + 1) : (new[] { 1.0 }, Math.Min(1, i - 1));
        for (int i = _events + 2; i < _count; i++) lastUse[_nodes[i].Test] = lastUse[_nodes[i].High] = lastUse[_nodes[i].Low] = i;
        for (int i = _events + 2; i < _count; i++)
        {
            var (test, high, low) = _nodes[i];
            double[] a = counts[test], b = counts[high], c = counts[low];
            int joined = least[test] + least[high], from = least[i] = Math.Min(joined, least[low]);
            int end = Math.Min(most + 1, Math.Max(joined + a.Length + b.Length - 1, c.Length == 0 ? 0 : least[low] + c.Length));
            double[] sum = counts[i] = new double[Math.Max(0, end - from)];
            for (int k = 0; k < c.Length; k++) sum[least[low] - from + k] = c[k];
            for (int j = 0; j < a.Length; j++)
                for (int k = 0; k < b.Length && joined + j + k < end; k++) sum[joined - from + j + k] += a[j] * b[k];
            foreach (int used in (ReadOnlySpan<int>)[test, high, low])
                if (lastUse[used] == i && used != _root) counts[used] = [];
        }
        var byOrder = new double[most + 1];
        counts[_root].CopyTo(byOrder, least[_root]);
        return byOrder;
    }

    /// <summary>The most probable sets, in falling order. Each walk follows the best choices to one set, and queues the choices that it passes over.</summary>
    public List<CutSet> Leading(double[] probabilities, int wanted, IReadOnlyList<string> names)
    {
        double[] best = Best(probabilities);
        List<CutSet> found = [];
        List<Walk> queue = _root == 0 ? [] : [new(1, Link.Push(_root, null, best), null)];
        while (found.Count < wanted && queue.Count > 0)
        {
            var (soFar, pending, chosen) = queue[^1];
            queue.RemoveAt(queue.Count - 1);
            while (pending is not null)
            {
                (int place, pending) = (pending.Place, pending.Rest);
                if (place == 1) continue;
                if (place < _events + 2)
                {
                    (soFar, chosen) = (soFar * best[place], Link.Push(place, chosen, best));
                    continue;
                }
                var (test, high, low) = _nodes[place];
                Link with = Link.Push(test, Link.Push(high, pending, best), best), without = Link.Push(low, pending, best);
                bool takeIt = low == 0 || best[test] * best[high] >= best[low];
                if (low != 0) Offer(queue, new(soFar, takeIt ? without : with, chosen), wanted - found.Count);
                pending = takeIt ? with : without;
            }
            List<int> events = [];
            for (; chosen is not null; chosen = chosen.Rest) events.Add(chosen.Place - 2);
            events.Sort();
            found.Add(new([.. events.Select(index => names[index])], soFar));
        }
        return found;
    }

    /// <summary>1 − Π(1 − p) over the sets: the leading ones one by one, and the rest by the series of the logarithm, from sums of powers.</summary>
    /// <param name="probabilities">Those of the events.</param>
    /// <param name="leading">The most probable sets: all that there are, or at least 64.</param>
    public double UpperBound(double[] probabilities, List<CutSet> leading)
    {
        double log = 0, rest = Sum(probabilities), ratio = leading.Count == 0 ? 0 : leading[^1].Probability;
        foreach (var (_, p) in leading) (log, rest) = (log + Elementary.Log1p(-p), rest - p);
        for (int power = 1; leading.Count >= 64 && log > -40 && rest > 0; power++)
        {
            log -= rest / power;
            if (rest * ratio < -1e-15 * log) break;
            rest = Sum(probabilities, power + 1);
            foreach (var (_, p) in leading) rest -= Math.Pow(p, power + 1);
        }
        return -Elementary.Expm1(log);
    }

    // The queue rises towards its end, and keeps no more walks than sets are still wanted.
    private static void Offer(List<Walk> queue, Walk walk, int room)
    {
        int at = 0;
        while (at < queue.Count && queue[at].Promise < walk.Promise) at++;
        queue.Insert(at, walk);
        if (queue.Count > room) queue.RemoveAt(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Best(double[] probabilities)
    {
        double[] best = Start(probabilities, 1);
        for (int i = _events + 2; i < _count; i++) best[i] = Math.Max(best[_nodes[i].Test] * best[_nodes[i].High], best[_nodes[i].Low]);
        return best;
    }

    private double[] Start(double[] weights, int power)
    {
        var values = new double[_count];
        values[1] = 1;
        for (int i = 0; i < _events; i++) values[i + 2] = Math.Pow(weights[i], power);
        return values;
    }

    // A module is false when none of its events occurs, so its own minimal sets can stand in for it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Build(Diagram diagram, Budget budget)
    {
        ReadOnlySpan<Decision> decisions = diagram.Decisions;
        int[] solutions = new int[diagram.Count], levels = new int[diagram.Count], places = new int[diagram.Count];
        for (int i = 1; i <= _events; i++) places[i] = i + 1;
        bool coherent = diagram.IsCoherent;
        long fuel = 3 * budget.Steps;
        foreach (Module module in diagram.Modules)
        {
            var table = new Zbdd { Fuel = fuel, MostNodes = Math.Max(4 * module.Variables.Length, budget.Nodes - _count - diagram.Count / 2) };
            for (int level = 0; level < module.Variables.Length; level++) levels[module.Variables[level] >> 1] = level;
            for (int place = module.First; place <= module.Root; place++)
            {
                if ((place & 1023) == 0) budget.CancellationToken.ThrowIfCancellationRequested();

                // A negated edge holds with no event at all, so its one minimal set is the empty one. In coherent logic, a minimal
                // set of the high branch that contains one of the low branch is that very set, and a plain difference will do.
                var (test, high, low) = decisions[place];
                int with = (high & 1) == 1 ? 1 : solutions[high >> 1], without = solutions[low >> 1];
                if ((solutions[place] = table.Family(levels[test >> 1], coherent ? table.Except(with, without) : table.Without(with, without), without)) < 0)
                    return false;
            }
            fuel = table.Fuel;
            table.Collect(solutions.AsSpan(module.Root, 1), willGoOn: false);
            int shift = _count - 1;
            if (_count + table.Count > _nodes.Length) Array.Resize(ref _nodes, _count + _count / 4 + table.Count + 1024);
            for (int i = 1; i < table.Count; i++)
            {
                NodeTable.Node node = table.Nodes[i];
                _nodes[_count++] = new(places[module.Variables[node.Level] >> 1], node.High < 2
                    ? node.High : node.High / 2 + shift, node.Low < 2 ? node.Low : node.Low / 2 + shift);
            }
            places[module.Root] = _count - 1;
        }
        _root = (diagram.Root & 1) == 1 ? 1 : places[diagram.Root >> 1];
        return true;
    }

    /// <summary>A list of places that shares its tail, with the product of their best probabilities.</summary>
    private sealed record Link(int Place, Link? Rest, double Best)
    {
        public static Link Push(int place, Link? rest, double[] best) => new(place, rest, best[place] * (rest?.Best ?? 1));
    }

    private sealed record Walk(double SoFar, Link? Pending, Link? Chosen)
    {
        public double Promise => SoFar * (Pending?.Best ?? 1);
    }
}
