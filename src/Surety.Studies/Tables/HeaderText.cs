using System.Text.RegularExpressions;
using Surety.Formulas;

namespace Surety.Studies;

/// <summary>The forms in which headers are compared.</summary>
internal static partial class HeaderText
{
    /// <summary>Without case, width, spaces or underscores.</summary>
    public static string Folded(string header) =>
        string.Concat(Lexer.Plain(header).Where(c => c is not (' ' or '_' or '-' or '.'))).ToLowerInvariant();

    /// <summary>The same without its unit: "Peak flow (m³/s)" and "peak_flow_cms" are both "peakflow".</summary>
    public static string Bare(string header) => Folded(UnitPattern().Replace(Lexer.Plain(header).Trim(), ""));

    /// <summary>The unit that a header ends in, or that the USGS uses under it.</summary>
    public static string? Unit(string header) => header switch
    {
        "peak_va" or "discharge_va" => "ft³/s",
        "gage_ht" or "gage_height_va" => "ft",
        _ => UnitPattern().Match(Lexer.Plain(header).Trim()) is { Success: true } match ? match.Groups["unit"].Value.Trim() : null,
    };

    /// <summary>Whether a cell holds a unit and nothing else.</summary>
    public static bool IsUnit(string cell) => Bare($"x {cell}") == "x";

    /// <summary>Whether a header speaks of calendar years, as 竣工年 does and 使用年數 does not.</summary>
    public static bool NamesYears(string header) => YearsPattern().IsMatch(Bare(header));

    [GeneratedRegex("(?:年[度份別别月]?|year|built)$")]
    private static partial Regex YearsPattern();

    [GeneratedRegex(@"(?<=.)(?:[(\[【](?<unit>[^()\[\]【】]{0,40})[)\]】]|(?:[ _,]|(?<=\p{IsCJKUnifiedIdeographs}))(?<unit>cms|cfs|cumecs|m[3³]/?s|ft[3³]/?s|m|ft))$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitPattern();
}
