namespace Surety.FaultTrees;

/// <summary>
/// The usual laws of a component's probability of being failed at a time, as formulas for <see cref="Reliability.RandomModelBuilder.Formula"/>.
/// Each argument is itself a formula, so it may be uncertain. They keep their digits at the smallest rates.
/// </summary>
public static class FailureLaw
{
    /// <summary>The name of the time in formulas.</summary>
    public const string Time = "mission_time";

    /// <summary>The mission time where none is given: a year, in hours.</summary>
    public const double DefaultTime = 8760;

    /// <summary>A constant failure rate without repair.</summary>
    public static string Exponential(string rate, string time = Time) => $"(-expm1(-({rate}) * ({time})))";

    /// <summary>Failures that are noticed at once and repaired at a constant rate, starting from a probability of failing on demand.</summary>
    public static string Repairable(string rate, string repairRate, string onDemand = "0", string time = Time)
    {
        string decay = $"((({rate}) + ({repairRate})) * ({time}))";
        return $"(({onDemand}) * exp(-{decay}) + ({rate}) * ({time}) * {MeanDecay(decay)})";
    }

    /// <summary>Wear-out that starts at a time.</summary>
    public static string Weibull(string scale, string shape, string start = "0", string time = Time) =>
        $"(-expm1(-(max(0, ({time}) - ({start})) / ({scale}))^({shape})))";

    /// <summary>
    /// Hidden failures that a periodic test finds. Repair is instant unless a rate is given. At the time of a test, the value is that
    /// just before it.
    /// </summary>
    public static string Tested(string rate, string interval, string firstTest, string? repairRate = null, string time = Time)
    {
        // Rounding must not carry a time that falls on a test to just after it.
        string periods = $"max(0, ceil((({time}) - ({firstTest})) / ({interval}) - 1e-9) - 1)",
            since = $"(({time}) - ({firstTest}) - {periods} * ({interval}))";
        string after = Exponential(rate, since);
        if (repairRate is not null)
        {
            // What is found failed goes to repair. The probability of being down at each test then follows a geometric series.
            string Carried(string span) =>
                $"(exp(-({rate}) * {span}) - ({repairRate}) * {span} * exp(-min({rate}, "
                    + $"{repairRate}) * {span}) * {MeanDecay($"(abs(({repairRate}) - ({rate})) * {span})")})";
            string ratio = Carried($"({interval})"), power = $"{ratio}^{periods}";
            string atTest = $"({Exponential(rate, firstTest)} * {power} + {Exponential(rate, interval)} * if({ratio} < 1, "
                + $"(1 - {power}) / (1 - {ratio}), {periods}))";
            after = $"{atTest} * {Carried(since)} + {after}";
        }
        return $"if(({time}) <= ({firstTest}), {Exponential(rate, time)}, {after})";
    }

    // (1 − e^−x) / x, which is 1 at 0.
    private static string MeanDecay(string x) => $"(-expm1(-max({x}, 1e-100)) / max({x}, 1e-100))";
}
