using Surety.Distributions;
using Surety.Imprecise;
using Surety.Numerics;

namespace Surety.Studies;

/// <summary>
/// Reads a probability box that is given without a law: an interval, focal elements, facts, data, a pool, a possibility or a saved
/// table.
/// </summary>
internal static class BoxRecipe
{
    /// <summary>[lower, upper], whose ends may be equal.</summary>
    public static readonly Shape<Interval> Ends = Shapes.ListOf(Shapes.Number)
        .Where(ends => ends.Count == 2 && ends[0] <= ends[1], "[lower, upper], with the lower end first",
        new() { ["minItems"] = 2, ["maxItems"] = 2 })
        .Select(ends => new Interval(ends[0], ends[1]));

    public static readonly Key<double?> Confidence = Shapes.Number.Where(value => value is > 0 and <= 1, "above 0 and at most 1, such as 0.90 or 90%")
        .Optional("confidence", "the confidence of the band: 0.90 for a sampled update or a table, and 0.95 for data");

    private static readonly Role s_value = new("value", CellKind.Number, Need.Required, "values", "數值", "值", "数值");

    private static readonly Shape<Interval> s_openEnds =
        new((node, scope) => node.As<YamlList>("[lower, upper], with null for an open end").Items is [var lower, var upper]
        ? new(lower.IsNull ? double.NegativeInfinity : scope.Number(lower), upper.IsNull ? double.PositiveInfinity : scope.Number(upper))
        : throw node.Fault("range takes two ends, [lower, upper], with null for an open one"),
        () => new() { ["type"] = "array", ["items"] = Shapes.Typed("number", "string", "null"), ["minItems"] = 2, ["maxItems"] = 2 });

    private static readonly Shape<IReadOnlyDictionary<double, double>> s_byPercent = new((node, scope) =>
    {
        var values = new Dictionary<double, double>();
        foreach (var (key, value) in node.As<YamlMap>("values by their percent, such as {5: 0.1, 95: 2}").Entries)
        {
            if (!Scope.IsPlainNumber(key.Text.TrimEnd('%'), out double percent))
                throw key.Fault($"'{Prose.Excerpt(key.Text)}' is not a percent; write a number, such as 5 or 95");
            if (!values.TryAdd(percent, scope.Number(value))) throw key.Fault("this percentile is given twice; remove one");
        }
        if (values.Count > 1 && values.Keys.All(percent => percent < 1) && values.Keys.Max() >= 0.5)
            throw node.Fault("percentiles go by percent, not by share; write 5 and 95, not 0.05 and 0.95");
        return values.Count is > 0 and <= 100 ? values : throw node.Fault("give from 1 to 100 percentiles");
    }, Shapes.Named(Shapes.Number).Schema);

    private static readonly Shape<ProbabilityBox> s_opinion = new(Opinion, () => Shapes.Typed("string", "object"));

    private static readonly Key<Interval?> s_interval = Ends.Optional("interval",
        "[lower, upper]: the value lies between, and nothing more is known");
    private static readonly Key<IReadOnlyList<IReadOnlyList<double>>?> s_focal = Rows(3, "[lower, upper, mass]")
        .Optional("focal", "focal elements, each [lower, upper, mass]; the masses sum to 1");
    private static readonly Key<IReadOnlyList<IReadOnlyList<double>>?> s_possibility = Rows(2, "[value, degree]")
        .Optional("possibility", "the corners of a possibility distribution, each [value, degree]");
    private static readonly Key<Interval?> s_range = s_openEnds.Optional("range", "the lowest and highest possible values; null leaves an end open");
    private static readonly Key<double?> s_mean = Shapes.Number.Optional("mean", "the mean");
    private static readonly Key<double?> s_sd = Shapes.NotNegative.Optional("sd", "the standard deviation");
    private static readonly Key<double?> s_cov = Shapes.NotNegative.Optional("cov", "the standard deviation as a share of the mean");
    private static readonly Key<double?> s_median = Shapes.Number.Optional("median", "the median");
    private static readonly Key<IReadOnlyDictionary<double, double>?> s_percentiles =
        s_byPercent.Optional("percentiles", "values by their percent, such as {5: 0.1, 95: 2}");
    private static readonly Key<DataSource?> s_data = DataSource.Shape(s_value)
        .Optional("data", "observations, for a Kolmogorov-Smirnov band: a file or a list");
    private static readonly Key<string?> s_column = Shapes.Text.Optional("column", "with data: the header of the column, or a formula of columns");
    private static readonly Key<string?> s_table = Shapes.Text.Optional("table", "the file of an update table, as --tables saves it");
    private static readonly Key<IReadOnlyList<ProbabilityBox>?> s_of = Shapes.ListOf(s_opinion)
        .Optional("of", "with pool: the opinions, each a variable's name or written in place");
    private static readonly Key<IReadOnlyList<double>?> s_weights = Shapes.ListOf(Shapes.NotNegative)
        .Optional("weights", "for a mixture: one weight for each opinion; equal by default");

