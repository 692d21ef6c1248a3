using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The law whose density rises in a straight line to a mode and falls in another.</summary>
public sealed class Triangular : Distribution
{
    private readonly double _rise, _fall, _width;

    private Triangular(double min, double mode, double max)
    {
        Support = new(Require.Finite(min), Require.Above(max, min, "min"));
        Mode = Require.Within(mode, min, max);
        (_rise, _fall, _width) = (mode - min, max - mode, max - min);
    }

    /// <summary>The most likely value.</summary>
    public double Mode { get; }

    /// <inheritdoc/>
    public override double Mean => Mode + (_fall - _rise) / 3;

    /// <inheritdoc/>
    public override double Sd => Math.Sqrt((_rise * _rise + _rise * _fall + _fall * _fall) / 18);

    /// <inheritdoc/>
    public override Interval Support { get; }

    /// <summary>From its ends and its mode, which may lie on an end.</summary>
    public static Triangular FromMinModeMax(double min, double mode, double max) => new(min, mode, max);

    /// <inheritdoc/>
    public override string ToString() => Describe("triangular", ("min", Support.Lower), ("mode", Mode), ("max", Support.Upper));

    private protected override double LogDensityInside(double x) =>
        Math.Log(2 / _width * (x == Mode ? 1 : x < Mode ? (x - Support.Lower) / _rise : (Support.Upper - x) / _fall));

    private protected override Tails TailsInside(double x) =>
        Tails.FromBoth(Area(x - Support.Lower, _rise, _fall), Area(Support.Upper - x, _fall, _rise));

    private protected override double Invert(Tails level) => level.InLowerHalf
        ? Support.Lower + Reach(Math.Exp(level.LogCdf), _rise, _fall)
        : Support.Upper - Reach(Math.Exp(level.LogSurvival), _fall, _rise);

    // The probability within a distance of one end, as a sum of positive parts; near is the side of the mode at that end.
    private double Area(double distance, double near, double far) =>
        distance < near || far == 0 ? distance * distance / (near * _width) : (near + (distance - near) * (2 - (distance - near) / far)) / _width;

    private double Reach(double area, double near, double far)
    {
        double beyond = area * _width - near;
        return beyond <= 0 ? Math.Sqrt(area * _width * near) : near + beyond / (1 + Math.Sqrt(1 - beyond / far));
    }
}
