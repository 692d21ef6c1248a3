using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>An interval, and the probability that the value lies somewhere in it.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Mass">The probability.</param>
public readonly record struct FocalElement(double Lower, double Upper, double Mass);

/// <summary>
/// A Dempster-Shafer structure: what is known of a variable when that falls short of one distribution. Every probability
/// and percentile of it is an interval. Immutable, and safe to share among threads.
/// </summary>
public abstract class ProbabilityBox
{
    /// <summary>Into how many equal masses continuous bounds are cut unless told otherwise.</summary>
    public const int DefaultLevels = 1000;

    /// <summary>The most levels that can be asked for.</summary>
    public const int MaxLevels = 100_000;

    // The outermost mass of an infinite tail is halved this often before the tail is cut.
    private const int TailHalvings = 20;

    // Moves a level off a step of the bounds, whatever the rounding.
    private const double Nudge = 1e-11;

    private FocalBox? _slices;

    private protected ProbabilityBox()
    {
    }

    /// <summary>The lowest and highest possible values, which may be infinite.</summary>
    public Interval Support => new(At(0, 1).Lower, At(1, 0).Upper);

    /// <summary>Bounds on the mean.</summary>
    public virtual Interval Mean => Slices().Mean;

    /// <summary>The area between the bounds, which is the mean width of the focal elements: zero for one distribution.</summary>
    public virtual double Area => Slices().Area;

    /// <summary>For opinions pooled by Dempster's rule, the share of their joint mass that was contradictory.</summary>
    public double? Conflict { get; internal set; }

    /// <summary>Reasons to doubt whatever is computed from it.</summary>
    public ImmutableArray<string> Warnings { get; internal set; } = [];

    internal string Description { get; set; } = "";

    /// <summary>Whether its bounds come from a search or a sample, and so may fall short.</summary>
    internal bool IsEstimated { get; set; }

    /// <summary>
    /// Whether its lower tail has no end. That of a positive law, such as the lognormal, only nears zero; a slice that reached zero would
    /// leave a quotient or a logarithm without a bound.
    /// </summary>
    internal bool IsOpenBelow => Support is var (lower, upper)
        && (double.IsInfinity(lower) || (lower == 0 && double.IsInfinity(upper) && Floor(Math.ScaleB(1.0 / MaxLevels, -TailHalvings)) > 0));

    /// <summary>A value that lies between two ends, with nothing known of where.</summary>
    public static ProbabilityBox FromInterval(double lower, double upper) =>
        FromFocal([new(lower, upper, 1)]).Described($"interval [{Prose.Number(lower, 5)}, {Prose.Number(upper, 5)}]");

    /// <summary>Focal elements whose masses sum to 1 within 1e-6.</summary>
    public static ProbabilityBox FromFocal(IReadOnlyList<FocalElement> focal)
    {
        foreach (var (lower, upper, mass) in focal)
        {
            Require.That(Require.Finite(lower) <= Require.Finite(upper),
                nameof(focal), $"the lower end ({Prose.Number(lower, 6)}) is above the upper ({Prose.Number(upper, 6)}); write the lower first");
            Require.Probability(mass);
        }
        double sum = focal.Sum(element => element.Mass);
        Require.That(Math.Abs(sum - 1) <= 1e-6, nameof(focal), $"the masses must sum to 1, but sum to {Prose.Number(sum, 8)}"
            + (sum < 1 ? "; give what is left to an interval that covers every possible value" : "; lower one"));
        return FocalBox.Merged(focal).Described(Prose.Count(focal.Count, "focal element"));
    }

    /// <summary>Every distribution that has these facts.</summary>
    /// <exception cref="ArgumentException">No distribution has them.</exception>
    public static ProbabilityBox FromFacts(Facts facts) => FactsBox.Of(facts);

    /// <summary>One distribution, as a box without width.</summary>
    public static ProbabilityBox FromDistribution(Distribution distribution) => distribution is Discrete listed
        ? FocalBox.Merged(listed.Values.Select(value => new FocalElement(value, value, listed.Density(value)))).Described(listed.ToString())
        : new LawBox([distribution]).Described(distribution.ToString());

    /// <summary>Every distribution inside the band that a law sweeps as its parameters range over intervals.</summary>
    /// <param name="family">The law for given values of the parameters.</param>
    /// <param name="parameters">The interval of each; at most four may have width.</param>
    public static ProbabilityBox FromFamily(Func<double[], Distribution> family, params Interval[] parameters) => LawBox.OfFamily(family, parameters);

