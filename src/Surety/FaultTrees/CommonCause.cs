using System.Globalization;
using Surety.Reliability;

namespace Surety.FaultTrees;

/// <summary>How a common-cause group's factors share out the probability of each member.</summary>
public enum CommonCauseModel
{
    /// <summary>One factor: the share of a member's failures that take all the others with it.</summary>
    BetaFactor,

    /// <summary>β, γ, δ, …: the share of failures of at least k members, among those of at least k − 1; from k = 2.</summary>
    MultipleGreekLetters,

    /// <summary>The share of failure events that involve just k members, from k = 1; testing is taken as not staggered.</summary>
    AlphaFactor,

    /// <summary>The probability of each combination of k members as a share of a member's own, from k = 1.</summary>
    PhiFactor,
}

/// <summary>Expands a group of like components into independent events, one for each combination that can fail together.</summary>
public static class CommonCause
{
    /// <summary>The most events that one group may expand to.</summary>
    public const int MaxEvents = 20_000;

    /// <summary>
    /// Adds the group's probabilities to a model, and gives the logic that stands for each member. Its events are named like "[A]" and
    /// "[A B]".
    /// </summary>
    /// <param name="builder">The model.</param>
    /// <param name="group">The group's name; the names that are added to the model start with it.</param>
    /// <param name="model">What the factors mean.</param>
    /// <param name="members">The names of two or more components.</param>
    /// <param name="probability">A formula for the whole probability of one member.</param>
    /// <param name="factors">A formula for each factor.</param>
    public static IReadOnlyList<Logic> Expand(RandomModelBuilder builder, string group, CommonCauseModel model,
        IReadOnlyList<string> members, string probability, IReadOnlyList<string> factors)
    {
        int n = members.Count, most = model switch { CommonCauseModel.BetaFactor => 1, CommonCauseModel.MultipleGreekLetters => n - 1, _ => n };
        Require.That(n >= 2 && members.Distinct().Count() == n, nameof(members), "a common-cause group needs two or more different members");
        Require.That(factors.Count >= 1 && factors.Count <= most, nameof(factors),
            $"this model takes {(most == 1 ? "one factor" : $"1 to {most} factors")} for {n} members, not {factors.Count}");
        int[] sizes = model == CommonCauseModel.BetaFactor ? [1, n] : [.. Enumerable.Range(1, factors.Count + n - most)];
        Require.That(sizes.Sum(size => Ways(n, size)) < MaxEvents, nameof(members),
            $"this group would expand to over {Prose.Count(MaxEvents)} events; give fewer factors, or use the beta-factor model");

        List<Logic>[] causes = [.. members.Select(_ => new List<Logic>())];
        foreach (int size in sizes)
        {
            string name = $"{group}.Q{size}'";
            builder.Formula(name, $"{Share(model, n, size, [.. factors.Select(factor => $"({factor})")])} * ({probability})");
            for (int[]? chosen = [.. Enumerable.Range(0, size)]; chosen is not null; chosen = Next(chosen, n))
            {
                Logic cause = Logic.Event($"[{string.Join(' ', chosen.Select(member => members[member]))}]", name);
                foreach (int member in chosen) causes[member].Add(cause);
            }
        }
        return [.. causes.Select((events, member) => Logic.Or(events).Named(members[member]))];
    }

    private static string Share(CommonCauseModel model, int n, int size, string[] factors)
    {
        string ways = Ways(n - 1, size - 1).ToString("F0", CultureInfo.InvariantCulture);
        return model switch
        {
            CommonCauseModel.BetaFactor => size == 1 ? $"(1 - {factors[0]})" : factors[0],
            CommonCauseModel.MultipleGreekLetters =>
                $"{string.Join(" * ", factors[..(size - 1)].Append(size <= factors.Length ? $"(1 - {factors[size - 1]})" : "1"))} / {ways}",
            CommonCauseModel.AlphaFactor =>
                $"{size} / {ways} * {factors[size - 1]} / ({string.Join(" + ", factors.Select((factor, k) => $"{k + 1} * {factor}"))})",
            _ => factors[size - 1],
        };
    }

    private static double Ways(int n, int k) => MathNet.Numerics.SpecialFunctions.Binomial(n, k);

    // The combination that follows in lexical order.
    private static int[]? Next(int[] chosen, int n)
    {
        int at = chosen.Length - 1;
        while (at >= 0 && chosen[at] == n - chosen.Length + at) at--;
        if (at < 0) return null;
        for (chosen[at++]++; at < chosen.Length; at++) chosen[at] = chosen[at - 1] + 1;
        return chosen;
    }
}
