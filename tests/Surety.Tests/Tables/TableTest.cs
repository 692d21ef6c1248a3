using System.Text;
using Surety.Studies;

namespace Surety.Tests.Tables;

/// <summary>Reads a file as a table of years and flows, the way a method does.</summary>
public abstract class TableTest : IDisposable
{
    internal static readonly Role Year = new("year", CellKind.Year, Need.Optional, "年", "water year");
    internal static readonly Role Date = new("date", CellKind.Date, Need.Optional, "peak_dt") { Unless = Year };

    internal static readonly Role Flow = new("flow", CellKind.Number, Need.Required, "流量", "peak", "peak_va")
    {
        Rule = (flow => flow >= 0, "zero or more"),
    };

    private readonly Workspace _workspace = new();

    public void Dispose()
    {
        _workspace.Dispose();
        GC.SuppressFinalize(this);
    }

    internal DataTable Read(string text, string data = "t.csv", string where = "null", Encoding encoding = null) =>
        Read([.. encoding?.Preamble.ToArray() ?? [], .. (encoding ?? Encoding.UTF8).GetBytes(text)], data, where);

    // The content decides the format, so every file has the same name.
    internal DataTable Read(byte[] content, string data = "t.csv", string where = "null")
    {
        File.WriteAllBytes(_workspace.PathOf("t.csv"), content);
        string path = _workspace.PathOf("study.yaml"), study = $"constants: {{k: 10}}\ndata: {data}\nwhere: {where}\n";
        var root = (YamlMap)new YamlReader(study, path, new()).Read();
        var scope = new Scope(new(path, study, root, new(path)), new Dictionary<string, double>(), new());
        return DataSource.Shape(Year, Flow, Date).Read(root["data"], scope).Read(root["where"].IsNull ? null : root["where"]);
    }

    internal string Fault(byte[] content, string data = "t.csv") => Assert.Throws<FaultException>(() => Read(content, data)).Message;
}
