using Surety.Benchmarks;

// Every class derived from Benchmark is one; the first argument chooses by name, and the rest are passed on.
Benchmark[] all = [.. typeof(Benchmark).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
    .Select(type => (Benchmark)Activator.CreateInstance(type)!).OrderBy(benchmark => benchmark.Name)];
Benchmark[] chosen = args.Length == 0 ? all : Array.FindAll(all, benchmark => benchmark.Name == args[0]);
if (chosen.Length == 0)
{
    Console.Error.WriteLine($"Name one of {string.Join(", ", all.Select(benchmark => benchmark.Name))}, or none to run them all.");
    return 2;
}

using var bench = new Bench();
foreach (Benchmark benchmark in chosen)
{
    Console.WriteLine($"\n## {benchmark.Name}\n");
    benchmark.Run(bench, args.Length > 1 ? args[1..] : []);
}
return 0;
