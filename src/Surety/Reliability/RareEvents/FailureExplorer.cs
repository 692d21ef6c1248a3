using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>Finds where failure happens in two unrelated ways, and turns what they find into a first sampling density.</summary>
internal sealed class FailureExplorer
{
    /// <summary>A region with less first-order probability than this share of the best estimate is left to the defensive samples.</summary>
    private const double Negligible = 1e-3;

    private const int Scouts = 400, Searches = 150, MaxRegions = 300;

    private readonly LimitState _limitState;
    private readonly Probe _probe;
    private readonly RandomStream _stream;
    private readonly RegionSurvey _survey;
    private readonly List<BranchSearch> _branches = [];
    private int _size;

    public FailureExplorer(LimitState limitState, Probe probe, RandomStream stream, long seed)
    {
        (_limitState, _probe, _stream) = (limitState, probe, stream);
        _survey = new RegionSurvey(probe, RandomStream.Derive(seed, 1), Searches);
    }

    /// <summary>The latest subset simulation that ran to its end.</summary>
    public SubsetRun? Levels { get; private set; }

    /// <summary>The descents of the branches that their design points describe badly.</summary>
    public List<SubsetRun> BranchLevels { get; private set; } = [];

    /// <summary>The descent that found the most probability. A branch is part of the whole, so its figure too is one to reach.</summary>
    public SubsetRun? Highest => BranchLevels.Prepend(Levels).MaxBy(run => run?.Pf);

    /// <summary>The design points that could matter. When the origin fails they bound the safe region, and are of no use.</summary>
    public List<DesignPoint> DesignPoints => _survey.AtOrigin < 0 ? []
        : [.. _survey.Points.Where(point => StandardNormal.Survival(point.Distance) > Negligible * Math.Min(Levels?.Pf ?? 0, StandardNormal.Survival(_survey.Points[0].Distance))).Take(MaxRegions)];

    /// <summary>Searches from the origin for the whole condition, for each mode and for each branch, which it lists; then sends out scouts.</summary>
    public static void Survey(RegionSurvey survey, LimitState limitState, Meter meter, int scouts, List<BranchSearch> branches)
    {
        if (survey.AtOrigin < 0) return;
        survey.FollowSlope();
        foreach (FailureMode mode in limitState.IsSystem ? limitState.Modes : []) survey.Consider(BranchSearch.Of(mode, meter).Point);
        branches.Clear();
        foreach (BranchSearch branch in BranchSearch.Of(limitState.Function, meter))
        {
            branches.Add(branch);
            survey.Consider(branch.Point);
        }
        survey.Scout(scouts);
    }

    /// <summary>Follows the slope down by subset simulation, from plain samples if some are at hand.</summary>
    public void Descend(int size, long allowance, (double[][] Points, double[] Values)? plain = null)
    {
        var run = new SubsetRun(_probe, _stream, _size = size);
        if (_probe.Meter.Within(allowance, plain is var (points, values) ? () => run.Run(points, values) : run.Run)) Levels = run;
    }

    public void Survey(long allowance)
    {
        _probe.Meter.Within(allowance, () =>
        {
            Survey(_survey, _limitState, _probe.Meter, (int)Math.Clamp(allowance / 12, 8, Scouts), _branches);
            if (_survey.AtOrigin >= 0) _survey.Explain((Levels?.Failures ?? []).Distinct().OrderBy(u => u.Dot(u)).Take(200));
        });
        double roughPf = Levels is { Pf: > 0 } ? Levels.Pf : _survey.Points.Count == 0 ? 0 : 1e-3 * StandardNormal.Survival(_survey.Points[0].Distance);
        List<SubsetRun> found = [];
        _probe.Meter.Within(allowance / 2, () => found.AddRange(BranchDescents.Run(_branches, roughPf, _size, _stream, _probe.Meter)));
        if (found.Count > 0) BranchLevels = found;
    }

    /// <summary>A density for a failure point that the mixture serves badly: at a new design point if it leads to one, else at the point.</summary>
    public Gaussian RegionFor(double[] failure, long allowance)
    {
        DesignPoint[] known = [.. _survey.Points];
        if (_survey.AtOrigin >= 0) _probe.Meter.Within(allowance, () => _survey.Explain([failure]));
        return new(_survey.Points.Except(known).FirstOrDefault()?.U ?? failure, 1, []);
    }

    /// <summary>The first density; null if no failure has been found.</summary>
    public Mixture? Start()
    {
        List<double[]> centres = DesignPoints.ConvertAll(point => point.U);
        List<SubsetRun> runs = [.. BranchLevels.Prepend(Levels).OfType<SubsetRun>().Where(run => run.Failures.Count > 0)];
        if (centres.Count == 0 && runs.Count == 0 && !(_survey.AtOrigin < 0)) return null;
        Mixture mixture = Mixture.About(centres, _probe.Dimension);
        if (runs.Count == 0) return mixture;

        // One more region is fitted to each descent's samples: in many dimensions the probability may lie far from any design point.
        // The samples of a chain repeat one another, and count for a fraction each.
        static double Independent(int count) => Math.Max(0.15, 8.5 / count);
        double highest = runs.Max(run => run.Pf);
        var samples = runs.ConvertAll(run => run.Failures.ConvertAll(u => (u, run.Pf / highest / run.Failures.Count)));
        List<Gaussian> fitted = samples.ConvertAll(points => GaussianFit.Of(points, new(new double[_probe.Dimension], 1, []), Independent(points.Count)));
        List<(double[], double)> pooled = [.. samples.SelectMany(points => points)];
        return mixture.With(fitted, centres.Count == 0 ? 0.9 : BranchLevels.Count > 0 ? 0.6 : 0.25).With(ProductDensity.Fit(pooled, Independent(pooled.Count)), highest);
    }
}
