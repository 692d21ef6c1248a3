using System.Runtime.CompilerServices;

namespace Surety.FaultTrees;

/// <summary>One node of a diagram: High where the variable Test occurs, else Low. All three are edges to earlier places.</summary>
internal readonly record struct Decision(int Test, int High, int Low);

/// <summary>An independent part of a diagram: the places First to Root, and the edges of its variables from the top level down.</summary>
internal sealed record Module(int First, int Root, int[] Variables);

/// <summary>
/// A finished decision diagram. Place 0 is false, places 1 to <see cref="Events"/> are the events, and the decisions
/// follow, each after all that it uses. An edge is twice a place, plus one if negated; so an array by edge holds P and
/// 1 − P side by side, and neither is ever found by subtraction. A variable is an event or the root of an earlier module.
/// </summary>
/// <param name="events">The number of events.</param>
/// <param name="signs">By edge, whether the logic uses each event plainly, and whether negated.</param>
internal sealed class Diagram(int events, bool[] signs)
{
    private Decision[] _decisions = new Decision[events + 16];

    public int Events => events;

    /// <summary>The number of places.</summary>
    public int Count { get; private set; } = events + 1;

    /// <summary>By place; those of the events are blank.</summary>
    public ReadOnlySpan<Decision> Decisions => _decisions.AsSpan(0, Count);

    /// <summary>Each after those that it uses.</summary>
    public List<Module> Modules { get; } = [];

    /// <summary>The edge of the top event.</summary>
    public int Root { get; set; }

    public bool IsCoherent
    {
        get
        {
            for (int index = 0; index < events; index++)
                if (MayFall(index)) return false;
            return true;
        }
    }

    /// <summary>Whether the top event's probability may rise with that of an event, counted from 0. If not, it surely does not.</summary>
    public bool MayRise(int index) => signs[2 * index + 2];

    /// <summary>Whether it may fall.</summary>
    public bool MayFall(int index) => signs[2 * index + 3];

    /// <summary>Adds a module from a table that holds nothing else, and gives its edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(int root, Bdd bdd, List<int> variables)
    {
        if (root < 2) return root;
        int shift = 2 * (Count - 1), first = Count;
        if (Count + bdd.Count > _decisions.Length) Array.Resize(ref _decisions, Count + Count / 4 + bdd.Count + 1024);
        for (int i = 1; i < bdd.Count; i++)
        {
            NodeTable.Node node = bdd.Nodes[i];
            _decisions[Count++] = new(variables[node.Level], node.High < 2 ? node.High : node.High + shift, node.Low < 2 ? node.Low : node.Low + shift);
        }
        Modules.Add(new(first, Count - 1, variables.ToArray()));
        return root + shift;
    }

    public double Probability(ReadOnlySpan<double> probabilities) => Math.Min(1, Values(probabilities)[Root]);

    /// <summary>The probability of every edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Values(ReadOnlySpan<double> probabilities, double[]? reuse = null)
    {
        double[] values = reuse ?? new double[2 * Count];
        values[1] = 1;
        for (int i = 0; i < events; i++) (values[2 * i + 2], values[2 * i + 3]) = (probabilities[i], 1 - probabilities[i]);
        for (int place = events + 1; place < Count; place++)
        {
            var (test, high, low) = _decisions[place];
            double p = values[test], q = values[test + 1];
            values[2 * place] = p * values[high] + q * values[low];
            values[2 * place + 1] = p * values[high ^ 1] + q * values[low ^ 1];
        }
        return values;
    }
}
