using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>
/// A component that fails at an intensity a with the probability Φ(ln(a/A)/β_r), where its capacity A is lognormal about the median
/// with spread β_u.
/// </summary>
public sealed class Fragility
{
    /// <summary>A fragility with a known median capacity.</summary>
    public Fragility(double median, double betaR, double betaU) : this(new Interval(median, median), betaR, betaU)
    {
    }

    /// <summary>A fragility whose median capacity is known only to lie in an interval.</summary>
    /// <param name="median">The median capacity, in the units of the hazard's intensity.</param>
    /// <param name="betaR">The logarithmic standard deviation for randomness, from 0.01 to 3.</param>
    /// <param name="betaU">The same for uncertainty, from 0 to 3.</param>
    public Fragility(Interval median, double betaR, double betaU)
    {
        Require.That(Require.Positive(median.Lower, nameof(median)) <= Require.Positive(median.Upper, nameof(median)),
            nameof(median), "the median must be [lower, upper], with the lower end first");
        (Median, BetaR, BetaU) = (median, Require.Within(betaR, 0.01, 3), Require.Within(betaU, 0, 3));
    }

    /// <summary>The median capacity.</summary>
    public Interval Median { get; }

    /// <summary>The logarithmic standard deviation for randomness.</summary>
    public double BetaR { get; }

    /// <summary>The logarithmic standard deviation for uncertainty.</summary>
    public double BetaU { get; }

    /// <summary>The intensity with 95 % confidence of at most 5 % probability of failure, from the lower end of the median.</summary>
    public double Hclpf => Median.Lower * Math.Exp(StandardNormal.Quantile(0.05) * (BetaR + BetaU));

    /// <summary>The probability of failure at an intensity, averaged over the capacity's uncertainty.</summary>
    public Interval MeanAt(double intensity)
    {
        double Of(double median) => StandardNormal.Cdf(Math.Log(intensity / median) / double.Hypot(BetaR, BetaU));
        return new(Of(Median.Upper), Of(Median.Lower));
    }

    /// <summary>Its parameters.</summary>
    public override string ToString() =>
        $"fragility (median {Prose.Number(Median.Lower, 4)}{(Median.Width > 0 ? " to " + Prose.Number(Median.Upper, 4) : "")}, "
            + $"beta_r {Prose.Number(BetaR)}, beta_u {Prose.Number(BetaU)})";

    /// <summary>The law of the capacity.</summary>
    internal Distribution Capacity(string name)
    {
        Lognormal About(double median) => Lognormal.FromLogMoments(Math.Log(median), BetaU);
        if (Median.Width == 0) return BetaU == 0 ? Discrete.Fixed(Median.Lower) : About(Median.Lower);
        return new BoxLaw(name, BetaU == 0 ? ProbabilityBox.FromInterval(Median.Lower, Median.Upper)
            : new LawBox([About(Median.Lower), About(Median.Upper)]));
    }
}

/// <summary>A fragility in a model. Its name stands for a probability that only an intensity can give.</summary>
internal sealed class FragilityLaw(string name, Fragility fragility) : UnknownLaw
{
    public Fragility Fragility => fragility;

    public override string Refusal =>
        $"'{name}' has a fragility, so its probability depends on the earthquake; "
            + "use method: seismic, or add 'hazard' to bounds, pinching or ranking";

    public override string ToString() => fragility.ToString();
}
