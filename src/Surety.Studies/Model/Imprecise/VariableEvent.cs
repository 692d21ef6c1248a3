using Surety.FaultTrees;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A basic event that is itself a variable: one with a fragility, or with its uncertain probability written in place.</summary>
internal static class VariableEvent
{
    private static readonly Key<Interval> s_median = Shapes.Either(node => node is YamlList,
        BoxRecipe.Ends, Shapes.Number.Select(value => new Interval(value, value)))
        .Required("median", "the median capacity, in the unit of the hazard's intensity; it may be an interval");

    private static readonly Key<double> s_betaR = Shapes.Number.Required("beta_r", "the logarithmic standard deviation for randomness");
    private static readonly Key<double> s_betaU = Shapes.Number.Required("beta_u",
        "the logarithmic standard deviation for uncertainty; 0 if beta_r is the composite");

    private static readonly Key<Fragility> s_fragility = Shapes.Record([s_median, s_betaR, s_betaU],
        keys => new Fragility(keys.Get(s_median), keys.Get(s_betaR), keys.Get(s_betaU)))
        .Required("fragility", "how it fails in an earthquake");

    private static readonly Key[] s_keys = [s_fragility, NameSection.DescriptionKey];

    private static VariableSection Variables => ModelReader.Section<VariableSection>();

    public static bool Fits(YamlMap map) => (map[s_fragility.Name] ?? map["distribution"]) is not null
        || (BoxRecipe.Fits(map) && (map["probability"] ?? map["rate"]) is null);

    public static Figures Schema() => Shapes.AnyOf(Fields.Schema(s_keys), (Figures)Variables.Schema()["additionalProperties"]!);

    public static IEnumerable<string> Uses(Declared declared, Scope scope) => ((YamlMap)declared.Entry.Value)[s_fragility.Name] is { } fragility
        ? scope.Source.NamesUnder([fragility]).Where(scope.Names.ContainsKey) : Variables.Uses(declared, scope);

    /// <summary>What is known of an event, if it is a variable.</summary>
    public static string? Law(Declared declared, Scope scope) =>
        declared.Entry.Value is YamlMap map && Fits(map) ? scope.Builder.MarginalOf(declared.Name).Law.ToString() : null;

    public static void Define(Declared declared, Scope scope)
    {
        var map = (YamlMap)declared.Entry.Value;
        if ((map["evidence"] as YamlMap)?["hours"] is { } hours)
            throw hours.Fault("failures in hours give a rate, and an event needs a probability; "
                + "move this under 'variables', and write the event as {rate: that variable}");
        try
        {
            if (map[s_fragility.Name] is null) Variables.Define(declared, scope);
            else scope.Builder.Fragility(declared.Name, Fields.Read(map, s_keys, scope).Get(s_fragility));
        }
        catch (ArgumentException refused)
        {
            throw declared.Entry.Key.Fault(refused.Reason());
        }
        scope.Plant.Logic[declared.Name] = Logic.Event(declared.Shown, declared.Name);
    }
}
