using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Floods;

/// <summary>A Pearson III law of log10 flow, with the moments of its parts that the expected moments algorithm needs.</summary>
internal readonly record struct LogMoments(double Mean, double Sd, double Skew)
{
    public double Standard(double value) => (value - Mean) / Sd;

    public double At(double u) => Pearson3.FromMeanSdSkew(Mean, Sd, Skew).FromStandardNormal(u);

    /// <summary>The integrals of z⁰ to z^order over a range of the standardised law, by a recurrence that does not cancel.</summary>
    public double[] Partial(double lower, double upper, int order)
    {
        double g = Math.Abs(Skew) < 1e-5 ? 0 : Skew;
        Pearson3 law = Pearson3.FromMeanSdSkew(0, 1, g);
        double Edge(double z) => !double.IsFinite(z) ? 0 : g == 0 ? StandardNormal.Density(z)
            : 4 / (g * g) + 2 * z / g is > 0 and var y ? Math.Abs(g) / 2 * Math.Exp(IncompleteGamma.LogKernel(4 / (g * g), y)) : 0;
        var j = new double[order + 1];
        j[0] = Math.Exp(Tails.LogMass(law.TailsAt(lower), law.TailsAt(upper)));
        double left = Edge(lower), right = Edge(upper);
        for (int k = 0; k < order; k++)
        {
            j[k + 1] = left - right + (k == 0 ? 0 : k * (j[k - 1] + g / 2 * j[k]));
            (left, right) = (left == 0 ? 0 : left * lower, right == 0 ? 0 : right * upper);
        }
        return j;
    }

    /// <summary>The means of (x − origin) to the powers 1, 2 and 3, given that x lies in a range.</summary>
    public double[] Within(Interval range, double origin)
    {
        double lower = Standard(range.Lower), upper = Standard(range.Upper), d = Mean - origin;
        double[] j = Partial(lower, upper, 3);

        // A range off the support is taken at its nearer end.
        double end = Math.Abs(lower) < Math.Abs(upper) ? lower : upper;
        var (z1, z2, z3) = j[0] < 1e-13 ? (end, end * end, end * end * end) : (j[1] / j[0], j[2] / j[0], j[3] / j[0]);
        return [d + Sd * z1, d * d + 2 * d * Sd * z1 + Sd * Sd * z2,
            d * d * d + 3 * d * d * Sd * z1 + 3 * d * Sd * Sd * z2 + Sd * Sd * Sd * z3];
    }
}
