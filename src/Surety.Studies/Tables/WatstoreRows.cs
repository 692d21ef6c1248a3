using System.Text.RegularExpressions;

namespace Surety.Studies;

/// <summary>The peaks of a USGS WATSTORE card file, under the headers and in the forms of an RDB peak file.</summary>
internal sealed partial class WatstoreRows(LineReader lines, string file) : Rows(file)
{
    public const string PeakDate = "peak_dt";

    private static readonly int[] s_columns = [2, 17, 25, 32, 44];
    private string[] _cells = [];

    public static bool IsIn(string head) => PeakCard().IsMatch(head);

    public override void Dispose() => lines.Dispose();

    public override bool Next()
    {
        Count = s_columns.Length;
        if (_cells.Length == 0)
        {
            _cells = ["site_no", PeakDate, "peak_va", "peak_cd", "gage_ht"];
            return true;
        }
        while (lines.Next(out ReadOnlySpan<char> line))
        {
            Line = lines.Number;
            if (line.IsWhiteSpace() || "ZHNY2I*#".Contains(line[0])) continue;
            if (line[0] != '3' || line.Contains('\t'))
            {
                throw new Position(File, Line)
                    .Fault("this is no WATSTORE card: a peak starts with 3, and its fields stand in fixed columns, without tabs");
            }
            string card = line.ToString().PadRight(51);
            _cells = [card[1..16], $"{card[16..20]}-{card[20..22].Replace(' ', '0')}-{card[22..24].Replace(' ', '0')}",
                card[24..31], card[31..43], card[43..51]];
            return true;
        }
        return false;
    }

    public override Position At(int cell) => new(File, Math.Max(1, Line), s_columns[cell]);

    protected override ReadOnlySpan<char> Text(int cell) => _cells[cell];

    [GeneratedRegex(@"(?:^|[\r\n\uFEFF])(?:3[0-9A-Za-z. ]{14} [0-9]{4}[0-9 ]{4}[0-9 .e+]{6}[0-9 ]|3[0-9]{23}|Z[0-9. ]{15} +USGS)")]
    private static partial Regex PeakCard();
}
