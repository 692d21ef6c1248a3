using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>The envelope of some distributions.</summary>
internal sealed class LawBox(Distribution[] laws) : ProbabilityBox
{
    private const int MostIntervals = 4;

    public override Interval Mean => laws is [var only] ? new(only.Mean, only.Mean) : WithHeavyTail(base.Mean);

    public override double Area => laws.Length == 1 ? 0 : base.Area;

    /// <summary>
    /// A quantile need not be monotone in a parameter: that of a lognormal law is not in its sd. So the corners are
    /// joined by the laws that a search finds to be extreme at some level.
    /// </summary>
    public static ProbabilityBox OfFamily(Func<double[], Distribution> create, Interval[] parameters)
    {
        int[] wide = [.. Enumerable.Range(0, parameters.Length).Where(i => parameters[i].Width != 0)];
        Require.That(parameters.All(range => range.Width >= 0 && double.IsFinite(range.Width)),
            nameof(parameters), "each interval must be [lower, upper], with the lower end first");
        Require.That(wide.Length <= MostIntervals, nameof(parameters), $"at most {MostIntervals} parameters may be intervals");

        List<double[]> grid = [Array.ConvertAll(parameters, range => range.Lower)];
        int steps = wide.Length <= 2 ? 4 : 2;
        foreach (int i in wide)
            grid = [.. grid.SelectMany(point => Enumerable.Range(0, steps + 1)
                .Select(k => With(point, i, double.Lerp(parameters[i].Lower, parameters[i].Upper, (double)k / steps))))];
        (double[] Point, Distribution Law)[] tried = [.. grid.Select(point => (point, create(point)))];
        Distribution[] corners =
            [.. tried.Where(at => wide.All(i => at.Point[i] == parameters[i].Lower || at.Point[i] == parameters[i].Upper)).Select(at => at.Law)];
        var inner = new List<Distribution>();

        // True if a law inside the intervals goes beyond the corners at this score.
        bool Search(double score, int sign)
        {
            double Value(Distribution law) => sign * law.FromStandardNormal(score);
            var (point, law) = tried.MinBy(at => Value(at.Law));
            foreach (int i in wide.Concat(wide.SkipLast(1)))
            {
                var (x, value) = Roots.Minimum(x => Value(create(With(point, i, x))),
                    parameters[i].Lower, parameters[i].Upper, 1e-3 * parameters[i].Width);
                if (value < Value(law)) law = create(point = With(point, i, x));
            }
            double known = corners.Min(Value);
            if (!(Value(law) < known - 1e-10 * Math.Abs(known))) return false;
            inner.Add(law);
            return true;
        }

        foreach (int sign in (int[])[1, -1])
            for (double score = -9; score <= 9; score += 0.25)
                if (Search(score, sign) && Math.Abs(score) < 5) Array.ForEach([-0.1875, -0.125, -0.0625, 0.0625], step => Search(score + step, sign));

        return new LawBox([.. corners, .. inner])
        {
            Description = wide.Length == 0 ? corners[0].ToString() : $"{corners[0].ToString().Split(' ')[0]} with interval parameters",
            IsEstimated = inner.Count > 0,
            Warnings = inner.Count == 0 ? []
                : ["part of its band comes from inside the parameters' intervals, "
                + "and was found by a search, so it is a close estimate and not a proof."],
        };
    }

    internal override Interval At(double p, double q) => Envelope(law => p <= 0.5 ? law.Quantile(p) : law.InverseSurvival(Math.Max(q, 0)));

    internal override Interval Draw(double score) => Envelope(law => law.Table.At(score));

    private static double[] With(double[] point, int index, double value) => [.. point[..index], value, .. point[(index + 1)..]];

    // Cutting a tail must not give a mean to a law that has none.
    private Interval WithHeavyTail(Interval mean) =>
        new(Math.Min(mean.Lower, laws.Min(law => law.Mean)), Math.Max(mean.Upper, laws.Max(law => law.Mean)));

    private Interval Envelope(Func<Distribution, double> value)
    {
        Interval hull = IntervalArithmetic.Point(value(laws[0]));
        for (int i = 1; i < laws.Length; i++) hull = IntervalArithmetic.Hull(hull, IntervalArithmetic.Point(value(laws[i])));
        return hull;
    }
}
