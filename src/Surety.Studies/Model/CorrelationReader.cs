using Surety.Reliability;

namespace Surety.Studies;

/// <summary>Reads a study's correlations, which complete its model.</summary>
internal static class CorrelationReader
{
    private static readonly Key<IReadOnlyList<string>> s_between = Shapes.ListOf(new Shape<string>(Variable, Shapes.Text.Schema))
        .Where(names => names.Count == 2, "two variables, such as [R, S]").Required("between", "the two variables, such as [R, S]");

    private static readonly Key<double?> s_pearson = Shapes.Number.Optional("pearson", "the ordinary correlation of the variables themselves");
    private static readonly Key<double?> s_spearman = Shapes.Number.Optional("spearman", "their rank correlation");

    public static Key[] Keys => [s_between, s_pearson, s_spearman];

    /// <summary>The model with its correlations; without them if they contradict one another, so that checking can go on.</summary>
    public static RandomModel Complete(Scope scope)
    {
        var entries = new List<Fields>();
        bool sound = scope.Source.Root["correlations"] is not { IsNull: false } node || scope.Faults.Try(() =>
            entries = scope.Faults.ReadAll(node.As<YamlList>("a list of entries such as '- {between: [R, S], pearson: 0.3}'").Items, item => Add(item, scope)));
        try
        {
            return scope.Builder.Build();
        }
        catch (ArgumentException contradiction)
        {
            if (sound) scope.Faults.Add(entries.Last(entry => entry.Get(s_between).Contains(contradiction.ParamName)).Map.At, contradiction.Reason());
            return scope.Builder.Uncorrelated().Build();
        }
    }

    /// <summary>The correlations as written, of a study that has no faults.</summary>
    public static IEnumerable<(IReadOnlyList<string> Between, double? Pearson, double? Spearman)> Written(Scope scope) =>
        ((scope.Source.Root["correlations"] as YamlList)?.Items ?? []).Select(item => Fields.Read((YamlMap)item, Keys, scope))
            .Select(fields => (fields.Get(s_between), fields.Get(s_pearson), fields.Get(s_spearman)));

    private static Fields Add(YamlNode item, Scope scope)
    {
        Fields fields = Fields.Read(item.As<YamlMap>("{between: [R, S], pearson: 0.3}"), Keys, scope);
        Key kind = fields.OneOf(s_pearson, s_spearman);
        IReadOnlyList<string> pair = fields.Get(s_between);
        try
        {
            _ = fields.Get(s_pearson) is { } pearson ? scope.Builder.Pearson(pair[0], pair[1], pearson) : scope.Builder.Spearman(pair[0], pair[1], fields.Get(s_spearman)!.Value);
            return fields;
        }
        catch (ArgumentException refused)
        {
            throw fields.Fault(refused.ParamName == kind.Name ? kind : s_between, refused.Reason());
        }
    }

    private static string Variable(YamlNode node, Scope scope)
    {
        string name = node.As<YamlScalar>("the name of a variable").Text;
        if (scope.Names.GetValueOrDefault(name) is { Section: VariableSection }) return scope.IsUsable(name) ? name : throw new FaultException();
        throw scope.Source.NamesAreIncomplete ? new FaultException()
            : node.Fault($"'{Prose.Excerpt(name)}' is not a random variable; {Prose.Suggest(name, scope.Names.Values.Where(other => other.Section is VariableSection).Select(other => other.Name))}");
    }
}
