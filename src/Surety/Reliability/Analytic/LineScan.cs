using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The probability of each outcome along a line, or over a plane.</summary>
internal readonly record struct Shares(double Failing, double Safe, double Undefined);

/// <summary>
/// Finds where a function of one or two variables fails along the last axis of standard normal space: on a grid, then at
/// each boundary to full precision, and in every dip between grid points that could hide a narrow failure.
/// </summary>
internal sealed class LineScan
{
    private readonly Probe _probe;
    private readonly double[] _grid;

    public LineScan(Probe probe)
    {
        _probe = probe;
        double step = probe.Dimension == 1 ? 0.005 : 0.05;
        IEnumerable<double> grid = Enumerable.Range(0, (int)(9 / step)).Select(i => (i + 0.5) * step)
            .Concat(Enumerable.Range(0, (int)(2.9 / step) + 1).Select(i => 9 + 10 * step * i)).SelectMany(u => new[] { -u, u });
        if (probe.Function.Joint.Marginals[^1].Law is Discrete listed) grid = grid.Concat(listed.Steps.SelectMany(u => new[] { u - 1e-13, u + 1e-13 }));
        _grid = [.. grid.Order()];
    }

    /// <summary>The part of the formula that was undefined, where it was most probable.</summary>
    public string? Culprit { get; private set; }

    /// <summary>Scans the line through the given leading coordinates: none for one variable, one for two.</summary>
    public Shares Through(params double[] leading)
    {
        double G(double t) => _probe.Value([.. leading, t]);
        double[] values = _probe.Values(Array.ConvertAll(_grid, t => (double[])[.. leading, t]));
        var totals = new double[3];
        double start = double.NegativeInfinity;
        var last = (T: _grid[0], Value: values[0]);
        for (int i = 1; i < _grid.Length; i++)
        {
            if (i + 1 < _grid.Length && Dip(G, values, i) is { } hidden)
            {
                if (hidden.T > _grid[i]) Visit(_grid[i], values[i]);
                if (hidden.T > last.T) Visit(hidden.T, hidden.Value);
            }
            if (_grid[i] > last.T) Visit(_grid[i], values[i]);
        }
        totals[Outcome(last.Value)] += StandardNormal.Survival(start);
        if (Culprit is null && Array.FindIndex(values, double.IsNaN) >= 0)
            Culprit = _probe.Function.Blame(_probe.Function.Joint.FromStandard([.. leading, _grid.Where((_, i) => double.IsNaN(values[i])).MinBy(Math.Abs)]));
        return new(totals[0], totals[1], totals[2]);

        // A cell may hold two boundaries: a safe stretch can end in a failing one just before the formula becomes undefined.
        void Visit(double t, double value)
        {
            for (int pass = 0; pass < 2 && Outcome(last.Value) is var from && from != Outcome(value); pass++)
            {
                double edge = Boundary(G, last.T, last.Value, t, value), beyond = Math.Min(t, edge + 1e-13);
                totals[from] += StandardNormal.Between(start, edge);
                start = edge;
                last = pass == 0 && double.IsNaN(last.Value + value) ? (beyond, G(beyond)) : (t, value);
            }
            last = (t, value);
        }
    }

    private static int Outcome(double value) => value < 0 ? 0 : value >= 0 ? 1 : 2;

    private static double Boundary(Func<double, double> g, double a, double atA, double b, double atB)
    {
        if (!double.IsNaN(atA + atB)) return Roots.Find(g, a, atA == 0 ? double.Epsilon : atA, b, atB == 0 ? double.Epsilon : atB, 1e-15);
        return Roots.Find(t => Outcome(g(t)) == Outcome(atA) ? -1 : 1, a, -1, b, 1, 1e-15);
    }

    // A grid value nearer to zero than both neighbours, and by more than they could fall, may cross zero between them.
    private (double T, double Value)? Dip(Func<double, double> g, double[] values, int i)
    {
        double sign = values[i] < 0 ? -1 : 1, here = sign * values[i], left = sign * values[i - 1], right = sign * values[i + 1];
        if (!(here < left && here <= right && here < 4 * (Math.Max(left, right) - here))) return null;
        var (t, lowest) = Roots.Minimum(x => sign * g(x), _grid[i - 1], _grid[i + 1], 1e-12);
        return lowest < 0 ? (t, sign * lowest) : null;
    }
}
