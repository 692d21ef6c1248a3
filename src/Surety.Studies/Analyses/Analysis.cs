using Surety.Formulas;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>One analysis of a study, checked and ready to run.</summary>
internal sealed class Analysis
{
    private static readonly Shape<Method> s_methods = Shapes.Choice("method", [.. MethodCatalog.All.SelectMany(method => method.Aliases.Prepend(method.Name).Select(name => (name, method)))]);
    private static readonly Key<Method?> s_method = s_methods.Optional("method", "how to answer; auto when only a failure condition is given");

    private readonly IReadOnlyList<AnalysisReference> _named;

    private Analysis(Method method, Fields keys, IReadOnlyList<AnalysisReference> references) => (Method, Keys, _named) = (method, keys, references);

    /// <summary>An analysis, at the top of a study or inside another.</summary>
    public static Shape<Analysis> Shape { get; } = new(Read, () => new() { ["$ref"] = "#/definitions/analysis" });

    public Method Method { get; }

    public Fields Keys { get; }

    /// <summary>The analyses whose results it uses, directly, through another, or through a variable.</summary>
    public IReadOnlyList<AnalysisReference> References => [.. _named.Concat(Origins.Select(pair => pair.Value.Reference).OfType<AnalysisReference>()).DistinctBy(reference => reference.Name)];

    /// <summary>The study's names that it uses, directly or not.</summary>
    public IReadOnlyList<string> Names => field ??= Dependencies.Order(
        Keys.Scope.Source.NamesUnder(_named.Select(reference => reference.Analysis.Keys.Map).Append(Keys.Map).SelectMany(map => map.Without("method", "distribution", "fit").Entries).Select(entry => entry.Value))
            .Where(Keys.Scope.Names.ContainsKey),
        name => Keys.Scope.Names[name].Section.Uses(Keys.Scope.Names[name], Keys.Scope).Where(Keys.Scope.Names.ContainsKey), _ => { });

    /// <summary>The replaced constants that bear on it, with their values.</summary>
    public string Settings => Keys.Scope.Overrides.Count == 0 ? ""
        : string.Join(", ", Keys.Scope.Overrides.Where(pair => Names.Contains(pair.Key)).Select(pair => FormattableString.Invariant($"{pair.Key} = {pair.Value}")));

    public bool IsSweep => Keys.Has(Sweep.Key);

    public string? Question => Method.Question(Keys);

    private IEnumerable<KeyValuePair<string, VariableOrigin>> Origins =>
        Method.UsesVariables ? AnalysisLinks.Of(Keys.Scope).Origins.Where(pair => Names.Contains(pair.Key)) : [];

    public static Figures Schema() => new()
    {
        ["type"] = "object",
        ["properties"] = new Figures { ["method"] = s_method.Schema() },
        ["allOf"] = MethodCatalog.All.Select(method => new Figures
        {
            ["if"] = new Figures
            {
                ["properties"] = new Figures { ["method"] = new Figures { ["enum"] = method.Aliases.Prepend(method.Name).ToList() } },
                ["required"] = (string[])(method == MethodCatalog.Default ? [] : ["method"]),
            },
            ["then"] = new Figures { ["description"] = $"{method.Title}. {method.About}" }.With(Fields.Schema(KeysOf(method))),
        }).ToList(),
    };

    /// <exception cref="AnalysisException">There is no result.</exception>
    public Outcome Run(RunContext run)
    {
        if (Keys.Get(Sweep.Key) is { } sweep) return sweep.Run(this, run);
        Outcome outcome = Method.Run(Keys, run);

        // With other constants, as in a sweep, the analysis that it builds on may have warnings that are shown nowhere else.
        string[] inherited = [.. References.Where(reference => reference.Analysis.Settings is not "")
            .SelectMany(reference => reference.Outcome(run).Warnings.Select(warning => $"In '{reference.Name}': {warning}")),
            .. Origins.SelectMany(pair => pair.Value.Warnings.Select(warning => $"Variable {pair.Key}: {warning}")),
            .. LikelySlips.In(this)];
        return inherited.Length == 0 ? outcome : outcome with { Warnings = [.. outcome.Warnings, .. inherited] };
    }

    /// <summary>The same as <see cref="Run"/>, but the outcome is kept for other analyses to use.</summary>
    public Outcome RunOnce(RunContext run) => Keys.Scope.Source.Latest((Keys.Map, run.Seed), Settings, () => Run(run));

    /// <summary>The same analysis, without its sweep, at other values of some constants.</summary>
    /// <exception cref="FaultException">The study is not sound at those values; each fault names them.</exception>
    public Analysis At(IReadOnlyDictionary<string, double> constants)
    {
        Scope scope = Keys.Scope.With(constants);
        Analysis? moved = null;
        if (scope.Faults.Try(() => moved = Read(Keys.Map.Without(Sweep.Key.Name), scope)) && !scope.Faults.Any) return moved!;
        string when = Prose.List(constants.Select(pair => $"{pair.Key} = {Prose.Number(pair.Value, 6)}"));
        throw new FaultException([.. scope.Faults.Sorted.Select(fault => fault with { Message = $"when {when}, {fault.Message}" })]);
    }

    private static Key[] KeysOf(Method method) => [s_method, .. method.Keys, Sweep.Key];

    private static Analysis Read(YamlNode node, Scope scope)
    {
        YamlMap map = node.As<YamlMap>("an analysis such as {failure: R < S} or {method: moments, of: Q}");
        Method method = map["method"] is { } name ? s_methods.Read(name, scope) : map["failure"] is not null ? MethodCatalog.Default : throw NoMethod(map, scope);
        var (keys, references) = AnalysisLinks.Of(scope).Collect(() => Fields.Read(map, KeysOf(method), scope));
        method.Check(keys);
        var analysis = new Analysis(method, keys, references);
        if (!scope.Faults.Any) keys.Get(Sweep.Key)?.Check(analysis);
        return analysis;
    }

    private static FaultException NoMethod(YamlMap map, Scope scope) =>
        Fields.CheckNames(map, [.. MethodCatalog.All.SelectMany(KeysOf).Select(key => key.Name).Distinct()], scope.Faults)
            ? map.Fault($"give a 'failure' condition, or a 'method': {Prose.List(MethodCatalog.All.Select(method => method.Name), "or")}")
            : new FaultException();
}
