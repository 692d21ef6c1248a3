namespace Surety.Numerics;

/// <summary>Polynomial interpolation at Chebyshev points, which is nearly the best fit of its degree.</summary>
internal static class Chebyshev
{
    /// <summary>The coefficients, constant first, of the polynomial that matches a function between −½ and ½.</summary>
    public static double[] Fit(Func<double, double> f, int terms)
    {
        double[] nodes = new double[terms], c = new double[terms];
        for (int k = 0; k < terms; k++) c[k] = f(nodes[k] = -0.5 * Math.Cos(Math.PI * (k + 0.5) / terms));

        // Divided differences, then Newton's form multiplied out.
        for (int order = 1; order < terms; order++)
            for (int k = terms - 1; k >= order; k--) c[k] = (c[k] - c[k - 1]) / (nodes[k] - nodes[k - order]);
        for (int node = terms - 2; node >= 0; node--)
            for (int k = node; k < terms - 1; k++) c[k] -= nodes[node] * c[k + 1];
        return c;
    }

    /// <summary>
    /// The same for a part of a monotone map onto a range, or null unless the fit is within a relative tolerance at its
    /// ends and middle, where its error peaks, and far enough from the range's ends that rounding cannot pass them.
    /// </summary>
    public static double[]? FitChecked(Func<double, double> f, int terms, double tolerance, Interval range)
    {
        double[] c = Fit(f, terms), exact = [f(-0.5), f(0.02), f(0.5)];
        double rise = Math.Abs(exact[2] - exact[0]);
        for (int i = 0; i < exact.Length; i++)
        {
            double t = i == 1 ? 0.02 : (i - 1) * 0.5, fitted = 0, allowed = tolerance * rise + 2e-14 * Math.Abs(exact[i]);
            for (int k = terms - 1; k >= 0; k--) fitted = fitted * t + c[k];
            if (!(Math.Abs(fitted - exact[i]) <= allowed) || Math.Min(exact[i] - range.Lower, range.Upper - exact[i]) < 4 * allowed) return null;
        }
        return c;
    }
}
