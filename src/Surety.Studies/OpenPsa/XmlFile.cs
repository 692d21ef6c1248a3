using System.Text;
using System.Xml;

namespace Surety.Studies;

/// <summary>An XML element, with its place.</summary>
internal sealed class Element(string tag, Position at, string[] attributes)
{
    public string Tag => tag;

    public Position At => at;

    public List<Element> Children { get; } = [];

    public string Text { get; set; } = "";

    public string Name => Required("name");

    public string? Label => Children.Find(child => child.Tag == "label")?.Text.Trim();

    /// <summary>Its children, less those that only describe it.</summary>
    public List<Element> Content => Children.TrueForAll(IsContent) ? Children : Children.FindAll(IsContent);

    public string? this[string attribute]
    {
        get
        {
            for (int i = 0; i < attributes.Length; i += 2)
                if (attributes[i] == attribute) return attributes[i + 1].Trim();
            return null;
        }
    }

    public string Required(string attribute) => this[attribute] is { Length: > 0 } value
        ? value : throw at.Fault($"<{tag}> needs the attribute '{attribute}'; add it");

    /// <summary>Its content, which must be this many elements.</summary>
    public List<Element> Take(int least, int most = int.MaxValue) => Content is var content && content.Count >= least && content.Count <= most ? content
        : throw at.Fault(
        $"<{tag}> takes {(least == most ? $"{least}" : most == int.MaxValue ? $"at least {least}" : $"{least} to {most}")} element(s) inside it, "
        + $"but has {content.Count}");

    public Element Only() => Take(1, 1)[0];

    public FaultException Unsupported(string remedy = "check its spelling and place, or write the model without it") =>
        at.Fault($"the Open-PSA construct <{Prose.Excerpt(tag)}> is not supported here; {remedy}");

    private static bool IsContent(Element child) => child.Tag is not ("label" or "attributes");
}

/// <summary>Reads XML with local XInclude. A DOCTYPE is skipped, so no entity is expanded and nothing is fetched.</summary>
internal sealed class XmlFile(InputFiles files)
{
    private const int MaxDepth = 64, MaxFiles = 2000, MaxBytes = 256 << 20;
    private const string XInclude = "http://www.w3.org/2001/XInclude";

    private readonly List<string> _open = [];
    private int _files;
    private long _bytes;

    public Element Read(string path, Position askedAt, int depth = 0)
    {
        byte[] bytes = files.Read(path, MaxBytes, askedAt);
        if (_open.Contains(Path.GetFullPath(path))) throw askedAt.Fault($"'{path}' includes itself, directly or through other files; remove this include");
        if (++_files > MaxFiles || (_bytes += bytes.Length) > MaxBytes)
            throw askedAt.Fault($"the model takes in more than {Prose.Count(MaxFiles)} files or {MaxBytes >> 20} MB; "
                + "check for includes that repeat one another");
        _open.Add(Path.GetFullPath(path));
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = XmlReader.Create(new MemoryStream(bytes),
                new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreComments = true, IgnoreWhitespace = true });
            return Build(reader, path, depth);
        }
        catch (XmlException broken)
        {
            string reason = broken.Message.Replace($" Line {broken.LineNumber}, position {broken.LinePosition}.", "", StringComparison.Ordinal).TrimEnd('.');
            string remedy = reason.Contains("entity", StringComparison.OrdinalIgnoreCase)
                ? "entities are never expanded, so write the text out, and &amp; for '&'" : "mend it there";
            throw new Position(path, Math.Max(1, broken.LineNumber), Math.Max(1, broken.LinePosition))
                .Fault($"this is not well-formed XML ({Prose.Excerpt(reason, 200)}); {remedy}");
        }
        finally
        {
            _open.RemoveAt(_open.Count - 1);
        }
    }

    private Element Build(XmlReader reader, string path, int depth)
    {
        var place = (IXmlLineInfo)reader;
        List<Element> open = [new("", new(path), [])];
        while (reader.Read())
        {
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                open[^1].Text = open[^1].Tag == "label" || open.Exists(element => element.Tag is "attributes" or "label")
                    ? Prose.Excerpt(open[^1].Text + reader.Value, 2000)
                    : throw open[^1].At.Fault($"<{open[^1].Tag}> holds the text '{Prose.Excerpt(reader.Value.Trim(), 30)}', "
                    + "where an Open-PSA model has only elements; write a number as <float value=\"…\"/>");
            }
            if (reader.NodeType == XmlNodeType.EndElement) open.RemoveAt(open.Count - 1);
            if (reader.NodeType != XmlNodeType.Element) continue;

            var at = new Position(path, place.LineNumber, place.LinePosition - 1);
            if (depth + open.Count > MaxDepth)
                throw at.Fault($"elements are nested more than {MaxDepth} deep; give the inner formulas gates or parameters of their own");
            bool isEmpty = reader.IsEmptyElement, isInclude = reader.NamespaceURI == XInclude && reader.LocalName == "include";
            var attributes = new string[2 * reader.AttributeCount];
            var element = new Element(reader.LocalName, at, attributes);
            if (_open.Count == 1 && open.Count == 1 && element.Tag != "opsa-mef")
                throw at.Fault($"this is not an Open-PSA model: its root is <{Prose.Excerpt(element.Tag)}>, not <opsa-mef>; check that it is the right file");
            for (int i = 0; reader.MoveToNextAttribute(); i += 2) (attributes[i], attributes[i + 1]) = (reader.Name, reader.Value);
            if (isInclude) open[^1].Children.AddRange(Include(element, depth + open.Count));
            else open[^1].Children.Add(element);
            if (!isEmpty) open.Add(element);
        }
        return open[0].Children is [var root] ? root : throw new Position(path).Fault("this file must hold one root element");
    }

    private List<Element> Include(Element include, int depth)
    {
        string written = include.Required("href"), href = Uri.UnescapeDataString(written);
        if (href.IndexOf(':', StringComparison.Ordinal) > 1 || href.Replace('\\', '/').StartsWith("//", StringComparison.Ordinal))
            throw include.At.Fault($"'{Prose.Excerpt(written)}' is not a local file, "
                + "and nothing is ever fetched; save it beside the model and give its relative path");
        if (include["parse"] is not (null or "xml")) throw include.At.Fault("only XML can be included; remove 'parse'");
        Element root = Read(Path.Combine(Path.GetDirectoryName(include.At.File) ?? "", href), include.At, depth);
        if (include["xpointer"] is not { } pointer) return [root];

        string[] steps = pointer.StartsWith("xpointer(/", StringComparison.Ordinal) && pointer.EndsWith(')') ? pointer[10..^1].Split('/') : [""];
        if (!steps.All(step => step == "*" || (step.Length > 0 && step.All(c => char.IsLetter(c) || c == '-'))))
            throw include.At.Fault($"the xpointer '{Prose.Excerpt(pointer)}' is not supported; use a plain path such as xpointer(/opsa-mef/*)");
        List<Element> found = [root];
        foreach (var (i, step) in steps.Index())
            found = (i == 0 ? found : [.. found.SelectMany(element => element.Children)]).FindAll(element => step == "*" || element.Tag == step);
        return found.Count > 0 ? found : throw include.At.Fault($"'{Prose.Excerpt(pointer)}' finds nothing in {href}; check the path");
    }
}
