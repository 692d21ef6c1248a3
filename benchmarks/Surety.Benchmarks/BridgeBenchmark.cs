using System.Globalization;

namespace Surety.Benchmarks;

/// <summary>A national inventory and a policy search, as whole processes. The argument multiplies the rows and the lives.</summary>
internal sealed class BridgeBenchmark() : Benchmark("bridges")
{
    private const int Columns = 130, Visits = 4;

    public override void Run(Bench bench, string[] arguments)
    {
        double scale = arguments.Length > 0 ? double.Parse(arguments[0], CultureInfo.InvariantCulture) : 1;
        int rows = (int)(620_000 * scale), lives = (int)(10_000 * scale);
        WriteInventory(bench.PathOf("inventory.csv"), rows);
        WriteInventory(bench.PathOf("small.csv"), 2000);
        Heading("Work", "Wall s", "CPU s", "Peak MB");
        void Measure(string work, string analyses)
        {
            Cost cost = bench.Surety("run", bench.Write("bridges.yaml", $"analyses:\n{analyses}"), "--json");
            if (cost.Exit != 0) throw new InvalidOperationException(cost.Output);
            Row(work, Prose.Number(cost.WallSeconds, 2), Prose.Number(cost.CpuSeconds, 2), Prose.Number(cost.PeakMegabytes, 4));
        }

        static string Curve(string data, string keys) => $"  deck: {{method: deterioration, data: {data}, thresholds: [4.5], {keys}}}\n";
        string size = $"{Prose.Count(rows)} rows of {Columns} columns";
        Measure($"{size}, by age", Curve("{file: inventory.csv, columns: {age: 2025 - built}}", "where: built >= 1950, backtest: false"));
        Measure($"{size}, by dates, with back-test and ranking", Curve("{file: inventory.csv, columns: {id: number}}", "procedure: direct"));
        Measure($"{size}, the same as a Markov chain in 5 groups", Curve("{file: inventory.csv, columns: {id: number}}", "procedure: markov, group_by: kind"));
        foreach (string procedure in (string[])["direct", "markov"])
        {
            Measure($"200 policies × {Prose.Count(lives)} lives × 100 years, {procedure}", Curve("small.csv", $"procedure: {procedure}") + $$$"""
                  plan:
                    method: maintenance
                    curve: deck
                    policies:
                      thresholds: [4.5, 5.5, 6.5, 7.5, 8.5]
                      inspection_intervals: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
                      repairs: {a: {cost: 50, restores: 6}, b: {cost: 100, restores: 7}, c: {cost: 200, restores: 8}, d: {cost: 500, restores: 9}}
                    horizon: 100
                    discount_rate: 3%
                    inspection_cost: 2
                    inspection_error: 5%
                    failure_score: 3.5
                    failure_cost: 4000
                    samples: {{{lives}}}
                """);
        }
    }

    // Rows about as long as those of the US National Bridge Inventory. A bridge stays in each rating for 12 years on average.
    private static void WriteInventory(string path, int rows)
    {
        var random = new Random(1);
        var others = Enumerable.Range(0, Columns - 5).ToList();
        string filler = string.Join(',', others.Select(column => column % 40 == 0 ? "'COUNTY ROAD 12      '" : $"{column * 7 % 130}"));
        using var file = new StreamWriter(path);
        file.WriteLine($"number,kind,built,inspected,score,{string.Join(',', others.Select(column => $"ITEM_{column}"))}");
        for (int bridge = 0; bridge < rows / Visits; bridge++)
        {
            int built = random.Next(1940, 2010), rating = 9;
            double Stay() => -12 * Math.Log(1 - random.NextDouble());
            double next = built + 0.5 + Stay();
            var date = new DateOnly(2010, 1, 1);
            for (int visit = 0; visit < Visits; visit++)
            {
                date = date.AddDays(random.Next(400, 1400));
                for (; rating > 2 && next < date.Year + date.DayOfYear / 365.0; next += Stay()) rating--;
                file.WriteLine($"{bridge:000000000000000},{bridge % 5},{built},{date:yyyy-MM-dd},{rating},{filler}");
            }
        }
    }
}
