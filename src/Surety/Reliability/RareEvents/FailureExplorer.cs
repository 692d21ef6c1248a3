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

    public FailureExplorer(LimitState limitState, Probe probe, RandomStream stream, long seed)
    {
        (_limitState, _probe, _stream) = (limitState, probe, stream);
        _survey = new RegionSurvey(probe, RandomStream.Derive(seed, 1), Searches);
    }

    /// <summary>The latest subset simulation that ran to its end.</summary>
    public SubsetRun? Levels { get; private set; }

    /// <summary>The design points that could matter. When the origin fails they bound the safe region, and are of no use.</summary>
    public List<DesignPoint> DesignPoints => _survey.AtOrigin < 0 ? []
        : [.. _survey.Points.Where(point => StandardNormal.Survival(point.Distance) > Negligible * Math.Min(Levels?.Pf ?? 0, StandardNormal.Survival(_survey.Points[0].Distance))).Take(MaxRegions)];

    /// <summary>Searches from the origin for the whole condition and for each mode, then sends out scouts.</summary>
    public static void Survey(RegionSurvey survey, LimitState limitState, Meter meter, int scouts)
    {
        if (survey.AtOrigin < 0) return;
        survey.FollowSlope();
        foreach (FailureMode mode in limitState.IsSystem ? limitState.Modes : [])
        {
            if (new LocalSearch(new Probe(mode.Own, meter), 30).From(new double[mode.Own.Dimension]) is { Beta: > 0 } own)
                survey.Consider(mode.InSystem(own));
        }
        survey.Scout(scouts);
    }

    /// <summary>Follows the slope down by subset simulation, from plain samples if some are at hand.</summary>
    public void Descend(int size, long allowance, (double[][] Points, double[] Values)? plain = null)
    {
        var run = new SubsetRun(_probe, _stream, size);
        if (_probe.Meter.Within(allowance, plain is var (points, values) ? () => run.Run(points, values) : run.Run)) Levels = run;
    }

    public void Survey(long allowance) => _probe.Meter.Within(allowance, () =>
    {
        Survey(_survey, _limitState, _probe.Meter, (int)Math.Clamp(allowance / 12, 8, Scouts));
        if (_survey.AtOrigin >= 0) _survey.Explain((Levels?.Failures ?? []).Distinct().OrderBy(u => u.Dot(u)).Take(200));
    });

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
        List<double[]> centres = DesignPoints.ConvertAll(point => point.U), failures = Levels?.Failures ?? [];
        if (centres.Count == 0 && failures.Count == 0 && !(_survey.AtOrigin < 0)) return null;
        Mixture mixture = Mixture.About(centres, _probe.Dimension);
        if (failures.Count == 0) return mixture;

        // One more region is fitted to the subset samples: in many dimensions the probability may lie far from any design point.
        // The samples of a chain repeat one another, and count for a fraction each.
        var even = failures.ConvertAll(u => (u, 1.0));
        double independent = Math.Max(0.15, 8.5 / failures.Count);
        return mixture.With([GaussianFit.Of(even, new(new double[_probe.Dimension], 1, []), independent)], centres.Count == 0 ? 0.9 : 0.25).With(ProductDensity.Fit(even, independent), Levels!.Pf);
    }
}
