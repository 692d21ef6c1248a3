using Surety.Formulas;

namespace Surety.Studies;

/// <summary>Walks the event trees of an Open-PSA model from each initiating event, and follows their instructions to list the paths.</summary>
internal sealed class OpenPsaEventTrees(OpenPsaModel model)
{
    private const int MaxPaths = 100_000, MaxDepth = 400, MaxSteps = 5_000_000;

    /// <summary>What a walk has gathered. Link is the tree that it goes on into.</summary>
    private sealed record State(ImmutableList<Collected> Conditions, ImmutableList<YamlScalar> Factors,
        ImmutableDictionary<string, YamlNode> Houses, ImmutableDictionary<string, string> Forks)
    {
        public Element? Link { get; init; }
    }

    private readonly Dictionary<string, Element> _defined = [];
    private readonly List<Element> _initiators = [], _inside = [];
    private readonly Dictionary<Element, YamlScalar> _formulas = [];
    private readonly Dictionary<string, Element> _reached = [];
    private List<PathPlan> _paths = [];
    private string _initiator = "";
    private int _steps;

    public void Add(Element definition, string tree = "")
    {
        if (!_defined.TryAdd($"{definition.Tag} {tree} {definition.Name}", definition))
            throw definition.At.Fault(
                $"'{Prose.Excerpt(definition.Name)}' is already defined on line {_defined[$"{definition.Tag} {tree} {definition.Name}"].At.Line}; rename one");
        if (definition.Tag == "define-initiating-event") _initiators.Add(definition);
        if (definition.Tag != "define-event-tree") return;
        foreach (Element part in definition.Content.Where(part => part.Tag != "initial-state"))
            Add(part.Tag is "define-functional-event" or "define-sequence" or "define-branch" ? part : throw part.Unsupported(), definition.Name);
    }

    public List<ImportedTree> Walk(FaultList faults) => faults.ReadAll(_initiators.Where(initiator => initiator["event-tree"] is not null), initiator =>
    {
        (_initiator, _paths, _steps) = (initiator.Name, [], 0);
        _inside.Clear();
        _reached.Clear();

        // One form of the format names the frequency in the initiating event, and another gives it instructions.
        Element? item = initiator.Content is [{ Tag: "parameter" or "basic-event" or "gate" } only] ? only : null;
        foreach (State start in Follow(item is null ? initiator.Content : [], new([], [], [], []), inSequence: false))
            Enter(Find("event-tree", initiator, "event-tree"), start);
        return new ImportedTree(OpenPsaModel.Scalar(initiator, initiator.Name), item is null
            ? null : OpenPsaModel.Scalar(item, model.Names.Resolve(item, item.Tag, "")), _paths);
    });

    // A sequence may also be one that another tree defines.
    private Element Find(string kind, Element reference, string attribute = "name", string tree = "")
    {
        string name = reference.Required(attribute);
        return _defined.GetValueOrDefault($"define-{kind} {tree} {name}")
            ?? (kind == "sequence" && _defined.Values.Where(other => other.Tag == "define-sequence" && other.Name == name).ToList() is [var shared]
            ? shared : null)
            ?? throw reference.At.Fault($"the {kind} '{Prose.Excerpt(name)}' is not defined; "
            + $"add a <define-{kind}>, or list the file that has it under 'open_psa' in a study");
    }

    private void Within(Element definition, Action work)
    {
        if (_inside.Contains(definition))
        {
            var ring = _inside[_inside.IndexOf(definition)..].Append(definition).Select(link => link["name"]).OfType<string>();
            throw definition.At.Fault($"circular definition: {string.Join(" → ", ring)}; break the loop");
        }
        if (_inside.Count > MaxDepth)
            throw definition.At.Fault($"this lies more than {MaxDepth} forks, branches, rules and links deep; simplify the event tree");
        _inside.Add(definition);
        work();
        _inside.RemoveAt(_inside.Count - 1);
    }

    private void Enter(Element tree, State state) => Within(tree, () => Branch(
        tree.Content.FindAll(part => part.Tag == "initial-state") is [var start] ? start
            : throw tree.At.Fault("an event tree needs one <initial-state>"), tree.Name, state with { Link = null, Forks = [] }));

    private void Branch(Element branch, string tree, State before) => Within(branch, () =>
    {
        Element end = branch.Take(1)[^1];
        foreach (State state in Follow(branch.Content[..^1], before, inSequence: false))
        {
            switch (end.Tag)
            {
                case "fork": Fork(end, tree, state); break;
                case "branch": Branch(Find("branch", end, tree: tree), tree, state); break;
                case "sequence": Finish(Find("sequence", end, tree: tree), state); break;
                default: throw end.Unsupported("a branch ends in a <fork>, a <sequence> or a <branch>");
            }
        }
    });

