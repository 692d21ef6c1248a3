using Surety.Distributions;
using Surety.Formulas;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A law as a study gives it: a form and the compiled formulas of its parameters, which may use other variables.</summary>
internal sealed class LawRecipe
{
    private static readonly Shape<string> s_name = Shapes.Choice("distribution", [.. Laws.Names.Select(law => (law, law))]);

    private readonly YamlMap _map;
    private readonly LawForm _form;
    private readonly Dictionary<string, Tape[]> _parameters = [];
    private Tape?[]? _truncation;

    private LawRecipe(YamlMap map, LawForm form) => (_map, _form) = (map, form);

    /// <summary>A law written in place, with constant parameters: {distribution: …, mean: …}.</summary>
    public static Shape<Distribution> Shape { get; } = new((node, scope) =>
    {
        LawRecipe recipe = Read(node, scope);
        return recipe.Parents.Length == 0 ? recipe.Located(() => recipe.Create([])) : throw node.Fault("the parameters of this law may use only constants, not a random variable");
    }, () => Schema());

    /// <summary>The places in the model of the variables that the parameters use, ascending.</summary>
    public int[] Parents => [.. _parameters.Values.SelectMany(tapes => tapes).Concat(_truncation ?? []).SelectMany(tape => tape?.Inputs ?? []).Distinct().Order()];

    /// <param name="node">The law's keys.</param>
    /// <param name="scope">The names that its parameters may use.</param>
    /// <param name="otherKeys">Keys that may stand beside the law's own, and that the caller reads.</param>
    public static LawRecipe Read(YamlNode node, Scope scope, params Key[] otherKeys)
    {
        YamlMap map = node.As<YamlMap>("a law such as {distribution: normal, mean: 5, sd: 1}");
        if (map["distribution"] is not { } name)
        {
            bool spelt = Fields.CheckNames(map, ["distribution", .. Laws.Names.SelectMany(Laws.ParametersOf).Distinct(), "truncate", .. otherKeys.Select(key => key.Name)], scope.Faults);
            throw spelt ? map.Fault($"'distribution' is missing; add one of {Prose.List(Laws.Names, "or")}") : new FaultException();
        }
        string law = s_name.Read(name, scope);
        if (!Fields.CheckNames(map, [.. Laws.ParametersOf(law), "distribution", "truncate", .. otherKeys.Select(key => key.Name)], scope.Faults)) throw new FaultException();

        string[] given = [.. Laws.ParametersOf(law).Where(parameter => map[parameter] is not null)];
        if (given.Contains("sd") && given.Contains("cov")) throw map["cov"]!.Fault("give sd or cov, not both");
        var meant = given.Select(parameter => parameter == "cov" ? "sd" : parameter).ToHashSet();
        LawForm[] forms = Array.FindAll(Laws.Forms, form => form.Law == law);
        var recipe = new LawRecipe(map, Array.Find(forms, form => meant.IsSupersetOf(form.Needed) && meant.IsSubsetOf(form.Names))
            ?? throw map.Fault($"a {law} law takes {string.Join("; or ", forms.AsEnumerable())}{(meant.Count == 0 ? "" : $", but this gives {Prose.List(given)}")}"));

        var tape = new Shape<Tape>((value, within) => within.Tape(value), Shapes.Number.Schema);
        bool sound = map["truncate"] is not { } ends || scope.Faults.Try(() => recipe._truncation = Truncation(ends, scope));
        scope.Faults.ReadAll(given, parameter => recipe._parameters[parameter] =
            Laws.IsList(parameter) ? [.. Shapes.ListOf(tape).Read(map[parameter]!, scope)] : [tape.Read(map[parameter]!, scope)]);
        return sound ? recipe : throw new FaultException();
    }

    public static Figures Schema(params Key[] otherKeys) => new()
    {
        ["type"] = "object",
        ["required"] = (string[])["distribution"],
        ["properties"] = new Figures { ["distribution"] = s_name.Schema() },
        ["allOf"] = Laws.Names.Select(law => new Figures
        {
            ["if"] = new Figures { ["properties"] = new Figures { ["distribution"] = new Figures { ["const"] = law } }, ["required"] = (string[])["distribution"] },
            ["then"] = new Figures
            {
                ["properties"] = Figures.Of(Laws.ParametersOf(law), name => name, name => Laws.IsList(name) ? Shapes.ListOf(Shapes.Number).Schema() : Shapes.Number.Schema())
                    .With(new() { ["distribution"] = true, ["truncate"] = TruncationSchema() }).With(Figures.Of(otherKeys, key => key.Name, key => key.Schema())),
                ["additionalProperties"] = false,
                ["anyOf"] = Laws.Forms.Where(form => form.Law == law).SelectMany(form => (string[][])[form.Needed, [.. form.Needed.Select(name => name == "sd" ? "cov" : name)]])
                    .DistinctBy(names => string.Join(' ', names)).Select(names => new Figures { ["required"] = names }).ToList(),
            },
        }).ToList(),
    };

    /// <summary>The law when the model's variables have these values.</summary>
    /// <exception cref="ArgumentException">A parameter is impossible.</exception>
    public Distribution Create(double[] variables) => Create(variables, ImmutableDictionary<string, double>.Empty);

    /// <summary>The same, with other values of some parameters.</summary>
    public Distribution Create(double[] variables, IReadOnlyDictionary<string, double> replaced)
    {
        double[] Values(string name) => replaced.TryGetValue(name, out double value) ? [value] : Array.ConvertAll(_parameters[name], tape => tape.Evaluate(variables));
        double[] FromCov()
        {
            Require.That(Values("mean")[0] != 0, "cov", "cov is sd / |mean|, which has no meaning when the mean is 0; give sd");
            return [Require.Positive(Values("cov")[0], "cov") * Math.Abs(Values("mean")[0])];
        }
        int needed = _form.Needed.Length;
        Distribution law = _form.Create(new([.. _form.Names.Select((name, place) => _parameters.ContainsKey(name) ? Values(name) : name == "sd" ? FromCov() : [_form.Defaults[place - needed]])]));
        return _truncation is [var lower, var upper] ? law.Truncate(lower?.Evaluate(variables), upper?.Evaluate(variables)) : law;
    }

    /// <summary>Does something that creates the law, and turns the library's refusal of a parameter into a fault at that parameter.</summary>
    public T Located<T>(Func<T> create)
    {
        try
        {
            return create();
        }
        catch (ArgumentException refused)
        {
            string parameter = Prose.SnakeCase(refused.ParamName ?? "");
            throw (_map[parameter] ?? (parameter == "sd" ? _map["cov"] : null) ?? _map).Fault(refused.Reason() + (Parents.Length > 0 ? " (with the variables that it uses at their medians)" : ""));
        }
    }

    private static Figures TruncationSchema() => new()
    {
        ["description"] = "[lower, upper]; null leaves an end open",
        ["type"] = "array",
        ["items"] = Shapes.Typed("number", "string", "null"),
        ["minItems"] = 2,
        ["maxItems"] = 2,
    };

    private static Tape?[] Truncation(YamlNode node, Scope scope) => node.As<YamlList>("[lower, upper], with null for an open end").Items is { Count: 2 } ends
        ? [.. scope.Faults.ReadAll(ends, end => end.IsNull ? null : end is YamlScalar { Text: ".inf" or "-.inf" or "inf" or "-inf" } ? throw end.Fault("write null for an open end") : scope.Tape(end))]
        : throw node.Fault("truncate takes two ends, [lower, upper], with null for an open one");
}
