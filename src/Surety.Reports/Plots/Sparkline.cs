using System.Globalization;
using System.Xml.Linq;

namespace Surety.Reports;

/// <summary>A density the size of a table cell, with only its two ends labelled.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="X">Ascending values.</param>
/// <param name="Y">Heights, zero or more.</param>
internal sealed record Sparkline(string Title, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Plot("density", Title)
{
    private const int Width = 132, Height = 42, Base = 29;

    protected override (int, int, IEnumerable<XElement>) Draw()
    {
        double top = Y.Where(double.IsFinite).DefaultIfEmpty(0).Max(), span = X[^1] - X[0];
        string outline = string.Join(' ', X.Zip(Y, (x, y) => string.Create(CultureInfo.InvariantCulture,
            $"{2 + (Width - 4) * (span > 0 ? (x - X[0]) / span : 0.5):0.#},{Base - (Base - 2) * (y < top ? y / top : 1):0.#}")));
        int digits = Math.Clamp(2 + (int)Math.Ceiling(Math.Log10(Math.Max(Math.Abs(X[0]), Math.Abs(X[^1])) / span)), 2, 6);
        XElement End(double value, int x, string anchor) => new(Svg + "text", new XAttribute("x", x), new XAttribute("y", Height - 2), new XAttribute("text-anchor", anchor),
            new XAttribute("font-size", 10), new XAttribute("fill", "#55616c"), Prose.Number(value, digits));
        return (Width, Height,
        [
            new(Svg + "polygon", new XAttribute("points", $"2,{Base} {outline} {Width - 2},{Base}"), new XAttribute("fill", "#cfe4f1"), new XAttribute("stroke", "#0072b2"), new XAttribute("stroke-linejoin", "round")),
            End(X[0], 1, "start"),
            End(X[^1], Width - 1, "end"),
        ]);
    }
}
