using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>A plant's own record: failures in a number of demands (binomial), or in a time (Poisson).</summary>
public sealed class Evidence
{
    private Evidence(long failures, double exposure, bool perDemand) =>
        (Failures, Exposure, IsPerDemand) = ((long)Require.NotNegative(failures), exposure, perDemand);

    /// <summary>The failures that were seen.</summary>
    public long Failures { get; }

    /// <summary>The demands or the hours in which they were seen.</summary>
    public double Exposure { get; }

    /// <summary>Whether it bears on a probability per demand; otherwise on a rate per hour.</summary>
    public bool IsPerDemand { get; }

    /// <summary>The value of greatest likelihood.</summary>
    internal double Mode => Failures / Exposure;

    internal Interval Domain => new(0, IsPerDemand ? 1 : double.PositiveInfinity);

    /// <summary>Evidence on a probability of failure on demand.</summary>
    public static Evidence InDemands(long failures, long demands)
    {
        Require.That(failures <= Require.Positive(demands), nameof(failures),
            $"there are more failures ({Prose.Count(failures)}) than demands ({Prose.Count(demands)}); correct one, or give hours for a rate");
        return new(failures, demands, perDemand: true);
    }

    /// <summary>Evidence on a failure rate per hour.</summary>
    public static Evidence InHours(long failures, double hours) => new(failures, Require.Positive(hours), perDemand: false);

    /// <summary>Such as "2 failures in 1,500 demands".</summary>
    public override string ToString() =>
        $"{Prose.Count(Failures, "failure")} in {(IsPerDemand ? Prose.Count((long)Exposure, "demand") : Prose.Number(Exposure, 7) + " hours")}";

    /// <summary>The logarithm of the likelihood, which is 0 at the mode.</summary>
    internal double LogLikelihood(double x)
    {
        if (!Domain.Contains(x)) return double.NegativeInfinity;
        double failed = Failures == 0 ? 0 : Failures * Math.Log(x / Mode);
        return failed + (!IsPerDemand ? Failures - x * Exposure : Failures == Exposure
            ? 0 : (Exposure - Failures) * Elementary.Log1p((Mode - x) / (1 - Mode)));
    }

    /// <summary>
    /// Ascending values across a range, ends included: evenly spaced, spaced by ratio, and close about the mode, about this many of
    /// each.
    /// </summary>
    internal double[] Grid(Interval range, int count)
    {
        var (lower, upper) = range;
        double least = Math.Max(lower, Math.Min(upper, 1 / Exposure) * 1e-6), spread = Math.Sqrt(Failures + 1.0) / Exposure;
        double from = Math.Max(lower, Mode - 8 * spread), to = Math.Min(upper, Mode + 12 * spread);
        IEnumerable<double> Along(double t) => [double.Lerp(lower, upper, t), least * Math.Pow(upper / least, t), double.Lerp(from, to, t)];
        return [.. Enumerable.Range(1, count - 1).SelectMany(i => Along((double)i / count))
            .Concat([lower, upper, Mode]).Where(range.Contains).Distinct().Order()];
    }

    internal string Impossible(Interval support) =>
        $"the evidence ({this}) is impossible under the prior, "
            + $"which allows only {Prose.Number(support.Lower, 4)} to {Prose.Number(support.Upper, 4)}; widen the prior, or check the record";
}
