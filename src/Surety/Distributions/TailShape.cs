using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The change of scale that bends a Gumbel law into a GEV, and an exponential into a generalised Pareto; smooth through shape 0.</summary>
internal static class TailShape
{
    /// <summary>ln(1 + shape·z) / shape.</summary>
    public static double Straighten(double z, double shape) => Math.Abs(shape * z) < 1e-17 ? z : Elementary.Log1p(Math.Max(-1, shape * z)) / shape;

    /// <summary>(exp(shape·y) − 1) / shape.</summary>
    public static double Bend(double y, double shape) => Math.Abs(shape * y) < 1e-17 ? y : Elementary.Expm1(shape * y) / shape;

    public static double Index(double shape) => shape > 0 ? 1 / shape : double.PositiveInfinity;
}
