using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>The envelope of the posteriors of every prior that has the stated facts.</summary>
public sealed record RobustUpdate
{
    // Likelihoods are held at or above this share of the greatest, so that no prior has a total of zero.
    private const double LeastLikelihood = 1e-280, Negligible = 1e-250;

    /// <summary>Bounds on the posterior distribution function, rounded outward between some hundreds of values.</summary>
    public required ProbabilityBox Box { get; init; }

    /// <summary>The least and the greatest posterior mean.</summary>
    public required Interval Mean { get; init; }

    internal static RobustUpdate Run(Prior prior, Evidence evidence, CancellationToken cancellationToken)
    {
        double[] grid = evidence.Grid(prior.Support, 600), edges = prior.Cells.Length > 50
            ? [] : [.. prior.Cells.SelectMany(cell => (double[])[cell.Lower, cell.Upper])];
        double[] thresholds = [.. evidence.Grid(prior.Support, 150).Concat(edges).Append(prior.Mean ?? grid[0]).Distinct().Order()];
        double peak = grid.Max(evidence.LogLikelihood);
        double Likelihood(double x) => Math.Max(LeastLikelihood, Math.Exp(evidence.LogLikelihood(x) - peak));
        Extremes extremes = prior.Mean is null || grid.Length == 1
            ? new FreeCells(prior.Cells, Likelihood, evidence.Mode, grid) : new FixedMoments(prior, Likelihood, grid, thresholds);

        // Such a prior's posterior is decided among likelihoods that a double cannot tell apart, and may lie almost anywhere.
        if (extremes.HasNegligiblePrior())
        {
            var whole = ProbabilityBox.FromInterval(prior.Support.Lower, prior.Support.Upper);
            whole.Warnings =
                ["Some priors with the stated facts make the record all but impossible, so the robust bounds are just the prior's range; "
                + "narrow the range, or state more facts."];
            return new() { Box = whole, Mean = prior.Support };
        }

        // The upper bound at one threshold holds back to the one before, and the lower bound on to the next.
        double[] Sweep(bool below) => Array.ConvertAll(thresholds, x =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            return Math.Min(1, extremes.MostMass(x, below));
        });
        double[] mostBelow = Sweep(below: true), mostAbove = Sweep(below: false);
        Interval mean = new(-extremes.MostMean(-1), extremes.MostMean(1));
        if (mean.Lower < Negligible) mean = mean with { Lower = prior.Support.Lower };
        FocalBox box = FocalBox.Between(
            [.. thresholds.Select((x, i) => (x, i + 1 < thresholds.Length ? mostBelow[i + 1] : 1))],
            [.. thresholds.Select((x, i) => (x, i + 1 < thresholds.Length ? 1 - mostAbove[i] : 1))]);
        box.Description = "envelope of all posteriors";
        box.KnowMean(mean);
        return new() { Box = box, Mean = mean };
    }

    private abstract class Extremes
    {
        /// <summary>Whether some prior has all its mass where the likelihood is negligible.</summary>
        public abstract bool HasNegligiblePrior();

        /// <summary>The greatest posterior probability of a value of at most x, or else of one above it.</summary>
        public abstract double MostMass(double x, bool below);

        /// <summary>The greatest posterior mean of sign·x.</summary>
        public abstract double MostMean(int sign);
    }

    /// <summary>Without moments, each cell's mass goes to the point that suits it, whatever the others do. The likelihood has one peak.</summary>
    private sealed class FreeCells(FocalElement[] cells, Func<double, double> likelihood, double mode, double[] grid) : Extremes
    {
        private readonly double[] _least = Array.ConvertAll(cells, cell => Math.Min(likelihood(cell.Lower), likelihood(cell.Upper)));

        public override bool HasNegligiblePrior() => _least.Max() < Negligible;

        public override double MostMass(double x, bool below)
        {
            double inside = 0, outside = 0;
            for (int i = 0; i < cells.Length; i++)
            {
                var (lower, upper, mass) = cells[i];
                if (below ? lower > x : upper <= x) outside += mass * _least[i];
                else inside += mass * likelihood(below ? Math.Clamp(mode, lower, Math.Min(upper, x)) : Math.Clamp(mode, Math.Max(lower, x), upper));
            }
            return inside / (inside + outside);
        }

        // The greatest mean is the t at which the greatest prior mean of (sign·x − t)·likelihood falls to zero.
        public override double MostMean(int sign)
        {
            double Deficit(double t)
            {
                double Gain(double x) => (sign * x - t) * likelihood(x);
                int near = grid.Index().MaxBy(point => Gain(point.Item)).Index;
                double best = Roots.Minimum(x => -Gain(x), grid[Math.Max(0, near - 1)],
                    grid[Math.Min(grid.Length - 1, near + 1)], 1e-9 * grid[near]).X;
                return -cells.Sum(cell =>
                    cell.Mass * Math.Max(Gain(Math.Clamp(best, cell.Lower, cell.Upper)), Math.Max(Gain(cell.Lower), Gain(cell.Upper))));
            }
            double from = Math.Min(sign * grid[0], sign * grid[^1]), to = Math.Max(sign * grid[0], sign * grid[^1]);
            for (int i = 0; i < 70; i++) (from, to) = (from + to) / 2 is var middle && Deficit(middle) < 0 ? (middle, to) : (from, middle);
            return to;
        }
    }

    /// <summary>
    /// With moments, a linear-fractional program over the masses at a fine grid of values; its optimum has one support point for each
    /// constraint.
    /// </summary>
    private sealed class FixedMoments : Extremes
    {
        private readonly double[] _values, _likelihoods;
        private readonly FractionalProgram _program;

        public FixedMoments(Prior prior, Func<double, double> likelihood, double[] grid, double[] thresholds)
        {
            FocalElement[] cells = prior.Cells;
            double mean = prior.Mean!.Value, scale = prior.Sd is > 0 and var sd ? sd : mean > 0 ? mean : 1;
            double[] points = [.. grid, .. thresholds, .. thresholds.Select(Math.BitIncrement), .. FactsBox.Tightest(cells, mean)];
            (int Cell, double X)[] columns = [.. cells.SelectMany((cell, i) => points.Where(x => x >= cell.Lower && x <= cell.Upper)
                .Concat([cell.Lower, cell.Upper]).Distinct().Select(x => (i, x)))];
            (_values, _likelihoods) = (Array.ConvertAll(columns, column => column.X), Array.ConvertAll(columns, column => likelihood(column.X)));
            double[] Moments(double z) => prior.Sd is null ? [z] : [z, z * z];
            _program = new(
                Array.ConvertAll(columns, column => (double[])[.. Points.Axis(cells.Length, column.Cell), .. Moments((column.X - mean) / scale)]),
                [.. cells.Select(cell => cell.Mass), 0, .. prior.Sd is { } spread ? [spread * spread / (scale * scale)] : Array.Empty<double>()]);
        }

        public override bool HasNegligiblePrior() =>
            _program.Maximise(Array.ConvertAll(_likelihoods, each => each < Negligible ? 1.0 : 0),
                Array.ConvertAll(_likelihoods, _ => 1.0)) > 1 - 1e-9;

        public override double MostMass(double x, bool below) => Most(value => value <= x == below ? 1 : 0);

        public override double MostMean(int sign) => Most(value => sign * value);

        private double Most(Func<double, double> gain) => _program.Maximise(Array.ConvertAll(_values, value => gain(value)), _likelihoods);
    }
}
