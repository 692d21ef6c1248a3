using System.Diagnostics;
using Surety.Numerics;
using Surety.Simulators;

namespace Surety.Benchmarks;

/// <summary>What coupling costs beside the program itself: each local run, and loading a long journal.</summary>
internal sealed class SimulatorBenchmark() : Benchmark("simulators")
{
    private const int Runs = 2000, Journalled = 100_000;

    public override void Run(Bench bench, string[] arguments)
    {
        bench.Write("in.template", "g = {{x}}\n");
        bench.Write("mesh.txt", new string('x', 10_000));
        string Study(int samples) => bench.Write("study.yaml", $$$"""
            variables: {x: {distribution: normal, mean: 3, sd: 1}}
            simulators:
              copy:
                command: [cat, in.txt]
                files: [mesh.txt]
                templates: {in.txt: in.template}
                outputs: {g: {pattern: 'g = (\S+)'} }
            analyses: {a: {method: monte_carlo, failure: g < 0, samples: {{{samples}}}}}
            """);
        Cost start = bench.Surety("run", Study(2), "--allow-commands", "--json"), all = bench.Surety("run", Study(Runs + 2), "--allow-commands", "--json", "--jobs", "1");
        if (all.Result("a").GetProperty("simulator_runs").GetProperty("new").GetInt32() < Runs) throw new InvalidOperationException("the runs were not made");
        Cost bare = bench.Time("sh", "-c", $"for i in $(seq {Runs}); do cat \"$0\"; done", bench.PathOf("in.template"));

        var journal = new RunJournal(bench.PathOf("long"), "");
        var stream = new RandomStream(1);
        using (journal.Hold(() => { }, default))
            for (int i = 0; i < Journalled; i++) journal.Add(RunJournal.Key(stream.NextPoint(10)), new(stream.NextPoint(3)), durable: false);
        var (clock, before, loaded) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime, new RunJournal(journal.Folder, ""));
        loaded.Hold(() => { }, default).Dispose();
        var (wall, cpu) = (clock.Elapsed.TotalMilliseconds, (Environment.CpuUsage.TotalTime - before).TotalMilliseconds);

        string Each(double seconds) => Prose.Number(1000 * seconds / Runs, 2);
        Heading("Work", "Wall ms", "CPU ms");
        Row("one run of cat, with a file and a template", Each(all.WallSeconds - start.WallSeconds), Each(all.CpuSeconds - start.CpuSeconds));
        Row("the same cat from a shell loop", Each(bare.WallSeconds), Each(bare.CpuSeconds));
        Row("the difference, which is the overhead", Each(all.WallSeconds - start.WallSeconds - bare.WallSeconds), Each(all.CpuSeconds - start.CpuSeconds - bare.CpuSeconds));
        Row($"loading {Prose.Count(loaded.Count)} runs of 10 inputs and 3 outputs", Prose.Number(wall), Prose.Number(cpu));
    }
}
