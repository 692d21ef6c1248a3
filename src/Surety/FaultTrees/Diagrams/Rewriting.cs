namespace Surety.FaultTrees;

/// <summary>Rewrites a circuit into an equivalent one whose diagram is smaller, with more independent parts.</summary>
internal static class Rewriting
{
    public static Circuit Simplify(Circuit circuit)
    {
        circuit = Flatten(circuit);
        for (int round = 0; round < 3; round++) circuit = Group(circuit);
        return circuit;
    }

    /// <summary>Copies the gates that are wanted, rebuilding each conjunction from its old place by a rule that is given the copy and the map of literals.</summary>
    private static Circuit Copy(Circuit old, int[] wanted, Func<Circuit, int, Func<int, int>, int> conjunction)
    {
        var fresh = new Circuit(old.Events);
        var literals = new int[old.Count];
        Func<int, int> map = literal => literals[literal >> 1] ^ (literal & 1);
        for (int node = 1; node < old.Count; node++)
        {
            if (node <= old.Events) literals[node] = 2 * node;
            else if (wanted[node] > 0) literals[node] = old.IsConjunction(node) ? conjunction(fresh, node, map) : fresh.AtLeast(old.Needed(node), Mapped(old[node], map));
        }
        fresh.Root = map(old.Root);
        return fresh;
    }

    private static List<int> Mapped(int[] literals, Func<int, int> map)
    {
        var mapped = new List<int>(literals.Length);
        foreach (int literal in literals) mapped.Add(map(literal));
        return mapped;
    }

    /// <summary>Merges a gate into its only user, when that is of the same kind.</summary>
    private static Circuit Flatten(Circuit old)
    {
        int[] uses = old.Uses();
        var merged = new bool[old.Count];
        for (int node = old.Events + 1; node < old.Count; node++)
        {
            if (uses[node] == 0 || !old.IsConjunction(node)) continue;
            foreach (int literal in old[node]) merged[literal >> 1] = (literal & 1) == 0 && uses[literal >> 1] == 1 && old.IsConjunction(literal >> 1);
        }
        for (int node = 0; node < old.Count; node++)
            if (merged[node]) uses[node] = 0;

        return Copy(old, uses, (fresh, node, map) =>
        {
            List<int> arguments = [], pending = [2 * node];
            while (pending.Count > 0)
            {
                int literal = pending[^1];
                pending.RemoveAt(pending.Count - 1);
                if (literal != 2 * node && !merged[literal >> 1]) arguments.Add(map(literal));
                else for (int i = old[literal >> 1].Length - 1; i >= 0; i--) pending.Add(old[literal >> 1][i]);
            }
            return fresh.And(arguments);
        });
    }

    /// <summary>Gives independent arguments that always occur together a gate of their own, which is then one variable.</summary>
    private static Circuit Group(Circuit old)
    {
        int[] uses = old.Uses();
        bool[] modules = old.Modules();
        var company = new int[2 * old.Count];
        for (int node = old.Events + 1; node < old.Count; node++)
        {
            if (uses[node] == 0) continue;
            foreach (int literal in old[node])
            {
                company[literal] += (int)Circuit.Scramble(node);
                company[literal ^ 1] += (int)Circuit.Scramble(-literal);
                if (!old.IsConjunction(node)) modules[literal >> 1] = false;
            }
        }

        // Equal sums stand for equal sets of users. A coincidence costs only speed: any grouping keeps the meaning.
        return Copy(old, uses, (fresh, node, map) =>
        {
            var groups = new List<List<int>>();
            var places = new Dictionary<int, int>();
            foreach (int literal in old[node])
            {
                if (modules[literal >> 1] && !places.TryAdd(company[literal], groups.Count)) groups[places[company[literal]]].Add(map(literal));
                else groups.Add([map(literal)]);
            }
            return fresh.And(groups.ConvertAll(fresh.And));
        });
    }
}
