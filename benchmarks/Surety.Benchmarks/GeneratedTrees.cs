using System.Xml.Linq;

namespace Surety.Benchmarks;

/// <summary>Seeded Open-PSA models, so that the fault-tree benchmark needs no outside files. Every event has probability 0.01.</summary>
internal sealed class GeneratedTrees
{
    private readonly OrderedDictionary<string, (int Needed, string[] Inputs)> _gates = [];

    /// <summary>Systems of redundant trains, each leaning on trains of earlier systems. An accident is an initiator and three failed systems.</summary>
    public static string Plant(int systems, int trains, int seed)
    {
        var (model, random) = (new GeneratedTrees(), new Random(seed));
        int[][] supports = [.. Enumerable.Range(0, systems).Select(system => Enumerable.Range(0, system).OrderBy(_ => random.Next()).Take(2).ToArray())];
        string Train(int system, int train)
        {
            string name = $"train{system}-{train}";
            if (model._gates.ContainsKey(name)) return name;
            List<string> causes = [$"pump{system}-{train}", $"valve{system}-{train}", $"common{system}"];
            if (supports[system] is [var power, ..]) causes.Add(Train(power, train));
            if (supports[system] is [_, var cooling])
                causes.Add(model.Gate($"cooling{system}-{train}", 2, Train(cooling, train), Train(cooling, (train + 1) % trains)));
            return model.Gate(name, 1, [.. causes]);
        }
        string System(int system) =>
            model.Gate($"system{system}", system % 2 == 0 ? 2 : trains, [.. Enumerable.Range(0, trains).Select(train => Train(system, train))]);
        string Accident(int number) =>
            model.Gate($"accident{number}", 4,
                [$"start{number}", .. Enumerable.Range(systems / 3, systems - systems / 3).OrderBy(_ => random.Next()).Take(3).Select(System)]);
        model.Gate("top", 1, [.. Enumerable.Range(0, systems).Select(Accident)]);
        return model.Xml();
    }

    /// <summary>'And' and 'or' gates by turns, each on an event and the gate before.</summary>
    public static string Chain(int depth)
    {
        var model = new GeneratedTrees();
        string last = "e0";
        for (int i = 1; i <= depth; i++) last = model.Gate($"g{i}", 1 + i % 2, $"e{i}", last);
        return model.Xml();
    }

    public static string Vote(int needed, int count)
    {
        var model = new GeneratedTrees();
        model.Gate("top", needed, [.. Enumerable.Range(0, count).Select(i => $"e{i}")]);
        return model.Xml();
    }

    private string Gate(string name, int needed, params string[] inputs)
    {
        _gates[name] = (needed, inputs);
        return name;
    }

    private string Xml()
    {
        static XElement Named(string tag, string name, params object[] content) => new(tag, new XAttribute("name", name), content);
        XElement Logic(int needed, string[] inputs)
        {
            var references = inputs.Select(input => Named(_gates.ContainsKey(input) ? "gate" : "basic-event", input));
            return needed == 1 ? new("or", references) : needed == inputs.Length
                ? new("and", references) : new("atleast", new XAttribute("min", needed), references);
        }
        var gates = _gates.Select(gate => Named("define-gate", gate.Key, Logic(gate.Value.Needed, gate.Value.Inputs)));
        var events = _gates.Values.SelectMany(gate => gate.Inputs).Distinct().Where(name => !_gates.ContainsKey(name))
            .Select(name => Named("define-basic-event", name, new XElement("float", new XAttribute("value", 0.01))));
        return new XElement("opsa-mef", Named("define-fault-tree", "generated", gates), new XElement("model-data", events)).ToString();
    }
}
