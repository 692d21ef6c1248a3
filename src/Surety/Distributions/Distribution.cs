using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// The probability law of one variable. Laws are immutable and safe to share among threads. Each computes its upper tail
/// directly, so <see cref="Survival"/> and <see cref="InverseSurvival"/> are as accurate as their lower twins.
/// </summary>
public abstract class Distribution
{
    private QuantileTable? _table;
    private System.Runtime.CompilerServices.StrongBox<BodyTable?>? _body;

    private protected Distribution() { }

    /// <summary>The mean; infinite when the tail is too heavy to have one.</summary>
    public abstract double Mean { get; }

    /// <summary>The standard deviation; infinite when the tail is too heavy to have one.</summary>
    public abstract double Sd { get; }

    /// <summary>The lowest and highest possible values, which may be infinite.</summary>
    public virtual Interval Support => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Moments exist only for orders below this.</summary>
    internal virtual double TailIndex => double.PositiveInfinity;

    internal QuantileTable Table => _table ??= new QuantileTable(this);

    /// <summary>The probability density at x; for a discrete law, the probability of exactly x.</summary>
    public double Density(double x) => Math.Exp(LogDensity(x));

    /// <summary>The natural logarithm of <see cref="Density"/>; −∞ outside the support.</summary>
    public double LogDensity(double x) => double.IsNaN(x) ? x : Support.Contains(x) && double.IsFinite(x) ? LogDensityInside(x) : double.NegativeInfinity;

    /// <summary>The probability of a value of at most x.</summary>
    public double Cdf(double x) => Math.Exp(TailsAt(x).LogCdf);

    /// <summary>The probability of a value above x.</summary>
    public double Survival(double x) => Math.Exp(TailsAt(x).LogSurvival);

    /// <summary>The value that is not exceeded with the given probability.</summary>
    public double Quantile(double probability) => At(Tails.FromCdf(Require.Probability(probability)));

    /// <summary>The value that is exceeded with the given probability.</summary>
    public double InverseSurvival(double probability) => At(Tails.FromCdf(Require.Probability(probability)).Mirrored);

    /// <summary>The value as far into this law's tails as u is into those of the standard normal. Always finite for a finite u.</summary>
    public virtual double FromStandardNormal(double u) => Math.Clamp(At(StandardNormal.TailsAt(u)), double.MinValue, double.MaxValue);

    /// <summary>The inverse of <see cref="FromStandardNormal"/>; infinite outside the support.</summary>
    public double ToStandardNormal(double x) => StandardNormal.At(TailsAt(x));

    /// <summary>This law given that the value lies between two ends; null leaves an end open.</summary>
    public virtual Distribution Truncate(double? lower, double? upper) =>
        new Truncated(this, lower ?? double.NegativeInfinity, upper ?? double.PositiveInfinity);

    /// <summary>The law and its parameters, in the words of the study file.</summary>
    public abstract override string ToString();

    internal Tails TailsAt(double x) =>
        double.IsNaN(x) ? new(x, x) : x >= Support.Upper ? Tails.Top : x < Support.Lower || double.IsInfinity(x) ? Tails.Bottom : TailsInside(x);

    internal double At(Tails level) =>
        double.IsNegativeInfinity(level.LogCdf) ? Support.Lower
        : double.IsNegativeInfinity(level.LogSurvival) ? Support.Upper
        : Math.Clamp(Invert(level), Support.Lower, Support.Upper);

    /// <summary>dx/du at a standard normal value u and its image x.</summary>
    internal virtual double Slope(double u, double x)
    {
        // Where x has rounded onto an end of the support, the density there says nothing about the slope.
        double slope = Math.Exp(StandardNormal.LogDensity(u) - LogDensity(x));
        return double.IsFinite(slope) ? slope : 0;
    }

    /// <summary>The mean of ((x − mean) / sd) to a power below <see cref="TailIndex"/>.</summary>
    internal virtual double StandardMoment(int order)
    {
        if (order <= 2) return order == 1 ? 0 : 1;
        double mean = Mean, sd = Sd;
        return Quadrature.NormalMean(u => Math.Pow((FromStandardNormal(u) - mean) / sd, order));
    }

    /// <summary>Turns a padded block of standard normal values into values of this law, in place.</summary>
    internal virtual void FromNormals(Span<double> values) => Table.Transform(values);

    /// <summary>Turns a padded block of probabilities into their quantiles, in place.</summary>
    internal virtual void FromUniforms(Span<double> values)
    {
        if ((_body ??= new(BodyTable.Of(this))).Value is { } body) body.Transform(values, this);
        else FromUniformsDirectly(values);
    }

    /// <summary>The same without a <see cref="BodyTable"/>: for the far tails, and for laws too rough to have one.</summary>
    internal virtual void FromUniformsDirectly(Span<double> values)
    {
        NormalQuantiles.Transform(values);
        FromNormals(values);
    }

    private protected static string Describe(string law, params (string Name, double Value)[] parameters) =>
        $"{law} ({string.Join(", ", parameters.Select(p => $"{p.Name} {Prose.Number(p.Value, 5)}"))})";

    /// <summary>Replaces each probability p of the lower tail by −ln(1 − p), the cumulative hazard.</summary>
    private protected static void ToHazards(Span<double> values, double factor = 1)
    {
        Block.Scale(values, 1, -1);
        Block.Log(values);
        Block.Scale(values, 0, -factor);
    }

    /// <summary>power·ln(x), taking 0·ln(0) as zero.</summary>
    private protected static double PowerLog(double power, double x) => power == 0 ? 0 : power * Math.Log(x);

    private protected abstract double LogDensityInside(double x);

    private protected abstract Tails TailsInside(double x);

    private protected abstract double Invert(Tails level);
}
