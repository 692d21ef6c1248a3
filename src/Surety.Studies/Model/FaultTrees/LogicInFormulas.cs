using Surety.FaultTrees;
using Surety.Formulas;

namespace Surety.Studies;

/// <summary>Finds logic that enters a tree through a formula. There it is only a number, so what it shares with the tree is lost.</summary>
internal static class LogicInFormulas
{
    /// <summary>The house events, as they are shown, that have a part in a path's factors or in the probabilities of its events.</summary>
    public static HashSet<string> HouseEvents(EventPath path, Scope scope)
    {
        IEnumerable<string> roots = path.When.Events.Select(basic => basic.ProbabilityName!).Concat(path.Factors.SelectMany(Names));
        return [.. Dependencies.Order(roots, name => Uses(name, scope), _ => { })
            .Select(name => Gate(name, scope) ?? scope.Plant.Logic.GetValueOrDefault(name))
            .Where(logic => logic is { Connective: not Connective.Event }).SelectMany(logic => logic!.Parts())
            .Where(part => part.Connective == Connective.Constant).Select(part => part.Name).OfType<string>()];
    }

    /// <summary>A warning for each event or gate that a factor, a frequency or an event's probability uses beside logic that shares its events.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<(Logic When, IEnumerable<string> Factors)> terms, Scope scope)
    {
        var told = new HashSet<string>();
        foreach (var (when, factors) in terms)
        {
            // An event that takes another's probability is a like part; only a gate brings events of its own.
            IEnumerable<string> inEvents = Outermost(when.Events.Select(basic => basic.ProbabilityName!), name => Gate(name, scope) is not null, scope);
            List<string> entering = [.. Outermost(factors.SelectMany(Names), scope.Plant.Logic.ContainsKey, scope).Union(inEvents)];
            if (entering.Count == 0) continue;
            var events = when.Events.Select(basic => basic.Name!).ToHashSet();
            foreach (string name in entering)
            {
                Logic logic = scope.Plant.Logic.GetValueOrDefault(name) ?? Gate(name, scope)!;
                List<string> shared = [.. logic.Events.Select(basic => basic.Name!).Where(basic => !events.Add(basic))];
                if (shared.Count == 0 || !told.Add(name) || told.Count > 5) continue;
                yield return $"{Prose.Excerpt(logic.ToString(), 40)} enters as a number, and so as independent, but it shares "
                    + $"{Prose.List(shared, most: 4)} with the rest of the logic; the result may be far too low. "
                    + "Join it to that logic with 'and' or 'or', in a gate or in a sequence's 'when'.";
            }
        }
    }

    private static IEnumerable<string> Outermost(IEnumerable<string> names, Func<string, bool> isWanted, Scope scope) =>
        Dependencies.Order(names, name => isWanted(name) ? [] : Uses(name, scope), _ => { }).Where(isWanted);

    private static IEnumerable<string> Names(string formula) => Formula.Parse(formula).Names.Select(term => term.Name);

    private static IEnumerable<string> Uses(string name, Scope scope) => scope.Builder.Definitions.GetValueOrDefault(name)?.Uses ?? [];

    private static Logic? Gate(string name, Scope scope) =>
        scope.Builder.Definitions.GetValueOrDefault(name) is Definition.External { Function: GateFunction gate } ? gate.Top : null;
}