    /// <summary>A Kolmogorov-Smirnov band about independent observations, with the width of Dvoretzky, Kiefer, Wolfowitz and Massart.</summary>
    /// <param name="data">The observations.</param>
    /// <param name="range">The lowest and highest possible values, which no sample can tell.</param>
    /// <param name="confidence">The confidence that the band holds the whole true distribution.</param>
    public static ProbabilityBox FromData(IReadOnlyList<double> data, Interval range, double confidence = 0.95)
    {
        Require.That(data.Count > 0, nameof(data), "data must hold at least one observation");
        Require.That(double.IsFinite(range.Width) && data.All(range.Contains), nameof(range),
            $"range must be finite and hold every observation; they run from {Prose.Number(data.Min(), 6)} to {Prose.Number(data.Max(), 6)}");
        double[] sorted = [.. data.Order()];
        double width = Math.Min(1, BandWidth(sorted.Length, Require.Within(confidence, 1e-6, 1 - 1e-12))), each = 1.0 / sorted.Length;
        FocalBox band = FocalBox.Between(
                [(range.Lower, width), .. sorted.Select((x, i) => (x, Math.Min(1, width + (i + 1) * each)))],
                [.. sorted.Select((x, i) => (x, Math.Max(0, (i + 1) * each - width))), (range.Upper, 1)]);

        // The band rests on a sample, and can miss the true distribution.
        band.IsEstimated = true;
        return band.Described($"{Prose.Percent(confidence, 3)} band about {Prose.Count(sorted.Length, "observation")}");
    }

    /// <summary>Bounds on the probability of a value of at most x: the belief and the plausibility of not exceeding it.</summary>
    public virtual Interval Cdf(double x) => new(Share(cut => cut.Upper <= x), Share(cut => cut.Lower <= x));

    /// <summary>Bounds on the value that is not exceeded with the given probability.</summary>
    public virtual Interval Quantile(double probability) => At(Require.Probability(probability), 1 - probability);

    /// <summary>The least probability that the value lies in a closed interval: the mass that is wholly inside it.</summary>
    public virtual double Belief(Interval interval) =>
        Math.Max(0, Share(cut => cut.Upper <= interval.Upper) - Share(cut => cut.Lower < interval.Lower));

    /// <summary>The greatest probability that the value lies in a closed interval: the mass that meets it.</summary>
    public virtual double Plausibility(Interval interval) =>
        Math.Max(0, Share(cut => cut.Lower <= interval.Upper) - Share(cut => cut.Upper < interval.Lower));

    /// <summary>
    /// Its focal elements. Continuous bounds are cut into equal masses and rounded outward. The outermost mass of an
    /// infinite tail is halved twenty times, and the tail is cut there; so is that of a positive law towards zero.
    /// </summary>
    public IReadOnlyList<FocalElement> FocalElements(int levels = DefaultLevels) => [.. Slices((int)Require.Within(levels, 2, MaxLevels)).Elements];

    /// <summary>What it was made from.</summary>
    public override string ToString() => Description;

    /// <summary>How far an empirical distribution function of this many samples may be from the true one.</summary>
    internal static double BandWidth(long samples, double confidence) => Math.Sqrt(Math.Log(2 / (1 - confidence)) / (2 * samples));

    /// <summary>The quantiles of both bounds at a level p; q is 1 − p, given apart so that the upper tail keeps its digits.</summary>
    internal abstract Interval At(double p, double q);

    /// <summary>The focal element at a normal score, however far out.</summary>
    internal virtual Interval Draw(double score) => At(StandardNormal.Cdf(score), StandardNormal.Survival(score));

    /// <summary>The value that is undercut with a probability of at most p.</summary>
    internal double Floor(double p) => At(p * (1 + Nudge), 1 - p * (1 + Nudge)).Lower;

    /// <summary>The value that is exceeded with a probability of at most q.</summary>
    internal double Ceiling(double q) => At(1 - q * (1 + Nudge), q * (1 + Nudge)).Upper;

    /// <summary>The same box; or, for one that is made by sampling, the one that this seed gives.</summary>
    internal virtual ProbabilityBox Seeded(long seed) => this;

