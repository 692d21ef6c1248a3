using Surety.Distributions;
using Surety.Floods;
using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The design floods, and the probability that each overtops each crest by each method.</summary>
internal sealed class LeveeConditional(LeveeCase study, IReadOnlyList<DesignFlood> floods)
{
    private readonly List<LeveeSolver> _methods = [.. study.Keys.Get(LeveeKeys.Methods)];
    private readonly List<Row> _rows = [];
    private readonly double _skew = DesignFlood.LogSkewOf(study.Levee.Flood);

    // The place of the method that speaks for all.
    private int Chief => Math.Max(0, _methods.FindIndex(method => !method.IsMfosm));

    // Beside a sounder method, mfosm is there to be compared, and its shortcomings are no cause for alarm.
    private bool ComparesMfosm => _methods.Count > 1 && _methods.Exists(method => method.IsMfosm);

    public static Outcome? Run(LeveeCase study)
    {
        if (study.Keys.Get(LeveeKeys.DesignFloods) is { Count: > 0 } given) return new LeveeConditional(study, given).Describe("");
        if (!study.Keys.Has(LeveeKeys.ReturnPeriods)) return null;
        Fields? synthetic = study.Keys.Get(LeveeKeys.Synthetic);
        int records = (int)(synthetic?.Get(LeveeKeys.Records) ?? LeveeKeys.Records.Fallback);
        int length = (int)(synthetic?.Get(LeveeKeys.Length) ?? study.Levee.Record!.Count);
        var floods = DesignFlood.Synthesize(study.Levee.Flood, study.Keys.Get(LeveeKeys.ReturnPeriods), records, length,
            RandomStream.Derive(study.Run.Seed, 1), study.Run.Threads, study.Run.CancellationToken);
        return new LeveeConditional(study, floods)
            .Describe($"The design floods come from {Prose.Count(records)} synthetic records of {length} years, each refitted by moments.");
    }

    private static Figures FiguresOf(DesignFlood flood) =>
        new() { ["return_period"] = flood.ReturnPeriod, ["mean"] = flood.Mean, ["sd"] = flood.Sd, ["cov"] = flood.Cov };

    private static Figures FiguresOf(Row row) => new Figures { ["return_period"] = row.Period, ["crest_cov"] = row.Cov }
        .With(Figures.Of(row.Answers, answer => answer.Method.Name, FiguresOf));

    private static Figures FiguresOf(Answer answer)
    {
        var figures = new Figures { ["pf"] = answer.Estimate?.Pf, ["beta"] = answer.Beta };
        if (answer.Estimate is SamplingResult sampled) figures["interval"] = sampled.Interval;
        if (answer.Error is not null) figures["error"] = answer.Error;
        return figures;
    }

    private Outcome Describe(string origin)
    {
        var figures = new Figures { ["design_floods"] = floods.Select(FiguresOf).ToList() };
        var table = new Table("design-floods", "Design floods",
            ["Return period", LeveeUnits.Heading("Mean", study.Units.Flow), "SD", "cov"],
            [.. floods.Select(flood => (Cell[])[Cell.Of(flood.ReturnPeriod, 6), flood.Mean, flood.Sd, Cell.Fixed(flood.Cov, 3)])]);
        DesignFlood usual = floods.FirstOrDefault(flood => flood.ReturnPeriod == 100) ?? floods.MaxBy(flood => flood.ReturnPeriod)!;
        string name = $"{Prose.Number(usual.ReturnPeriod, 6)}-year";
        if (study.Crests.Count == 0)
        {
            string answer = $"The {name} design flood is {Phrases.Amount(usual.Mean, study.Units.Flow)}, "
                + $"with a cov of {Prose.Number(usual.Cov, 2)}.";
            return new(answer, figures) { How = origin, Tables = [table] };
        }

        Solve();
        figures["conditional"] = Figures.Of(_rows.GroupBy(row => row.Crest), rows => rows.Key, rows => rows.Select(FiguresOf).ToList());
        DesignFlood greatest = floods.MaxBy(flood => flood.Mean)!;
        return new(Headline(usual.ReturnPeriod), figures)
        {
            How = $"{origin} A design flood is log-Pearson III with a log skew of {Prose.Number(_skew)}.{MfosmNote()}".Trim(),
            Warnings = [.. study.Rating!.Beyond(greatest.Mean, $"The {Prose.Number(greatest.ReturnPeriod, 6)}-year design flood is"),
                .. Doubts()],
            Tables =
            [
                Grid("conditional", "Probability of overtopping under the design flood", answer => Cell.Probability(answer.Estimate?.Pf))
                    with { IsDetail = _rows.Count > 12 },
                table with { IsDetail = origin is "" },
                Grid("conditional-beta", "Reliability index under the design flood", answer => Cell.Fixed(answer.Beta, 2))
                    with { IsDetail = true },
            ],
            Plots = () => floods.Count < 2 ? [] : Plots(),
            Error = _rows.SelectMany(row => row.Answers.Where(answer => answer.Error is not null)
                .Select(answer => $"{answer.Method.Name} has no result for {row}: {answer.Error}")).FirstOrDefault(),
        };
    }

