using System.Xml.Linq;

namespace Surety.Reports;

/// <summary>A picture of results.</summary>
/// <param name="Name">A short lower-case name for its file.</param>
/// <param name="Title">Its caption, which also serves those who cannot see it.</param>
internal abstract record Plot(string Name, string Title)
{
    public static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>Whether it depends only on what was asked, so that several methods would draw the same picture.</summary>
    public bool ShowsQuestion { get; init; }

    /// <summary>Whether it needs the full width of the page.</summary>
    public bool IsWide { get; init; }

    /// <summary>The picture, scalable and with a title. Its ids start with the prefix, so that many can share a page.</summary>
    public XElement ToSvg(string idPrefix)
    {
        var (width, height, content) = Draw();
        var svg = new XElement(Svg + "svg",
            new XAttribute("viewBox", $"0 0 {width} {height}"), new XAttribute("width", width), new XAttribute("height", height), new XAttribute("role", "img"),
            new XElement(Svg + "title", UserText.Clean(Title)), content);
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            if (attribute.Name == "id") attribute.Value = idPrefix + attribute.Value;
            else if (attribute.Name == "clip-path") attribute.Value = attribute.Value.Replace("url(#", "url(#" + idPrefix, StringComparison.Ordinal);
        }
        return svg;
    }

    protected abstract (int Width, int Height, IEnumerable<XElement> Content) Draw();
}
