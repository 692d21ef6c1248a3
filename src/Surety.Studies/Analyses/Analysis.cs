using Surety.Reports;

namespace Surety.Studies;

/// <summary>One analysis of a study, checked and ready to run.</summary>
internal sealed class Analysis
{
    private static readonly Shape<Method> s_methods = Shapes.Choice("method", [.. MethodCatalog.All.SelectMany(method => method.Aliases.Prepend(method.Name).Select(name => (name, method)))]);
    private static readonly Key<Method?> s_method = s_methods.Optional("method", "how to answer; auto when only a failure condition is given");

    private Analysis(Method method, Fields keys) => (Method, Keys) = (method, keys);

    /// <summary>An analysis, at the top of a study or inside another.</summary>
    public static Shape<Analysis> Shape { get; } = new(Read, () => new() { ["$ref"] = "#/definitions/analysis" });

    public Method Method { get; }

    public Fields Keys { get; }

    public bool IsSweep => Keys.Has(Sweep.Key);

    public string? Question => Method.Question(Keys);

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
    public Outcome Run(RunContext run) => Keys.Get(Sweep.Key) is { } sweep ? sweep.Run(this, run) : Method.Run(Keys, run);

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
        Fields keys = Fields.Read(map, KeysOf(method), scope);
        method.Check(keys);
        var analysis = new Analysis(method, keys);
        if (!scope.Faults.Any) keys.Get(Sweep.Key)?.Check(analysis);
        return analysis;
    }

    private static FaultException NoMethod(YamlMap map, Scope scope) =>
        Fields.CheckNames(map, [.. MethodCatalog.All.SelectMany(KeysOf).Select(key => key.Name).Distinct()], scope.Faults)
            ? map.Fault($"give a 'failure' condition, or a 'method': {Prose.List(MethodCatalog.All.Select(method => method.Name), "or")}")
            : new FaultException();
}