    private void Solve()
    {
        var options = new SamplingOptions
        {
            Samples = study.Keys.Get(LeveeKeys.Samples),
            Seed = study.Run.Seed,
            Threads = study.Run.Threads,
        };
        var cases = (from crest in study.Crests from flood in floods from cov in study.Covs select (crest, flood, cov)).ToList();
        foreach (var (crest, flood, cov) in cases)
        {
            study.Run.Progress?.Report(new(0, (double)_rows.Count / cases.Count));
            LeveeSection section = study.Section(crest.Level, cov);
            _rows.Add(new(crest.Name, flood.ReturnPeriod, cov, [.. _methods.Select(method => Apply(method, flood, section, options))]));
        }
    }

    private Answer Apply(LeveeSolver method, DesignFlood flood, LeveeSection section, SamplingOptions options)
    {
        try
        {
            FailureEstimate? certain = method.NeedsBothOutcomes ? flood.Certainty(section, _skew) : null;
            FailureEstimate estimate = certain ?? method.Run(flood.Overtops(section, _skew), options, study.Run.CancellationToken);
            return new(method, method.IsApproximate ? Checked(estimate, flood, section) : estimate);
        }
        catch (Exception failed) when (failed is AnalysisException or ArgumentException)
        {
            return new(method, null, (failed as ArgumentException)?.Reason() ?? failed.Message);
        }
    }

    // A bend in the rating misleads a design point, and the integral that shows it is cheap. It does not reach the far tails.
    private FailureEstimate Checked(FailureEstimate estimate, DesignFlood flood, LeveeSection section)
    {
        double pf = new Levee(LogPearson3.FromMeanSd(flood.Mean, flood.Sd, _skew)).Pf(section);
        if (pf is < 1e-9 or > 0.999 || Math.Abs(estimate.Pf / pf - 1) < 0.1) return estimate;
        string warning = $"It gives a pf of {Prose.Number(estimate.Pf)}, but integration gives {Prose.Number(pf)}; use auto.";
        return estimate with { Warnings = [.. estimate.Warnings, warning] };
    }

    // The crests are in the order in which the sentence before has named them.
    private string Headline(double period)
    {
        Answer[] answers = [.. _rows.Where(row => row.Period == period).DistinctBy(row => row.Crest)
            .Take(LeveeCase.MostInAnswer).Select(row => row.Answers[Chief])];
        if (answers.Any(answer => answer.Estimate is null)) return "";
        string Chance(Answer answer) => answer.Estimate is SamplingResult { Pf: 0 } unseen
            ? $"below {Phrases.Probability(unseen.Interval.Upper)}" : Phrases.Probability(answer.Estimate!.Pf);
        string indices = answers.Any(answer => answer.Beta is null) ? ""
            : $"β {Prose.List(answers.Select(answer => Cell.Fixed(answer.Beta, 2).Text))}, ";
        return $"If the {Prose.Number(period, 6)}-year flood comes, "
            + $"the risk is {Prose.List(answers.Select(Chance))} ({indices}by {_methods[Chief].Name}).";
    }

