using Surety.FaultTrees;
using Surety.Imprecise;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Tests.Imprecise;

/// <summary>Short ways to write the models of these tests.</summary>
internal static class Boxes
{
    public static ProbabilityBox Focal(params (double Lower, double Upper, double Mass)[] elements) =>
        ProbabilityBox.FromFocal([.. elements.Select(element => new FocalElement(element.Lower, element.Upper, element.Mass))]);

    public static ProbabilityBox Between(double lower, double upper) => ProbabilityBox.FromInterval(lower, upper);

    public static RandomModelBuilder Model(params IEnumerable<(string Name, ProbabilityBox Box)> variables) =>
        variables.Aggregate(new RandomModelBuilder(), (builder, variable) => builder.ImpreciseVariable(variable.Name, variable.Box));

    public static Quantity Of(this RandomModelBuilder builder, string formula) => Quantity.Parse(builder.Build(), formula);

    public static Quantity Top(this RandomModelBuilder builder, string logic) => builder.Gate("top", Logic.Parse(logic)).Of("top");

    public static void Same(double lower, double upper, Interval actual, double tolerance = 1e-12)
    {
        Near.Absolute(lower, actual.Lower, tolerance);
        Near.Absolute(upper, actual.Upper, tolerance);
    }

    /// <summary>A probability by summing over every state of the events.</summary>
    public static double ByTruthTable(Func<bool[], bool> holds, double[] p) => Enumerable.Range(0, 1 << p.Length)
        .Select(bits => p.Select((_, i) => (bits >> i & 1) == 1).ToArray())
        .Where(holds).Sum(state => p.Select((each, i) => state[i] ? each : 1 - each).Aggregate((a, b) => a * b));

    public static IEnumerable<double[]> Corners(Interval[] box) =>
        Enumerable.Range(0, 1 << box.Length).Select(bits => box.Select((side, i) => (bits >> i & 1) == 1 ? side.Upper : side.Lower).ToArray());
}
