using System.Text.Json;
using System.Text.RegularExpressions;

namespace Surety.Simulators;

/// <summary>Which match of a pattern holds the value.</summary>
public enum PatternMatch
{
    /// <summary>All matches must give the same number.</summary>
    Only,

    /// <summary>The first.</summary>
    First,

    /// <summary>The last, as for a solver that prints each iteration.</summary>
    Last,
}

/// <summary>A number that a simulator writes, and how to find it.</summary>
public sealed class SimulatorOutput
{
    private readonly Func<string, double> _read;

    private SimulatorOutput(string name, string? file, string rule, Func<string, double> read) =>
        (Name, File, Rule, _read) = (name, file is null ? null : RunFolder.Inside(file), rule, read);

    /// <summary>Its name in formulas.</summary>
    public string Name { get; }

    /// <summary>The file that holds it, inside the run's folder; standard output when null.</summary>
    public string? File { get; }

    /// <summary>How it is found, in words. The journal is keyed by this, so its wording is part of that format.</summary>
    internal string Rule { get; }

    /// <summary>The number in the one bracketed group of a regular expression, in which ^ and $ match at each line. Fortran's 1.5D+03 and 1.5-103 are read.</summary>
    /// <exception cref="ArgumentException">The pattern is not a regular expression with one group, or the file is outside the run's folder.</exception>
    public static SimulatorOutput FromPattern(string name, string pattern, string? file = null, PatternMatch match = PatternMatch.Only)
    {
        Regex regex;
        try
        {
            regex = new(pattern, RegexOptions.Multiline | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(20));
        }
        catch (RegexParseException fault)
        {
            throw new ArgumentException($"this is not a regular expression ({fault.Message.TrimEnd('.')}); put \\ before a bracket or sign that is meant literally", nameof(pattern));
        }
        Require.That(regex.GetGroupNumbers().Length == 2, nameof(pattern),
            @"a pattern needs exactly one pair of brackets, around the number, as in 'stress = (\S+)'; write \( and \) for brackets that the program prints, and (?:…) for other groups");
        string which = match switch { PatternMatch.First => "first match", PatternMatch.Last => "last match", _ => "match" };
        return new(name, file, $"{which} of {pattern}", text => Find(regex, match, text.ReplaceLineEndings("\n")));
    }

    /// <summary>The number at a path in a JSON document, such as <c>results.stress[0]</c>; an index of −1 is the last.</summary>
    /// <exception cref="ArgumentException">The path cannot be read, or the file is outside the run's folder.</exception>
    public static SimulatorOutput FromJson(string name, string path, string? file = null) => new(name, file, $"JSON at {path}", new JsonPath(path).Read);

    /// <exception cref="FormatException">The text does not hold the number; the message says why.</exception>
    internal double Read(string text)
    {
        try
        {
            return _read(text);
        }
        catch (JsonException fault)
        {
            throw new FormatException($"it is not JSON, at line {fault.LineNumber + 1}");
        }
        catch (InvalidOperationException)
        {
            throw new FormatException("it holds a JSON string with a broken \\u escape");
        }
        catch (RegexMatchTimeoutException)
        {
            throw new FormatException("the pattern takes too long to match; simplify it");
        }
    }

    private static double Find(Regex regex, PatternMatch which, string text)
    {
        MatchCollection matches = regex.Matches(text);
        if (matches.Count == 0) throw new FormatException($"nothing matches '{regex}'");
        double Number(Match match) => NumberText.Read(text, match.Groups[1].Index, match.Groups[1].Length);
        double value = Number(matches[which == PatternMatch.Last ? matches.Count - 1 : 0]);
        return which != PatternMatch.Only || matches.All(match => Number(match) == value) ? value
            : throw new FormatException($"'{regex}' matches {matches.Count} times, with different numbers; narrow the pattern, or add 'match: last' or 'match: first'");
    }
}