    /// <summary>The same box; or, for one that was made from slices, one from slices that are fine enough for a rare event.</summary>
    internal virtual ProbabilityBox ForRareEvents() => this;

    internal ProbabilityBox Described(string description)
    {
        Description = description;
        return this;
    }

    internal virtual FocalBox Slices(int levels = DefaultLevels) => levels == DefaultLevels ? _slices ??= Cut(levels) : Cut(levels);

    /// <summary>
    /// About this many slices, rounded outward, whose masses fall by a steady ratio into both tails. Rare events keep their relative
    /// accuracy.
    /// </summary>
    internal FocalBox TailSlices(int count)
    {
        // The logarithm of a tail's mass is close to −(u + u²/2). Most slices lie within nine standard deviations.
        const double Near = 9 + 9 * 9 / 2.0, Far = 37 + 37 * 37 / 2.0, NearShare = 0.7;
        double Score(double t) =>
            Math.Sqrt(1 + 2 * (t < NearShare ? Near * t / NearShare : double.Lerp(Near, Far, (t - NearShare) / (1 - NearShare)))) - 1;
        int half = count / 2;
        double[] scores = [.. Enumerable.Range(-half, 2 * half + 1).Select(k => Math.Sign(k) * Score(Math.Abs(k) / (double)half))];
        Interval[] edges = Array.ConvertAll(scores, Draw);
        double[] mass = [.. scores.Zip(scores.Skip(1), StandardNormal.Between)];
        return new([.. edges.SkipLast(1).Select(edge => edge.Lower)], [.. edges.Skip(1).Select(edge => edge.Upper)],
            mass)
        { TailCut = 2 * StandardNormal.Cdf(scores[0]) };
    }

    /// <summary>Slices of equal mass, of which the outermost of an open tail is halved this often.</summary>
    internal FocalBox Cut(int levels, int halvings = TailHalvings)
    {
        double[] Halves(bool isOpen) => isOpen ? [.. Enumerable.Range(-halvings, halvings).Select(k => Math.ScaleB(1.0 / levels, k))] : [0];
        return Cut(
        [
            .. Halves(IsOpenBelow).Select(p => (p, 1 - p)),
            .. Enumerable.Range(1, levels - 1).Select(i => ((double)i / levels, (double)(levels - i) / levels)),
            .. Halves(double.IsInfinity(Support.Upper)).Reverse().Select(q => (1 - q, q)),
        ]);
    }

    /// <summary>Slices at even steps of the normal score, as far out as a sum of masses can be told from 1.</summary>
    internal FocalBox ScoreSlices()
    {
        const int Half = 5000;
        const double Reach = 7.8;
        (double P, double Q)[] edges = [.. Enumerable.Range(-Half, 2 * Half + 1)
            .Select(k => (StandardNormal.Cdf(Reach * k / Half), StandardNormal.Survival(Reach * k / Half)))];
        if (!IsOpenBelow) edges[0] = (0, 1);
        if (double.IsFinite(Support.Upper)) edges[^1] = (1, 0);
        return Cut(edges);
    }

    // Each edge is a level and its complement.
    private FocalBox Cut((double P, double Q)[] edges)
    {
        // Far out, the nudge of a level near 1 would swamp its complement.
        const double Far = 1e-5;
        double Lower(double p, double q) => q < Far ? At(p, q * (1 - Nudge)).Lower : Floor(p);
        double Upper(double p, double q) => p < Far ? At(p * (1 - Nudge), q).Upper : Ceiling(q);
        var slices = FocalBox.Merged(edges.Zip(edges.Skip(1), (from, to) =>
            new FocalElement(Lower(from.P, from.Q), Upper(to.P, to.Q), to.P <= 0.5 ? to.P - from.P : from.Q - to.Q)));
        slices.TailCut = edges[0].P + edges[^1].Q;
        return slices;
    }

    // The probability of the levels at which a test holds; it holds at the low ones, if at any.
    private double Share(Func<Interval, bool> holds)
    {
        double from = -StandardNormal.Reach, to = StandardNormal.Reach;
        bool Holds(double u) => holds(At(StandardNormal.Cdf(u), StandardNormal.Survival(u)));
        if (!Holds(from)) return 0;
        for (int i = 0; i < 60; i++) (from, to) = (from + to) / 2 is var middle && Holds(middle) ? (middle, to) : (from, middle);
        return StandardNormal.Cdf(from);
    }
}
