using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Fits a <see cref="Gaussian"/> to weighted failure points, keeping only what stands out from the noise of so few.</summary>
internal static class GaussianFit
{
    private const int MaxAxes = 24, MaxFullDimension = 150;
    private const double LeastVariance = 1e-8;

    /// <param name="points">The points, with weights in any scale.</param>
    /// <param name="prior">The law to fall back on where the points say too little.</param>
    /// <param name="independentShare">The share of the points that count as independent; below 1 for Markov chains.</param>
    public static Gaussian Of(List<(double[] U, double Weight)> points, Gaussian prior, double independentShare = 1)
    {
        int dimension = prior.Mean.Length;
        double total = points.Sum(point => point.Weight);
        double effective = independentShare / points.Sum(point => point.Weight / total * (point.Weight / total));
        if (!(total > 0 && effective >= 8)) return prior;
        var mean = new double[dimension];
        foreach (var (u, weight) in points) Block.AddScaled(mean, u, weight / total);
        List<(double[] Offset, double Weight)> offsets = points.ConvertAll(point => (point.U.Plus(mean, -1), point.Weight / total));
        double trace = offsets.Sum(point => point.Weight * point.Offset.Dot(point.Offset));
        double[] centre = Shrink(mean, prior.Mean, trace / effective);

        // Variances from few points are drawn towards 1, and more so the smaller they are: too narrow is the costly mistake.
        double Hedged(double variance, double count) => Math.Max(LeastVariance, variance + Math.Max(0, 1 - variance) * Math.Min(variance, 1) * 4 / Math.Sqrt(count + 16));
        (double Variance, double[] Direction)[] axes = effective > 4 * dimension && dimension <= MaxFullDimension
            ? Outliers(offsets, dimension, effective)
            : centre.Norm() > 0.1 ? [Along(offsets, centre.Times(1 / centre.Norm()))] : [];
        int rest = dimension - axes.Length;
        double variance = rest == 0 ? 1 : (trace - axes.Sum(axis => axis.Variance)) / rest / (1 - 1 / effective);
        if (Math.Abs(variance - 1) < 3 * Math.Sqrt(2 / (effective * Math.Max(1, rest)))) variance = 1;
        return new(centre, Hedged(variance, effective * Math.Max(1, rest) * Math.Max(1, rest)), Array.ConvertAll(axes, axis => (1.1 * Hedged(axis.Variance, effective), axis.Direction)));
    }

    // James-Stein shrinkage of the part of the mean that lies across the prior's direction.
    private static double[] Shrink(double[] mean, double[] prior, double noise)
    {
        double[] along = prior.Norm() > 0 ? prior.Times(prior.Dot(mean) / prior.Dot(prior)) : prior, across = mean.Plus(along, -1);
        return mean.Length <= 3 ? mean : along.Plus(across, Math.Max(0, 1 - noise / across.Dot(across)));
    }

    private static (double, double[]) Along(List<(double[] Offset, double Weight)> offsets, double[] direction) =>
        (offsets.Sum(point => point.Weight * Math.Pow(point.Offset.Dot(direction), 2)), direction);

    // The eigenvalues outside the band that equal variances would give by chance (Marchenko and Pastur).
    private static (double, double[])[] Outliers(List<(double[] Offset, double Weight)> offsets, int dimension, double effective)
    {
        double[][] covariance = Matrices.Diagonal(dimension, 0);
        foreach (var (offset, weight) in offsets) covariance.AddOuter(offset, offset, weight);
        var spectrum = Matrices.Eigen(covariance);
        if (dimension <= 3) return spectrum;
        double typical = Math.Max(LeastVariance, spectrum[dimension / 2].Value), spread = 1.2 * Math.Sqrt(dimension / effective);
        return [.. spectrum.Where(axis => axis.Value < typical * Math.Pow(1 - spread, 2) || axis.Value > typical * Math.Pow(1 + spread, 2))
            .OrderByDescending(axis => Math.Abs(Math.Log(Math.Max(LeastVariance, axis.Value) / typical))).Take(MaxAxes)];
    }
}
