using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A probability box in words, figures and tables.</summary>
internal static class BoxOutcome
{
    private static readonly double[] s_percents = [1, 5, 25, 50, 75, 95, 99];

    public static string[] Columns => ["Mean from", "Mean to", "Median from", "Median to", "95 % from", "95 % to"];

    public static Cell[] Cells(ProbabilityBox box, Interval? mean = null) =>
        [.. Cells(mean ?? box.Mean), .. Cells(box.Quantile(0.5)), .. Cells(box.Quantile(0.95))];

    public static Cell[] Cells(Interval range, int digits = 3) =>
        [.. ((double[])[range.Lower, range.Upper])
            .Select(end => double.IsInfinity(end) ? new Cell(Prose.Number(end)) : Cell.Of(end, Math.Max(digits, Digits(range))))];

    public static Figures Describe(ProbabilityBox box, Interval? mean = null) => new()
    {
        ["mean"] = mean ?? box.Mean,
        ["percentiles"] = Percentiles(share => box.Quantile(share)),
        ["area"] = box.Area,
    };

    public static Figures Describe(Distribution law) =>
        new() { ["mean"] = law.Mean, ["sd"] = law.Sd, ["percentiles"] = Percentiles(share => law.Quantile(share)) };

    /// <summary>"between 2.7 and 8.3 m", or the one value where both ends are written alike.</summary>
    public static string Between(Interval range, string? unit = null)
    {
        string lower = Prose.Number(range.Lower, Digits(range)), upper = Prose.Number(range.Upper, Digits(range));
        return (lower == upper ? lower : $"between {lower} and {upper}") + (unit is null ? "" : " " + unit);
    }

    /// <summary>The outcome of bounds on a quantity, with the decision figures if the keys give a limit.</summary>
    /// <param name="result">The bounds.</param>
    /// <param name="keys">The analysis.</param>
    /// <param name="subject">What was bounded, to follow "The mean of".</param>
    /// <param name="unit">Its unit.</param>
    /// <param name="axis">The title of its axis.</param>
    /// <param name="opening">Words to stand in place of those on its mean, when that is known better than the bounds tell it.</param>
    public static Outcome Of(BoundsResult result, Fields keys, string subject, string? unit, string axis, string? opening = null)
    {
        ProbabilityBox box = result.Box;
        IReadOnlyList<double> at = keys.Get(ImpreciseKeys.At);
        Figures figures = Describe(box).With(new()
        {
            ["cdf"] = at.Select(x => new Figures { ["at"] = x, ["bounds"] = box.Cdf(x) }).ToList(),
            ["estimated"] = result.IsEstimated,
            ["evaluations"] = result.Evaluations,
            ["how"] = result.How,
        });
        if (result.SamplingError is { } error) figures = figures.With(new() { ["sampling_error"] = error, ["mean_interval"] = result.MeanInterval });
        if (box.Conflict is { } conflict) figures["conflict"] = conflict;

        List<Table> tables = [new("bounds", "Bounds", ["Figure", "From", "To"],
        [
            [opening is null ? "Mean" : "Mean, from the bounds alone", .. Cells(box.Mean, 4)],
            .. ((double[])[5, 50, 95]).Select(percent => (Cell[])[$"{Prose.Number(percent)} % value", .. Cells(box.Quantile(percent / 100), 4)]),
            .. at.Select(x =>
                (Cell[])[$"Probability of at most {Prose.Number(x, 6)}", Cell.Probability(box.Cdf(x).Lower), Cell.Probability(box.Cdf(x).Upper)]),
        ])];
        string sureness = !result.IsEstimated ? "" : result.SamplingError is null
            ? " The bounds are estimates." : $" The bounds are estimated from {Prose.Count(result.Evaluations)} draws.";
        string answer = box is FocalBox { Count: 1 } ? $"The value of {subject} is {Between(box.Mean, unit)}."
            : $"{opening ?? $"The mean of {subject} is {Between(box.Mean, unit)}"}, and its 95 % value is {Between(box.Quantile(0.95), unit)}.";
        var outcome = new Outcome(answer, figures)
        {
            How = result.How,
            Summary = [.. Columns.Zip(Cells(box)).Where((_, i) => i is not (2 or 3))],
            Tables = tables,
            Plots = () => [BoxPlots.Box("box", "Probability box", axis, box, keys.Get(ImpreciseKeys.Limit))],
        };
        if (keys.Get(ImpreciseKeys.Limit) is { } limit) outcome = Decided(outcome, result, limit, axis);
        return outcome with { Answer = outcome.Answer + sureness };
    }

    private static Outcome Decided(Outcome outcome, BoundsResult result, double limit, string axis)
    {
        var (belief, plausibility) = result.Box.Cdf(limit);
        (string Key, string Label, Distribution Law)[] curves = result.Curves is not { } found ? [] :
            [("best_estimate", "best estimate", found.BestEstimate), ("maximum_entropy", "maximum entropy", found.MaximumEntropy),
                ("interval_means", "interval means", found.IntervalMeans)];
        Figures figures = new() { ["limit"] = limit, ["belief"] = belief, ["plausibility"] = plausibility };
        if (curves.Length > 0)
            figures["curves"] = Figures.Of(curves, curve => curve.Key,
                curve => Describe(curve.Law).With(new() { ["within_limit"] = curve.Law.Cdf(limit) }));
        Table table = new("decision", $"Single curves, against the limit of {Prose.Number(limit, 6)}",
            ["Curve", "Within limit", "Mean", "5 %", "95 %"],
            [.. curves.Select(curve => (Cell[])[curve.Label, Cell.Percent(curve.Law.Cdf(limit)),
                Cell.Of(curve.Law.Mean, 3), Cell.Of(curve.Law.Quantile(0.05), 3), Cell.Of(curve.Law.Quantile(0.95), 3)])]);
        static string Share(double p) => p is 0 or 1 or (>= 0.01 and <= 0.999) ? Prose.Percent(p, 3) : Phrases.Probability(p);
        return outcome with
        {
            Answer = $"{outcome.Answer} The confidence that it stays within "
                + $"{Prose.Number(limit, 6)} is at least {Share(belief)} (belief) and at most {Share(plausibility)} (plausibility)"
                + (curves.Length > 0 && belief < plausibility ? $"; the best estimate is {Share(curves[0].Law.Cdf(limit))}." : "."),
            Figures = outcome.Figures.With(figures),
            Summary = [.. outcome.Summary, ("Belief", Cell.Percent(belief)), ("Plausibility", Cell.Percent(plausibility))],
            Tables = curves.Length == 0 ? outcome.Tables : [.. outcome.Tables, table],
            Plots = () => curves.Length == 0 ? outcome.Plots()
                : outcome.Plots().Append(BoxPlots.Decision(axis, result.Box, [.. curves.Select(curve => (curve.Label, curve.Law))], limit)),
        };
    }

    private static Figures Percentiles(Func<double, object> quantile) =>
        Figures.Of(s_percents, percent => Prose.Number(percent), percent => quantile(percent / 100));

    // Enough to tell the ends apart, unless only rounding parts them.
    private static int Digits(Interval range) =>
        range.Upper - range.Lower is var width && width > 1e-9 * Math.Abs(range.Upper) && double.IsFinite(width)
        ? Math.Clamp(Phrases.Digits(range.Upper, width) - 1, 3, 8) : 4;
}
