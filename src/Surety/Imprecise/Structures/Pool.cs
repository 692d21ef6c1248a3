using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>Ways to join several opinions on one variable.</summary>
public static class Pool
{
    // More elements than this are condensed, outward, between the steps of Dempster's rule.
    private const int MostElements = 2000;

    /// <summary>Each opinion holds with a probability in proportion to its weight; the weights are equal by default.</summary>
    public static ProbabilityBox Mixture(IReadOnlyList<ProbabilityBox> opinions, IReadOnlyList<double>? weights = null)
    {
        weights ??= [.. Checked(opinions).Select(_ => 1.0)];
        Require.That(weights.Count == Checked(opinions).Count, nameof(weights), $"give one weight for each of the {opinions.Count} opinions");
        Require.That(weights.Sum(weight => Require.NotNegative(weight, nameof(weights))) > 0,
            nameof(weights), "at least one weight must be greater than zero");
        FocalBox box = Mixed([.. opinions.Select(opinion => opinion.Slices())], weights);
        if (opinions.Any(opinion => opinion is not FocalBox { Finer: null }))
        {
            var (parts, shares) = (opinions.ToArray(), weights.ToArray());
            box.Finer = new(() => Pooled(
                Mixed([.. parts.Select(part => part.ForRareEvents() as FocalBox ?? part.ScoreSlices())], shares), "mixture", parts));
        }
        return Pooled(box, "mixture", opinions);
    }

    /// <summary>At least one opinion is right: the narrowest box that holds them all.</summary>
    public static ProbabilityBox Envelope(IReadOnlyList<ProbabilityBox> opinions) =>
        Pooled(Joined(opinions, IntervalArithmetic.Hull), "envelope", opinions);

    /// <summary>Every opinion is right: what their boxes share.</summary>
    /// <exception cref="ArgumentException">No distribution lies inside them all.</exception>
    public static ProbabilityBox Intersection(IReadOnlyList<ProbabilityBox> opinions)
    {
        static Interval Shared(Interval a, Interval b) => new(Math.Max(a.Lower, b.Lower), Math.Min(a.Upper, b.Upper));
        foreach (double level in Middles(Checked(opinions)))
        {
            Interval shared = opinions.Select(opinion => opinion.At(level, 1 - level)).Aggregate(Shared);
            if (shared.Width < -1e-9 * Math.Abs(shared.Upper))
            {
                throw new ArgumentException("the opinions conflict, so their intersection is empty: "
                    + $"one puts the {Prose.Percent(level)} value at {Prose.Number(shared.Lower, 4)} or more, "
                    + $"and another at {Prose.Number(shared.Upper, 4)} or less; pool them by envelope or mixture", nameof(opinions));
            }
        }
        Interval means = opinions.OfType<FactsBox>().Any() ? opinions.Select(opinion => opinion.Mean).Aggregate(Shared) : default;
        Require.That(!(means.Width < -1e-9 * Math.Abs(means.Upper)), nameof(opinions), "the opinions conflict, so their intersection is empty: "
            + $"one puts the mean at {Prose.Number(means.Lower, 4)} or more, and another at {Prose.Number(means.Upper, 4)} or less; "
            + "pool them by envelope or mixture");
        return Pooled(Joined(opinions, (a, b) => Shared(a, b) is var both && both.Width >= 0 ? both : new(both.Upper, both.Lower)),
            "intersection", opinions);
    }