    private string MfosmNote()
    {
        if (!ComparesMfosm) return "";
        int place = _methods.FindIndex(method => method.IsMfosm);
        double? gap = _rows.Max(row => row.Answers[place].Beta - row.Answers[Chief].Beta is { } apart ? Math.Abs(apart) : (double?)null);
        return " mfosm knows only means and sds, so go by the other methods"
            + (gap is null ? "." : $"; its β is up to {Cell.Fixed(gap, 2).Text} from that of {_methods[Chief].Name}.");
    }

    private Table Grid(string name, string title, Func<Answer, Cell> cell) =>
        new Table(name, title, ["Crest", "Return period", "cov", .. _methods.Select(method => method.Name)],
            [.. _rows.Select(row => (Cell[])[row.Crest, Cell.Of(row.Period, 6), study.CovCell(row.Cov), .. row.Answers.Select(cell)])])
        .WithoutBlankColumns();

    // One warning for each kind, however many rows it holds for. Warnings of a kind differ only in their numbers.
    private IEnumerable<string> Doubts() =>
        from row in _rows
        from answer in row.Answers
        where !(answer.Method.IsMfosm && ComparesMfosm)
        from text in answer.Estimate?.Warnings ?? []
        group (Case: $"{row} by {answer.Method.Name}",
            Text: text) by string.Concat(text.Where(c => char.IsLetter(c) && c != 'e')) into alike
        let others = alike.Count() == 1 ? "" : $" (and {Prose.Count(alike.Count() - 1, "similar case")})"
        select $"For {alike.First().Case}{others}: {alike.First().Text}";

    private IEnumerable<Plot> Plots()
    {
        Series Curve(string label, int crest, double cov, int method, int pattern, Func<Answer, double?> value)
        {
            var rows = _rows.Where(row => row.Crest == study.Crests[crest].Name && row.Cov == cov).OrderBy(row => row.Period);
            Series curve = Series.Of(label, Mark.LineWithPoints, rows, row => row.Period, row => value(row.Answers[method]) ?? double.NaN);
            return curve with { Colour = crest, Pattern = pattern };
        }
        IEnumerable<Series> ByMethod(Func<Answer, double?> value) => study.Crests.SelectMany((crest, i) =>
            _methods.Select((method, k) => Curve($"{crest.Name}, {method.Name}", i, study.Covs[0], k, k, value)));
        IEnumerable<Series> byCov = study.Crests.SelectMany((crest, i) =>
            study.Covs.Select((cov, k) => Curve(study.Label(crest.Name, cov), i, cov, Chief, k, answer => answer.Beta)));

        Axis periods = new("Return period (years)", Scale.Log), beta = new("Reliability index β");
        return
        [
            .. LeveeCharts.Split("conditional", "Probability of overtopping under the design flood",
                periods, new("Probability of overtopping") { Min = 0 }, ByMethod(answer => answer.Estimate?.Pf)),
            .. LeveeCharts.Split("conditional-beta", "Reliability index under the design flood",
                periods, beta, ByMethod(answer => answer.Beta)),
            .. study.Covs.Count == 1 ? []
                : LeveeCharts.Split("conditional-cov",
                    $"The effect of an uncertain crest, by {_methods[Chief].Name}", periods, beta, byCov),
        ];
    }

    private sealed record Answer(LeveeSolver Method, FailureEstimate? Estimate, string? Error = null)
    {
        public double? Beta => Estimate is null ? null : LeveeCase.Finite(Estimate.Beta);
    }

    private sealed record Row(string Crest, double Period, double Cov, Answer[] Answers)
    {
        public override string ToString() =>
            $"'{Crest}' under the {Prose.Number(Period, 6)}-year flood{(Cov > 0 ? $" at cov {Prose.Number(Cov)}" : "")}";
    }
}
