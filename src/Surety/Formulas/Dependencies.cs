namespace Surety.Formulas;

/// <summary>Puts things that refer to one another by name in an order of evaluation, without recursion.</summary>
internal static class Dependencies
{
    /// <summary>The roots and all that they use, each after what it uses.</summary>
    /// <param name="roots">Where to start.</param>
    /// <param name="uses">The names that a name refers to.</param>
    /// <param name="onCycle">Told of each ring of names, first name repeated last; the ring is then cut.</param>
    public static List<string> Order(IEnumerable<string> roots, Func<string, IEnumerable<string>> uses, Action<List<string>> onCycle)
    {
        var order = new List<string>();
        var finished = new Dictionary<string, bool>();
        var path = new List<string>();
        var pending = new Stack<IEnumerator<string>>([roots.GetEnumerator()]);
        while (pending.TryPeek(out var next))
        {
            if (!next.MoveNext())
            {
                pending.Pop();
                if (path.Count == 0) break;
                order.Add(path[^1]);
                finished[path[^1]] = true;
                path.RemoveAt(path.Count - 1);
            }
            else if (finished.TryAdd(next.Current, false))
            {
                path.Add(next.Current);
                pending.Push(uses(next.Current).Distinct().GetEnumerator());
            }
            else if (!finished[next.Current])
            {
                onCycle([.. path[path.IndexOf(next.Current)..], next.Current]);
            }
        }
        return order;
    }

    public static string Describe(List<string> cycle) =>
        $"circular definition: {string.Join(" → ", cycle.Count > 12 ? [.. cycle[..10], "…", cycle[^1]] : cycle)}; write one of them without the others";
}
