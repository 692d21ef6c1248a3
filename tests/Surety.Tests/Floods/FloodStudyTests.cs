using System.Text.RegularExpressions;

namespace Surety.Tests.Floods;

public sealed partial class FloodStudyTests : IDisposable
{
    private const string Flood = "flood: {distribution: lognormal, mu_log: 7, sigma_log: 0.5}";
    private const string Peaks = "peaks: {method: frequency, data: peaks.csv, fit: bulletin17c, return_periods: [100]}";

    private readonly Workspace _workspace = new();

    public FloodStudyTests() => _workspace.Write("peaks.csv", Gauges.MooseRiver.Csv("year,flow (cfs)"));

    public void Dispose() => _workspace.Dispose();

    // Huang, Shyu and Yu (1997), section 5.4: β about 0 and then about 2, with a pf under 3 %. The digits are from SciPy.
    [Fact]
    public void The_Beigang_example_gives_the_published_conclusions_by_every_method_and_no_warning()
    {
        CliRun run = _workspace.RunExample("beigang-levee", "--json");
        Near.Absolute(0.053376, run.Number("beigang.conditional.before.2.form.beta"), 1e-4);
        Near.Absolute(1.932896, run.Number("beigang.conditional.after.2.form.beta"), 1e-4);
        Near.Absolute(1.820679, run.Number("beigang.conditional.after.2.mfosm.beta"), 1e-4);
        Near.Relative(0.079889, run.Number("beigang.conditional.after.3.monte_carlo.pf"), 0.04);
        Near.Relative(0.079889, run.Number("beigang.conditional.after.3.lhs.pf"), 0.04);
        Near.Relative(1 - Math.Pow(1 - 0.00227924, 50), run.Number("beigang.service_life.after.1.pf"), 1e-5);
        Near.Relative(1 - Math.Pow(0.99, 25), run.Number("beigang.safety_factor.0.pf"), 1e-5);
        Near.Absolute(14.50413, run.Number("beigang.economics.best_crest"), 1e-3);
        Assert.Equal("", run.Warnings("beigang"));
    }

    [Fact]
    public void Every_method_of_a_levee_agrees_with_the_closed_form_and_survives_a_crest_out_of_reach()
    {
        string[] methods = ["form", "sorm", "exact", "monte_carlo", "lhs", "importance", "subset", "auto"];
        CliRun run = Run($$"""
            levee: {method: levee, {{Flood}}, rating: ln(Q), crests: {堤: 8.2, sky: 80}, samples: 20000,
              design_floods: [{return_period: 100, mean: 3000, cov: 0.15}], methods: [{{string.Join(", ", methods)}}]}
            """);
        double variance = Math.Log(1 + 0.15 * 0.15);
        double pf = Reliability.Models.Tail((8.2 - Math.Log(3000) + variance / 2) / Math.Sqrt(variance));
        Assert.Equal(0, run.Exit);
        Assert.All(methods, method => Near.Relative(pf, run.Number($"levee.conditional.堤.0.{method}.pf"), 0.08));
        Assert.All(methods, method => Assert.Equal(0, run.Number($"levee.conditional.sky.0.{method}.pf")));
        Assert.Contains("no proof of safety", run.Warnings("levee"));
    }

    [Fact]
    public void A_levee_takes_its_flood_and_rating_by_name_and_only_runs_what_it_needs()
    {
        CliRun run = Run($$$"""
            levee: {method: levee, flood: peaks, rating: curve, crests: {now: 70.406}, return_periods: [100], synthetic: {records: 50}}
            {{{Peaks}}}
            curve: {method: rating, data: [[100, 10], [400, 20], [900, 30], [1600, 40]]}
            other: {method: rating, data: [[1, 1], [2, 2], [3, 3]]}
            """, "--only", "levee");
        Near.Relative(0.01, run.Number("levee.annual.now.0.pf"), 1e-3);
        Assert.InRange(run.Number("levee.annual.now.0.pf_with_sampling"), 0.0105, 0.02);
        Assert.Contains("beyond the rating's measurements", run.Warnings("levee"));
        Assert.Equal(68, run.Number("peaks.n"));
        Assert.DoesNotContain("\"other\"", run.Output);
    }

