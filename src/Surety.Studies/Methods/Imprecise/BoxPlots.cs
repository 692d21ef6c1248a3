using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>One of several boxes in a chart: shaded, or else outlined.</summary>
internal sealed record ShownBox(string? Label, ProbabilityBox Box, int Colour, bool IsFilled = false);

/// <summary>Pictures of probability boxes: the band between the two bounds of the distribution function.</summary>
internal static class BoxPlots
{
    private const int Steps = 160;
    private const double Tail = 0.005;

    private static Axis Probability => new("Probability of not exceeding") { Min = 0, Max = 1 };

    public static Chart Box(string name, string title, string axis, ProbabilityBox box, double? limit)
    {
        var (across, x) = Across(axis, [box], limit);
        return new(name, title, across, Probability, [Band(null, box, x, 0),
            Edge("plausibility", box, x, 0, upper: true), Edge("belief", box, x, 0, upper: false) with { Pattern = 1 }, .. Limit(limit)]);
    }

    public static Chart Decision(string axis, ProbabilityBox box, IReadOnlyList<(string Label, Distribution Law)> curves, double limit)
    {
        var (across, x) = Across(axis, [box], limit);
        return new("curves", "Decision curves inside the box", across, Probability,
            [Band(null, box, x, 0),
                .. curves.Select((curve, i) =>
                Series.Of(curve.Label, Mark.Line, x, value => value, curve.Law.Cdf) with { Colour = i == 0 ? 0 : i + 1 }), .. Limit(limit)]);
    }

    public static Chart Several(string name, string title, string axis, IReadOnlyList<ShownBox> boxes)
    {
        var (across, x) = Across(axis, [.. boxes.Select(part => part.Box)], null);
        return new(name, title, across, Probability,
        [
            .. boxes.Where(part => part.IsFilled).Select(part => Band(part.Label, part.Box, x, part.Colour)),
            .. boxes.Where(part => !part.IsFilled)
                .SelectMany(part =>
                (Series[])[Edge(part.Label, part.Box, x, part.Colour, upper: true), Edge(null, part.Box, x, part.Colour, upper: false)]),
        ]);
    }

    private static Series Band(string? label, ProbabilityBox box, double[] x, int colour) =>
        Series.Band(label, x, value => value, box.Slices().Cdf) with { Colour = colour };

    private static Series Edge(string? label, ProbabilityBox box, double[] x, int colour, bool upper) =>
        Series.Of(label, Mark.Line, x, value => value, value => upper
            ? box.Slices().Cdf(value).Upper : box.Slices().Cdf(value).Lower) with
        { Colour = colour };

    private static IEnumerable<Series> Limit(double? limit) => limit is { } value ? [new("limit", Mark.Rule, [value], []) { Colour = 1 }] : [];

    // The axis, and the values at which the bounds are drawn: evenly spaced, and on both sides of every step of a small structure.
    private static (Axis, double[]) Across(string title, ProbabilityBox[] boxes, double? limit)
    {
        double[] ends = [.. boxes.SelectMany(box => ((double[])[Tail, 0.05, 0.5, 0.95, 1 - Tail]).Select(box.Slices().Quantile))
            .SelectMany(range => (double[])[range.Lower, range.Upper])
            .Append(limit ?? double.NaN).Where(end => Math.Abs(end) < 1e290).DefaultIfEmpty()];
        Interval span = new(ends.Min(), ends.Max());
        bool log = span.Lower > 1e-290 && span.Upper > 30 * span.Lower;
        double from = log ? Math.Log(span.Lower) : span.Lower, to = log ? Math.Log(span.Upper) : span.Upper;
        double margin = 0.04 * (to - from > 1e-9 * Math.Abs(to) ? to - from : Math.Max(Math.Abs(to), 1e-12));
        double[] even = [.. Enumerable.Range(0, Steps + 1).Select(i => double.Lerp(from - margin, to + margin, (double)i / Steps))
            .Select(value => log ? Math.Exp(value) : value)];
        IEnumerable<double> steps = boxes.Select(box => box.Slices()).Where(box => box.Count <= 100)
            .SelectMany(box => box.Left.Values.Concat(box.Right.Values)).Concat(ends)
            .Where(value => value > even[0] && value < even[^1]).SelectMany(value => (double[])[Math.BitDecrement(value), value]);
        return (new(title, log ? Scale.Log : Scale.Linear) { Min = even[0], Max = even[^1] }, [.. even.Concat(steps).Distinct().Order()]);
    }
}