    private static readonly Key<string?> s_pool = Shapes.Choice("pool",
        ("mixture", "mixture"), ("envelope", "envelope"), ("intersection", "intersection"), ("dempster", "dempster"))
        .Optional("pool", "how to join the opinions under 'of'");

    // Each way to give a box: the keys that announce it, the others that it takes, and how it is made.
    private static readonly (Key[] Leading, Key[] Other, Func<Fields, ProbabilityBox> Make)[] s_forms =
    [
        ([s_interval], [], keys => ProbabilityBox.FromInterval(keys.Get(s_interval)!.Value.Lower, keys.Get(s_interval)!.Value.Upper)),
        ([s_focal], [], keys => ProbabilityBox.FromFocal([.. keys.Get(s_focal)!.Select(row => new FocalElement(row[0], row[1], row[2]))])),
        ([s_possibility], [], keys => Possibility.FromPoints([.. keys.Get(s_possibility)!.Select(row => (row[0], row[1]))]).ToBox()),
        ([s_pool], [s_of, s_weights], Pooled),
        ([s_table], [Confidence], keys => UpdateTableFile.Read(keys.Map[s_table.Name]!, keys.Scope).Box(keys.Get(Confidence) ?? 0.9)),
        ([s_data], [s_column, DataSource.Where, s_range, Confidence], Observed),
        ([s_range, s_mean, s_median, s_percentiles], [s_sd, s_cov], Stated),
    ];

    public static Key[] Keys { get; } = [.. s_forms.SelectMany(form => form.Leading.Concat(form.Other)).Distinct()];

    public static bool Fits(YamlMap map) => map["distribution"] is null && s_forms.Any(form => form.Leading.Any(key => map[key.Name] is not null));

    /// <summary>The names of the variables that a pool joins, at any depth.</summary>
    public static IEnumerable<string> Members(YamlMap map) =>
        ((map[s_of.Name] as YamlList)?.Items ?? [])
            .SelectMany(item => item is YamlMap inner ? Members(inner) : item is YamlScalar name ? [name.Text] : []);

    /// <param name="map">The box's keys.</param>
    /// <param name="scope">The names that it may use.</param>
    /// <param name="otherKeys">Keys that may stand beside the box's own, and that the caller reads.</param>
    public static ProbabilityBox Read(YamlMap map, Scope scope, params Key[] otherKeys)
    {
        string[] own = [.. Keys.Select(key => key.Name)], others = [.. otherKeys.Select(key => key.Name)];
        if (map.Without([.. own, .. others]).Entries is { Count: > 0 } strangers
            && strangers.All(entry => Laws.Names.SelectMany(Laws.ParametersOf).Contains(entry.Key.Text) || entry.Key.Text == "truncate"))
            throw map.Fault($"'distribution' is missing; add one of {Prose.List(Laws.Names, "or")}");
        if (!Fields.CheckNames(map, [.. own.Union(others), "distribution"], scope.Faults)) throw new FaultException();
        Fields keys = Fields.Read(map.Only(own), Keys, scope);
        var (leading, other, make) = Array.Find(s_forms, form => form.Leading.Any(keys.Has));
        if (make is null)
            throw map.Fault("say what is known of it: a 'distribution', "
                + "an 'interval', 'focal' elements, or a 'range' with any of mean, sd, median and percentiles");
        Key first = leading.First(keys.Has);
        if (Keys.Except([.. leading, .. other, .. otherKeys]).FirstOrDefault(keys.Has) is { } odd)
            throw keys.Fault(odd, $"'{odd.Name}' does not go with '{first.Name}'; remove one");
        try
        {
            return make(keys);
        }
        catch (ArgumentException refused)
        {
            throw (map[Prose.SnakeCase(refused.ParamName ?? "")] ?? map[first.Name]!).Fault(refused.Reason());
        }
    }

