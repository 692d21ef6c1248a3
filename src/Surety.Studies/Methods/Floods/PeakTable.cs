using Surety.Floods;

namespace Surety.Studies;

/// <summary>A data table as a record of annual peaks.</summary>
internal static class PeakTable
{
    public static readonly Role Year = new("year", CellKind.Year, Need.Optional, "water year", "wy", "yr", WatstoreRows.PeakDate,
        "年", "年份", "年度", "年別", "西元年", "民國年", "民国年", "水文年");

    public static readonly Role Flow = new("flow", CellKind.Number, Need.Required,
        "peak", "peaks", "peak_va", "q", "qp", "qmax", "discharge", "streamflow", "peak flow", "peak discharge",
        "annual peak", "annual peak flow", "annual maximum", "annual max", "max flow", "amax",
        "流量", "洪峰", "洪峰流量", "尖峰流量", "最大流量", "年最大流量", "年洪峰流量", "年最大洪峰流量",
        "最大瞬時流量", "年最大瞬時流量", "瞬時最大流量", "最大瞬时流量", "年最大瞬时流量")
    {
        Rule = (flow => flow is >= 0 and < 1e100, "zero or more"),
    };

    private static readonly Role s_code = new("code", CellKind.Text, Need.Sparse, "codes", "peak_cd", "peak code");
    private static readonly Role s_date = new("date", CellKind.Year, Need.Optional, "peak date", "日期", "發生日期", "发生日期") { Unless = Year };

    public static Key<DataSource> Key { get; } = DataSource.Shape(Year, Flow, s_code, s_date, Role.Site)
        .Required("data", "the annual peaks: a file, or a list of flows");

    /// <exception cref="FaultException">A year is given twice, or a code is unknown.</exception>
    public static List<AnnualPeak> Peaks(DataTable table)
    {
        if (table.Count > PeakScreen.MaxPeaks)
        {
            throw table.At(PeakScreen.MaxPeaks)
                .Fault($"there are more than {Prose.Count(PeakScreen.MaxPeaks)} rows; give one peak a year, not every reading");
        }
        IReadOnlyList<double>? years = table.Has(Year) ? table.Numbers(Year) : table.Has(s_date) ? table.Numbers(s_date) : null;
        var seen = new Dictionary<double, int>();
        var peaks = new List<AnnualPeak>();
        for (int row = 0; row < table.Count; row++)
        {
            if (years is not null && !seen.TryAdd(years[row], row))
            {
                throw table.At(row).Fault($"the year {(int)years[row]} already has a peak, on line {table.At(seen[years[row]]).Line}; "
                    + (table.Has(Year) ? "correct the year, or keep only the greater peak"
                        : "keep only the greater, or add a column of water years"));
            }
            peaks.Add(new((int?)years?[row], table.Numbers(Flow)[row],
                table.Has(s_code) ? Codes(table.Texts(s_code)[row], table.At(row)) : PeakCodes.None));
        }
        return peaks;
    }

    private static PeakCodes Codes(string text, Position at)
    {
        PeakCodes Of(char code) => code switch
        {
            '3' or 'O' => PeakCodes.Unrepresentative,
            '4' => PeakCodes.LessThan,
            '6' or 'C' => PeakCodes.Regulated,
            '7' => PeakCodes.Historic,
            '8' => PeakCodes.GreaterThan,
            _ when "1259ABDEFRdm,; ".Contains(code) => PeakCodes.None,
            _ => throw at.Fault($"'{Prose.Excerpt(text, 30)}' is not a USGS peak code; "
                + "correct it, or rename the column if it holds something else"),
        };
        return CellText.IsMissing(text) ? PeakCodes.None : text.Aggregate(PeakCodes.None, (codes, code) => codes | Of(code));
    }
}
