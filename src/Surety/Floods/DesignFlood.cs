using Surety.Distributions;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Floods;

/// <summary>The flood of a return period, as uncertain as an estimate from a record of limited length is.</summary>
/// <param name="ReturnPeriod">In years.</param>
/// <param name="Mean">The mean of its estimates.</param>
/// <param name="Sd">Their standard deviation.</param>
public sealed record DesignFlood(double ReturnPeriod, double Mean, double Sd)
{
    private const double MostSkew = 3;

    /// <summary>The coefficient of variation.</summary>
    public double Cov => Sd / Mean;

    /// <summary>Draws records from a flood law, refits each by moments, and takes the mean and sd of each return period's flood.</summary>
    /// <param name="flood">The law. A record is refitted in its own family, or as log-Pearson III if it is of no usual flood
    /// family.</param>
    /// <param name="returnPeriods">Each above one year.</param>
    /// <param name="records">How many records.</param>
    /// <param name="length">The years in each.</param>
    /// <param name="seed">The seed of the random numbers.</param>
    /// <param name="threads">The most threads to use; it changes no figure.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AnalysisException">A record cannot be refitted.</exception>
    public static ImmutableArray<DesignFlood> Synthesize(Distribution flood, IReadOnlyList<double> returnPeriods, int records, int length,
        long seed = 1, int? threads = null, CancellationToken cancellationToken = default)
    {
        Require.Within(records, 2, 1e7);
        Require.Within(length, 3, 1e5);
        double[] chances = [.. returnPeriods.Select(period => 1 / Require.Above(period, 1, "one year", nameof(returnPeriods)))];
        DistributionFamily family = flood switch
        {
            Pearson3 => DistributionFamily.Pearson3,
            Gev => DistributionFamily.Gev,
            Gumbel => DistributionFamily.Gumbel,
            Lognormal => DistributionFamily.Lognormal,
            Normal => DistributionFamily.Normal,
            Gamma => DistributionFamily.Gamma,
            _ => DistributionFamily.LogPearson3,
        };
        var moments = new RunningMoments[chances.Length];
        new OrderedWork<RandomStream>(threads, () => new(seed), cancellationToken).Run(records, (stream, number) =>
        {
            Distribution refit = DistributionFit.TryRun(family, FitMethod.Moments, FitAssessment.Draw(flood, length, stream, seed, number))
                ?? throw new AnalysisException($"a synthetic record cannot be refitted as {DistributionFit.Name(family)}, "
                    + "as when the flood law reaches zero; give design_floods instead");
            return Array.ConvertAll(chances, refit.InverseSurvival);
        }, floods =>
        {
            for (int i = 0; i < floods.Length; i++) moments[i] = moments[i].Merge(new(1, floods[i], 0));
        });
        return [.. moments.Select((found, i) => new DesignFlood(returnPeriods[i], found.Mean, found.Sd))];
    }

    /// <summary>
    /// The skew of the logarithm of a law's flows. A law that reaches zero, as Gumbel's may, has none; it gets that of the
    /// log-Pearson III law through its 2-, 10- and 100-year floods.
    /// </summary>
    /// <exception cref="AnalysisException">The median is not above zero.</exception>
    public static double LogSkewOf(Distribution flood)
    {
        if (flood is LogPearson3 or Lognormal) return (flood as LogPearson3)?.LogSkew ?? 0;
        double median = flood.Quantile(0.5);
        if (!(median > 0)) throw new AnalysisException("the flood law's median is not above zero; check its parameters");
        if (flood.Cdf(0) > 1e-6)
        {
            static double Bend(Func<double, double> log) => (log(0.01) - log(0.1)) / (log(0.1) - log(0.5));
            double wanted = Bend(chance => Math.Log(flood.InverseSurvival(chance)));
            double Excess(double skew) => Bend(Pearson3.FromMeanSdSkew(0, 1, skew).InverseSurvival) - wanted;
            return Excess(-MostSkew) > 0 ? -MostSkew : Excess(MostSkew) < 0 ? MostSkew : Roots.Find(Excess, -MostSkew, MostSkew, 1e-9);
        }
        double Moment(double about, int order) =>
            Quadrature.NormalMean(u => Math.Pow(Math.Log(Math.Max(flood.FromStandardNormal(u), 1e-9 * median)) - about, order));
        double mean = Moment(0, 1);
        return Moment(mean, 3) / Math.Pow(Moment(mean, 2), 1.5);
    }

    /// <summary>
    /// The condition that this flood, as log-Pearson III with a log skew, overtops a section. Any reliability method can solve it.
    /// </summary>
    public LimitState Overtops(LeveeSection section, double logSkew)
    {
        Rating rating = section.Rating;
        var model = new RandomModelBuilder().Variable(Rating.Flow, LogPearson3.FromMeanSd(Mean, Sd, logSkew));
        if (section.CrestSd > 0) model.Variable("crest", Normal.FromMeanSd(section.Crest, section.CrestSd));
        else model.Constant("crest", section.Crest);
        if (rating.Scatter > 0) model.Variable("scatter", Normal.FromMeanSd(0, rating.Scatter)).Constant("datum", rating.Datum);
        return LimitState.Parse(model.Formula("stage", rating.Formula).Build(),
            rating.Scatter > 0 ? "crest < datum + (stage - datum) * exp(scatter)" : "crest < stage");
    }

    /// <summary>The answer where crest and rating are exact, and this flood always or never overtops; null otherwise.</summary>
    internal ExactResult? Certainty(LeveeSection section, double logSkew)
    {
        if (section.CrestSd > 0 || section.Rating.Scatter > 0) return null;
        var law = LogPearson3.FromMeanSd(Mean, Sd, logSkew);
        double least = section.Overtopping(law.FromStandardNormal(-StandardNormal.Reach));
        double most = section.Overtopping(law.FromStandardNormal(StandardNormal.Reach));
        return least != most ? null : new()
        {
            Pf = most,
            Evaluations = 2,
            How = "the crest lies outside the stages of this flood",
            Warnings = [most == 0
                ? "The law of this flood ends below the crest, so β has no finite value. That end is the law's, and no proof of safety."
                : "The whole law of this flood lies above the crest, so β has no finite value."],
        };
    }
}
