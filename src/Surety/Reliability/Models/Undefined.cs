namespace Surety.Reliability;

/// <summary>What is said when a formula has no value at some points, as for the root of a negative number.</summary>
internal static class Undefined
{
    private const string Remedy = "Truncate the variable, choose a law that keeps to the formula's domain, or guard it with if().";

    public static AnalysisException Everywhere(string culprit) => new($"{culprit} is undefined at every point that was tried; check the formula and the units");

    public static string InSamples(string culprit, long count, long samples, double probability, double pf) =>
        $"{culprit} is undefined in {Prose.Count(count)} of {Prose.Count(samples)} samples. They are not counted in pf; if they are failures it is {Prose.Number(Math.Min(1, pf + probability))}, which the interval allows for. {Remedy}";

    public static string WithProbability(string culprit, double probability, double pf) =>
        $"{culprit} is undefined with a probability of about {Prose.Number(probability, 2)}. That is not counted in pf; if it means failure, pf is up to {Prose.Number(Math.Min(1, pf + probability))}. {Remedy}";

    public static string LeftOut(string culprit, long count, long samples) =>
        $"{culprit} is undefined in {Prose.Count(count)} of {Prose.Count(samples)} samples. They are left out, which could shift each percentile's level by {Prose.Percent((double)count / samples)}, and the mean by any amount. {Remedy}";
}
