using System.Globalization;
using System.Text.RegularExpressions;

namespace Surety.Simulators;

/// <summary>Reads numbers as programs print them.</summary>
internal static partial class NumberText
{
    /// <summary>The number in a part of a text.</summary>
    /// <exception cref="FormatException">It is not a finite number, or only a piece of one.</exception>
    public static double Read(string text, int start, int length)
    {
        string written = text.Substring(start, length), plain = written.Trim().Replace('−', '-');
        Match parts = Number().Match(plain);
        string exponent = parts.Groups["exponent"].Success ? "e" + parts.Groups["exponent"].Value : "";
        if (!parts.Success || !double.TryParse(parts.Groups["mantissa"].Value + exponent, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            throw new FormatException($"'{Prose.Excerpt(plain, 40)}' is not a finite number{(plain.Contains(',') ? "; let the program print a decimal point and no commas, or leave the comma out of the brackets" : "")}");

        // A pattern such as ([\d.]+) takes 1.5 out of -1.5E+03 without complaint.
        bool cutAfter = !char.IsWhiteSpace(written[^1]) && Continuation().IsMatch(text.AsSpan(start + length));
        bool cutBefore = (char.IsAsciiDigit(written[0]) || written[0] == '.') && Beginning().IsMatch(text.AsSpan(Math.Max(0, start - 3)..start));
        return !cutAfter && !cutBefore ? value
            : throw new FormatException($"the pattern takes only '{plain}' out of a longer number; use (\\S+), after the text that comes before the number");
    }

    // Fortran drops the letter from an exponent of three digits.
    [GeneratedRegex(@"^(?<mantissa>[+-]?([0-9]+\.?[0-9]*|\.[0-9]+))([EeDdQq](?<exponent>[+-]?[0-9]+)|(?<=\.[0-9]*)(?<exponent>[+-][0-9]{3}))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Number();

    [GeneratedRegex(@"^(\.?[0-9]|\.?[EeDdQq][+-]?[0-9])")]
    private static partial Regex Continuation();

    [GeneratedRegex(@"((^|[^\p{L}-])[-−]|[0-9.][EeDd][+-]|[0-9]\.?)\z")]
    private static partial Regex Beginning();
}