    /// <summary>
    /// Dempster's rule, for independent sources. It discards what is contradictory, and reports that share as
    /// <see cref="ProbabilityBox.Conflict"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The conflict is total.</exception>
    public static ProbabilityBox Dempster(IReadOnlyList<ProbabilityBox> opinions)
    {
        FocalBox joint = Condensed(Checked(opinions)[0].Slices());
        double agreed = 1;
        foreach (FocalBox other in opinions.Skip(1).Select(opinion => Condensed(opinion.Slices())))
        {
            FocalElement[] shared =
                [.. joint.Elements.SelectMany(a =>
                    other.Elements.Select(b => new FocalElement(Math.Max(a.Lower, b.Lower), Math.Min(a.Upper, b.Upper), a.Mass * b.Mass)))
                .Where(element => element.Lower <= element.Upper)];
            Require.That(shared.Length > 0, nameof(opinions),
                "the opinions are in total conflict: no value is possible under them all, "
                + "so Dempster's rule has no result; pool them by envelope or mixture");
            agreed *= shared.Length == joint.Count * other.Count ? 1 : shared.Sum(element => element.Mass);
            joint = Condensed(FocalBox.Merged(shared));
        }

        double conflict = Math.Max(0, 1 - agreed);
        joint.TailCut = Math.Min(1, opinions.Sum(opinion => opinion.Slices().TailCut) / agreed);
        ProbabilityBox box = Pooled(joint, $"Dempster's rule (conflict {Prose.Percent(conflict)})", opinions);
        box.Conflict = conflict;
        if (conflict > 0)
            box.Warnings =
                box.Warnings.Add($"Dempster's rule discarded a conflict of {Prose.Percent(conflict)} between the opinions; "
                    + "where that is large, pool by envelope or mixture.");
        return box;
    }

    private static FocalBox Mixed(FocalBox[] parts, IReadOnlyList<double> weights)
    {
        var box = FocalBox.Merged(parts.SelectMany((part, i) => part.Elements.Select(element => element with { Mass = element.Mass * weights[i] })));
        box.TailCut = parts.Max(part => part.TailCut);
        return box;
    }

    private static IReadOnlyList<ProbabilityBox> Checked(IReadOnlyList<ProbabilityBox> opinions) =>
        opinions.Count > 1 ? opinions : throw new ArgumentException("a pool needs at least two opinions", nameof(opinions));

    private static ProbabilityBox Pooled(ProbabilityBox box, string rule, IReadOnlyList<ProbabilityBox> opinions)
    {
        (box.Warnings, box.IsEstimated) = ([.. opinions.SelectMany(opinion => opinion.Warnings).Distinct()],
            opinions.Any(opinion => opinion.IsEstimated));
        return box.Described($"{rule} of {opinions.Count} opinions");
    }

    private static double[] Edges(IEnumerable<ProbabilityBox> opinions) =>
        [0, .. opinions.Select(opinion => opinion.Slices()).SelectMany(box => box.Left.Levels.Concat(box.Right.Levels))
            .Select(level => Math.Round(level, 13)).Where(level => level > 0).Distinct().Order()];

    private static IEnumerable<double> Middles(IEnumerable<ProbabilityBox> opinions) =>
        Edges(opinions) is var edges ? edges.Zip(edges.Skip(1), (from, to) => (from + to) / 2) : [];

    private static ProbabilityBox Joined(IReadOnlyList<ProbabilityBox> opinions, Func<Interval, Interval, Interval> join)
    {
        var box = new JoinedBox([.. Checked(opinions)], join);
        if (!opinions.All(opinion => opinion is FocalBox)) return box;
        double[] edges = Edges(opinions);
        var exact = FocalBox.Merged(Middles(opinions)
            .Select((level, i) => box.At(level, 1 - level) is var cut ? new FocalElement(cut.Lower, cut.Upper, edges[i + 1] - edges[i]) : default));
        exact.TailCut = opinions.Max(opinion => opinion.Slices().TailCut);
        return exact;
    }

    private static FocalBox Condensed(FocalBox box) => box.Count <= MostElements
        ? box : FocalBox.Merged(Enumerable.Range(0, ProbabilityBox.DefaultLevels).Select(i =>
        new FocalElement(box.Floor((double)i / ProbabilityBox.DefaultLevels), box.Ceiling(1 - (i + 1.0) / ProbabilityBox.DefaultLevels), 1)));

    private sealed class JoinedBox(ProbabilityBox[] parts, Func<Interval, Interval, Interval> join) : ProbabilityBox
    {
        internal override Interval At(double p, double q) => parts.Select(part => part.At(p, q)).Aggregate(join);
    }
}
