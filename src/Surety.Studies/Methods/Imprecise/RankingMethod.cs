using Surety.Imprecise;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class RankingMethod() : Method("ranking", "Ranking of events",
    "In each draw, every event's importance is an interval, and pairs are compared by their centres. "
        + "One event is greater if it wins in over 70 % of the draws; between 30 % and 70 %, what is known does not decide.")
{
    private static readonly (string Word, ImportanceMeasure Value)[] s_measures =
        [("fussell_vesely", ImportanceMeasure.FussellVesely), ("raw", ImportanceMeasure.Raw),
            ("rrw", ImportanceMeasure.Rrw), ("birnbaum", ImportanceMeasure.Birnbaum)];

    private static readonly Key<YamlScalar> s_of = ImpreciseKeys.Subject.Required("of", "the gate or sequence whose events are ranked");
    private static readonly Key<ImportanceMeasure> s_measure = Shapes.Choice("measure", s_measures)
        .Default("measure", "the importance measure; fussell_vesely by default", ImportanceMeasure.FussellVesely);

    public override IReadOnlyList<Key> Keys => [s_of, s_measure, .. ImpreciseKeys.Common, ImpreciseKeys.Hazard];

    public override string Question(Fields keys) => keys.Get(s_of).Text.Trim();

    public override void Check(Fields keys) =>
        ImpreciseKeys.Check(keys.Get(s_of), ImpreciseKeys.QuantityOf(keys, keys.Get(s_of)).Function, keys.Has(ImpreciseKeys.Hazard));

    public override Outcome Run(Fields keys, RunContext run)
    {
        Quantity quantity = ImpreciseKeys.ResultOf(keys, keys.Get(s_of));
        ImportanceMeasure measure = keys.Get(s_measure);
        RankingResult result = Ranking.Run(quantity, ImpreciseKeys.Options(keys, run, new RankingOptions { Measure = measure }),
            run.Progress, run.CancellationToken);
        IReadOnlyList<string> order = result.Order;
        string title = measure switch
        {
            ImportanceMeasure.FussellVesely => "Fussell-Vesely importance",
            ImportanceMeasure.Birnbaum => "Birnbaum importance",
            _ => measure.ToString().ToUpperInvariant()
        };
        double Lead(int place) => result.Greater[order[place]][order[place + 1]];
        static string Sign(double share) => share > RankingResult.Decisive ? ">" : 1 - share > RankingResult.Decisive ? "<" : "≈";
        int told = Math.Min(order.Count, 5);
        string chain = string.Concat(order.Take(told)
            .Select((name, place) => Prose.Excerpt(name, 30) + (place + 1 < told ? $" {Sign(Lead(place))} " : "")));

        Figures figures = new()
        {
            ["measure"] = Array.Find(s_measures, pair => pair.Value == measure).Word,
            ["order"] = order,
            ["importance"] = Figures.Of(order, name => name, name => BoxOutcome.Describe(result.Importance[name])),
            ["greater"] = result.Greater,
            ["estimated"] = result.IsEstimated,
            ["evaluations"] = result.Evaluations,
            ["how"] = result.How,
        };
        if (result.SamplingError is { } error) figures["sampling_error"] = error;
        return new($"By {title}: {chain}{(order.Count > told ? ", …" : "")}{(chain.Contains('≈') ? " (≈ is undecided)" : "")}.", figures)
        {
            How = result.How,
            Warnings = ImpreciseKeys.Warnings(keys, quantity.Function, result.Warnings),
            Summary = [($"First by {title}", order[0]), ("Its share over the second", Cell.Percent(Lead(0)))],
            Tables =
            [
                new("ranking", $"Events by {title}", ["Event", "Median from", "Median to", "Above the next in", "Verdict"],
                [
                    .. order.Select((name, place) => (Cell[])[name, .. BoxOutcome.Cells(result.Importance[name].Quantile(0.5)),
                        .. place + 1 == order.Count ? [Cell.Blank, Cell.Blank]
                        : (Cell[])[Cell.Percent(Lead(place)), Sign(Lead(place)) switch { ">" => "greater", "<" => "smaller", _ => "undecided" }]]),
                ]),
                new("greater", "Share of draws with the row above the column", ["Event", .. order],
                    [.. order.Select(a =>
                        (Cell[])[a, .. order.Select(b => a == b ? Cell.Blank : new Cell("", result.Greater[a][b]))])]) { IsFileOnly = true },
            ],
            Plots = () =>
            [
                new ShareMatrix("matrix", "Share of draws (%) in which the row is above the column",
                    order, (a, b) => result.Greater[order[a]][order[b]], RankingResult.Decisive),
                BoxPlots.Several("importance", "Boxes of the leading events' importance", title,
                [
                    new(null, result.Importance[order[0]], 0, IsFilled: true),
                    .. order.Take(4).Select((name, i) => new ShownBox(name, result.Importance[name], i)),
                ]),
            ],
        };
    }
}
