using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>A measure of misfit.</summary>
/// <param name="Statistic">Its value; smaller is better.</param>
/// <param name="PValue">The share of samples from the fitted law that, refitted in the same way, fit at least as badly.</param>
public readonly record struct FitTest(double Statistic, double PValue);

/// <summary>
/// A fitted law with its tests and confidence limits, by simulation: many samples are drawn from it and refitted.
/// </summary>
public sealed class FitAssessment
{
    // The laws that the limits rest on: the refitted ones, or for three parameters those of FiducialLaws.
    private readonly List<Distribution> _laws = [];

    private FitAssessment(DistributionFamily family, Distribution law) => (Family, Distribution) = (family, law);

    /// <summary>The family that was fitted.</summary>
    public DistributionFamily Family { get; }

    /// <summary>The fitted law.</summary>
    public Distribution Distribution { get; }

    /// <summary>Pearson's test, in classes of equal probability that expect about five values or more.</summary>
    public FitTest ChiSquare { get; private set; }

    /// <summary>The greatest gap between the law and the observed distribution.</summary>
    public FitTest KolmogorovSmirnov { get; private set; }

    /// <summary>The test that weighs the tails most.</summary>
    public FitTest AndersonDarling { get; private set; }

    /// <summary>
    /// Akaike's criterion at the family's maximum likelihood, whatever the method of fitting; null if that has no maximum.
    /// </summary>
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
    public static FitAssessment Run(DistributionFamily family, FitMethod method, IReadOnlyList<double> values,
        int samples = 1999, long seed = 1, int? threads = null, CancellationToken cancellationToken = default)
    {
        Require.Within(samples, 19, 1e6);
        double[] sorted = DistributionFit.Checked(family, values);
        Distribution law = DistributionFit.Run(family, method, sorted);
        var fit = new FitAssessment(family, law) { Impossible = sorted.Count(value => !law.Support.Contains(value)) };
        FiducialLaws? fiducial = FiducialLaws.Suits(family) ? new(family, sorted) : null;
        var misfits = new List<FitStatistics>();
        new OrderedWork<RandomStream>(threads, () => new(seed), cancellationToken).Run(samples, (stream, number) =>
        {
            double[] sample = Draw(law, sorted.Length, stream, seed, number);
            Distribution? refit = DistributionFit.TryRun(family, method, sample);
            FitStatistics? misfit = refit is null ? null : FitStatistics.Of(refit, sample);
            return (Distribution: fiducial?.Draw(stream, seed, number) ?? refit, Misfit: misfit);
        }, drawn =>
        {
            if (drawn.Distribution is not null) fit._laws.Add(drawn.Distribution);
            if (drawn.Misfit is { } misfit) misfits.Add(misfit);
        });
        if (misfits.Count < 10)
        {
            throw new AnalysisException($"samples like this one can hardly ever be fitted by {DistributionFit.Name(family)} in this way, "
                + "so the fit cannot be trusted; use fit: l_moments");
        }

        FitStatistics observed = FitStatistics.Of(law, sorted);
        FitTest Test(Func<FitStatistics, double> statistic) =>
            new(statistic(observed),
                (misfits.Count(misfit => statistic(misfit) >= statistic(observed) - 1e-9) + 1.0) / (misfits.Count + 1));
        fit.ChiSquare = Test(misfit => misfit.ChiSquare);
        fit.KolmogorovSmirnov = Test(misfit => misfit.KolmogorovSmirnov);
        fit.AndersonDarling = Test(misfit => misfit.AndersonDarling);
        fit.FailedShare = 1 - (double)misfits.Count / samples;
        if (DistributionFit.TryRun(family, FitMethod.Likelihood, sorted) is { } likeliest)
            fit.Aic = 2 * DistributionFit.Parameters(law).Length - 2 * sorted.Sum(likeliest.LogDensity);
        return fit;
    }

    /// <summary>Two-sided confidence limits of the value that is exceeded with a probability.</summary>
    public Interval Limits(double exceedance, double confidence = 0.9)
    {
        double[] ends = Bounds(-StandardNormal.Quantile(Require.Within(exceedance, 1e-15, 1 - 1e-15)),
            [(1 - Require.Probability(confidence)) / 2, (1 + confidence) / 2]);
        return new(ends[0], ends[1]);
    }

    internal IEnumerable<string> Doubts()
    {
        string name = DistributionFit.Name(Family);
        if (Impossible > 0)
        {
            yield return $"The fitted {name} law runs only from {Prose.Number(Distribution.Support.Lower, 4)} to "
                + $"{Prose.Number(Distribution.Support.Upper, 4)}, and {Impossible} of the observations lie outside; choose another law or fit.";
        }
        else if (AndersonDarling.PValue < 0.05)
        {
            yield return $"The {name} law fits the observations poorly (Anderson-Darling p = {Prose.Number(AndersonDarling.PValue, 2)}); "
                + "compare other laws.";
        }
        if (FailedShare > 0.05)
        {
            yield return $"{Prose.Percent(FailedShare)} of the samples drawn from the {name} law could not be refitted, "
                + "so its limits and p-values are rough; use fit: l_moments.";
        }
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

    /// <summary>Upper bounds, at some levels of confidence, of the quantile at a standard normal u.</summary>
    internal double[] Bounds(double u, double[] levels)
    {
        bool log = DistributionFit.IsPositive(Family);
        double At(Distribution law, double where) => Math.Clamp(
            log ? Math.Log(law.FromStandardNormal(where)) : law.FromStandardNormal(where), log ? -690 : -1e300, log ? 690 : 1e300);
        double Width(Distribution law) => At(law, 1) - At(law, -1);
        double centre = At(Distribution, u), width = Width(Distribution);

        // A refit's error is measured in its own width, which is exact for a family of location and scale.
        double Plausible(Distribution law) => FiducialLaws.Suits(Family) ? At(law, u) : centre + width * (centre - At(law, u)) / Width(law);
        double[] values = [.. _laws.Select(Plausible).Where(double.IsFinite).DefaultIfEmpty(centre).Order()];
        return Array.ConvertAll(levels, level =>
        {
            double place = Math.Clamp(level * (values.Length + 1) - 1, 0, values.Length - 1);
            double bound = double.Lerp(values[(int)place], values[(int)Math.Ceiling(place)], place % 1);
            return log ? Math.Exp(bound) : bound;
        });
    }
}
