using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The limit state of two variables, with its design points and some samples.</summary>
internal static class LimitPlane
{
    private const int Cells = 100, Samples = 350, Boundary = 6;

    public static Chart Draw(ModelFunction function, Scope scope)
    {
        var probe = new Probe(function, new Meter(null, default));
        var survey = new RegionSurvey(probe, seed: 0, searches: 12);
        survey.FollowSlope();
        survey.Scout(64);
        List<double[]> design = [.. survey.Within(0.01).Take(8).Select(point => point.U)];

        // Plain samples seldom fail, so more are drawn about the design points, of which only the failures are shown.
        var stream = new RandomStream(1);
        List<double[]> samples = [.. Enumerable.Range(0, Samples).Select(_ => stream.NextPoint(2)), .. design.Count == 0 ? [] : Mixture.About(design, 2).Draw(Samples / 3, stream)];
        double[] values = probe.Values(samples);
        double[][] safe = [.. samples.Take(Samples).Where((_, i) => values[i] >= 0).Select(function.Joint.FromStandard)];
        double[][] failed = [.. samples.Where((_, i) => values[i] < 0).Select(function.Joint.FromStandard)];
        double[][] marked = [.. design.Select(function.Joint.FromStandard)], shown = [.. safe.Concat(failed).Concat(marked).Where(x => x.IsFinite())];

        Axis Along(int k)
        {
            double low = shown.Select(x => x[k]).DefaultIfEmpty(0).Min(), high = shown.Select(x => x[k]).DefaultIfEmpty(1).Max();
            return new(scope.Caption(function.Joint.Marginals[k].Name)) { Min = low - 0.06 * (high - low), Max = high + 0.06 * (high - low) };
        }
        Series Dots(string label, Mark mark, double[][] points, int colour) => Series.Of(points.Length == 0 ? null : label, mark, points, x => x[0], x => x[1]) with { Colour = colour };
        double[][] contour = [.. Contour(probe, 3 + Math.Max(2, design.Select(u => u.Norm()).DefaultIfEmpty(0).Max())).Select(u => u is null ? [double.NaN, double.NaN] : function.Joint.FromStandard(u))];
        return new("limit-state", "The limit state, with samples; extra failures are drawn near the design point", Along(0), Along(1),
        [
            Dots("safe", Mark.Points, safe, 0), Dots("failed", Mark.Points, failed, 1),
            Dots("limit", Mark.Line, contour, Boundary) with { IsSolid = true }, Dots("design point", Mark.Highlight, marked, Boundary),
        ])
        { ShowsQuestion = true };
    }

    // Marching squares in standard normal space: the segments where the sign changes, each followed by a null.
    private static IEnumerable<double[]?> Contour(Probe probe, double reach)
    {
        List<double[]> grid = [.. Enumerable.Range(0, (Cells + 1) * (Cells + 1)).Select(k => new[] { reach * (2.0 * (k / (Cells + 1)) / Cells - 1), reach * (2.0 * (k % (Cells + 1)) / Cells - 1) })];
        double[] values = probe.Values(grid);
        for (int cell = 0, drawn = 0; cell < Cells * Cells && drawn < 2000; cell++)
        {
            int corner = cell / Cells * (Cells + 1) + cell % Cells;
            int[] ring = [corner, corner + 1, corner + Cells + 2, corner + Cells + 1, corner];
            var crossings = new List<double[]>();
            for (int side = 0; side < 4; side++)
            {
                int a = ring[side], b = ring[side + 1];
                if (values[a] < 0 != values[b] < 0 && double.IsFinite(values[a] - values[b])) crossings.Add(grid[a].Plus(grid[b].Plus(grid[a], -1), values[a] / (values[a] - values[b])));
            }
            for (int k = 0; k + 1 < crossings.Count; k += 2, drawn++)
            {
                yield return crossings[k];
                yield return crossings[k + 1];
                yield return null;
            }
        }
    }
}
