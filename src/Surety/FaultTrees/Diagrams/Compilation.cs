namespace Surety.FaultTrees;

/// <summary>Turns logic into a diagram, one independent module at a time. For each, several orders of the variables race under a growing allowance.</summary>
internal sealed class Compilation
{
    private const long LongestSlice = 1 << 24;

    private readonly Budget _budget;
    private long _stepsLeft;

    public Compilation(Logic top, Budget budget)
    {
        (_budget, _stepsLeft) = (budget, budget.Steps);
        Circuit circuit = Rewriting.Simplify(Circuit.Of(top));
        Diagram = new Diagram(circuit.Events, circuit.Signs());
        Budget.WithStack(circuit.Count, () => Solve(circuit));
        Budget.Release(Spent, budget.Nodes);
    }

    /// <summary>The diagram; when it is not exact, it holds just the modules that were solved.</summary>
    public Diagram Diagram { get; }

    /// <summary>The steps that all the attempts took together.</summary>
    public long Spent { get; private set; }

    public bool IsExact => Unsolved is null;

    /// <summary>What is left of a tree that did not fit, over its events and solved modules.</summary>
    public Region? Unsolved { get; private set; }

    /// <summary>Whether the top event is the negation of what is left.</summary>
    public bool IsNegated { get; private set; }

    private void Solve(Circuit circuit)
    {
        bool[] modules = circuit.Modules(), failed = new bool[circuit.Count];
        int[] solved = new int[circuit.Count], places = new int[circuit.Count];
        for (int node = 0; node < circuit.Count; node++)
        {
            solved[node] = node <= circuit.Events ? 2 * node : NodeTable.Stopped;
            foreach (int literal in circuit[node]) failed[node] |= failed[literal >> 1];
            if (node <= circuit.Events || !modules[node] || failed[node]) continue;
            if (Race(new Region(circuit, node, solved, places)) is { } winner) solved[node] = Diagram.Add(winner.Finish(), winner.Bdd, winner.Variables);
            else failed[node] = true;
        }
        int root = circuit.Root >> 1;
        IsNegated = (circuit.Root & 1) == 1;
        if (failed[root]) Unsolved = new Region(circuit, root, solved, places);
        else Diagram.Root = solved[root] ^ (circuit.Root & 1);
    }

    // The attempt that has come furthest gets the whole allowance, the next a third of it, and so on.
    private Attempt? Race(Region region)
    {
        List<Attempt> attempts = [];
        long first = 1000 + 20L * region.Links;
        _stepsLeft = Math.Max(_stepsLeft, 0) + first * Ordering.Rules;
        for (long allowance = first; ; allowance += Math.Min(allowance / 2, LongestSlice))
        {
            for (int rank = 0; rank < (allowance == first ? Ordering.Rules : attempts.Count); rank++)
            {
                _budget.CancellationToken.ThrowIfCancellationRequested();
                if (allowance == first) attempts.Add(new(region, rank));
                Attempt attempt = attempts[rank];
                long before = attempt.Spent, steps = Math.Min(_stepsLeft, (allowance == first ? first : (long)(allowance / Math.Pow(3, rank))) - before);
                if (steps <= 0) continue;
                int room = _budget.Nodes - Diagram.Count;
                foreach (Attempt other in attempts) room -= other == attempt ? 0 : other.Bdd.Nodes.Length;
                bool done = attempt.Advance(steps, Math.Max(room, 4 * region.Count));
                _stepsLeft -= attempt.Spent - before;
                Spent += attempt.Spent - before;
                if (done) return attempt;
            }
            attempts.Sort((a, b) => a.Progress != b.Progress ? b.Progress.CompareTo(a.Progress) : a.Rule.CompareTo(b.Rule));
            if (attempts.Exists(attempt => attempt.IsStuck)) attempts.RemoveAt(attempts.Count - 1);
            if (attempts.Count == 0 || _stepsLeft <= 0) return null;
        }
    }
}
