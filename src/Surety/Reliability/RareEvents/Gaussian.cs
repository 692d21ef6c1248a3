using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// A normal law in standard normal space with its own variance along a few orthogonal directions and one variance in all
/// others. A full covariance in a hundred dimensions would be mostly noise, and noise in a sampling density is ruinous.
/// </summary>
internal sealed class Gaussian
{
    private readonly double _logScale, _meanSquared;
    private readonly double[] _meanAlong;

    public Gaussian(double[] mean, double variance, (double Variance, double[] Direction)[] axes)
    {
        (Mean, Variance, Axes) = (mean, variance, axes);
        _logScale = ((mean.Length - axes.Length) * Math.Log(variance) + axes.Sum(axis => Math.Log(axis.Variance))) / 2;
        _meanSquared = mean.Dot(mean);
        _meanAlong = Array.ConvertAll(axes, axis => axis.Direction.Dot(mean));
    }

    public double[] Mean { get; }

    public double Variance { get; }

    public (double Variance, double[] Direction)[] Axes { get; }

    /// <summary>The same law, at least as wide as the variables' own in every direction, so that weights stay bounded in the tails.</summary>
    public Gaussian Widened() => Variance >= 1 && Axes.Length == 0 ? this
        : new(Mean, Math.Max(1, Variance), Array.ConvertAll(Axes, axis => (Math.Max(1, 1.3 * axis.Variance), axis.Direction)));

    /// <summary>The logarithm of this density over the standard normal one, at a point with the given squared length.</summary>
    public double LogRatio(double[] u, double squared)
    {
        double form = (squared - 2 * u.Dot(Mean) + _meanSquared) / Variance;
        for (int i = 0; i < Axes.Length; i++)
        {
            double along = u.Dot(Axes[i].Direction) - _meanAlong[i];
            form += along * along * (1 / Axes[i].Variance - 1 / Variance);
        }
        return (squared - form) / 2 - _logScale;
    }

    public double[] Draw(RandomStream stream)
    {
        double[] offset = stream.NextPoint(Mean.Length, Math.Sqrt(Variance));
        foreach (var (variance, direction) in Axes) Block.AddScaled(offset, direction, offset.Dot(direction) * (Math.Sqrt(variance / Variance) - 1));
        Block.AddScaled(offset, Mean, 1);
        return offset;
    }
}
