using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Floods;

/// <summary>
/// The expected moments algorithm (Cohn, Lane and Baier): the method of moments when some years are known only as ranges.
/// </summary>
internal sealed class ExpectedMoments(List<FloodYear> years)
{
    public const double LeastSkew = -1.41;

    private const int MostRounds = 100_000;

    private readonly double[] _exact = [.. years.Where(year => year.IsExact).Select(year => Math.Log10(year.Flow.Lower))];
    private readonly (Interval Range, int Count)[] _ranges = Grouped(years.Where(year => !year.IsExact).Select(year => year.Flow));

    /// <summary>Ranges of flow as ranges of its logarithm, with like ones counted together.</summary>
    public static (Interval Range, int Count)[] Grouped(IEnumerable<Interval> flows) =>
        [.. flows.GroupBy(flow => flow)
            .Select(like => (new Interval(Math.Log10(like.Key.Lower), Math.Log10(like.Key.Upper)), like.Count()))];

    /// <param name="regionalSkew">A skew to lean towards.</param>
    /// <param name="regionalYears">The years of record that it is worth.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public LogMoments Fit(double regionalSkew, double regionalYears, CancellationToken cancellationToken)
    {
        var (exactMean, exactSd, _) = MomentFit.Of(_exact);
        if (!(exactSd > 1e-12))
            throw new AnalysisException("the exact peaks are all the same, so no law can be fitted; check that the right column was taken");
        double n = years.Count, e = _exact.Length, c2 = e / (e - 1), c3 = e * e / ((e - 1) * (e - 2));
        var law = new LogMoments(exactMean, exactSd, 0);
        for (int round = 0; round < MostRounds && double.IsFinite(law.Sd + law.Skew); round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double mean = (e * exactMean + _ranges.Sum(group => group.Count * law.Within(group.Range, 0)[0])) / n, second = 0, third = 0;
            foreach (double x in _exact)
            {
                second += c2 * (x - mean) * (x - mean);
                third += c3 * (x - mean) * (x - mean) * (x - mean);
            }
            foreach (var (range, count) in _ranges)
            {
                double[] expected = law.Within(range, mean);
                second += count * expected[1];
                third += count * expected[2];
            }
            double sd = Math.Sqrt(second / n);
            double skew = Math.Max(LeastSkew, (third / (sd * sd * sd) + regionalYears * regionalSkew) / (n + regionalYears));
            double change = Math.Abs(mean - law.Mean) + Math.Abs(sd - law.Sd) + Math.Abs(skew - law.Skew);
            law = new(mean, sd, skew);
            if (change < 1e-10) return law;
        }
        throw new AnalysisException(
            "the expected moments did not settle; check the thresholds and intervals, or censor fewer low peaks with low_outliers");
    }
}
