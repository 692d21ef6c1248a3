using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// Finds the design points of all the regions that matter, trusting no single search. Scouts are scattered far wider than
/// the variables themselves, so they land in a region whatever the slope at the origin says; each scout that no known
/// design point accounts for starts a new search.
/// </summary>
internal sealed class RegionSurvey
{
    private readonly Probe _probe;
    private readonly RandomStream _stream;
    private readonly LocalSearch _search;
    private readonly List<DesignPoint> _points = [];
    private readonly bool _smooth;
    private int _searchesLeft;

    /// <param name="probe">The performance function.</param>
    /// <param name="seed">Seeds the scouts.</param>
    /// <param name="searches">The most local searches to spend on scouts.</param>
    /// <param name="maxIterations">The limit of each.</param>
    public RegionSurvey(Probe probe, long seed, int searches, int maxIterations = LocalSearch.DefaultIterations)
    {
        (_probe, _stream, _searchesLeft) = (probe, new RandomStream(seed), searches);
        _smooth = Array.TrueForAll(probe.Function.Tape.Nodes, node => node.IsSmooth);
        _search = new LocalSearch(probe, _smooth ? maxIterations : Math.Min(maxIterations, 40));
        AtOrigin = probe.Value(Origin);
    }

    public double AtOrigin { get; }

    /// <summary>What has been found, nearest first.</summary>
    public IReadOnlyList<DesignPoint> Points => _points;

    private double[] Origin => new double[_probe.Dimension];

    private double Nearest => _points.Count == 0 ? double.PositiveInfinity : _points[0].Distance;

    private bool CanSearch => _searchesLeft > 0;

    /// <summary>The points whose first-order probability is at least a share of the nearest one's.</summary>
    public List<DesignPoint> Within(double share) =>
        _points.FindAll(point => StandardNormal.TailsAt(point.Distance).LogSurvival >= StandardNormal.TailsAt(Nearest).LogSurvival + Math.Log(share));

    /// <summary>Follows the slope from the origin, or from near it when it is flat.</summary>
    public void FollowSlope()
    {
        Descend(Origin);
        for (int attempt = 1; attempt <= 6 && _points.Count == 0; attempt++) Descend(_stream.NextPoint(_probe.Dimension, 0.5 * attempt));
    }

    /// <summary>Looks everywhere else: in the mirror image of what is known, along the axes, and with this many scouts at each of several spreads.</summary>
    public void Scout(int count)
    {
        for (double spread = 1; _points.Count == 0 && spread <= 16 && CanSearch; spread *= 2) Examine(Scatter(2 * count, spread));
        for (double surveyed = double.PositiveInfinity; Nearest < 0.8 * surveyed && CanSearch;)
        {
            double nearest = surveyed = Nearest, radius = nearest + 1.5;
            Descend(_points[0].U.Times(-1));
            for (int start = 0; start < 2 + count / 100; start++) Descend(_stream.NextPoint(_probe.Dimension, radius / Math.Sqrt(_probe.Dimension)));
            List<double[]> scouts = [.. Scatter(count, Math.Max(1, 0.45 * nearest)), .. Scatter(count, 0.5 + 0.7 * nearest), .. Scatter(count, radius / Math.Sqrt(_probe.Dimension))];
            for (int i = 0; i < Math.Min(_probe.Dimension, count); i++)
                scouts.AddRange(Numerics.Points.Axis(_probe.Dimension, i, radius), Numerics.Points.Axis(_probe.Dimension, i, -radius));
            Examine(scouts);
        }
    }

    /// <summary>Searches from each of these points, known to lie across the surface, that no design point accounts for.</summary>
    public void Explain(IEnumerable<double[]> across)
    {
        // Scouts that lead back to a known point are common on a curved surface, and say that little is left to find.
        int fruitless = 0, patience = 6 + _searchesLeft / 8;
        foreach (double[] scout in across)
        {
            if (!CanSearch || fruitless > patience) return;
            if (IsExplained(scout)) continue;
            _searchesLeft--;
            int known = _points.Count;
            DesignPoint edge = OnRay(Slide(scout));

            // A search from a jump or a pole may run round to the other side of the origin, which does not account for this one.
            if (Descend(edge.U) is not { } reached || reached.Distance > edge.Distance + 1e-3 || reached.U.Dot(edge.U) < 0) Record(edge);
            fruitless = _points.Count > known ? 0 : fruitless + 1;
        }
    }

    /// <summary>Takes one mode's own design point: as it is if the whole condition turns there too, and otherwise as a start.</summary>
    public void Consider(DesignPoint? own)
    {
        if (own is null || _points.Exists(known => known.Converged && known.U.DistanceTo(own.U) < 1e-3)) return;
        bool TurnsWithin(double share) => IsAcross(_probe.Value(own.U.Times(1 + share))) && !IsAcross(_probe.Value(own.U.Times(1 - share)));
        if (TurnsWithin(1e-3) || TurnsWithin(1e-6)) Record(own);
        else if (!_points.Exists(point => point.Shadows(own.U))) Descend(own.U.Times(1.001));
    }

