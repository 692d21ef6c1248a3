using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// What the Weibull, Fréchet and generalised extreme value laws share: each is a shifted and scaled power of a unit
/// exponential variable E.
/// </summary>
internal static class ExponentialPower
{
    /// <summary>The logarithm of the mean of E^power, which is ln Γ(1 + power).</summary>
    public static double LogMean(double power) =>
        power <= -1 ? double.PositiveInfinity : Elementary.LogGammaCurvature(power) - Elementary.EulerGamma * power;

    /// <summary>The coefficient of variation of E^power.</summary>
    public static double Cov(double power) => power <= -0.5 ? double.PositiveInfinity
        : Math.Sqrt(Elementary.Expm1(Elementary.LogGammaCurvature(2 * power) - 2 * Elementary.LogGammaCurvature(power)));

    /// <summary>The shape and scale that give a mean and sd; <paramref name="widest"/> is the power at which the spread has no bound.</summary>
    public static (double Shape, double Scale) Match(double mean, double sd, double location, double widest)
    {
        double cov = Require.Positive(sd) / (Require.Above(mean, Require.Finite(location), "the location") - location);
        Require.That(cov < 1e4, nameof(sd), "sd is too large for this mean; no law of this kind has such a spread");
        double power = Roots.Find(p => Cov(p) - cov, 0, widest);
        return (1 / Math.Abs(power), (mean - location) / Math.Exp(LogMean(power)));
    }

    /// <summary>Replaces each value h of E by location + scale·h^power.</summary>
    public static void Raise(Span<double> values, double power, double location, double scale)
    {
        Block.Log(values);
        Block.Scale(values, 0, power);
        Block.Exp(values);
        Block.Scale(values, location, scale);
    }
}
