using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>A measure of misfit.</summary>
/// <param name="Statistic">Its value; smaller is better.</param>
/// <param name="PValue">The share of samples from the fitted law that, refitted in the same way, fit at least as badly.</param>
public readonly record struct FitTest(double Statistic, double PValue);

/// <summary>A fitted law with its tests and confidence limits, from a parametric bootstrap: many samples are drawn from it and refitted.</summary>
public sealed class FitAssessment
{
    // An observation outside a law's support counts as this far into its tail.
    private const double LeastLogTail = -30;

    private readonly List<Distribution> _refits = [];

    private FitAssessment(LawFamily family, Distribution law) => (Family, Law) = (family, law);

    /// <summary>The family that was fitted.</summary>
    public LawFamily Family { get; }

    /// <summary>The fitted law.</summary>
    public Distribution Law { get; }

    /// <summary>Pearson's test, in classes of equal probability that expect about five values or more.</summary>
    public FitTest ChiSquare { get; private set; }

    /// <summary>The greatest gap between the law and the observed distribution.</summary>
    public FitTest KolmogorovSmirnov { get; private set; }

    /// <summary>The test that weighs the tails most.</summary>
    public FitTest AndersonDarling { get; private set; }

    /// <summary>Akaike's criterion at the family's maximum likelihood, whatever the method of fitting; null if that has no maximum.</summary>
    public double? Aic { get; private set; }

    /// <summary>The number of observations that the fitted law holds impossible.</summary>
    public int Impossible { get; private set; }

    /// <summary>The share of the drawn samples that could not be refitted, and were left out.</summary>
    public double FailedShare { get; private set; }

    /// <summary>Fits a law and assesses it.</summary>
    /// <param name="family">The law to fit.</param>
    /// <param name="method">How to fit it.</param>
    /// <param name="values">The observations.</param>
    /// <param name="samples">How many samples to draw; the least p-value is 1 / (samples + 1).</param>
    /// <param name="seed">The seed of the random numbers.</param>
    /// <param name="threads">The most threads to use; it changes no figure.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AnalysisException">There is no fit.</exception>
    public static FitAssessment Run(LawFamily family, FitMethod method, IReadOnlyList<double> values, int samples = 1999, long seed = 1, int? threads = null, CancellationToken cancellationToken = default)
    {
        Require.Within(samples, 19, 1e6);
        double[] sorted = LawFit.Checked(family, values);
        Distribution law = LawFit.Run(family, method, sorted);
        var fit = new FitAssessment(family, law) { Impossible = sorted.Count(value => !law.Support.Contains(value)) };
        double[] observed = Statistics(law, sorted);
        var worse = new int[observed.Length];
        new OrderedWork<RandomStream>(threads, () => new(seed), cancellationToken).Run(samples, (stream, number) =>
        {
            double[] sample = Draw(law, sorted.Length, stream, seed, number);
            Distribution? refit = LawFit.TryRun(family, method, sample);
            return (Law: refit, Misfit: refit is null ? [] : Statistics(refit, sample));
        }, drawn =>
        {
            if (drawn.Law is not null) fit._refits.Add(drawn.Law);
            for (int i = 0; i < drawn.Misfit.Length; i++) worse[i] += drawn.Misfit[i] >= observed[i] - 1e-9 ? 1 : 0;
        });
        if (fit._refits.Count < 10) throw new AnalysisException($"samples like this one can hardly ever be fitted by {LawFit.Name(family)} in this way, so the fit cannot be trusted; use fit: l_moments");

        FitTest Test(int i) => new(observed[i], (worse[i] + 1.0) / (fit._refits.Count + 1));
        (fit.ChiSquare, fit.KolmogorovSmirnov, fit.AndersonDarling, fit.FailedShare) = (Test(0), Test(1), Test(2), 1 - (double)fit._refits.Count / samples);
        if (LawFit.TryRun(family, FitMethod.Likelihood, sorted) is { } likeliest) fit.Aic = 2 * LawFit.Parameters(law).Length - 2 * sorted.Sum(likeliest.LogDensity);
        return fit;
    }

