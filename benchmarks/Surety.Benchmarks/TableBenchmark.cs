using System.Globalization;
using System.IO.Compression;

namespace Surety.Benchmarks;

/// <summary>What it costs to read two columns of a million rows, through 'surety check'.</summary>
internal sealed class TableBenchmark() : Benchmark("tables")
{
    private const int Rows = 1_000_000;

    public override void Run(Bench bench, string[] arguments)
    {
        var german = new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };
        string unused = string.Concat(Enumerable.Repeat(",some text,12.5", 10));
        void Text(string name, string header, Func<double, double, string> row)
        {
            File.WriteAllLines(bench.PathOf("table"), Gaugings().Select(gauging => row(gauging.Flow, gauging.Stage)).Prepend(header));
            Measure(bench, name);
        }

        Console.WriteLine("The whole process.\n");
        Heading("File", "size (MB)", "wall (s)", "CPU (s)", "peak (MB)");
        Text("CSV, 2 columns", "flow,stage", (flow, stage) => FormattableString.Invariant($"{flow:f2},{stage:f3}"));
        Text("CSV, 22 columns", "flow,stage" + string.Concat(Enumerable.Range(0, 20).Select(i => $",c{i}")),
            (flow, stage) => FormattableString.Invariant($"{flow:f2},{stage:f3}{unused}"));
        Text("Semicolons, decimal commas and thousands", "flow;stage", (flow, stage) => string.Create(german, $"{flow:n2};{stage:n3}"));
        WriteWorkbook(bench.PathOf("table"));
        Measure(bench, "xlsx, 2 columns");
    }

    private static IEnumerable<(double Flow, double Stage)> Gaugings() =>
        Enumerable.Range(0, Rows).Select(i => 10 + i % 99_991 / 20.0).Select(flow => (flow, 0.4 * Math.Pow(flow, 0.4)));

    private static void Measure(Bench bench, string name)
    {
        Cost cost = bench.Surety("check", bench.Write("table.yaml", "analyses: {curve: {method: rating, data: table}}"));
        Row(name, $"{new FileInfo(bench.PathOf("table")).Length >> 20}",
            Prose.Number(cost.WallSeconds, 2), Prose.Number(cost.CpuSeconds, 2),
            $"{cost.PeakMegabytes:f0}");
    }

    private static void WriteWorkbook(string path)
    {
        const string Formats = "http://schemas.openxmlformats.org", Main = $"xmlns='{Formats}/spreadsheetml/2006/main'";
        const string Links = $"{Formats}/officeDocument/2006/relationships";
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        void Add(string name, params IEnumerable<string> parts)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
            foreach (string part in parts) writer.Write(part);
        }
        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets><sheet name='a' sheetId='1' r:id='a'/></sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Formats}/package/2006/relationships'>",
            $"<Relationship Id='a' Type='{Links}/worksheet' Target='worksheets/a.xml'/></Relationships>");
        Add("xl/worksheets/a.xml", Gaugings()
            .Select(gauging => FormattableString.Invariant($"<row><c><v>{gauging.Flow:f2}</v></c><c><v>{gauging.Stage:f3}</v></c></row>"))
            .Prepend($"<worksheet {Main}><sheetData><row><c t='str'><v>flow</v></c><c t='str'><v>stage</v></c></row>")
            .Append("</sheetData></worksheet>"));
    }
}
