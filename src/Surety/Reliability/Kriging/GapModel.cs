using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Where the model gives no value: a margin that is negative where the nearest run is one that gave none.</summary>
internal sealed class GapModel(List<double[]> sound, List<double[]> gaps) : IMarginModel
{
    public (double Mean, double Sd) Predict(double[] u, bool withSd)
    {
        double toGap = Nearest(u, gaps), toSound = Nearest(u, sound);
        return (toGap - toSound, withSd ? 0.4 * Math.Min(toGap, toSound) + 1e-12 : 0);
    }

    // One run settles about as much as lies nearer to it than to any earlier run.
    public double[][] Covariance(IReadOnlyList<double[]> points)
    {
        double[] reach = [.. points.Select(u => Math.Min(Nearest(u, gaps), Nearest(u, sound)) + 1e-12)];
        return [.. points.Select((u, i) => points.Select((other, j) => Math.Exp(-Math.Pow(u.DistanceTo(other), 2) / (reach[i] * reach[i] + reach[j] * reach[j]))).ToArray())];
    }

    /// <summary>The distance from a point to the nearest of some others.</summary>
    public static double Nearest(double[] u, List<double[]> others)
    {
        double least = double.PositiveInfinity;
        foreach (double[] other in others)
        {
            double squared = 0;
            for (int k = 0; k < u.Length; k++) squared += (u[k] - other[k]) * (u[k] - other[k]);
            least = Math.Min(least, squared);
        }
        return Math.Sqrt(least);
    }
}
