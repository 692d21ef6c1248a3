using Surety.Numerics;

namespace Surety.Floods;

/// <summary>A levee at one section of a river. It is overtopped when the stage exceeds its crest.</summary>
/// <param name="Rating">The stage at each flow.</param>
/// <param name="Crest">The mean level of the crest, on the rating's datum.</param>
/// <param name="CrestCov">The crest is normal with a standard deviation of this share of its level.</param>
public sealed record LeveeSection(Rating Rating, double Crest, double CrestCov = 0)
{
    internal double CrestSd => Math.Abs(Require.Finite(Crest)) * Require.NotNegative(CrestCov);

    /// <summary>The probability that a flow overtops it.</summary>
    public double Overtopping(double flow)
    {
        double depth = Rating.Stage(flow) - Rating.Datum, room = Crest - Rating.Datum, sd = CrestSd, scatter = Rating.Scatter;
        double GivenDepth(double value) => sd > 0 ? StandardNormal.Cdf((value - room) / sd) : value > room ? 1 : 0;
        double GivenRoom(double value) => value > 0 ? StandardNormal.Cdf(Math.Log(depth / value) / scatter) : 1;
        if (double.IsNaN(depth)) return depth;
        if (scatter == 0 || depth <= 0) return GivenDepth(depth);
        if (sd == 0) return GivenRoom(room);

        // The mean is taken over the narrower of the two, which keeps the integrand smooth.
        Func<double, double> given = sd < scatter * room ? z => GivenRoom(room + sd * z) : z => GivenDepth(depth * Math.Exp(scatter * z));
        return Math.Min(1, Quadrature.Integrate(z => StandardNormal.Density(z) * given(z), [-9, -4, 0, 4, 9], 1e-6, maxSplits: 2).Value);
    }
}

/// <summary>One of several levee sections along a river.</summary>
/// <param name="Section">Its levee.</param>
/// <param name="Routing">A reservoir or spill just upstream, which changes the flow here and at every later reach.</param>
public sealed record Reach(LeveeSection Section, Routing? Routing = null);
