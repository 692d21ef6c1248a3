using System.Globalization;
using Surety.FaultTrees;

namespace Surety.Studies;

/// <summary>Writes an Open-PSA expression as a formula. Each random deviate in it becomes a variable of the model.</summary>
/// <param name="model">The model that is being read.</param>
/// <param name="container">Where the expression stands, for its private names.</param>
/// <param name="owner">What it belongs to, which its deviates are named after.</param>
internal sealed class OpenPsaExpression(OpenPsaModel model, string container, string owner)
{
    /// <summary>Answers the tests of an event tree's state; null outside one.</summary>
    public Func<Element, bool>? Test { get; init; }

    public string Write(Element e) => OpenPsaLogic.Limited(e.Tag switch
    {
        "float" or "int" => Number(e) is var value && value < 0 ? $"({Text(value)})" : Text(value),
        "bool" or "constant" => OpenPsaLogic.Truth(e) ? "1" : "0",
        "pi" => Text(Math.PI),
        "parameter" => model.Names.Resolve(e, "parameter", container),
        "system-mission-time" => e["unit"] is null or "hours" ? model.MissionTime(e)
            : throw e.At.Fault("the mission time is in hours; remove this unit, and divide by 8760 for years"),
        "neg" => $"(-{Write(e.Only())})",
        "add" or "sub" or "mul" or "div" => $"({Join(e, e.Tag switch { "add" => " + ", "sub" => " - ", "mul" => " * ", _ => " / " })})",
        "abs" or "acos" or "asin" or "atan" or "cos" or "cosh" or "exp" or "log10" or "sin" or "sinh" or "tan" or "tanh" or "sqrt" or "ceil" or "floor" =>
            $"{e.Tag}({Write(e.Only())})",
        "log" => $"ln({Write(e.Only())})",
        "pow" => $"({Join(e, "^", 2)})",
        "mod" => Arguments(e, 2) is var a ? $"({a[0]} - {a[1]} * sign({a[0]} / {a[1]}) * floor(abs({a[0]} / {a[1]})))" : "",
        "min" or "max" => $"{e.Tag}({Join(e, ", ")})",
        "mean" => $"(({Join(e, " + ")}) / {e.Content.Count})",
        "not" => $"(not {Condition(e.Only())})",
        "and" or "or" => $"({string.Join($" {e.Tag} ", e.Take(1).ConvertAll(Condition))})",
        "eq" or "df" or "lt" or "gt" or "leq" or "geq" =>
            $"({Join(e, e.Tag switch { "eq" => " == ", "df" => " != ", "lt" => " < ", "gt" => " > ", "leq" => " <= ", _ => " >= " }, 2)})",
        "ite" => $"if({Condition(e.Take(3, 3)[0])}, {Write(e.Content[1])}, {Write(e.Content[2])})",
        "switch" => Enumerable.Reverse(e.Take(1)[..^1]).Aggregate(Write(e.Content[^1]), (otherwise, choice) =>
            choice.Tag == "case" ? $"if({Condition(choice.Take(2, 2)[0])}, {Write(choice.Content[1])}, {otherwise})"
                : throw choice.Unsupported("a <switch> holds <case> elements and then one value")),
        "exponential" or "GLM" or "Weibull" or "periodic-test" => Law(e),
        "histogram" => model.Once(e, () => Histogram(e)),
        "test-initiating-event" or "test-functional-event" =>
            (Test ?? throw e.Unsupported("it may stand only in an event tree's own instructions"))(e) ? "1" : "0",
        _ when e.Tag.EndsWith("-deviate", StringComparison.Ordinal) => model.Once(e, () => Variable(e, Deviate(e))),
        _ => throw e.Unsupported(),
    }, e);

    public string Condition(Element e) => e.Tag is "not" or "and" or "or" or "eq" or "df" or "lt" or "gt" or "leq" or "geq" ? Write(e) : $"({Write(e)} != 0)";

