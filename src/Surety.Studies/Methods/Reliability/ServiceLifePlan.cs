using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The service_life key: extends one year's or one event's failure probability over some numbers of years.</summary>
internal sealed record ServiceLifePlan(IReadOnlyList<double> Years, double? Rate)
{
    private static readonly Key<IReadOnlyList<double>> s_years = Shapes.ListOf(Shapes.Positive).Required("years", "the lengths of life, such as [10, 50, 100]");
    private static readonly Key<double?> s_rate = Shapes.Positive.Optional("rate", "events a year, when pf is that of one event; without it pf is that of one year");

    public static Key<ServiceLifePlan?> Key { get; } = Shapes.Record([s_years, s_rate], fields => new ServiceLifePlan(fields.Get(s_years), fields.Get(s_rate)))
        .Optional("service_life", "the risk over a life of independent years or events");

    /// <summary>An outcome that has an estimate, with the life's figures, table and plot added.</summary>
    public Outcome Extend(Outcome outcome, LimitState? limitState)
    {
        FailureEstimate estimate = outcome.Estimate!;
        Numerics.Interval? bounds = (estimate as SamplingResult)?.Interval;
        double Pf(double years) => ServiceLife.Pf(estimate.Pf, years, Rate);
        Numerics.Interval? Range(double years) => bounds is var (lower, upper) ? new(ServiceLife.Pf(lower, years, Rate), ServiceLife.Pf(upper, years, Rate)) : null;
        double longest = Years.Max();
        double[] curve = [.. Enumerable.Range(0, 61).Select(i => longest * i / 60)];
        string over = estimate.Pf == 0 && Range(longest) is { } bound ? $"below {Phrases.Probability(bound.Upper)}" : Phrases.Probability(Pf(longest));
        return outcome.With(
            new() { ["service_life"] = Years.Select(years => new Figures { ["years"] = years, ["pf"] = Pf(years) }.With(Range(years) is { } range ? new() { ["interval"] = range } : [])).ToList() },
            [new Table("service-life", "Risk over the service life", ["Years", "pf", "95 % from", "to"],
                [.. Years.Select(years => (Cell[])[years, Cell.Probability(Pf(years)), Cell.Probability(Range(years)?.Lower), Cell.Probability(Range(years)?.Upper)])]).WithoutBlankColumns()],
            () => [new Chart("service-life", "Probability of at least one failure in the service life", new("Service life (years)") { Min = 0 }, new("Failure probability") { Min = 0 },
                [Series.Of(null, Mark.Line, curve, years => years, Pf), Series.Of(null, Mark.Highlight, Years, years => years, Pf) with { Colour = 0 }])]) with
        {
            Answer = $"{outcome.Answer} Over {Prose.Number(longest, 4)} years: {over}.",
            Warnings = [.. outcome.Warnings, .. limitState is null ? [] : Doubts(limitState, "; mark the loads, and use the lifetime method")],
            Summary = [.. outcome.Summary, ($"pf in {Prose.Number(longest, 4)} years", Cell.Probability(Pf(longest)))],
        };
    }

    /// <summary>The same for an outcome that only bounds the probability; <paramref name="outer"/> adds their sampling error.</summary>
    public Outcome Extend(Outcome outcome, LimitState limitState, Numerics.Interval pf, Numerics.Interval outer)
    {
        Numerics.Interval Over(Numerics.Interval range, double years) =>
            new(ServiceLife.Pf(range.Lower, years, Rate), ServiceLife.Pf(range.Upper, years, Rate));
        var lives = Years.Select(years => (Years: years, Pf: Over(pf, years), Outer: Over(outer, years))).ToList();
        var longest = lives.MaxBy(life => life.Years);
        var rows = lives.Select(life => new Figures { ["years"] = life.Years, ["pf"] = life.Pf, ["interval"] = life.Outer }).ToList();
        var table = new Table("service-life", "Risk over the service life", ["Years", "pf from", "pf to"],
            [.. lives.Select(life => (Cell[])[life.Years, Cell.Probability(life.Pf.Lower), Cell.Probability(life.Pf.Upper)])]);
        return outcome.With(new() { ["service_life"] = rows }, [table], () => []) with
        {
            Answer = $"{outcome.Answer} Over {Prose.Number(longest.Years, 4)} years: "
                + $"{Phrases.Probability(longest.Pf.Lower)} to {Phrases.Probability(longest.Pf.Upper)}.",
            Warnings = [.. outcome.Warnings, .. Doubts(limitState, "")],
        };
    }

    // With one variable and nothing marked, that variable can only be the yearly load.
    private IEnumerable<string> Doubts(LimitState limitState, string remedy)
    {
        var variables = limitState.Function.Joint.Marginals;
        string[] lasting = [.. variables.Where(variable => !variable.EachYear).Select(variable => variable.Name)];
        if (lasting.Length == 0 || variables.Length == 1 || Years.Max() * (Rate ?? 1) <= 1) yield break;
        yield return $"service_life treats every {(Rate is null ? "year" : "event")} as independent, but {Prose.List(lasting, most: 5)} {(lasting.Length == 1 ? "is" : "are")} not marked each_year. "
            + $"A strength that stays the same makes the true risk lower, and one that decays makes it higher{remedy}.";
    }
}
