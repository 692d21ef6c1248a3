namespace Surety.FaultTrees;

/// <summary>Rewrites a circuit into an equivalent one whose diagram is smaller, with more independent parts.</summary>
internal static class Rewriting
{
    private const int MostFacts = 128;

    public static Circuit Simplify(Circuit circuit)
    {
        circuit = Flatten(circuit);

        // Where nothing is shared, every gate is a module already.
        if (Array.TrueForAll(circuit.Uses(), uses => uses < 2)) return circuit;
        for (int round = 0; round < 2; round++) circuit = Flatten(Factor(Flatten(Propagate(circuit))));
        for (int round = 0; round < 3; round++) circuit = Group(circuit);
        return circuit;
    }

    /// <summary>
    /// Copies the gates that are wanted, rebuilding each conjunction from its old place by a rule that is given the copy and the map
    /// of literals.
    /// </summary>
    private static Circuit Copy(Circuit old, int[] wanted, Func<Circuit, int, Func<int, int>, int> conjunction)
    {
        var fresh = new Circuit(old.Events);
        var literals = new int[old.Count];
        Func<int, int> map = literal => literals[literal >> 1] ^ (literal & 1);
        for (int node = 1; node < old.Count; node++)
        {
            if (node <= old.Events) literals[node] = 2 * node;
            else if (wanted[node] > 0)
                literals[node] = old.IsConjunction(node) ? conjunction(fresh, node, map) : fresh.AtLeast(old.Needed(node), Mapped(old[node], map));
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

    /// <summary>An argument of a conjunction matters only where the others hold, so they count as true inside it: a and (a or b) is a.</summary>
    private static Circuit Propagate(Circuit old)
    {
        int[] uses = old.Uses();
        var given = new int[]?[old.Count];
        given[old.Root >> 1] = [];
        for (int node = old.Count - 1; node > old.Events; node--)
        {
            if (given[node] is not { } known) continue;
            int[] arguments = (int[])old[node].Clone();
            Array.Sort(arguments);
            foreach (int literal in arguments)
            {
                // Only earlier arguments are assumed, so that no two lean on each other.
                ref int[]? facts = ref given[literal >> 1];
                if (literal >> 1 > old.Events) facts = facts is null ? known : Array.FindAll(facts, fact => Array.IndexOf(known, fact) >= 0);
                if (old.IsConjunction(node) && uses[literal >> 1] > 1 && known.Length < MostFacts) known = [.. known, literal];
            }
        }
        return Copy(old, uses, (fresh, node, map) => fresh.And(Mapped(old[node], literal =>
            Array.IndexOf(given[node]!, literal) >= 0 ? 1 : Array.IndexOf(given[node]!, literal ^ 1) >= 0 ? 0 : map(literal))));
    }

    /// <summary>Takes out what several alternatives have in common: (a and b) or (a and c) is a and (b or c).</summary>
    private static Circuit Factor(Circuit old)
    {
        int[] uses = old.Uses();
        return Copy(old, uses, (fresh, node, map) =>
        {
            List<int> arguments = Mapped(old[node], map);
            var holders = new List<List<int>>();
            var places = new Dictionary<int, int>();
            for (int i = 0; i < arguments.Count; i++)
            {
                if ((arguments[i] & 1) == 0 || !fresh.IsConjunction(arguments[i] >> 1) || uses[old[node][i] >> 1] > 1) continue;
                foreach (int literal in fresh[arguments[i] >> 1])
                {
                    if (places.TryAdd(literal, holders.Count)) holders.Add([]);
                    holders[places[literal]].Add(i);
                }
            }
            holders.RemoveAll(all => all.Count < 2);
            var taken = new bool[arguments.Count];
            foreach (List<int> all in holders.OrderDescending(Comparer<List<int>>.Create((a, b) => a.Count - b.Count)))
            {
                all.RemoveAll(i => taken[i]);
                if (all.Count < 2) continue;
                int joined = Joined(fresh, Mapped([.. all], i => arguments[i] >> 1)) ^ 1;
                foreach (int i in all) (arguments[i], taken[i]) = (i == all[0] ? joined : 1, true);
            }
            return fresh.And(arguments);
        });
    }

    /// <summary>The disjunction of some conjunctions, with the arguments that all of them have taken out.</summary>
    private static int Joined(Circuit circuit, List<int> conjunctions)
    {
        var counts = new Dictionary<int, int>();
        foreach (int node in conjunctions)
            foreach (int literal in circuit[node]) counts[literal] = counts.TryGetValue(literal, out int count) ? count + 1 : 1;
        List<int> Part(int node, bool common) => new List<int>(circuit[node]).FindAll(literal => counts[literal] == conjunctions.Count == common);
        List<int> joined = Part(conjunctions[0], common: true);
        joined.Add(circuit.Or(conjunctions.ConvertAll(node => circuit.And(Part(node, common: false)))));
        return circuit.And(joined);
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
