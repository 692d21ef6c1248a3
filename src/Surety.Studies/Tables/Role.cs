namespace Surety.Studies;

internal enum CellKind
{
    Number,

    /// <summary>A whole year of the Common Era; Republic of China years and whole dates are converted.</summary>
    Year,

    /// <summary>The number yyyymmdd, with 00 for an unknown month or day.</summary>
    Date,

    /// <summary>A date as a decimal year, or a whole year where the cell gives no more.</summary>
    Time,
    Text,
}

internal enum Need
{
    /// <summary>The column must be there; a row without a value is left out and counted.</summary>
    Required,

    /// <summary>The column may be absent; when it is there, a row without a value is left out and counted.</summary>
    Optional,

    /// <summary>The column may be absent, and any cell may be blank: it reads as NaN, or as empty text.</summary>
    Sparse,
}

/// <summary>What a method wants from one column of a table.</summary>
/// <param name="name">Its key under 'columns', and its first usual header.</param>
/// <param name="kind">What its cells hold.</param>
/// <param name="need">Whether it may be absent or blank.</param>
/// <param name="headers">Other usual headers. Case, spaces, underscores and units are ignored.</param>
internal sealed class Role(string name, CellKind kind, Need need, params string[] headers)
{
    /// <summary>The gauging station. A method that lists this role refuses a table of several, unless 'site' chooses one.</summary>
    public static Role Site { get; } = new("site", CellKind.Text, Need.Sparse,
        "site no", "site id", "station", "station no", "station id", "station number", "station name", "site name",
        "測站", "測站代碼", "測站編號", "測站名稱", "站號", "站名", "站別", "站碼", "流量站", "水位站", "测站", "测站名称", "测站编码", "站号", "站码");

    public string Name => name;

    public CellKind Kind => kind;

    public Need Need => need;

    public IReadOnlySet<string> Headers { get; } = headers.Prepend(name).Select(HeaderText.Bare).ToHashSet();

    /// <summary>The possible values; any other is a fault at its cell. The words complete "it must be …".</summary>
    public (Func<double, bool> Test, string Words)? Rule { get; init; }

    /// <summary>Whether its values may come from several stations, of which its method then warns.</summary>
    public bool MayPool { get; init; }

    /// <summary>A role that makes this one needless: when that is found, this is not looked for.</summary>
    public Role? Unless { get; init; }

    /// <summary>A formula of other roles that its name stands for in 'where', when the table has those and not this.</summary>
    public string? Otherwise { get; init; }
}
