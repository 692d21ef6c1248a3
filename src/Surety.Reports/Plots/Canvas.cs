using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Legends;

namespace Surety.Reports;

/// <summary>The look that all charts share, and their way through OxyPlot to SVG.</summary>
internal static class Canvas
{
    public const int Width = 460;
    public const string Font = "system-ui, 'Segoe UI', 'Noto Sans', 'Microsoft JhengHei', 'PingFang TC', 'Noto Sans CJK TC', sans-serif";

    public static readonly OxyColor Ink = OxyColor.FromRgb(0x22, 0x2B, 0x33), Grid = OxyColor.FromRgb(0xE4, 0xE8, 0xEC), Frame = OxyColor.FromRgb(0x9A, 0xA5, 0xAF);

    // Okabe and Ito's palette, which stays distinct under every common colour blindness. Dashes and markers differ too, for grey print.
    private static readonly uint[] s_palette = [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9, 0xFF222B33];

    public static OxyColor Colour(int index) => OxyColor.FromUInt32(s_palette[index % s_palette.Length]);

    /// <summary>A user's text for a label. OxyPlot would read "_{" and "^{" as sub- and superscripts.</summary>
    public static string Label(string text, int width = 56) => UserText.Fit(UserText.Clean(text), width).Replace("{", "\u200B{", StringComparison.Ordinal);

    public static PlotModel New(bool legend)
    {
        var model = new PlotModel
        {
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            DefaultFont = Font,
            DefaultFontSize = 13,
            TextColor = Ink,
            Background = OxyColors.White,
            PlotAreaBorderColor = Frame,
            Padding = new(4, 8, 14, 4),
        };
        if (legend)
            model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.TopLeft, LegendOrientation = LegendOrientation.Horizontal, LegendFontSize = 12, LegendMargin = 2, LegendPadding = 2, LegendItemSpacing = 14, LegendSymbolLength = 20 });
        return model;
    }

    public static (int, int, IEnumerable<XElement>) Export(PlotModel model, int height)
    {
        string svg = new SvgExporter { Width = Width, Height = height, IsDocument = true, TextMeasurer = new Measurer() }.ExportToString(model);
        if (model.GetLastPlotException() is { } fault) throw new InvalidOperationException("a plot could not be drawn: " + fault.Message, fault);
        XElement root = XElement.Parse(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]);
        root.Descendants().Attributes("font-family").Remove();
        return (Width, height, [new XElement(Plot.Svg + "g", new XAttribute("font-family", Font), root.Elements())]);
    }

    /// <summary>OxyPlot's own measurer gives Chinese text no width. This allows one em for a wide character, and a generous average for others.</summary>
    private sealed class Measurer : RenderContextBase
    {
        public override int ClipCount => 0;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            string.IsNullOrEmpty(text) ? OxySize.Empty : new(fontSize * (0.6 * text.Length + 0.4 * (UserText.Width(text) - text.Length)), 1.25 * fontSize);

        public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) { }

        public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) { }

        public override void DrawText(ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation, HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize) { }

        public override void PushClip(OxyRect clippingRectangle) { }

        public override void PopClip() { }
    }
}
