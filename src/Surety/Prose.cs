using System.Globalization;
using System.Text;

namespace Surety;

/// <summary>Numbers, lists and suggestions as they appear in messages, the same in every locale.</summary>
internal static class Prose
{
    /// <summary>A number rounded to significant digits, without trailing zeros; whole numbers below a million keep all their digits.</summary>
    public static string Number(double value, int digits = 3)
    {
        if (double.IsNaN(value)) return "undefined";
        if (double.IsInfinity(value)) return value > 0 ? "∞" : "-∞";
        if (value == 0) return "0";
        double size = Math.Abs(value);
        if (size < 1e-3 || size >= Math.Max(1e6, Math.Pow(10, digits)))
            return value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    public static string Count(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>"1 level" or "3 levels".</summary>
    public static string Count(long value, string noun) => $"{Count(value)} {noun}{(value == 1 ? "" : "s")}";

    public static string Percent(double share, int digits = 2) => Number(100 * share, digits) + " %";

    /// <summary>"a, b and c"; a long list is cut short.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and", int most = 30)
    {
        var all = items.ToList();
        if (all.Count > most) return $"{string.Join(", ", all.Take(most))} {conjunction} {all.Count - most} more";
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all.SkipLast(1))} {conjunction} {all[^1]}";
    }

    /// <summary>A user's text, cut to a length that suits a message.</summary>
    public static string Excerpt(string text, int most = 60) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)] + "…";

    public static string SnakeCase(string name)
    {
        var text = new StringBuilder();
        foreach (char c in name)
            (char.IsUpper(c) && text.Length > 0 ? text.Append('_') : text).Append(char.ToLowerInvariant(c));
        return text.ToString();
    }

    /// <summary>"did you mean 'x'?" when a known name is close, otherwise the known names.</summary>
    public static string Suggest(string given, IEnumerable<string> known)
    {
        var names = known.ToList();
        if (names.Count == 0) return "none is defined";

        // A Chinese input method types full-width letters, which look much like the plain ones.
        string lower = string.Concat(Excerpt(given).Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c)).ToLowerInvariant();
        var (nearest, distance) = names.Select(name => (name, Distance(lower, Excerpt(name).ToLowerInvariant()))).MinBy(pair => pair.Item2);
        bool close = distance <= Math.Max(1, lower.Length / 3) && distance < lower.Length;
        string? like = close ? nearest : names.Find(name => Math.Min(name.Length, lower.Length) > 2
            && (name.StartsWith(lower, StringComparison.OrdinalIgnoreCase) || lower.StartsWith(name, StringComparison.OrdinalIgnoreCase)));
        return like is null ? $"use {List(names, "or")}" : $"did you mean '{like}'?";
    }

    // Edit distance in which swapping two neighbours counts as one slip.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
