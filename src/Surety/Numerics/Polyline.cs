namespace Surety.Numerics;

/// <summary>Straight lines between two or more points whose x ascend; the first and last lines run on beyond them.</summary>
internal sealed class Polyline(double[] x, double[] y)
{
    public double[] X => x;

    public double[] Y => y;

    public double Slope(int piece) => (y[piece + 1] - y[piece]) / (x[piece + 1] - x[piece]);

    public double At(double value)
    {
        int found = Array.BinarySearch(x, value), piece = Math.Clamp(found < 0 ? ~found - 1 : found, 0, x.Length - 2);
        return y[piece] + Slope(piece) * (value - x[piece]);
    }
}
