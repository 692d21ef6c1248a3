using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Probabilities and amounts as an engineer would say them.</summary>
internal static class Phrases
{
    /// <summary>"2.7 %" or "3.2e-7"; next to 1, with enough digits to differ from it.</summary>
    public static string Probability(double p) =>
        p is > 0.99 and < 1 ? Cell.Fixed(100 * p, Math.Clamp((int)-Math.Log10(1 - p) - 1, 2, 14)).Text + " %" : p >= 1e-3 ? Prose.Percent(p) : Prose.Number(p, 2);

    /// <summary>"2.7 %, about 1 in 37".</summary>
    public static string Chance(double p)
    {
        if (!(p is > 1e-15 and < 0.4)) return Probability(p);
        double unit = Math.Pow(10, Math.Floor(Math.Log10(1 / p)) - 1), odds = Math.Round(1 / p / unit) * unit;
        return $"{Probability(p)}, about 1 in " + odds switch
        {
            < 10 => Prose.Number(odds, 2),
            < 1e6 => Prose.Count((long)odds),
            < 1e9 => Prose.Number(odds / 1e6) + " million",
            < 1e12 => Prose.Number(odds / 1e9) + " billion",
            _ => Prose.Number(odds / 1e12) + " trillion",
        };
    }

    public static string Range(Interval interval) => Probability(interval.Lower) == Probability(interval.Upper)
        ? $"{Prose.Number(interval.Lower, 4)} to {Prose.Number(interval.Upper, 4)}" : $"{Probability(interval.Lower)} to {Probability(interval.Upper)}";

    /// <summary>"Failure probability 2.7 %, about 1 in 37; reliability index 1.93."</summary>
    public static string Failure(FailureEstimate estimate, Interval? interval = null)
    {
        if (estimate.Pf == 0 && interval is { } bound) return $"No failure was seen; the failure probability is below {Chance(bound.Upper)}.";
        if (estimate.Pf == 0 && double.IsFinite(estimate.Beta)) return $"Failure probability below 1e-300; reliability index {Cell.Fixed(estimate.Beta, 2).Text}.";
        string index = double.IsFinite(estimate.Beta) ? $"; reliability index {Cell.Fixed(estimate.Beta, 2).Text}" : "";
        return $"Failure probability {Chance(estimate.Pf)}{(interval is { } range ? $" (95 % interval {Range(range)})" : "")}{index}.";
    }

    /// <summary>A value with its unit, to as many digits as a spread beside it makes meaningful.</summary>
    public static string Amount(double value, string? unit, double spread = 0) => Prose.Number(value, Digits(value, spread)) + (unit is null ? "" : " " + unit);

    public static int Digits(double value, double spread) => spread > 0 && value != 0 ? Math.Clamp((int)Math.Log10(Math.Abs(value) / spread) + 3, 3, 15) : 4;
}
