using Surety.FaultTrees;

namespace Surety.Tests.FaultTrees;

/// <summary>Seeded random trees, and their truth tables, which owe nothing to decision diagrams.</summary>
internal static class RandomLogic
{
    /// <summary>Gates draw their arguments from fresh events, events in use and earlier gates, so trees have both modules and shared parts.</summary>
    public static Logic Tree(Random random, int events, int gates, bool coherent)
    {
        List<Logic> used = [Logic.Event("e0")], loose = [];
        double sharing = random.NextDouble();
        int count = 1;
        Logic Argument()
        {
            Logic chosen;
            if (loose.Count > 0 && random.Next(3) == 0)
            {
                used.Add(chosen = loose[^1]);
                loose.RemoveAt(loose.Count - 1);
            }
            else if (count < events && random.NextDouble() > 0.7 * sharing)
            {
                used.Add(chosen = Logic.Event($"e{count++}"));
            }
            else
            {
                chosen = random.Next(40) == 0 ? Logic.House("house", true) : used[random.Next(used.Count)];
            }
            return !coherent && random.Next(5) == 0 ? Logic.Not(chosen) : chosen;
        }
        Logic Gate(Logic[] arguments) => random.Next(coherent ? 5 : 6) switch
        {
            0 or 1 => Logic.And(arguments),
            2 or 3 => Logic.Or(arguments),
            4 => Logic.AtLeast(random.Next(arguments.Length) + 1, arguments),
            _ => Logic.Xor(arguments),
        };
        for (int i = 0; i < gates; i++) loose.Add(Gate([.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => Argument())]));
        return Gate([.. loose]);
    }

    /// <summary>The top event in each state; bit i of a state is event i of <see cref="Logic.Events"/>.</summary>
    public static bool[] Truths(Logic top)
    {
        List<string> names = [.. top.Events.Select(basic => basic.Name)];
        var known = new Dictionary<Logic, bool[]>();
        bool[] Of(Logic part)
        {
            if (known.TryGetValue(part, out bool[] truths)) return truths;
            bool[][] inputs = [.. part.Arguments.Select(Of)];
            int bit = names.IndexOf(part.Name);
            truths = new bool[1 << names.Count];
            for (int state = 0; state < truths.Length; state++)
            {
                int holding = 0;
                foreach (bool[] input in inputs) holding += input[state] ? 1 : 0;
                truths[state] = part.Connective switch
                {
                    Connective.Event => (state >> bit & 1) == 1,
                    Connective.Constant => part.Value,
                    Connective.And => holding == inputs.Length,
                    Connective.Or => holding > 0,
                    Connective.Not => holding == 0,
                    Connective.AtLeast => holding >= part.Needed,
                    _ => holding % 2 == 1,
                };
            }
            return known[part] = truths;
        }
        return Of(top);
    }

    public static double Probability(bool[] truths, double[] probabilities)
    {
        double sum = 0;
        for (int state = 0; state < truths.Length; state++)
        {
            double chance = truths[state] ? 1 : 0;
            for (int i = 0; i < probabilities.Length; i++) chance *= (state >> i & 1) == 1 ? probabilities[i] : 1 - probabilities[i];
            sum += chance;
        }
        return sum;
    }

    /// <summary>The states in which the top event holds, and holds in no state of fewer of their events.</summary>
    public static List<int> MinimalStates(bool[] truths)
    {
        List<int> minimal = [];
        for (int state = 0; state < truths.Length; state++)
            if (truths[state] && !minimal.Exists(smaller => (smaller & state) == smaller)) minimal.Add(state);
        return minimal;
    }

    public static Dictionary<string, double> Named(Logic top, IEnumerable<double> probabilities) =>
        top.Events.Zip(probabilities).ToDictionary(pair => pair.First.Name, pair => pair.Second);

    /// <summary>Any of many random triples of events. No order of the events gives it a small diagram.</summary>
    public static Logic Tangle(int events, int triples, int seed)
    {
        var random = new Random(seed);
        return Logic.Or(Enumerable.Range(0, triples).Select(_ => Logic.And(Enumerable.Range(0, 3).Select(_ => Logic.Event($"e{random.Next(events)}")))));
    }
}
