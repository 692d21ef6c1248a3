using Surety.Floods;
using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The design floods, and the probability that each overtops each crest by each method.</summary>
internal sealed class LeveeConditional(LeveeCase study, IReadOnlyList<DesignFlood> floods)
{
    private readonly IReadOnlyList<LeveeSolver> _methods = study.Keys.Get(LeveeKeys.Methods);
    private readonly List<Row> _rows = [];
    private readonly List<string> _warnings = [];

    public static Outcome? Run(LeveeCase study)
    {
        if (study.Keys.Get(LeveeKeys.DesignFloods) is { Count: > 0 } given) return new LeveeConditional(study, given).Describe(null);
        if (!study.Keys.Has(LeveeKeys.ReturnPeriods)) return null;
        Fields? synthetic = study.Keys.Get(LeveeKeys.Synthetic);
        int records = (int)(synthetic?.Get(LeveeKeys.Records) ?? LeveeKeys.Records.Fallback), length = (int)(synthetic?.Get(LeveeKeys.Length) ?? study.Levee.Record!.Count);
        var floods = DesignFlood.Synthesise(study.Levee.Flood, study.Keys.Get(LeveeKeys.ReturnPeriods), records, length, RandomStream.Derive(study.Run.Seed, 1), study.Run.Threads, study.Run.CancellationToken);
        return new LeveeConditional(study, floods).Describe($"The design floods come from {Prose.Count(records)} synthetic records of {length} years, each refitted by moments.");
    }

    private static Figures FiguresOf(Answer answer) => new Figures { ["pf"] = answer.Estimate?.Pf, ["beta"] = answer.Beta }
        .With(answer.Estimate is SamplingResult sampled ? new() { ["interval"] = sampled.Interval } : []).With(answer.Error is null ? [] : new() { ["error"] = answer.Error });

    private Outcome Describe(string? how)
    {
        Solve();
        var figures = new Figures
        {
            ["design_floods"] = floods.Select(flood => new Figures { ["return_period"] = flood.ReturnPeriod, ["mean"] = flood.Mean, ["sd"] = flood.Sd, ["cov"] = flood.Cov }).ToList(),
            ["conditional"] = Figures.Of(_rows.GroupBy(row => row.Crest), group => group.Key, group => group.Select(row =>
                new Figures { ["return_period"] = row.Period, ["crest_cov"] = row.Cov }.With(Figures.Of(row.Answers, answer => answer.Method, FiguresOf))).ToList()),
        };
        Table Grid(string name, string title, Func<Answer, Cell> cell) => new(name, title, ["Crest", "Return period", "cov", .. _methods.Select(method => method.Name)],
            [.. _rows.Select(row => (Cell[])[row.Crest, Cell.Of(row.Period, 6), row.Cov, .. row.Answers.Select(cell)])]);
        Table[] tables =
        [
            new("design-floods", "Design floods", ["Return period", "Mean", "SD", "cov"], [.. floods.Select(flood => (Cell[])[Cell.Of(flood.ReturnPeriod, 6), flood.Mean, flood.Sd, Cell.Of(flood.Cov, 3)])]),
            Grid("conditional", "Probability of overtopping, given the design flood", answer => Cell.Probability(answer.Estimate?.Pf)) with { IsDetail = _rows.Count > 12 },
            Grid("conditional-beta", "Reliability index, given the design flood", answer => Cell.Fixed(answer.Beta, 2)) with { IsDetail = true },
        ];
        double period = floods.Any(flood => flood.ReturnPeriod == 100) ? 100 : floods.Max(flood => flood.ReturnPeriod);
        int best = Math.Max(0, _methods.ToList().FindIndex(method => method.Name != "mfosm"));
        string[] headline = [.. _rows.Where(row => row.Period == period && row.Cov == study.Covs[0] && row.Answers[best].Estimate is not null).Take(4)
            .Select(row => $"'{row.Crest}' {Phrases.Probability(row.Answers[best].Estimate!.Pf)}{(row.Answers[best].Beta is { } beta ? $" (β {Cell.Fixed(beta, 2).Text})" : "")}")];
        return new(headline.Length == 0 ? "" : $"Under the {Prose.Number(period, 6)}-year flood, by {_methods[best].Name}: {string.Join(", ", headline)}.", figures)
        {
            How = how,
            Warnings = [.. _warnings, .. Doubts()],
            Tables = _rows.Count == 0 ? tables[..1] : tables,
            Plots = () => floods.Count < 2 || _rows.Count == 0 ? [] : Plots(best),
            Error = _rows.SelectMany(row => row.Answers.Where(answer => answer.Error is not null).Select(answer => $"{answer.Method} has no result for {row}: {answer.Error}")).FirstOrDefault(),
        };
    }

