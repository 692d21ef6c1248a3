using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Surety.Formulas;

namespace Surety.Studies;

/// <summary>Numbers, years and dates as people type them and spreadsheets save them.</summary>
internal static partial class CellText
{
    /// <summary>Year 1 of the Republic of China is 1912.</summary>
    public const int RepublicOffset = 1911;

    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> s_missing = new HashSet<string>(
        ["N", "NA", "N/A", "N.A.", "#N/A", "NaN", "null", "none", "missing", "-",
            "--", "---", "–", "—", "－", "缺測", "缺测", "缺", "缺值", "無", "无", "無資料", "无数据"],
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly string[] s_namedMonths =
        ["d MMM yyyy", "d-MMM-yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy"];

    public static bool IsMissing(ReadOnlySpan<char> cell) => cell.IsEmpty || (!char.IsAsciiDigit(cell[0]) && s_missing.Contains(cell));

    /// <summary>The number when the decimal mark is '.' or ','; null if it is none. Thousands must come in threes.</summary>
    public static double? Number(ReadOnlySpan<char> cell, char mark)
    {
        if ((mark == '.' || !cell.Contains('.')) && Parse(cell) is { } plain) return plain;
        if (cell.Length > 64) return null;
        ReadOnlySpan<char> text = Ascii.IsValid(cell) ? cell : Lexer.Plain(cell.ToString());
        if (!(mark == '.' ? WithPoint() : WithComma()).IsMatch(text)) return null;
        Span<char> digits = stackalloc char[text.Length];
        int length = 0;
        foreach (char c in text)
        {
            if (c == mark) digits[length++] = '.';
            else if (char.IsAsciiLetterOrDigit(c) || c is '+' or '-') digits[length++] = c;
        }
        return text.EndsWith('%') ? Parse(digits[..length]) / 100 : Parse(digits[..length]);
    }

    public static bool IsNumber(ReadOnlySpan<char> cell) => (Number(cell, '.') ?? Number(cell, ',')) is not null;

    /// <summary>A year written with words, such as 民國85年 or WY 1996, or the year of a date.</summary>
    public static double? Year(ReadOnlySpan<char> cell)
    {
        if (cell.Length > 64) return null;
        Match match = YearPattern().Match(Lexer.Plain(cell.ToString()));
        if (!match.Success) return Date(cell, anyOrder: true) is { } date ? Math.Floor(date / 10_000) : null;
        int year = Whole(match, "year");
        return year is > 0 and < 200 && (match.Groups["era"].Success || match.Groups["suffix"].Success) ? year + RepublicOffset : year;
    }

    /// <summary>
    /// A date as yyyymmdd. One such as 01/02/2024, whose day and month could be swapped, is null unless any order will do.
    /// </summary>
    public static double? Date(ReadOnlySpan<char> cell, bool anyOrder = false)
    {
        if (cell.Length > 64) return null;
        string text = Lexer.Plain(cell.ToString());
        if (YearFirst().Match(text) is { Success: true } iso)
            return Packed(Whole(iso, "year") + (Whole(iso, "year") < 200 ? RepublicOffset : 0), Whole(iso, "month"), Whole(iso, "day"));
        if (YearLast().Match(text) is { Success: true } local)
        {
            int first = Whole(local, "first"), second = Whole(local, "second");
            return second > 12 ? Packed(Whole(local, "year"), first, second)
                : first > 12 || first == second || anyOrder ? Packed(Whole(local, "year"), second, first) : null;
        }
        return DateTime.TryParseExact(text, s_namedMonths, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime named)
            ? Packed(named.Year, named.Month, named.Day) : null;
    }

    /// <summary>Whether a row's first cell opens a note or a total, as stand under a table.</summary>
    public static bool OpensNote(ReadOnlySpan<char> cell) => !char.IsAsciiDigit(cell[0]) && NotePattern().IsMatch(cell);

    private static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static int Whole(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static double? Packed(int year, int month, int day) =>
        month <= 12 && (month == 0 || day <= DateTime.DaysInMonth(year, month)) ? year * 10_000 + month * 100 + day : null;

    [GeneratedRegex(@"^(?:[+-]?(?:[1-9][0-9]{0,2}(?:[, '’][0-9]{3})+|[0-9]*)(?:\.[0-9]*)?(?:[eE][+-]?[0-9]+)?)(?: ?%)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^(?:[+-]?(?:[1-9][0-9]{0,2}(?:[. '’][0-9]{3})+|[0-9]*)(?:,[0-9]+)?(?:[eE][+-]?[0-9]+)?)(?: ?%)?$")]
    private static partial Regex WithComma();

    [GeneratedRegex(@"^(?:(?<era>(?:中華|中华)?民[國国]?|ROC)|西元|公元|WY)? ?(?<year>[0-9]{1,4}) ?(?<suffix>年度?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex YearPattern();

    // A two-digit year counts as a Republic of China year only where it cannot be a day.
    [GeneratedRegex(@"^(?:(?:(?:民[國国] ?(?<year>[0-9]{1,3})|(?<year>[0-9]{3,4}|[0-9]{2}(?=年)|[3-9][0-9](?<!3[01])(?=[/.])))[-/.年] ?(?<month>[0-9]{1,2})(?:[-/.月] ?(?<day>[0-9]{1,2})日?|月)?)"
        + @"|(?<year>[0-9]{4})(?:(?<month>[0-9]{2})(?<day>[0-9]{2}))?)(?:[ T][0-9]{1,2}:[0-9:.+Z -]*(?:[AP]M)?)?$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})[-/.](?<year>[1-9][0-9]{3})(?: [0-9]{1,2}:[0-9:. ]*(?:[AP]M)?)?$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^(?:[*※]|(?:notes?|sources?|remarks?|units?) ?[0-9]? ?[:：]|(?:備註|备注|附註|註|注|說明|说明|單位|单位)[0-9]? ?[:：]|資料來源|资料来源|数据来源"
        + @"|(?:(?:grand |sub)?totals?|sum|mean|average|median|avg\.?|max(?:imum|\.)?|min(?:imum|\.)?|std?\.? ?dev\.?|standard deviation"
        + @"|[合總总小共]\s*[計计]|[總总]\s*和|(?:[歷历多]年|[總总])?(?:平\s*均|最\s*[大小])(?:值|[數数]|流量|水位)?|中位[數数]|標準偏?差|标准偏?差)[:：]?$)", RegexOptions.IgnoreCase)]
    private static partial Regex NotePattern();
}
