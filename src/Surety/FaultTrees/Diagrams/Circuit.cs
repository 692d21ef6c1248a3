namespace Surety.FaultTrees;

/// <summary>
/// Logic reduced to conjunctions and votes with negated arguments, constants folded and equal gates shared. A literal is
/// twice a node's place, plus one if negated. Place 0 is false, the events follow, and each gate stands after its arguments.
/// </summary>
internal sealed class Circuit
{
    private readonly List<int[]> _arguments = [];
    private readonly List<int> _needed = [], _seen = [];
    private readonly Dictionary<int, int> _byHash = [];
    private int _visit;

    public Circuit(int events)
    {
        Events = events;
        for (int i = 0; i <= events; i++) Add([], 0);
    }

    public int Events { get; }

    public int Count => _arguments.Count;

    /// <summary>The literal of the top event.</summary>
    public int Root { get; set; }

    public int[] this[int node] => _arguments[node];

    public static Circuit Of(Logic top)
    {
        var places = new Dictionary<string, int>();
        foreach (Logic basic in top.Events) places[basic.Name!] = places.Count + 1;
        var circuit = new Circuit(places.Count);
        var literals = new Dictionary<object, int>();
        foreach (Logic part in top.Parts())
        {
            var inputs = new List<int>(part.Inputs.Length);
            foreach (Logic input in part.Inputs) inputs.Add(literals[input]);
            literals[part] = part.Connective switch
            {
                Connective.Event => 2 * places[part.Name!],
                Connective.Constant => part.Value ? 1 : 0,
                Connective.And => circuit.And(inputs),
                Connective.Or => circuit.Or(inputs),
                Connective.Not => inputs[0] ^ 1,
                Connective.AtLeast => circuit.AtLeast(part.Needed, inputs),
                _ => inputs.Aggregate(0, (a, b) => circuit.Or([circuit.And([a, b ^ 1]), circuit.And([a ^ 1, b])])),
            };
        }
        circuit.Root = literals[top];
        return circuit;
    }

    /// <summary>How many arguments of a vote must hold; 0 for a conjunction.</summary>
    public int Needed(int node) => _needed[node];

    public bool IsConjunction(int node) => node > Events && _needed[node] == 0;

    public int Or(List<int> literals) => And(literals.ConvertAll(literal => literal ^ 1)) ^ 1;

    /// <summary>The arguments keep their order, which often tells which events belong together.</summary>
    public int And(List<int> literals)
    {
        var kept = new List<int>(literals.Count);
        int hash = 0;
        _visit++;
        foreach (int literal in literals)
        {
            if (literal == 0 || _seen[literal ^ 1] == _visit) return 0;
            if (literal == 1 || _seen[literal] == _visit) continue;
            _seen[literal] = _visit;
            kept.Add(literal);
            hash += (int)Scramble(literal);
        }
        if (kept.Count < 2) return kept.Count == 0 ? 1 : kept[0];
        if (_byHash.TryGetValue(hash, out int twin) && this[twin].Length == kept.Count && Array.TrueForAll(this[twin], literal => _seen[literal] == _visit))
            return 2 * twin;
        _byHash[hash] = Count;
        return Add(kept.ToArray(), 0);
    }

    public int AtLeast(int needed, List<int> literals)
    {
        List<int> open = literals.FindAll(literal => literal > 1);
        needed -= literals.FindAll(literal => literal == 1).Count;
        return needed <= 0 ? 1 : needed > open.Count ? 0 : needed == 1 ? Or(open) : needed == open.Count ? And(open) : Add(open.ToArray(), needed);
    }

    /// <summary>How many gates under the root use each node; the root counts as used once.</summary>
    public int[] Uses()
    {
        var uses = new int[Count];
        uses[Root >> 1] = 1;
        for (int node = Count - 1; node > Events; node--)
            if (uses[node] > 0) foreach (int literal in this[node]) uses[literal >> 1]++;
        return uses;
    }

    /// <summary>Whether each literal is reached from the root, negations counted along the way.</summary>
    public bool[] Signs()
    {
        var reached = new bool[2 * Count];
        reached[Root] = true;
        for (int literal = 2 * Count - 1; literal > 2 * Events + 1; literal--)
            if (reached[literal]) foreach (int argument in this[literal >> 1]) reached[argument ^ (literal & 1)] = true;
        return reached;
    }

    /// <summary>Which nodes share nothing under them with the rest of the tree, by the visit dates of Dutuit and Rauzy. Events count.</summary>
    public bool[] Modules()
    {
        int[] first = new int[Count], left = new int[Count], last = new int[Count], next = new int[Count], path = new int[Count + 1];
        int clock = 1, depth = 0;
        path[0] = Root >> 1;
        first[path[0]] = 1;
        while (depth >= 0)
        {
            int node = path[depth];
            if (next[node] == this[node].Length)
            {
                last[node] = left[node] = ++clock;
                depth--;
                continue;
            }
            int child = this[node][next[node]++] >> 1;
            last[child] = ++clock;
            if (first[child] == 0) (first[child], path[++depth]) = (clock, child);
        }

        var modules = new bool[Count];
        for (int node = 1; node < Count; node++)
        {
            if (first[node] == 0) continue;
            int earliest = int.MaxValue, latest = 0;
            foreach (int literal in this[node]) (earliest, latest) = (Math.Min(earliest, first[literal >> 1]), Math.Max(latest, last[literal >> 1]));
            modules[node] = earliest > first[node] && latest < left[node];
            (first[node], last[node]) = (Math.Min(first[node], earliest), Math.Max(last[node], latest));
        }
        return modules;
    }

    public static long Scramble(long value)
    {
        ulong bits = (ulong)(value + 1) * 0x9E3779B97F4A7C15;
        return (long)((bits ^ (bits >> 31)) * 0xC2B2AE3D27D4EB4F >> 7);
    }

    private int Add(int[] arguments, int needed)
    {
        _arguments.Add(arguments);
        _needed.Add(needed);
        _seen.Add(0);
        _seen.Add(0);
        return 2 * (Count - 1);
    }
}
