namespace Surety.Numerics;

/// <summary>A straight line fitted by least squares, with Student's intervals.</summary>
internal sealed class StraightLine
{
    private readonly double _meanX, _weight, _spreadX, _variance;
    private readonly int _freedom;

    private StraightLine(List<(double X, double Y, double Weight)> points)
    {
        _weight = points.Sum(point => point.Weight);
        _meanX = points.Sum(point => point.Weight * point.X) / _weight;

        // Measured from the first value, equal values give a slope of exactly zero.
        double origin = points[0].Y;
        MeanY = origin + points.Sum(point => point.Weight * (point.Y - origin)) / _weight;
        _spreadX = points.Sum(point => point.Weight * (point.X - _meanX) * (point.X - _meanX));
        Slope = points.Sum(point => point.Weight * (point.X - _meanX) * (point.Y - MeanY)) / _spreadX;
        _freedom = points.Count - 2;
        _variance = points.Sum(point => point.Weight * Math.Pow(point.Y - At(point.X), 2)) / _freedom;
    }

    public double Slope { get; }

    public double MeanY { get; }

    public double Intercept => At(0);

    /// <summary>The line through the finite points; null unless they have two different x.</summary>
    public static StraightLine? Fit<T>(IEnumerable<T> items, Func<T, double?> x, Func<T, double?> y, Func<T, double>? weight = null)
    {
        List<(double X, double Y, double Weight)> points = [.. items.Select(item => (X: x(item) ?? double.NaN, Y: y(item) ?? double.NaN, Weight: weight?.Invoke(item) ?? 1))
            .Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y) && point.Weight > 0)];
        return points.Exists(point => point.X != points[0].X) ? new(points) : null;
    }

    public double At(double x) => MeanY + Slope * (x - _meanX);

    /// <summary>The confidence interval of the slope; null for a line through two points.</summary>
    public Interval? SlopeInterval(double confidence) => Around(Slope, 1 / _spreadX, confidence);

    /// <summary>The confidence interval of the line's height; null for a line through two points.</summary>
    public Interval? IntervalAt(double x, double confidence) => Around(At(x), 1 / _weight + (x - _meanX) * (x - _meanX) / _spreadX, confidence);

    private Interval? Around(double value, double leverage, double confidence)
    {
        if (_freedom < 1) return null;
        var (x, y) = IncompleteBeta.At(_freedom / 2.0, 0.5, Tails.FromCdf(1 - confidence));
        double half = Math.Sqrt(_freedom * y / x * _variance * leverage);
        return new(value - half, value + half);
    }
}
