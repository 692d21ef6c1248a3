using Surety.FaultTrees;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Common-cause groups. Their members are events of one probability, which gates then see expanded.</summary>
internal sealed class CommonCauseSection() : NameSection("common_cause", "common-cause group", "groups of like events that may fail from one cause")
{
    private static readonly Key<IReadOnlyList<string>> s_members = Shapes.ListOf(new Shape<string>(Member, () => Shapes.Typed("string")))
        .Required("members", "two or more events that have the same probability");

    private static readonly Key<CommonCauseModel> s_model = Shapes.Choice("common-cause model",
        ("beta_factor", CommonCauseModel.BetaFactor), ("mgl", CommonCauseModel.MultipleGreekLetters),
            ("alpha_factor", CommonCauseModel.AlphaFactor), ("phi_factor", CommonCauseModel.PhiFactor))
        .Required("model", "beta_factor, mgl, alpha_factor or phi_factor");

    private static readonly Key<IReadOnlyList<(string Text, double? Value)>> s_factors = Shapes.ListOf(new Shape<(string Text, double? Value)>(
        (node, scope) => (scope.Formula(node).Text, scope.Fixed(node)), Shapes.Number.Schema)
            .Where(factor => factor.Value is null or (>= 0 and <= 1), "from 0 to 1"))
        .Required("factors", "β; or β, γ, … for mgl; or one factor for each number of members that fail, from 1");

    private static readonly Key[] s_keys = [s_members, s_model, s_factors, DescriptionKey];

    public override Figures Schema() => MapOf(Fields.Schema(s_keys));

    // Every name is asked for its uses before any is defined, but gates are asked first; so the members are noted on declaring.
    public override IEnumerable<Declared> Declarations(YamlNode node, Scope scope) => base.Declarations(node, scope).Select(declared => Note(declared, scope));

    public static Declared Note(Declared group, Scope scope)
    {
        foreach (YamlScalar member in Items(group, s_members).OfType<YamlScalar>())
        {
            if (!scope.Plant.GroupOf.TryAdd(OpenPsaNames.Spell(member.Text), group.Name))
                scope.Faults.Add(member.At, $"'{Prose.Excerpt(member.Text)}' is already in the group '{scope.Plant.GroupOf[OpenPsaNames.Spell(member.Text)]}'; "
                    + "an event may be a member only once");
        }
        return group;
    }

    public override IEnumerable<string> Uses(Declared declared, Scope scope) => NamesIn([.. Items(declared, s_members), .. Items(declared, s_factors)], scope);

    public override void Define(Declared declared, Scope scope)
    {
        Fields keys = Fields.Read(declared.Entry.Value.As<YamlMap>("{members: […], model: …, factors: […]}"), s_keys, scope);
        IReadOnlyList<string> members = keys.Get(s_members);
        if (members.Any(member => scope.Plant.GroupOf.GetValueOrDefault(member) != declared.Name))
            throw scope.Faults.Any ? new FaultException() : keys.Fault(s_members, "spell each member as it is defined");
        int Identity(string member) => scope.Identity(new YamlScalar(keys.Map.At, member));
        if (members.FirstOrDefault(member => Identity(member) != Identity(members[0])) is { } odd)
            throw keys.Fault(s_members,
                $"'{odd}' and '{members[0]}' have different probabilities, but the members of a group must be alike; give them one number, variable or law");
        var factors = keys.Get(s_factors);
        double slack = keys.Get(s_model) switch { CommonCauseModel.PhiFactor => 1e-4, CommonCauseModel.AlphaFactor => 0.02, _ => double.PositiveInfinity };
        if (factors.All(factor => factor.Value is not null) && factors.Sum(factor => factor.Value!.Value) is var sum && Math.Abs(sum - 1) > slack)
            throw keys.Fault(s_factors, $"these factors add up to {Prose.Number(sum, 6)}, not 1; start with the factor for one member alone");
        if (factors.Any(factor => factor.Value is null))
        {
            YamlScalar[] written = [.. Items(declared, s_factors).Cast<YamlScalar>()];
            var total = new YamlScalar(written[0].At, string.Join(" + ", factors.Select(factor => $"({factor.Text})")), isOneLine: false);
            scope.Plant.Parameters.AddRange(written.Select(factor => LawParameter.Share(factor, "a common-cause factor")));
            scope.Plant.Parameters.Add(new(total, "the sum of these factors", number => Math.Abs(number - 1) <= slack, "1"));
        }
        try
        {
            var expanded = CommonCause.Expand(scope.Builder, declared.Name, keys.Get(s_model),
                [.. members.Select(member => scope.Names[member].Shown)], members[0], [.. factors.Select(factor => factor.Text)]);
            foreach (var (member, logic) in members.Zip(expanded)) scope.Plant.Logic[member] = logic;
            scope.Builder.Formula(declared.Name, members[0]);
        }
        catch (ArgumentException refused)
        {
            throw keys.Fault(refused.ParamName == s_factors.Name ? s_factors : s_members, refused.Reason());
        }
    }

    public override IEnumerable<InputTable> Describe(Scope scope)
    {
        static Cell Listed(Declared group, Key key) => Prose.Excerpt(string.Join(", ", Items(group, key).Select(item => ((YamlScalar)item).Text)), 300);
        return [new(new Table(Key, "Common-cause groups", ["Name", "Description", "Members", "Model", "Factors"],
            [.. Own(scope).Select(group => (Cell[])[group.Shown, group.Description ?? "",
                Listed(group, s_members), Listed(group, s_model), Listed(group, s_factors)])]))];
    }

    private static IReadOnlyList<YamlNode> Items(Declared group, Key key) =>
        (group.Entry.Value as YamlMap)?[key.Name] is not { } value ? [] : (value as YamlList)?.Items ?? [value];

    private static string Member(YamlNode node, Scope scope) =>
        scope.Uses(scope.Formula(node)).ToList() is [var name] && scope.Formula(node).Terms.Length == 1 && scope.Plant.Logic.TryGetValue(name, out Logic? logic)
            && scope.Names[name].Section is EventSection && logic.Connective != Connective.Constant
            ? name : throw node.Fault("a member must be the name of a basic event");
}