    private static Shape<IReadOnlyList<IReadOnlyList<double>>> Rows(int width, string form) =>
        Shapes.ListOf(Shapes.ListOf(Shapes.Number)
            .Where(row => row.Count == width, $"{form}, in a list of such", new() { ["minItems"] = width, ["maxItems"] = width }));

    private static ProbabilityBox Stated(Fields keys)
    {
        if (keys.Has(s_cov) && (keys.Has(s_sd) || keys.Get(s_mean) is null or 0))
            throw keys.Fault(s_cov, "cov is sd / |mean|, so it needs a mean that is not 0, and no sd beside it");
        Facts facts = new()
        {
            Mean = keys.Get(s_mean),
            Sd = keys.Get(s_sd)
            ?? keys.Get(s_cov) * Math.Abs(keys.Get(s_mean) ?? 0),
            Median = keys.Get(s_median)
        };
        return ProbabilityBox.FromFacts(facts with
        {
            Range = keys.Get(s_range)
            ?? facts.Range,
            Percentiles = keys.Get(s_percentiles) ?? facts.Percentiles
        });
    }

    private static ProbabilityBox Observed(Fields keys)
    {
        Interval range = keys.Get(s_range)
            ?? throw keys.Map.Fault("give a 'distribution' to fit to the data, or the 'range' of possible values for a band that assumes none");
        DataSource source = keys.Get(s_data)!;
        DataTable table = (keys.Has(s_column) ? source.With(s_value, (YamlScalar)keys.Map[s_column.Name]!) : source).Read(keys.Get(DataSource.Where));
        ProbabilityBox box = ProbabilityBox.FromData(table.Numbers(s_value), range, keys.Get(Confidence) ?? 0.95);
        box.Warnings = [.. table.Warnings];
        return box.Described($"{box}. {table.Description.TrimEnd('.')}");
    }

    private static ProbabilityBox Pooled(Fields keys)
    {
        IReadOnlyList<ProbabilityBox> opinions = keys.Get(s_of)
            ?? throw keys.Map.Fault("'of' is missing; add the opinions to pool, such as of: [a, b]");
        if (keys.Has(s_weights) && keys.Get(s_pool) != "mixture") throw keys.Fault(s_weights, "only a mixture takes weights; remove them");
        return keys.Get(s_pool) switch
        {
            "mixture" => Pool.Mixture(opinions, keys.Get(s_weights)),
            "envelope" => Pool.Envelope(opinions),
            "intersection" => Pool.Intersection(opinions),
            _ => Pool.Dempster(opinions),
        };
    }

    private static ProbabilityBox Opinion(YamlNode node, Scope scope)
    {
        if (node is YamlMap)
            return node.As<YamlMap>("an opinion") is var map && map["distribution"] is null ? Read(map, scope) : LawBand.Read(map, scope);
        string name = node.As<YamlScalar>("the name of a variable").Text;
        if (scope.Names.GetValueOrDefault(name) is not { Section: VariableSection })
        {
            throw scope.Source.NamesAreIncomplete ? new FaultException() : node.Fault($"'{Prose.Excerpt(name)}' is not a variable; "
                + Prose.Suggest(name, scope.Names.Values.Where(other => other.Section is VariableSection).Select(other => other.Name)));
        }
        Marginal marginal = scope.IsUsable(name) ? scope.Builder.MarginalOf(name) : throw new FaultException();
        return marginal.LawGiven is not null
            ? throw node.Fault($"the law of '{name}' depends on other variables, so it is no opinion to pool; give it constant parameters")
            : (marginal.Law as BoxLaw)?.Box ?? ProbabilityBox.FromDistribution(marginal.Law);
    }
}
