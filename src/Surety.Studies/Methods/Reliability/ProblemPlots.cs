using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>Pictures of a failure condition itself. They draw a few samples of their own, so they cost the same whatever the analysis did.</summary>
internal static class ProblemPlots
{
    private const int DensitySamples = 20 * Block.Size, Curve = 120;

    public static IEnumerable<Plot> Of(LimitState limitState, Scope scope)
    {
        if (!limitState.Function.Tape.HasDerivatives || limitState.Function.Dimension == 0) yield break;
        if (LoadAndCapacity(limitState, scope) is { } densities) yield return densities;
        if (limitState.Function.Dimension == 2) yield return LimitPlane.Draw(limitState.Function, scope);
    }

    private static Chart? LoadAndCapacity(LimitState limitState, Scope scope)
    {
        if (limitState.Sides is not var (capacity, load) || limitState.Logic is not Comparison comparison) return null;
        Side?[] sides = [Side.Of(capacity, comparison.LesserText), Side.Of(load, comparison.GreaterText)];
        if (sides is not [{ } lesser, { } greater]) return null;
        double from = Math.Min(lesser.Range.Lower, greater.Range.Lower), to = Math.Max(lesser.Range.Upper, greater.Range.Upper);
        if (!(to > from) || !double.IsFinite(to - from)) return null;

        // Each curve gets its own points as well, or a narrow one beside a wide one would fall between them.
        double[] x = [.. ((Interval[])[new(from, to), lesser.Range, greater.Range])
            .SelectMany(range => Enumerable.Range(0, Curve + 1).Select(i => range.Lower + (range.Upper - range.Lower) * i / Curve)).Distinct().Order()];
        double Shaded(double value) => (lesser.Density, greater.Density) switch
        {
            ({ } a, { } b) => Math.Min(a(value), b(value)),
            ({ } a, null) => value <= greater.Range.Lower ? a(value) : 0,
            (null, { } b) => value >= lesser.Range.Lower ? b(value) : 0,
            _ => 0,
        };
        Series Line(Side side, string role, int colour) => side.Density is { } density
            ? Series.Of($"{role}: {side.Text}", Mark.Line, x, value => value, density) with { Colour = colour }
            : new($"{role}: {side.Text}", Mark.Rule, [side.Range.Lower], []) { Colour = colour };
        bool both = lesser.Density is not null && greater.Density is not null;
        string? unit = scope.UnitOf(lesser.Text) ?? scope.UnitOf(greater.Text);
        return new("densities", both ? "Capacity and load; failure comes from their overlap, whose area is not pf" : "Capacity and load; the shaded tail fails",
            new(unit is null ? "Value" : $"Value ({unit})"), new("Probability density") { Min = 0 },
            [Series.Of(null, Mark.Area, x, value => value, Shaded) with { Colour = 1 }, Line(lesser, "capacity", 0), Line(greater, "load", 1)])
        { ShowsQuestion = true };
    }

    /// <summary>One side of a comparison; without a density it is a constant.</summary>
    private sealed record Side(string Text, Interval Range, Func<double, double>? Density)
    {
        public static Side? Of(ModelFunction function, string text)
        {
            if (function.Tape.Nodes is [{ Op: Op.Constant, Value: var constant }]) return new(text, new(constant, constant), null);
            if (function.Tape.Nodes is [{ Op: Op.Input, Value: var index }] && function.Joint.Marginals[(int)index] is { LawGiven: null, Law: not Discrete and var law })
            {
                double ceiling = 1.5 * VariableSummary.Density(law, 0.001, Curve).Y.Max();
                return new(text, new(law.Quantile(0.0005), law.InverseSurvival(0.0005)), value => Math.Min(ceiling, law.Density(value)));
            }

            var worker = new BlockWorker(function);
            var batch = new SampleBatch(Scheme.Latin, 1, function.Joint.HasDependentLaws || function.Dimension > 100 ? DensitySamples / 4 : DensitySamples, function.Dimension);
            var values = new List<double>();
            for (int block = 0; block < batch.Blocks; block++) values.AddRange(worker.FromUniforms(batch.Fill(block, worker.Columns, new RandomStream(0))));
            double[] sorted = [.. values.Where(double.IsFinite)];
            Array.Sort(sorted);
            if (sorted.Length < 1000) return null;
            var range = new Interval(sorted[sorted.Length / 1000], sorted[^(sorted.Length / 300)]);
            return range.Upper > range.Lower ? new(text, range, Smoothed(sorted, values.Count)) : null;
        }

        // An Epanechnikov kernel estimate, with Silverman's rule for its width.
        private static Func<double, double> Smoothed(double[] sorted, int total)
        {
            double quartiles = sorted[sorted.Length * 3 / 4] - sorted[sorted.Length / 4];
            double width = 1.9 * Math.Pow(sorted.Length, -0.2) * (quartiles > 0 ? quartiles : (sorted[^1] - sorted[0]) / 10);
            return value =>
            {
                int first = Array.BinarySearch(sorted, value - width);
                double sum = 0;
                for (int i = first < 0 ? ~first : first; i < sorted.Length && (sorted[i] - value) / width is < 1 and var t; i++) sum += 1 - t * t;
                return 0.75 * sum / (total * width);
            };
        }
    }
}
