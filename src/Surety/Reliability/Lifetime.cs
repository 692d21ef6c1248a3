using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The risk in one year of a life, and up to its end.</summary>
/// <param name="Year">The year, counted from 1.</param>
/// <param name="AnnualPf">The probability that the condition holds in this year, whatever happened before.</param>
/// <param name="CumulativePf">The probability that it has held in at least one year so far.</param>
/// <param name="Interval">The 95 % confidence interval of <paramref name="CumulativePf"/>.</param>
public sealed record LifetimeYear(int Year, double AnnualPf, double CumulativePf, Interval Interval);

/// <summary>Reliability over time. <see cref="FailureEstimate.Pf"/> is that of the whole life.</summary>
public sealed record LifetimeResult : FailureEstimate
{
    /// <summary>Every year of the life.</summary>
    public required ImmutableArray<LifetimeYear> Years { get; init; }

    /// <summary>The 95 % confidence interval of the whole life's failure probability.</summary>
    public Interval Interval => Years[^1].Interval;

    /// <summary>Its standard error divided by the estimate; null when no failure was seen.</summary>
    public required double? Cov { get; init; }
}

/// <summary>
/// Reliability over a life in which some variables keep their value (a resistance, a rate of decay) and others are drawn
/// afresh each year (a load). The cumulative probability is the sum, over the years, of failing then for the first time;
/// each term is sampled from the density that <see cref="Auto"/> finds for that year.
/// </summary>
public static class Lifetime
{
    /// <summary>The constant that holds the year. The model must define it, with any value, for formulas to use it.</summary>
    public const string Year = "year";

    /// <summary>The longest life.</summary>
    public const int MaxYears = 1000;

    private const int Batch = 1000, MostPerYear = 200_000;

    /// <summary>Runs the analysis. The options' budget applies to each year's own probability.</summary>
    /// <exception cref="ArgumentException">The condition is C# code, which cannot see the year.</exception>
    public static LifetimeResult Run(LimitState limitState, int years, AutoOptions? options = null,
        IProgress<AnalysisProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        Require.Within(years, 1, MaxYears);
        Formula failure = limitState.Formula ?? throw new ArgumentException("an analysis over time needs a condition written as a formula", nameof(limitState));
        options ??= new();
        var meter = new Meter(progress, cancellationToken);
        LimitState[] states = [.. Enumerable.Range(1, years).Select(year => LimitState.Of(limitState.Function.Model.With(Year, new Definition.Constant(year)), failure).WithRareValuesOutermost())];
        var rows = ImmutableArray.CreateBuilder<LifetimeYear>();
        var warnings = new List<(int Year, string Text)>();
        double cumulative = 0, variance = 0, unseen = 0;
        for (int year = 1; year <= years; year++)
        {
            meter.Report(Math.Pow((year - 1.0) / years, 2));
            long seed = RandomStream.Derive(options.Seed, year);
            var (annual, mixture) = Auto.Solve(states[year - 1], options with { Seed = seed }, new Meter(null, cancellationToken));
            meter.Count(annual.Evaluations);
            warnings.AddRange(annual.Warnings.Select(text => (year, text)));
            if (annual.Pf == 0 || annual.UndefinedSamples > 0) unseen += annual.Interval.Upper - annual.Pf;
            var (first, error) = year == 1 || annual.Pf == 0 ? (annual.Pf, annual.Pf * (annual.Cov ?? 0))
                : FirstFailure(states[..year], mixture, annual.Pf, new RandomStream(seed, -1), meter,
                    enough: (mean, error) => variance + error * error <= Math.Pow(options.TargetCov * (cumulative + mean), 2) && error <= options.TargetCov * (cumulative + mean) / Math.Sqrt(2 * year));
            (cumulative, variance) = (cumulative + first, variance + error * error);
            Interval interval = cumulative > 0 ? SubsetRun.LogInterval(Math.Min(1, cumulative), variance / cumulative / cumulative) : default;
            rows.Add(new(year, annual.Pf, Math.Min(1, cumulative), interval with { Upper = Math.Min(1, interval.Upper + unseen) }));
        }

        double? cov = cumulative > 0 ? Math.Sqrt(variance) / cumulative : null;
        List<string> notes = [.. warnings.Take(2).Select(warning => $"Year {warning.Year}: {warning.Text}"), .. SamplingResult.Imprecision(cov, 1.05 * options.TargetCov)];
        if (warnings.Count > 2) notes.Add($"There are {warnings.Count - 2} more such warnings, up to year {warnings[^1].Year}.");
        if (!states.Any(state => state.Function.Joint.Marginals.Any(marginal => marginal.EachYear)))
            notes.Add("No variable in the condition is drawn each year, so the same load acts for the whole life; if a load is an annual maximum, mark it with each_year.");
        return new() { Pf = rows[^1].CumulativePf, Years = rows.ToImmutable(), Cov = cov, Evaluations = meter.Evaluations, Warnings = [.. notes] };
    }

    // The probability of failing in the last of these years and in none before it, with its standard error. A formula may
    // use other variables in other years, so histories are held over all of the model's variables.
    private static (double, double) FirstFailure(LimitState[] states, Mixture? mixture, double unit, RandomStream stream, Meter meter, Func<double, double, bool> enough)
    {
        ModelFunction last = states[^1].Function;
        int[] used = [.. states.SelectMany(state => state.Function.Kept).Distinct().Order()];
        var joint = last.Model.Joint.Select(used).WithRareValuesOutermost();
        int[] places = [.. last.Kept.Select(variable => Array.BinarySearch(used, variable))];
        if (joint.Copula.Length != last.Joint.Copula.Length) mixture = null;
        Probe[] probes = [.. states.Select(state => new Probe(
            new ModelFunction(last.Model, used, joint, state.Function.Tape.WithInputs(i => Array.BinarySearch(used, state.Function.Kept[i]))), meter))];
        int[] yearly = [.. Enumerable.Range(0, used.Length).Where(i => joint.Marginals[i].EachYear)];

        RunningMoments weights = default;
        do
        {
            List<double[]> drawn = mixture?.Draw(Batch, stream) ?? [.. Enumerable.Range(0, Batch).Select(_ => stream.NextPoint(last.Dimension))];
            List<(double[] U, double Weight)> histories = drawn.ConvertAll(u =>
            {
                double[] whole = stream.NextPoint(used.Length);
                for (int i = 0; i < places.Length; i++) whole[places[i]] = u[i];
                return (whole, Math.Exp(-(mixture?.LogRatio(u) ?? 0)) / unit);
            });
            for (int year = states.Length - 1; year >= 0 && histories.Count > 0; year--)
            {
                double[] values = probes[year].Values(histories.ConvertAll(history => history.U));
                int kept = 0;
                for (int h = 0; h < values.Length; h++)
                {
                    if (values[h] < 0 != (year == states.Length - 1)) continue;
                    foreach (int i in yearly) histories[h].U[i] = stream.NextNormal();
                    histories[kept++] = histories[h];
                }
                histories.RemoveRange(kept, histories.Count - kept);
            }
            weights = weights.Merge(RunningMoments.Of([.. histories.Select(history => history.Weight), .. new double[Batch - histories.Count]]));
        }
        while (weights.Count < MostPerYear && !enough(weights.Mean * unit, weights.StandardError * unit));
        return (weights.Mean * unit, weights.StandardError * unit);
    }
}