    /// <summary>A deviate as the keys of a variable.</summary>
    public YamlMap Deviate(Element e)
    {
        string[] a = e.Tag == "lognormal-deviate" ? [.. e.Take(2, 3).Select(Write)] : Arguments(e, 2);
        string sigma = a.Length == 3 ? $"(ln({a[1]}) / PhiInv({a[2]}))" : a[1];
        if (a.Length == 3) model.Parameters.Add(LawParameter.Positive(OpenPsaModel.Scalar(e, sigma),
            "ln(error factor) / PhiInv(level), with a factor above 1 and a level such as 0.95,"));
        if (a.Length == 3) model.Parameters.Add(LawParameter.Positive(OpenPsaModel.Scalar(e, a[0]), "the mean of a lognormal deviate"));
        return OpenPsaModel.Map(e, e.Tag switch
        {
            "uniform-deviate" => ["distribution", "uniform", "min", a[0], "max", a[1]],
            "normal-deviate" => ["distribution", "normal", "mean", a[0], "sd", a[1]],
            "lognormal-deviate" => ["distribution", "lognormal", "mu_log", a.Length == 3 ? $"ln({a[0]}) - {sigma}^2 / 2" : a[0], "sigma_log", sigma],
            "gamma-deviate" => ["distribution", "gamma", "shape", a[0], "scale", a[1]],
            "beta-deviate" => ["distribution", "beta", "alpha", a[0], "beta", a[1]],
            _ => throw e.Unsupported(),
        });
    }

    private static double Number(Element e) =>
        Scope.IsPlainNumber(e.Required("value"), out double value) ? value
            : throw e.At.Fault($"'{Prose.Excerpt(e.Required("value"))}' is not a number; write it like 0.002 or 2e-3");

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private string[] Arguments(Element e, int count) => [.. e.Take(count, count).ConvertAll(Write)];

    private string Join(Element e, string separator, int? count = null) => string.Join(separator, e.Take(count ?? 1, count ?? int.MaxValue).ConvertAll(Write));

    private string Variable(Element e, YamlMap law)
    {
        string name = model.Names.Fresh($"{owner}.deviate");
        model.Declare<VariableSection>(name, name, e, law);
        return name;
    }

    private string Law(Element e)
    {
        string[] roles = (e.Tag, e.Content.Count) switch
        {
            ("exponential", _) => ["failure rate", "time"],
            ("GLM", _) => ["probability on demand", "failure rate", "repair rate", "time"],
            ("Weibull", _) => ["scale", "shape", "time shift", "time"],
            (_, 4) => ["failure rate", "test interval", "time of the first test", "time"],
            (_, 5) => ["failure rate", "repair rate", "test interval", "time of the first test", "time"],
            (_, var count) => throw e.Unsupported(
                $"it is read with 4 or 5 arguments, not {count}; model the test's duration and coverage as events of their own"),
        };
        string[] a = Arguments(e, roles.Length);
        foreach (var (i, role) in roles.Index())
        {
            Func<YamlScalar, string, LawParameter> parameter = role switch
            {
                "probability on demand" => LawParameter.Share,
                "scale" or "shape" or "test interval" => LawParameter.Positive,
                _ => LawParameter.NotNegative,
            };
            model.Parameters.Add(parameter(OpenPsaModel.Scalar(e.Content[i], a[i]), $"the {role} of <{e.Tag}>"));
        }
        return e.Tag switch
        {
            "exponential" => FailureLaw.Exponential(a[0], a[1]),
            "GLM" => FailureLaw.Repairable(a[1], a[2], a[0], a[3]),
            "Weibull" => FailureLaw.Weibull(a[0], a[1], a[2], a[3]),
            _ => FailureLaw.Tested(a[0], a[^3], a[^2], a.Length == 5 ? a[1] : null, a[^1]),
        };
    }

    // In the specification, a bin's second expression is its value, and its width is its chance.
    private string Histogram(Element e)
    {
        List<Element> bins = e.Take(2)[1..];
        if (bins.Find(bin => bin.Tag != "bin") is { } stray) throw stray.Unsupported("a <histogram> holds its lower end and then <bin> elements");
        string[] ends = [Write(e.Content[0]), .. bins.Select(bin => Write(bin.Take(2, 2)[0]))];
        string Width(int i) => $"({ends[i + 1]} - {ends[i]})";
        foreach (var (i, bin) in bins.Index()) model.Parameters.Add(LawParameter.Positive(OpenPsaModel.Scalar(bin, Width(i)), "the width of this bin"));
        YamlEntry List(string key, Func<int, string> item) =>
            new(OpenPsaModel.Scalar(e, key), new YamlList(e.At, [.. bins.Select((bin, i) => OpenPsaModel.Scalar(bin, item(i)))]));
        model.Histograms.Add(owner);
        return Variable(e, new(e.At,
        [
            .. OpenPsaModel.Map(e, ["distribution", "discrete"]).Entries,
            List("values", i => Write(bins[i].Content[1])),
            List("probabilities", i => $"{Width(i)} / ({ends[^1]} - {ends[0]})"),
        ]));
    }
}