    private void Fork(Element fork, string tree, State state)
    {
        string function = Find("functional-event", fork, "functional-event", tree).Name;
        var seen = new HashSet<string>();
        foreach (Element path in fork.Take(1))
        {
            if (path.Tag != "path") throw path.Unsupported("a <fork> holds <path> elements");
            if (!seen.Add(path.Required("state")))
                throw path.At.Fault($"this fork already has a path for the state '{Prose.Excerpt(path.Required("state"))}'; keep one");
            Branch(path, tree, state with { Forks = state.Forks.SetItem(function, path.Required("state")) });
        }
    }

    private void Finish(Element sequence, State before)
    {
        string? endState = sequence.Children.Find(child => child.Tag == "attributes")?.Children.Find(
            attribute => attribute["name"] is "end-state" or "end_state")?["value"];
        foreach (State state in Follow(sequence.Content, before, inSequence: true))
        {
            if (state.Link is { } tree)
            {
                Enter(tree, state);
                continue;
            }
            if (_paths.Count == MaxPaths) throw sequence.At.Fault($"'{_initiator}' has more than {Prose.Count(MaxPaths)} paths; simplify its event tree");
            _paths.Add(new(sequence.Name, endState, state.Conditions, state.Factors));
            if (!_reached.TryAdd(sequence.Name, sequence) && _reached[sequence.Name] != sequence && !model.MergedSequences.Contains(sequence.Name))
                model.MergedSequences.Add(sequence.Name);
        }
    }

    private List<State> Follow(List<Element> instructions, State start, bool inSequence) =>
        instructions.Aggregate<Element, List<State>>([start], (states, instruction) => [.. states.SelectMany(state => Follow(instruction, state, inSequence))]);

    private List<State> Follow(Element instruction, State state, bool inSequence)
    {
        if (++_steps > MaxSteps)
            throw instruction.At.Fault($"'{_initiator}' takes more than {Prose.Count(MaxSteps)} instructions to walk; simplify its event tree");
        var writer = new OpenPsaExpression(model, "", OpenPsaNames.Spell(_initiator))
        {
            Test = test => test.Tag == "test-initiating-event" ? Find("initiating-event", test).Name == _initiator
                : _defined.Values.Any(known => known.Tag == "define-functional-event" && known.Name == test.Name)
                ? state.Forks.GetValueOrDefault(test.Name) == test.Required("state")
                : throw test.At.Fault($"the functional-event '{Prose.Excerpt(test.Name)}' is not defined; check its spelling"),
        };
        switch (instruction.Tag)
        {
            case "collect-formula":
                if (!_formulas.TryGetValue(instruction, out YamlScalar? logic))
                    _formulas[instruction] = logic = OpenPsaModel.Scalar(instruction,
                        new OpenPsaLogic(model.Names, "", fromGate: false).Write(instruction.Only()));
                return [state with { Conditions = state.Conditions.Add(new(logic, state.Houses)) }];
            case "collect-expression":
                return [state with { Factors = state.Factors.Add(OpenPsaModel.Scalar(instruction, writer.Write(instruction.Only()))) }];
            case "set-house-event" when instruction["direction"] is null or "forward":
                YamlScalar truth = OpenPsaModel.Scalar(instruction, OpenPsaLogic.Truth(instruction.Only()) ? "true" : "false");
                return [state with { Houses = state.Houses.SetItem(model.Names.Resolve(instruction, "house-event", ""), truth) }];
            case "set-house-event":
                throw instruction.Unsupported("only the direction 'forward' is read; set it before the formulas that it applies to");
            case "block":
                return Follow(instruction.Content, state, inSequence);
            case "rule":
                List<State> after = [];
                Within(Find("rule", instruction), () => after = Follow(_inside[^1].Content, state, inSequence));
                return after;
            case "event-tree" when inSequence && state.Link is null:
                return [state with { Link = Find("event-tree", instruction) }];
            case "if":
                return Choose(instruction, writer.Condition(instruction.Take(2, 3)[0]), state, inSequence);
            default:
                throw instruction.Unsupported();
        }
    }

    // A condition on parameters is not known yet, so both ways are walked, each with a factor of 1 or 0.
    private List<State> Choose(Element choice, string condition, State state, bool inSequence)
    {
        List<State> Way(bool holds, State from) => Follow(holds ? choice.Content[1..2] : choice.Content[2..], from, inSequence);
        State Given(string test) => state with { Factors = state.Factors.Add(OpenPsaModel.Scalar(choice, $"if({test}, 1, 0)")) };
        Formula formula = Scope.Located(OpenPsaModel.Scalar(choice, ""), () => Formula.Parse(condition));
        return formula.Names.Any() ? [.. Way(true, Given(condition)), .. Way(false, Given($"not {condition}"))]
            : Way(new Compiler(ImmutableDictionary<string, Definition>.Empty).CompileNumber(formula).Evaluate([]) == 1, state);
    }
}