    private void Solve()
    {
        if (study.Crests.Count == 0) return;
        double skew = DesignFlood.LogSkewOf(study.Levee.Flood);
        var options = new SamplingOptions { Samples = study.Keys.Get(LeveeKeys.Samples), Seed = study.Run.Seed, Threads = study.Run.Threads };
        foreach (var (name, level, flood, cov) in from crest in study.Crests from flood in floods from cov in study.Covs select (crest.Name, crest.Level, flood, cov))
        {
            study.Run.Progress?.Report(new(0, (double)_rows.Count / (study.Crests.Count * floods.Count * study.Covs.Count)));
            LeveeSection section = study.Section(level, cov);
            _rows.Add(new(name, flood.ReturnPeriod, cov, [.. _methods.Select(method => Apply(method, flood, section, skew, options))]));
        }
        DesignFlood greatest = floods.MaxBy(flood => flood.Mean)!;
        _warnings.AddRange(study.Rating!.Beyond(greatest.Mean, $"The {Prose.Number(greatest.ReturnPeriod, 6)}-year design flood is"));
    }

    private Answer Apply(LeveeSolver method, DesignFlood flood, LeveeSection section, double skew, SamplingOptions options)
    {
        try
        {
            // Where the flood's law cannot reach the crest, or cannot stay below it, there is no design point to search for.
            return new(method.Name, method.Name is "form" or "afosm" && flood.Certainty(section, skew) is { } certain ? certain : method.Run(flood.Overtops(section, skew), options, study.Run.CancellationToken));
        }
        catch (Exception failed) when (failed is AnalysisException or ArgumentException)
        {
            return new(method.Name, null, (failed as ArgumentException)?.Reason() ?? failed.Message);
        }
    }

    // One warning for each kind, however many rows it holds for.
    private IEnumerable<string> Doubts() => _rows.SelectMany(row => row.Answers.SelectMany(answer => (answer.Estimate?.Warnings ?? []).Select(text => (Row: row, answer.Method, Text: text))))
        .GroupBy(warning => string.Concat(warning.Text.Where(c => char.IsLetter(c) && c != 'e')))
        .Select(alike => $"For {alike.First().Row} by {alike.First().Method}{(alike.Count() > 1 ? $" (and similarly in {alike.Count() - 1} more cases)" : "")}: {alike.First().Text}");

    private IEnumerable<Plot> Plots(int best)
    {
        List<(string Label, Row[] Rows, int Method)> byMethod = [.. study.Crests.SelectMany(crest => _methods.Select((method, i) =>
            ($"{crest.Name}, {method.Name}", _rows.Where(row => row.Crest == crest.Name && row.Cov == study.Covs[0]).ToArray(), i)))];
        Chart Curves(string name, string title, Axis y, Func<Answer, double?> value, IEnumerable<(string Label, Row[] Rows, int Method)> curves) => new(name, title, new("Return period (years)", Scale.Log), y,
            [.. curves.Take(LeveeCase.MostCurves).Select(curve => Series.Of(curve.Label, Mark.LineWithPoints, curve.Rows.OrderBy(row => row.Period), row => row.Period, row => value(row.Answers[curve.Method]) ?? double.NaN))]);
        yield return Curves("conditional", "Probability of overtopping under the design flood", new("Probability of overtopping") { Min = 0 }, answer => answer.Estimate?.Pf, byMethod);
        yield return Curves("conditional-beta", "Reliability index under the design flood", new("Reliability index β"), answer => answer.Beta, byMethod);
        if (study.Covs.Count == 1) yield break;
        yield return Curves("conditional-cov", $"The effect of an uncertain crest ({_methods[best].Name})", new("Reliability index β"), answer => answer.Beta,
            _rows.GroupBy(row => study.Label(row.Crest, row.Cov)).Select(group => (group.Key, group.ToArray(), best)));
    }

    private sealed record Answer(string Method, FailureEstimate? Estimate, string? Error = null)
    {
        public double? Beta => Estimate is null ? null : LeveeCase.Finite(Estimate.Beta);
    }

    private sealed record Row(string Crest, double Period, double Cov, Answer[] Answers)
    {
        public override string ToString() => $"'{Crest}' under the {Prose.Number(Period, 6)}-year flood{(Cov > 0 ? $" at cov {Prose.Number(Cov)}" : "")}";
    }
}
