using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;

namespace Surety.Benchmarks;

/// <summary>
/// Whole-process CPU of fault trees beside SCRAM, where that is installed. The arguments are Open-PSA files of one top gate
/// each, or folders of them; without any, it generates its own.
/// </summary>
internal sealed class FaultTreeBenchmark() : Benchmark("fault-trees")
{
    private const int GivenSeconds = 40, GeneratedSeconds = 10;

    // SCRAM's report gives the counts before it lists the cut sets, so the pipe is closed there and the listing is not timed.
    // A child of .NET ignores SIGPIPE unless told otherwise, and would list them all into the closed pipe.
    private const string Scram = """
        ulimit -t "$1"; ulimit -v 6000000; model=$2; shift 2
        env --default-signal=PIPE scram --bdd --probability true "$@" "$model" | grep -m 1 '<sum-of-products'
        """;

    private sealed record Measured(string Name, Cost Alone, Cost Whole, Cost? PeerAlone, Cost? PeerWhole);

    public override void Run(Bench bench, string[] arguments)
    {
        string[] models = arguments.Length == 0 ? Generate(bench)
            : [.. arguments.SelectMany(path => Directory.Exists(path) ? Directory.GetFiles(path, "*.xml").Order().ToArray() : [path]).Select(Path.GetFullPath)];
        int limit = arguments.Length == 0 ? GeneratedSeconds : GivenSeconds;
        bool hasPeer = bench.Time("sh", "-c", "command -v scram").Exit == 0;
        Cost? Peer(string model, params string[] options) =>
            hasPeer && bench.Time("sh", ["-c", Scram, "scram", $"{limit}", model, .. options]) is { Exit: 0 } cost ? cost : null;

        Console.WriteLine("CPU seconds of the whole process, for the probability alone, and with importance and the count of every cut set.");
        Console.WriteLine(hasPeer ? $"A dash marks what SCRAM did not finish in {limit} CPU seconds and 6 GB.\n" : "SCRAM is not installed.\n");
        Heading("Model", "Probability", "Cut sets", "Alone", "SCRAM", "With all", "SCRAM", "Peak MB", "SCRAM agrees");
        List<Measured> all = [];
        foreach (string model in models)
        {
            Cost whole = bench.Surety("run", model, "--json");
            JsonProperty top = JsonDocument.Parse(whole.Output).RootElement.GetProperty("results").EnumerateObject().First();
            var only = new { method = "fault_tree", top = top.Name, cut_sets = false, importance = false };

            // A tree that is only bounded takes the same steps either way.
            Cost alone = !top.Value.GetProperty("exact").GetBoolean() ? whole
                : bench.Surety("run", bench.Write("alone.json", JsonSerializer.Serialize(new { open_psa = model, analyses = new { only } })), "--json");
            Cost? peerAlone = Peer(model, "--limit-order", "1");
            Cost? peerWhole = peerAlone is null ? null : Peer(model, "--importance", "true", "--limit-order", "100000");
            all.Add(new(Path.GetFileNameWithoutExtension(model), alone, whole, peerAlone, peerWhole));
            Print(all[^1], top.Value);
        }

        Console.WriteLine();
        Total("Probability alone", all, run => run.Alone, run => run.PeerAlone);
        Total("Probability alone, where SCRAM takes over half a second",
            all.FindAll(run => run.PeerAlone?.CpuSeconds > 0.5), run => run.Alone, run => run.PeerAlone);
        Total("With importance and cut sets", all, run => run.Whole, run => run.PeerWhole);
    }

    private static string[] Generate(Bench bench) =>
    [
        .. new[] { (Systems: 20, Trains: 3), (Systems: 24, Trains: 3), (Systems: 14, Trains: 4), (Systems: 18, Trains: 4) }.Select(size =>
            bench.Write($"plant-{size.Systems}x{size.Trains}.xml", GeneratedTrees.Plant(size.Systems, size.Trains, seed: 1))),
        bench.Write("vote-30-of-100.xml", GeneratedTrees.Vote(30, 100)),
        bench.Write("chain-10000.xml", GeneratedTrees.Chain(10_000)),
        bench.Write("chain-100000.xml", GeneratedTrees.Chain(100_000)),
    ];

    private static void Print(Measured run, JsonElement result)
    {
        static string Seconds(Cost? cost) => cost?.CpuSeconds.ToString("F2", CultureInfo.InvariantCulture) ?? "–";
        static double Reported(Cost peer, string name) => (double)XElement.Parse(peer.Output.Trim().TrimEnd('>', '/') + "/>").Attribute(name)!;
        double? probability = result.GetProperty("exact").GetBoolean() ? result.GetProperty("probability").GetDouble() : null;
        double? count = result.TryGetProperty("cut_sets", out JsonElement sets) ? sets.GetProperty("count").GetDouble() : null;

        // SCRAM prints six digits.
        bool? agrees = run.PeerAlone is null || probability is null ? null
            : Math.Abs(Reported(run.PeerAlone, "probability") - probability.Value) <= 1e-5 * probability
            && (run.PeerWhole is null || Reported(run.PeerWhole, "products") == count);
        Row(run.Name,
            probability is { } exact ? Prose.Number(exact, 6)
                : string.Join(" to ", result.GetProperty("bounds").EnumerateArray().Select(end => Prose.Number(end.GetDouble(), 6))),
            count is { } known ? Prose.Number(known, 12) : "–",
            Seconds(run.Alone), Seconds(run.PeerAlone), Seconds(run.Whole), Seconds(run.PeerWhole), $"{run.Whole.PeakMegabytes:F0}",
            agrees switch { true => "yes", false => "NO", null => "–" });
    }

    private static void Total(string title, List<Measured> all, Func<Measured, Cost> own, Func<Measured, Cost?> peer)
    {
        List<Measured> both = all.FindAll(run => peer(run) is not null);
        if (both.Count == 0) return;
        double ours = both.Sum(run => own(run).CpuSeconds), theirs = both.Sum(run => peer(run)!.CpuSeconds);
        Console.WriteLine($"- {title}, on the {both.Count} that SCRAM finishes: "
            + $"{Prose.Number(ours)} s against {Prose.Number(theirs)} s, a ratio of {Prose.Number(theirs / ours, 2)}.");
    }
}