    /// <summary>Searches from one start, and records what it finds.</summary>
    public DesignPoint? Descend(double[] start)
    {
        DesignPoint? point = _search.From(start);
        if (point is not { Converged: true } && !_smooth && Corner(point?.U ?? start) is { } corner && !(point?.Distance < corner.Distance)) point = corner;

        // A symmetric problem leads straight to a saddle between two design points; a nudge slides off it.
        for (int nudge = 0; nudge < 3 && point is { Converged: true } && _probe.Dimension > 1 && !_points.Exists(known => Same(known, point)); nudge++)
        {
            DesignPoint? nearby = _search.From(point.U.Plus(_stream.NextPoint(_probe.Dimension, 0.2 / Math.Sqrt(_probe.Dimension))));
            if (!(nearby?.Distance < point.Distance - 1e-6)) break;
            point = nearby;
        }

        // The far side of a failure region faces away from the origin, and is no design point.
        if (point is null || (point.Distance > 1e-6 && point.Beta < 0 != AtOrigin < 0)) return null;
        Record(point);
        return point;
    }

    private static bool Same(DesignPoint a, DesignPoint b) => a.U.DistanceTo(b.U) < (a.Converged && b.Converged ? 0.1 : 0.5);

    private void Record(DesignPoint point)
    {
        if (_points.Find(known => Same(known, point)) is { } twin)
        {
            if (point.Distance + (point.Converged ? 0 : 2e-3) >= twin.Distance + (twin.Converged ? 0 : 2e-3)) return;
            _points.Remove(twin);
        }
        _points.Insert(_points.FindLastIndex(known => known.Distance <= point.Distance + 1e-9) + 1, point);
    }

    // Lying beyond a tangent plane is not enough where regions overlap: drawn back to just short of every plane, the scout must be clear.
    private bool IsExplained(double[] scout)
    {
        if (!_points.Exists(point => point.Shadows(scout))) return false;
        double beyond = _points.Max(point => scout.Dot(point.U) / point.U.Dot(point.U));
        return _smooth || !double.IsFinite(beyond) || !IsAcross(_probe.Value(scout.Times(0.95 / beyond)));
    }

    private bool IsAcross(double value) => AtOrigin < 0 ? value >= 0 : value < 0;

    private List<double[]> Scatter(int count, double spread) => [.. Enumerable.Range(0, count).Select(_ => _stream.NextPoint(_probe.Dimension, spread))];

    private void Examine(List<double[]> scouts)
    {
        double[] values = _probe.Values(scouts);
        Explain(scouts.Where((_, i) => IsAcross(values[i])).OrderBy(scout => scout.Dot(scout)));
    }

    // In many dimensions most of a scout's distance lies in directions that play no part. Moving across all the gradients
    // seen so far sheds it without leaving the region, which a search along the surface is apt to do.
    private double[] Slide(double[] u)
    {
        var normals = new List<double[]>();
        double[] Across(double[] vector) => normals.Aggregate(vector, (rest, normal) => rest.Plus(normal, -rest.Dot(normal)));
        while (normals.Count < Math.Min(8, _probe.Dimension - 1))
        {
            double[] gradient = _probe.Gradient(u), fresh = Across(gradient);
            bool isNew = fresh.Norm() > 1e-6 * gradient.Norm();
            if (isNew) normals.Add(fresh.Times(1 / fresh.Norm()));
            double[] idle = Across(u);
            double share = normals.Count == 0 ? 0 : 1;
            while (share > 0.01 && !IsAcross(_probe.Value(u.Plus(idle, -share)))) share /= 4;
            if (share > 0.01) u = u.Plus(idle, -share);
            if (share is 1 or < 0.01 || !isNew) break;
        }
        return u;
    }

    // Bisects between the origin and a point across the surface, and stays across.
    private DesignPoint OnRay(double[] across)
    {
        double inside = 0, outside = 1, length = across.Norm();
        while ((outside - inside) * length > 0.02)
        {
            double middle = (inside + outside) / 2;
            if (IsAcross(_probe.Value(across.Times(middle)))) outside = middle;
            else inside = middle;
        }
        return new(across.Times(outside), across.Times((AtOrigin < 0 ? -1 : 1) / length), false);
    }

    // Where members must fail together the nearest point is a corner, which no smooth step settles on. Cutting planes do:
    // go to the nearest point that satisfies the recent linearisations, and linearise again.
    private DesignPoint? Corner(double[] u)
    {
        var faces = new List<HalfSpace>();
        double side = AtOrigin < 0 ? -1 : 1;
        for (int cut = 0; cut < 30 + 3 * Math.Min(_probe.Dimension, 100); cut++)
        {
            var (g, given) = _probe.Look(u);
            double[] gradient = given ?? _probe.Gradient(u);
            double slope = gradient.Norm();
            if (!(slope > 0) || !double.IsFinite(slope + g) || u.Norm() > StandardNormal.Reach) return null;
            double[] normal = gradient.Times(-side / slope);
            if (cut > 0 && side * g / slope < 0.005) return u.Norm() > 0 ? OnRayIfAcross(u.Times(1 + 0.05 / u.Norm())) ?? new(u, u.Times(side / u.Norm()), false) : null;

            // A newer plane replaces one that is nearly parallel: both describe the same curved face.
            faces.RemoveAll(face => face.Normal.Dot(normal) > 0.98);
            faces.Add(new(normal, normal.Dot(u) + side * g / slope));
            double[] step = Polyhedron.Nearest(faces).Point.Plus(u, -1);
            u = u.Plus(step, Math.Min(1, 4 / step.Norm()));
        }
        return null;
    }

    private DesignPoint? OnRayIfAcross(double[] point) => IsAcross(_probe.Value(point)) ? OnRay(point) : null;
}
