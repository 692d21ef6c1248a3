using Surety.Distributions;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>Brings imprecise knowledge into a model. Only the methods of this namespace can use it; the others refuse.</summary>
public static class ImpreciseExtensions
{
    /// <summary>Adds a variable of which only a probability box is known.</summary>
    public static RandomModelBuilder ImpreciseVariable(this RandomModelBuilder builder, string name, ProbabilityBox box) =>
        builder.Variable(name, new BoxLaw(name, box));

    /// <summary>
    /// Adds a name for the probability that a component fails in an earthquake, which <see cref="Seismic"/> sets at each intensity.
    /// </summary>
    public static RandomModelBuilder Fragility(this RandomModelBuilder builder, string name, Fragility fragility) =>
        builder.Variable(name, new FragilityLaw(name, fragility));
}

/// <summary>An imprecise variable in a model.</summary>
internal sealed class BoxLaw(string name, ProbabilityBox box) : UnknownLaw
{
    public ProbabilityBox Box => box;

    public override string Refusal =>
        $"'{name}' is imprecise, and this method needs one distribution for each variable; use method: bounds, or give '{name}' a 'distribution'";

    public override string ToString() => box.ToString();
}
