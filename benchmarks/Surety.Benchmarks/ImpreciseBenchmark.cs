using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;

namespace Surety.Benchmarks;

/// <summary>
/// Probability boxes through a plant's tree, and an update and a formula beside numpy on one thread, as whole processes.
/// The arguments are Open-PSA files of one top gate each; without any, it generates a tree of 300 events.
/// </summary>
internal sealed class ImpreciseBenchmark() : Benchmark("imprecise")
{
    private const string Formula = "1.49 * A^(5/3) * P^(-2/3) * sqrt(S) / n";

    public override void Run(Bench bench, string[] arguments)
    {
        Heading("Tree", "Events", "Diagram nodes", "Analysis", "Draws", "Wall (s)", "CPU (s)", "Peak MB");
        foreach (string model in arguments.Length > 0 ? arguments.Select(Path.GetFullPath) : [bench.Write("plant.xml", Site())])
            Tree(bench, model);

        Console.WriteLine("\nCPU seconds of the whole process, on one thread; the bounds on the mean that each found are in brackets. "
            + "Surety's update includes the robust and possibilistic ones.\n");
        Heading("Case", "Surety", "numpy", "× numpy", "Peak MB");
        foreach (int curves in (int[])[1000, 10_000])
        {
            Compare(bench, $"update, {Prose.Count(curves)} curves", ["update", $"{curves}"], result => result.GetProperty("sampled"), $$"""
                variables: {p: {range: [1e-4, 4e-3], mean: 1e-3, evidence: {failures: 2, demands: 1500} } }
                analyses: {a: {method: update, of: p, curves: {{curves}}} }
                """);
        }
        foreach (int draws in (int[])[100_000, 5_000_000])
        {
            Compare(bench, $"formula, {Prose.Count(draws)} draws", ["formula", $"{draws}"], result => result, $$"""
                variables:
                  A: {range: [80, 100], mean: 90}
                  P: {range: [30, 40], mean: 35}
                  S: {range: [0.001, 0.003], mean: 0.0016}
                  n: {range: [0.012, 0.025], mean: 0.017}
                analyses: {a: {method: bounds, of: {{Formula}}, samples: {{draws}}} }
                """);
        }
    }

    // Three units of 100 events each, any of which may have an accident.
    private static string Site()
    {
        XElement[] units = [.. Enumerable.Range(1, 3).Select(seed => XElement.Parse(GeneratedTrees.Plant(systems: 10, trains: 4, seed)))];
        foreach (var (number, unit) in units.Index())
        {
            foreach (XAttribute name in unit.Descendants().Attributes("name")) name.Value = $"unit{number}-{name.Value}";
        }
        var any = new XElement("or", units.Select((_, number) => new XElement("gate", new XAttribute("name", $"unit{number}-top"))));
        units[0].Element("define-fault-tree")!.Add(new XElement("define-gate", new XAttribute("name", "site"), any));
        return new XElement("opsa-mef", units.Elements("define-fault-tree"), new XElement("model-data", units.Elements("model-data").Elements()))
            .ToString();
    }

    private static void Tree(Bench bench, string model)
    {
        XDocument file = XDocument.Load(model);
        IEnumerable<string> Names(string tag) => file.Descendants(tag).Select(element => element.Attribute("name")!.Value);
        string top = Names("define-gate").Except(Names("gate")).First();
        string[] events = [.. Names("define-basic-event")];
        var random = new Random(1);
        bench.Write("events.csv", "name,p5,median,mean,p95\n"
            + string.Concat(events.Select(name => (Name: name, Mean: 0.001 + 0.009 * random.NextDouble()))
            .Select(row => string.Create(CultureInfo.InvariantCulture,
            $"{row.Name},{row.Mean / 4},{0.8 * row.Mean},{row.Mean},{2.5 * row.Mean}\n"))));

        string Study(object study) => bench.Write("tree.json", JsonSerializer.Serialize(study));
        var point = new { method = "fault_tree", top, cut_sets = false, importance = false };
        string said = bench.Surety("run", Study(new { open_psa = model, analyses = new { a = point } }), "--details").Output;
        string nodes = said.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries).SkipWhile(word => word != "diagram").ElementAt(2);
        (string Name, object Analysis)[] cases =
        [
            ("bounds", new { method = "bounds", of = top, samples = 100_000 }),
            ("bounds", new { method = "bounds", of = top, samples = 1_000_000 }),
            ("bounds, 10,000 levels", new { method = "bounds", of = top, samples = 100_000, levels = 10_000 }),
            ("ranking", new { method = "ranking", of = top }),
            ("pinching", new { method = "pinching", of = top }),
        ];
        foreach (var (name, analysis) in cases)
        {
            string study = Study(new { open_psa = model, event_data = "events.csv", analyses = new { a = analysis } });
            Cost cost = bench.Surety("run", study, "--json");
            Row(Path.GetFileNameWithoutExtension(model), $"{events.Length}",
                nodes, name, Prose.Count(cost.Result("a").GetProperty("evaluations").GetInt64()),
                Prose.Number(cost.WallSeconds), Prose.Number(cost.CpuSeconds), Prose.Number(cost.PeakMegabytes));
        }
    }

    private static void Compare(Bench bench, string name, string[] peerArguments, Func<JsonElement, JsonElement> box, string study)
    {
        static string Cell(Cost cost, IEnumerable<double> mean) =>
            $"{Prose.Number(cost.CpuSeconds, 2)} ({string.Join(" to ", mean.Select(end => Prose.Number(end)))})";
        Cost ours = bench.Surety("run", bench.Write("imprecise.yaml", study), "--json", "--threads", "1");
        Cost? peer = bench.HasPython("numpy") ? bench.Time(Bench.Python, [Bench.PeerScript("imprecise.py"), .. peerArguments]) : null;
        Row(name, Cell(ours, box(ours.Result("a")).GetProperty("mean").EnumerateArray().Select(end => end.GetDouble())),
            peer is null ? "not installed" : Cell(peer, peer.Output.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))),
            peer is null ? "" : Prose.Number(peer.CpuSeconds / ours.CpuSeconds, 2), Prose.Number(ours.PeakMegabytes));
    }
}
