using System.Globalization;
using System.Text.RegularExpressions;

namespace Surety.Simulators;

/// <summary>A number in a field of fixed width, aligned to the right.</summary>
/// <param name="Kind">'f' for fixed decimals, 'e' for an exponent, 'i' for a whole number, 'g' for as many digits as fit.</param>
/// <param name="Width">The columns; zero for as many as it takes.</param>
/// <param name="Decimals">The digits after the point.</param>
internal sealed partial record FieldFormat(char Kind, int Width, int Decimals)
{
    public const string Examples = "10 (as many digits as fit in 10 columns), F10.3, E12.5 or I5";

    /// <summary>Reads Fortran's F10.3, C's 10.3f, or a width alone; null for anything else.</summary>
    public static FieldFormat? Parse(string text)
    {
        if (Syntax().Match(text) is not { Success: true } match) return null;
        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
        char kind = match.Groups["kind"].Value.ToLowerInvariant() switch { "" => 'g', "d" => 'i', var letters => letters[0] };
        bool sound = kind is 'f' or 'e' ? match.Groups["decimals"].Success : !match.Groups["decimals"].Success && (kind == 'i' || Part("width") > 1);
        return sound ? new(kind, Part("width"), Part("decimals")) : null;
    }

    public static double ValueOf(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The text; null if the value does not fit.</summary>
    public string? Write(double value)
    {
        string? text = Kind switch
        {
            'f' => Fixed(value, Decimals),
            'e' => value.ToString($"0.{new string('0', Decimals)}E+00", CultureInfo.InvariantCulture),
            'i' => (Math.Round(value, MidpointRounding.AwayFromZero) + 0.0).ToString("F0", CultureInfo.InvariantCulture),
            _ => Enumerable.Range(0, Math.Min(Width, 25)).SelectMany(decimals => (string[])[Fixed(value, decimals), value.ToString($"0.0{new string('0', decimals)}E0", CultureInfo.InvariantCulture)])
                .Where(candidate => candidate.Length <= Width).MinBy(candidate => Math.Abs(ValueOf(candidate) - value)),
        };
        return text is not null && (Width == 0 || text.Length <= Width) ? text.PadLeft(Width) : null;
    }

    // Without a point, Fortran would read the last digits as decimals.
    private static string Fixed(double value, int decimals) => value.ToString("F" + decimals, CultureInfo.InvariantCulture) + (decimals == 0 ? "." : "");

    [GeneratedRegex(@"^((?<kind>[FfEeIi]|ES|es)(?<width>[0-9]{1,2})(\.(?<decimals>[0-9]{1,2}))?|%?(?<width>[1-9][0-9]?)?(\.(?<decimals>[0-9]{1,2}))?(?<kind>[FfEed])?)$", RegexOptions.ExplicitCapture)]
    private static partial Regex Syntax();
}
