namespace Surety.Tests.Support;

/// <summary>Two-sided checks that a NaN cannot pass.</summary>
internal static class Near
{
    public static void Relative(double expected, double? actual, double tolerance) =>
        Assert.True(Math.Abs(actual.Value - expected) <= tolerance * Math.Abs(expected), $"expected {expected:R} within a share {tolerance}, but got {actual:R}");

    public static void Absolute(double expected, double? actual, double tolerance) =>
        Assert.True(Math.Abs(actual.Value - expected) <= tolerance, $"expected {expected:R} within {tolerance}, but got {actual:R}");
}
