using System.Globalization;
using System.Text;
using Wcwidth;

namespace Surety.Reports;

/// <summary>Makes any text safe to show, and measures it.</summary>
internal static class UserText
{
    /// <summary>Replaces what could steer a terminal, reorder a line or break XML. Line breaks become spaces unless they are to be kept.</summary>
    public static string Clean(string text, bool keepLines = false)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~')) return text;
        var clean = new StringBuilder(text.Length);
        foreach (Rune rune in text.ReplaceLineEndings("\n").EnumerateRunes())
        {
            if (rune.Value is '\n' or '\t') clean.Append(keepLines ? (char)rune.Value : ' ');
            else if (Rune.IsControl(rune) || rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF) clean.Append('\uFFFD');
            else clean.Append(rune.ToString());
        }
        return clean.ToString();
    }

    /// <summary>The width in terminal columns; a Chinese character takes two.</summary>
    public static int Width(string text)
    {
        int width = 0;
        foreach (Rune rune in text.EnumerateRunes()) width += Width(rune);
        return width;
    }

    /// <summary>The text, cut with an ellipsis if it is wider than this.</summary>
    public static string Fit(string text, int width) => Width(text) <= width ? text : text[..Fitting(text, width - 1)] + "…";

    /// <summary>Lines of at most this width, broken at spaces where there are any.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        while (Fitting(text, width) is var end && end < text.Length)
        {
            int space = text.LastIndexOf(' ', end);
            if (space > 0 && text.AsSpan(space).StartsWith(" %")) space = text.LastIndexOf(' ', space - 1);
            if (space > end / 3) end = space;
            yield return text[..end];
            text = text[end..].TrimStart();
        }
        yield return text;
    }

    // Nothing before the Hangul block is wide, which spares most text the lookup tables.
    private static int Width(Rune rune) => rune.Value < 0x1100 || rune.Value is '–' or '…'
        ? (Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark ? 0 : 1) : LookUp(rune.Value);

    private static int LookUp(int codePoint) => Math.Max(0, UnicodeCalculator.GetWidth(codePoint));

    private static int Fitting(string text, int width)
    {
        int length = 0;
        foreach (Rune rune in text.EnumerateRunes())
        {
            if ((width -= Width(rune)) < 0 && length > 0) break;
            length += rune.Utf16SequenceLength;
        }
        return length;
    }
}