    [Fact]
    public void A_sweep_moves_a_constant_in_a_rating_and_a_crest()
    {
        CliRun run = _workspace.Run($$$"""
            constants: {k: 1, 堤高: 8}
            analyses:
              levee: {method: levee, {{{Flood}}}, rating: k * ln(Q), crests: {c: 堤高}, sweep: {k: [1, 1.1], 堤高: [8, 8.8]}}
            """, "--json");
        Near.Relative(Reliability.Models.Tail(3.6), run.Number("levee.rows.1.annual.c.0.pf"), 1e-6);
        Near.Relative(Reliability.Models.Tail(2), run.Number("levee.rows.3.annual.c.0.pf"), 1e-6);
    }

    [Theory]
    [InlineData("rating.csv")]
    [InlineData("率定-2024.csv")]
    public void A_rating_table_of_the_greatest_length_is_read_from_a_file(string file)
    {
        _workspace.Write(file, "流量(cms),水位(m)" + string.Concat(Enumerable.Range(0, 2000).Select(i => $"\n{5 * i},{i}")));
        CliRun run = Run($$"""
            levee: {method: levee, {{Flood}}, rating: {{file}}, crests: {a: 600},
              design_floods: [{return_period: 100, mean: 2500, cov: 0.1}]}
            """);
        double variance = Math.Log(1.01);
        Near.Relative(Reliability.Models.Tail((Math.Log(3000) - 7) / 0.5), run.Number("levee.annual.a.0.pf"), 1e-6);
        Near.Relative((Math.Log(1.2) + variance / 2) / Math.Sqrt(variance), run.Number("levee.conditional.a.0.form.beta"), 1e-5);
    }

    [Fact]
    public void Form_is_warned_of_where_a_bend_in_the_rating_misleads_it()
    {
        CliRun run = Run($$"""
            levee: {method: levee, {{Flood}}, rating: [[0, 2], [3000, 12], [3800, 12.99], [4000, 13], [6000, 13.6]], crests: {a: 13},
              crest_cov: 1%, design_floods: [{return_period: 100, mean: 3618, sd: 463}], methods: [form, lhs]}
            """);
        Assert.InRange(run.Number("levee.conditional.a.0.form.pf") / run.Number("levee.conditional.a.0.lhs.pf"), 1.2, 2);
        Assert.Contains("but integration gives", run.Warnings("levee"));
    }

    [Fact]
    public void Reaches_are_read_with_their_routing()
    {
        CliRun run = Run($$$"""
            river: {method: levee, {{{Flood}}}, service_life: {years: [2]}, reaches: {
              上游: {rating: ln(Q), crest: 8.5},
              下游: {rating: ln(2 * Q), crest: 8, routing: [[0, 0], [1e5, 5e4]]} }}
            """);
        Near.Relative(Reliability.Models.Tail(3), run.Number("river.reaches.sections.上游.pf"), 1e-6);
        Near.Relative(1 - Math.Pow(1 - Reliability.Models.Tail(2), 2), run.Number("river.reaches.service_life.0.pf"), 1e-6);
        Assert.Equal("下游", run["river.reaches.governing"].GetString());
    }

    [Theory]
    [InlineData("{frequency: peaks}", 4956.74)]
    [InlineData("{distribution: gumbel, data: peaks.csv, column: flow}", 4714.23)]
    [InlineData("{distribution: weibull, data: peaks.csv, column: flow / k, fit: likelihood}", 422.670)]
    public void A_variable_takes_its_law_from_an_analysis_or_a_column(string variable, double hundredYear)
    {
        CliRun run = _workspace.Run(FormattableString.Invariant($$"""
            constants: {k: 10}
            variables: {Q: {{variable}} }
            analyses:
              risk: {method: exact, failure: Q > {{hundredYear}} }
              {{Peaks}}
            """), "--json", "--only", "risk");
        Near.Relative(0.01, run.Number("risk.pf"), 1e-4);
    }

