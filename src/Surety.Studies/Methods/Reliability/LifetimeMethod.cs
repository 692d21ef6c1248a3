using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class LifetimeMethod() : Method("lifetime", "Reliability over time",
    "Variables marked each_year are drawn afresh every year while the others keep their value, and formulas may use the year. The cumulative risk sums the chances of failing first in each year; repairs are not modelled.")
{
    private static readonly Key<LimitState> s_failure = new Shape<LimitState>((node, scope) => scope.Bind(node, LimitState.Of, overTime: true), Shapes.Condition.Schema)
        .Required("failure", "the condition that means failure in one year; it may use 'year', which counts from 1");

    private static readonly Key<long> s_years = Shapes.Whole(1, Lifetime.MaxYears).Required("years", "the length of the life");

    public override IReadOnlyList<Key> Keys => [s_failure, s_years, CommonKeys.TargetCov, CommonKeys.MaxEvaluations];

    public override string Question(Fields keys) => $"{keys.Get(s_failure)} within {keys.Get(s_years)} years";

    public override bool GivesPf(Fields keys) => true;

    // Constants and laws are worked out once, so they would silently keep the value of one year.
    public override void Check(Fields keys)
    {
        if (keys.Scope.Names.GetValueOrDefault(Lifetime.Year) is { Section: not ConstantSection } taken)
            throw taken.Entry.Key.Fault("a lifetime analysis sets 'year' itself; give this another name");
        if (keys.Scope.Names.Values.FirstOrDefault(name => name.Section is not FormulaSection && name.Name != Lifetime.Year && keys.Scope.DependsOnYear(name.Name)) is { } fixedOnce)
            throw fixedOnce.Entry.Key.Fault($"'{fixedOnce.Name}' uses 'year', but only formulas change from year to year; move that part into a formula, such as 'load: S * (1 + 0.01 * year)'");
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        LifetimeResult result = Lifetime.Run(keys.Get(s_failure), (int)keys.Get(s_years), CommonKeys.Auto(keys, run), run.Progress, run.CancellationToken);
        var years = result.Years;
        int step = years.Length <= 12 ? 1 : years.Length <= 50 ? 5 : years.Length <= 120 ? 10 : years.Length <= 500 ? 50 : 100;
        Table Listing(string name, string title, IEnumerable<LifetimeYear> rows) => new(name, title, ["Year", "Annual pf", "Cumulative pf", "95 % from", "to"],
            [.. rows.Select(row => (Cell[])[Cell.Count(row.Year), Cell.Probability(row.AnnualPf), Cell.Probability(row.CumulativePf), Cell.Probability(row.Interval.Lower), Cell.Probability(row.Interval.Upper)])]);
        Outcome outcome = FailureMethod.Describe(result, result.Interval);
        return outcome.With(
            new()
            {
                ["interval"] = result.Interval,
                ["cov"] = result.Cov,
                ["years"] = years.Select(row => new Figures { ["year"] = row.Year, ["annual_pf"] = row.AnnualPf, ["cumulative_pf"] = row.CumulativePf, ["interval"] = row.Interval }).ToList(),
            },
            [Listing("years", "Risk by year", years.Where(row => row.Year == 1 || row.Year % step == 0 || row.Year == years.Length))],
            () => [new Chart("years", "Annual and cumulative failure probability", new("Year") { Min = 0 }, new("Failure probability", Scale.LogIfWide),
            [
                Series.Band(null, years, row => row.Year, row => row.Interval),
                Series.Of("cumulative", Mark.LineWithPoints, years, row => row.Year, row => row.CumulativePf) with { Colour = 0 },
                Series.Of("in that year", Mark.LineWithPoints, years, row => row.Year, row => row.AnnualPf) with { Colour = 1 },
            ])]) with
        {
            Answer = $"Over {years.Length} years: {char.ToLowerInvariant(outcome.Answer[0])}{outcome.Answer[1..]} The annual probability goes from {Phrases.Probability(years[0].AnnualPf)} to {Phrases.Probability(years[^1].AnnualPf)}.",
        };
    }
}
