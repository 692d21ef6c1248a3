namespace Surety.Numerics;

/// <summary>A closed range of numbers.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>Whether the value lies in the range, its ends included.</summary>
    public bool Contains(double value) => Lower <= value && value <= Upper;
}