    [Fact]
    public void The_doubts_about_a_fitted_variable_reach_the_analyses_that_use_it_and_no_others()
    {
        CliRun run = Workspace.Json("""
            variables:
              R: {distribution: normal, data: [9, 10, 11, NA]}
              S: {distribution: normal, mean: 5, sd: 1}
            analyses:
              uses: {method: exact, failure: R < 8}
              spares: {method: exact, failure: S > 8}
            """);
        Near.Absolute(2, run.Number("uses.beta"), 1e-9);
        Assert.Matches("(?s)Variable R: 1 row.*only 3 values", run.Warnings("uses"));
        Assert.Equal("", run.Warnings("spares"));
    }

    [Fact]
    public void Stations_are_not_pooled_in_silence()
    {
        _workspace.Write("two.csv", "測站名稱,流量,水位\n北港,10,1\n北港,20,2\n北港,30,2.5\n溪口,4,7\n溪口,5,8\n");
        CliRun run = _workspace.Run("""
            variables:
              all: {distribution: normal, data: two.csv, column: 流量}
              one: {distribution: normal, data: {file: two.csv, site: 北港}, column: 流量}
            analyses:
              all: {method: moments, of: all}
              one: {method: moments, of: one}
            """, "--json");
        Assert.Contains("pooled from '北港' and '溪口'", run.Warnings("all"));
        Assert.DoesNotContain("pooled", run.Warnings("one"));
        Near.Relative(20, run.Number("one.mean"), 1e-12);
        Assert.Contains("several stations", _workspace.Run("analyses: {curve: {method: rating, data: two.csv}}").Errors);
    }

    [Fact]
    public void The_doubts_about_a_fitted_rating_reach_the_levee() => Assert.Contains("Rating 'curve': The curve rests on only 4",
        Workspace.Json($$"""
            analyses:
              curve: {method: rating, data: [[100, 2], [400, 4], [1600, 8.1], [6400, 16]]}
              levee: {method: levee, {{Flood}}, rating: curve, crests: {present: 12} }
            """).Warnings("levee"));

    [Fact]
    public void October_in_a_USGS_file_belongs_to_the_next_water_year_and_its_codes_are_heeded()
    {
        _workspace.Write("peaks.csv",
            "# USGS\nsite_no\tpeak_dt\tpeak_va\tpeak_cd\n15s\t10d\t8s\t33s\n01\t1927-01-31\t100\n01\t1927-10-01\t200\t2,5\n"
            + "01\t1929-00-00\t300\tBd\n01\t1930-05-01\t\n01\t1930-12-01\t9000\t6\n");
        CliRun run = Run("peaks: {method: frequency, data: peaks.csv, distribution: normal}");
        Near.Relative(200, run.Number("peaks.parameters.mean"), 1e-12);
        Assert.Matches(@"(?s)no flow.*code 6 or C\): 1931", run.Warnings("peaks"));
    }

