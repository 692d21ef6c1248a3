using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Surety.Studies;

/// <summary>Builds a study's tree from YAML or JSON text, within limits that keep a hostile or mistaken file from running away.</summary>
internal sealed class YamlReader(string text, string file, FaultList faults)
{
    public const int MaxDepth = 50, MaxValues = 1_000_000;

    // Spaces that come with pasted or Chinese text look like plain ones, and are meant as such.
    private readonly Parser _parser = new(new StringReader(text.Replace('\u00A0', ' ').Replace('\u3000', ' ').TrimEnd('\u001A', '\0')));
    private readonly Dictionary<string, (YamlNode Node, long Size)> _anchors = [];
    private readonly Stack<Position> _openBrackets = [];
    private Position _last = new(file);
    private long _values;

    /// <summary>The one document of the text. Slips go to the fault list; broken syntax ends the reading.</summary>
    public YamlNode Read()
    {
        try
        {
            _parser.Consume<StreamStart>();
            if (!_parser.TryConsume<DocumentStart>(out _)) throw _last.Fault("the file is empty; 'surety new' lists starter studies");
            YamlNode root = Node(0);
            _parser.Consume<DocumentEnd>();
            if (_parser.TryConsume<DocumentStart>(out var second) && !Node(0).IsNull) throw Place(second.Start).Fault("a study is one YAML document; remove this '---'");
            return root;
        }
        catch (Exception broken) when (broken is YamlException or InvalidOperationException or ArgumentException)
        {
            throw Syntax(broken);
        }
    }

    private Position Place(Mark mark) => new(file, (int)mark.Line, (int)mark.Column);

    private YamlNode Node(int depth)
    {
        ParsingEvent next = _parser.Consume<ParsingEvent>();
        Position at = _last = Place(next.Start);
        long before = _values;
        if (depth > MaxDepth) throw at.Fault($"lists and keys are nested more than {MaxDepth} deep; check the brackets");
        if (next is NodeEvent { Tag.IsEmpty: false }) faults.Add(at, "YAML reads a leading '!' as a tag; put the text in quotes, and write 'not' in a condition");
        YamlNode node = next switch
        {
            Scalar scalar => new YamlScalar(at, scalar.Value, scalar.Style == ScalarStyle.Plain, scalar.Start.Line == scalar.End.Line),
            SequenceStart list => List(at, list.Style == SequenceStyle.Flow, depth + 1),
            MappingStart map => Map(at, map.Style == MappingStyle.Flow, depth + 1),
            AnchorAlias alias when _anchors.TryGetValue(alias.Value.Value, out var known) => Repeat(known.Node, known.Size),
            _ => throw at.Fault("YAML reads a leading '*' as a reference to an earlier '&name', and there is none; put the text in quotes"),
        };

        // Long text counts by its length, or aliases could repeat one huge formula a million times.
        _values += 1 + (node is YamlScalar { Text.Length: var length } && next is Scalar ? length / 64 : 0);
        if (_values > MaxValues) throw at.Fault($"the study holds more than {Prose.Count(MaxValues)} values, counting those that aliases repeat; keep long data in a file of its own");
        if (next is NodeEvent { Anchor.IsEmpty: false } anchored) _anchors[anchored.Anchor.Value] = (node, _values - before);
        return node;
    }

    private YamlNode Repeat(YamlNode node, long size)
    {
        _values += size;
        return node;
    }

    private YamlList List(Position at, bool flow, int depth)
    {
        var items = new List<YamlNode>();
        if (flow) _openBrackets.Push(at);
        while (!_parser.TryConsume<SequenceEnd>(out _)) items.Add(Node(depth));
        if (flow) _openBrackets.Pop();
        Fault? slip = flow ? YamlSlips.InList(items) : null;
        if (slip is not null) faults.Add(slip.At, slip.Message);
        return new(at, items) { IsGarbled = slip is not null };
    }

    private YamlMap Map(Position at, bool flow, int depth)
    {
        var entries = new List<YamlEntry>();
        var seen = new Dictionary<string, YamlScalar>();
        var merged = new List<YamlEntry>();
        bool garbled = false;
        if (flow) _openBrackets.Push(at);
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            YamlNode name = Node(depth), value = Node(depth);
            if (name is not YamlScalar key) throw name.Fault("a key must be plain text; check the brackets and the colon");
            if (flow && value is YamlScalar { IsPlain: true, Text: "" } && value.At.Line == key.At.Line && value.At.Column <= key.At.Column + key.Text.Length && key.IsPlain)
            {
                if (!garbled) faults.Add(key.At, YamlSlips.BareKey(key.Text, entries.LastOrDefault()?.Value));
                garbled = true;
            }
            else if (key is { IsPlain: true, Text: "<<" })
            {
                merged.AddRange(((value as YamlList)?.Items ?? [value]).SelectMany(source => source.As<YamlMap>("an alias of keys and values after '<<'").Entries));
            }
            else if (seen.TryAdd(key.Text, key))
            {
                entries.Add(new(key, value));
            }
            else
            {
                faults.Add(key.At, $"'{Prose.Excerpt(key.Text)}' is given twice (first on line {seen[key.Text].At.Line}); remove or rename one");
            }
        }
        if (flow) _openBrackets.Pop();
        entries.AddRange(merged.Where(entry => seen.TryAdd(entry.Key.Text, entry.Key)));
        return new(at, entries) { IsGarbled = garbled };
    }

    // The parser's own place is often the start of the file or lies well after the cause, and its words are for programmers.
    private FaultException Syntax(Exception broken)
    {
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        Position at = broken is YamlException { Start: { Index: > 0 } mark } ? Place(mark) : _last;
        if (Array.FindIndex(lines, line => line.StartsWith("```", StringComparison.Ordinal)) is >= 0 and var fence)
            return new Position(file, fence + 1).Fault("the ``` lines came with the study when it was copied from a page; remove them");
        int tabbed = Array.FindIndex(lines, Math.Clamp(_last.Line - 1, 0, lines.Length - 1), line => line.TrimStart(' ').StartsWith('\t') && line.Trim().Length > 0);
        if (tabbed >= 0 && !text.AsSpan().TrimStart().StartsWith('{') && (broken.Message.Contains("tab", StringComparison.OrdinalIgnoreCase) || tabbed <= at.Line))
            return new Position(file, tabbed + 1, lines[tabbed].IndexOf('\t') + 1).Fault("this line is indented with a tab, which YAML does not allow; use spaces");
        string line = lines[Math.Clamp(at.Line - 1, 0, lines.Length - 1)];
        if (YamlSlips.HasFullWidthPunctuation(line)) return at.Fault("this line cannot be read" + YamlSlips.PunctuationHint(line));
        if (broken.Message.Contains("quoted scalar", StringComparison.Ordinal))
            return at.Fault("this quoted text cannot be read; close its quotes, and use single quotes around text with a backslash");
        if (_openBrackets.TryPeek(out Position? open))
            return open.Fault("this '{' or '[' is not closed properly; check for a missing bracket or comma, and put a formula that holds brackets, commas or colons in quotes");
        return at.Fault($"this is not valid YAML ({broken.Message.TrimEnd('.')}); check the indentation and the colons, and put text that holds ': ' or starts with a sign in quotes");
    }
}
