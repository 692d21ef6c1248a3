namespace Surety.Numerics;

/// <summary>
/// A probability level held as the logarithms of both tails. Neither tail is ever formed as one minus the other, and a
/// mass too small for a double (a law truncated far out) still has a value.
/// </summary>
internal readonly record struct Tails(double LogCdf, double LogSurvival)
{
    // Below this logarithm, 1 − exp(−h) equals h to the last digit.
    private const double Negligible = -37;

    public static Tails Bottom => new(double.NegativeInfinity, 0);
    public static Tails Top => new(0, double.NegativeInfinity);

    public bool InLowerHalf => LogCdf <= LogSurvival;

    /// <summary>The same level for the mirrored variable.</summary>
    public Tails Mirrored => new(LogSurvival, LogCdf);

    /// <summary>The inverse of <see cref="FromLogHazard"/>.</summary>
    public double LogHazard => LogCdf < Negligible ? LogCdf : Math.Log(-LogSurvival);

    public static Tails FromLogCdf(double log) => new(log, Elementary.Log1mExp(log));

    public static Tails FromLogSurvival(double log) => FromLogCdf(log).Mirrored;

    public static Tails FromCdf(double p) => new(Math.Log(p), Elementary.Log1p(-p));

    /// <summary>From both tails, each computed directly; the smaller one decides.</summary>
    public static Tails FromBoth(double cdf, double survival) => cdf <= survival ? FromCdf(cdf) : FromCdf(survival).Mirrored;

    /// <summary>The level whose survival is exp(−H), from ln H.</summary>
    public static Tails FromLogHazard(double log)
    {
        double hazard = Math.Exp(log);
        return new(log < Negligible ? log : Elementary.Log1mExp(-hazard), -hazard);
    }

    /// <summary>The logarithm of the probability between two levels.</summary>
    public static double LogMass(Tails from, Tails to) => from.InLowerHalf
        ? Elementary.LogDifference(to.LogCdf, from.LogCdf)
        : Elementary.LogDifference(from.LogSurvival, to.LogSurvival);

    /// <summary>The level that lies a given probability above this one.</summary>
    public Tails Plus(double logMass) => InLowerHalf
        ? FromLogCdf(Math.Min(0, Elementary.LogSum(LogCdf, logMass)))
        : FromLogSurvival(Elementary.LogDifference(LogSurvival, logMass));
}
