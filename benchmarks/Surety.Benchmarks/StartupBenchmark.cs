namespace Surety.Benchmarks;

/// <summary>How long a user waits: the smallest study, and every example with and without its report.</summary>
internal sealed class StartupBenchmark() : Benchmark("startup")
{
    private const int Repeats = 5;

    public override void Run(Bench bench, string[] arguments)
    {
        string smallest = bench.Write("two normals.yaml", """
            variables:
              R: {distribution: normal, mean: 5, sd: 0.75}
              L: {distribution: normal, mean: 3, sd: 1}
            analyses:
              risk: {method: form, failure: R < L}
            """);
        double Median(params string[] command) => Enumerable.Range(0, Repeats).Select(_ => bench.Surety(command).WallSeconds).Order().ElementAt(Repeats / 2);

        Console.WriteLine($"Wall seconds of the whole process, median of {Repeats}.\n");
        Heading("Study", "run", "added by --report", "report (kB)");
        foreach (string study in Directory.EnumerateFiles(Path.Combine(Bench.Root, "examples"), "*.yaml").Order().Prepend(smallest))
        {
            // A study with an outside program would time that program.
            string name = Path.GetFileNameWithoutExtension(study), page = bench.PathOf("report.html");
            if (File.ReadAllText(study).Contains("\nsimulators:", StringComparison.Ordinal) || (arguments.Length > 0 && !arguments.Contains(name))) continue;
            double plain = Median("run", study), reported = Median("run", study, "--report", page);
            Row(name, Prose.Number(plain, 2), Prose.Number(reported - plain, 2), $"{new FileInfo(page).Length / 1000}");
        }
    }
}