    [Theory]
    [InlineData("a: {method: frequency, data: [[1990, 5], [1991, 6], [1990, 7]]}", "the year 1990 already has a peak")]
    [InlineData("a: {method: frequency, data: peaks.csv, fit: moments, regional_skew: {value: 0, mse: 0.3}}", "only fit: bulletin17c")]
    [InlineData("a: {method: frequency, data: peaks.csv, fit: bulletin17c, distribution: gev}", "only log_pearson3")]
    [InlineData("a: {method: frequency, data: peaks.csv, thresholds: [{years: [10, 30], above: 9000}]}", "different calendars")]
    [InlineData("a: {method: frequency, data: [1, 2, 3], intervals: [{year: 1990, between: [1, 2]}]}", "needs the year of each peak")]
    [InlineData("a: {method: rating, data: [[1, -1], [2, 2], [3, 3]]}", "give a lower 'offset'")]
    [InlineData($"a: {{method: levee, {Flood}, crests: {{a: 1}}}}", "'crests' needs 'rating'")]
    [InlineData($"a: {{method: levee, {Flood}, rating: 5, crests: {{a: 1}}}}", "must depend on the flow")]
    [InlineData($"a: {{method: levee, {Flood}, rating: [[1, 2], [2, 1]], crests: {{a: 1}}}}", "must not fall")]
    [InlineData($"a: {{method: levee, {Flood}, rating: ln(Q), crests: {{a: 1}}, return_periods: [100]}}", "synthetic: {length: 43}")]
    [InlineData("a: {method: rating, data: [[1, 1], [2, 1e300], [3, 3]]}", "is impossible")]
    [InlineData("a: {method: levee, flood: {distribution: gev, location: 700, scale: 300, shape: 1e9}, rating: Q, crests: {a: 1}}", "vary")]
    [InlineData("a: {method: levee, flood: {distribution: normal, mean: 1e99, sd: 300}, rating: Q, crests: {a: 1}}", "vary")]
    [InlineData($"a: {{method: levee, flood: peeks, rating: ln(Q), crests: {{a: 1}}}}\n{Peaks}", "did you mean 'peaks'")]
    [InlineData($"a: {{method: levee, flood: peaks, rating: ln(Q), crests: {{a: 1}}, units: {{flow: m³/s}}}}\n{Peaks}",
        "nothing is converted")]
    [InlineData($"a: {{method: levee, flood: peaks, rating: [{{流量(cms): 1, stage: 1}}, {{流量(cms): 2, stage: 2}}], crests: "
        + $"{{a: 1}}}}\n{Peaks}",
        "in cfs in the peaks, but in cms in the rating")]
    public void A_faulty_study_is_refused_at_its_place(string analyses, string message)
    {
        CliRun run = Run(analyses);
        Assert.Equal(2, run.Exit);
        Assert.Matches(@"study\.yaml:\d+:\d+: .*" + Regex.Escape(message), run.Errors);
    }

    [Fact]
    public void Wild_numbers_in_a_study_end_in_a_result_or_a_reason()
    {
        const string Study = """
            analyses:
              peaks: {method: frequency, data: peaks.csv, thresholds: [{years: [1900, 1946], above: 5000}], confidence: 0.9,
                intervals: [{year: 1927, between: [5100, 6600]}], low_outliers: 1300, regional_skew: {value: 0.4, mse: 0.1}}
              short: {method: frequency, data: [500, 900, 700, 1500, 300], distribution: gumbel, return_periods: [20]}
              curve: {method: rating, data: [[10, 3], [100, 4], [500, 6], [900, 7.2], [2000, 9]], offset: 1.5, flows: [700]}
              levee: {method: levee, flood: {distribution: gev, location: 700, scale: 300, shape: 0.1}, rating: curve, crests: {a: 9.5},
                crest_cov: 0.01, design_floods: [{return_period: 50, mean: 2000, sd: 300}, {return_period: 80, mean: 2200, sd: 350}],
                service_life: {years: [50]}, safety_factor: {return_periods: [100], factors: [1.1]},
                economics: {between: [8, 12], construction: 40 * crest, damage: 900, discount_rate: 0.03, years: 50},
                reaches: {b: {rating: 0.4 * Q^0.4, crest: 9, routing: [[500, 400], [3000, 2000]]}}}
            """;
        string[] wild = ["0", "-1", "1", "1e-300", "1e-9", "1e9", "1e99", "1e300", "-1e300", "0.999999"];
        MatchCollection numbers = Number().Matches(Study);
        Assert.Equal(0, _workspace.Run(Study).Exit);
        var random = new Random(1);
        for (int trial = 0; trial < 12; trial++)
        {
            Match number = numbers[random.Next(numbers.Count)];
            string study = Study[..number.Index] + wild[random.Next(wild.Length)] + Study[(number.Index + number.Length)..];
            CliRun run = _workspace.Run(study, "--json", "--report", _workspace.PathOf("report.html"));
            Assert.True(run.Exit is 0 or 1 or 2 && !Regex.IsMatch(run.Errors, "internal error|NaN"), $"{study}\n{run.Errors}");
        }
    }

    [GeneratedRegex(@"(?<![\w.])[0-9][0-9.]*")]
    private static partial Regex Number();

    private CliRun Run(string analyses, params string[] options) =>
        _workspace.Run("analyses:\n  " + analyses.ReplaceLineEndings("\n  "), ["--json", .. options]);
}