    /// <summary>Two-sided confidence limits of the value that is exceeded with a probability.</summary>
    public Interval Limits(double exceedance, double confidence = 0.9)
    {
        double[] ends = Bounds(-StandardNormal.Quantile(Require.Within(exceedance, 1e-15, 1 - 1e-15)), [(1 - Require.Probability(confidence)) / 2, (1 + confidence) / 2]);
        return new(ends[0], ends[1]);
    }

    internal IEnumerable<string> Doubts()
    {
        string name = LawFit.Name(Family);
        if (Impossible > 0)
            yield return $"The fitted {name} law runs only from {Prose.Number(Law.Support.Lower, 4)} to {Prose.Number(Law.Support.Upper, 4)}, and {Impossible} of the observations lie outside; choose another law or fit.";
        else if (AndersonDarling.PValue < 0.05)
            yield return $"The {name} law fits the observations poorly (Anderson-Darling p = {Prose.Number(AndersonDarling.PValue, 2)}); compare other laws.";
        if (FailedShare > 0.05) yield return $"{Prose.Percent(FailedShare)} of the samples drawn from the {name} law could not be refitted, so its limits and p-values are rough; use fit: l_moments.";
    }

    /// <summary>A sample of a law, ascending.</summary>
    internal static double[] Draw(Distribution law, int size, RandomStream stream, long seed, long number)
    {
        stream.Restart(seed, number);
        var sample = new double[size];
        for (int i = 0; i < size; i++) sample[i] = law.FromStandardNormal(stream.NextNormal());
        Array.Sort(sample);
        return sample;
    }

    /// <summary>
    /// Upper bounds, at some levels of confidence, of the quantile at a standard normal u. Each refit's error is measured in the
    /// width of its own tail. That is exact for a family of location and scale, and lets a shape's error widen the upper limit.
    /// </summary>
    internal double[] Bounds(double u, double[] levels)
    {
        bool log = LawFit.IsPositive(Family);
        double At(Distribution law, double where) => log ? Math.Log(law.FromStandardNormal(where)) : law.FromStandardNormal(where);
        (double Value, double Width) Reach(Distribution law) => (At(law, u), At(law, Math.Max(u, 1)) - At(law, Math.Min(u, Math.Clamp(u - 2, -1, 0))));
        var (centre, width) = Reach(Law);
        double[] errors = [.. _refits.Select(Reach).Select(refit => (centre - refit.Value) / refit.Width).Where(double.IsFinite).DefaultIfEmpty().Order()];
        return Array.ConvertAll(levels, level =>
        {
            double place = Math.Clamp(level * (errors.Length + 1) - 1, 0, errors.Length - 1);
            double bound = centre + width * double.Lerp(errors[(int)place], errors[(int)Math.Ceiling(place)], place % 1);
            return log ? Math.Exp(bound) : bound;
        });
    }

    private static double[] Statistics(Distribution law, double[] sorted)
    {
        int n = sorted.Length;
        var counts = new int[Math.Max(2, Math.Min(n / 5, (int)(2 * Math.Pow(n, 0.4))))];
        double gap = 0, weighted = 0, expected = (double)n / counts.Length;
        for (int i = 0; i < n; i++)
        {
            Tails level = law.TailsAt(sorted[i]);
            double p = Math.Exp(level.LogCdf);
            counts[Math.Min(counts.Length - 1, (int)(p * counts.Length))]++;
            gap = Math.Max(gap, Math.Max(p - (double)i / n, (i + 1.0) / n - p));
            weighted += (2 * i + 1) * Math.Max(level.LogCdf, LeastLogTail) + (2 * (n - i) - 1) * Math.Max(level.LogSurvival, LeastLogTail);
        }
        return [counts.Sum(count => (count - expected) * (count - expected) / expected), gap, -n - weighted / n];
    }
}
