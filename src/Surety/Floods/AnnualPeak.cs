using Surety.Numerics;

namespace Surety.Floods;

/// <summary>What a gauging agency says about a peak.</summary>
[Flags]
public enum PeakCodes
{
    /// <summary>An ordinary gauged peak.</summary>
    None = 0,

    /// <summary>The flow was less than the figure (USGS code 4).</summary>
    LessThan = 1,

    /// <summary>The flow was greater than the figure (code 8).</summary>
    GreaterThan = 2,

    /// <summary>A flood from outside the gauged record (code 7).</summary>
    Historic = 4,

    /// <summary>Affected by regulation, diversion or a change of the basin (codes 6 and C).</summary>
    Regulated = 8,

    /// <summary>A dam failure, or a value measured by chance (codes 3 and O); never used.</summary>
    Unrepresentative = 16,
}

/// <summary>The greatest flow of one year.</summary>
/// <param name="Year">The water year; null if unknown.</param>
/// <param name="Flow">The flow, zero or more, in any unit.</param>
/// <param name="Codes">Its qualifications.</param>
public readonly record struct AnnualPeak(int? Year, double Flow, PeakCodes Codes = PeakCodes.None);

/// <summary>
/// Years in which any flood above a flow would have been recorded. Those without a peak are known to have stayed below it.
/// </summary>
/// <param name="FirstYear">The first year of the period.</param>
/// <param name="LastYear">Its last year.</param>
/// <param name="Above">The flow.</param>
public sealed record PerceptionThreshold(int FirstYear, int LastYear, double Above);

/// <summary>A flood that is known only within a range; it replaces any peak of that year.</summary>
/// <param name="Year">The water year.</param>
/// <param name="Between">The range; equal ends mean an exact flow.</param>
public sealed record IntervalFlood(int Year, Interval Between);

/// <summary>The skew of log floods in the region.</summary>
/// <param name="Value">The skew.</param>
/// <param name="Mse">Its mean square error, above zero.</param>
public sealed record RegionalSkew(double Value, double Mse);
