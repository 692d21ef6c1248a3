using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The design points of one comparison that matter, nearest first and in the space of the whole condition, and whether its origin fails.</summary>
internal sealed record Surface(FailureMode Mode, List<DesignPoint> Points, bool OriginFails)
{
    private const int Scouts = 128, Searches = 24;

    // The approximations take no seed: the same study must give the same design point.
    private const long Seed = 0;

    /// <summary>A point of another failure region that matters, at which no search settles.</summary>
    private DesignPoint? Jump { get; init; }

    public DesignPoint Nearest => Points.Count > 0 ? Points[0] : throw new AnalysisException(
        $"no design point was found: '{Prose.Excerpt(Mode.Text)}' was {(OriginFails ? "true" : "false")} wherever the search looked. Check the condition and the units, or use auto");

    /// <exception cref="AnalysisException">The nearest point that was found is not a converged design point.</exception>
    public static Surface Find(FailureMode mode, FormOptions options, Meter meter)
    {
        var survey = new RegionSurvey(new Probe(mode.Own, meter), Seed, Searches, options.MaxIterations);
        if (double.IsNaN(survey.AtOrigin))
            throw new AnalysisException($"{mode.Own.Blame(mode.Own.Joint.FromStandard(new double[mode.Own.Dimension]))} is undefined at the medians of the variables; check the formula and the units");
        if (mode.Own.Dimension == 0) return new(mode, [], survey.AtOrigin < 0);
        survey.FollowSlope();
        foreach (BranchSearch branch in options.CrossCheck && survey.AtOrigin >= 0 ? BranchSearch.Of(mode.Own, meter) : []) survey.Consider(branch.Point);
        if (survey.Points.Count == 0 || (options.CrossCheck && LinearForm.InNormals(mode.Own) is null)) survey.Scout(Scouts);
        List<DesignPoint> points = survey.Within(0.01).FindAll(point => point.Converged), rough = survey.Within(0.05).FindAll(point => !point.Converged);
        if (survey.Points.Count > 0 && !(points.FirstOrDefault()?.Distance < survey.Points[0].Distance + 0.01))
            throw new AnalysisException($"the search for the design point of '{Prose.Excerpt(mode.Text)}' did not converge; the surface may have a corner or a jump near β = {Prose.Number(survey.Points[0].Beta, 2)}. Use auto, or write min and max as a system with 'or' and 'and'");
        return new(mode, points.ConvertAll(mode.InSystem), survey.AtOrigin < 0) { Jump = rough.Find(edge => points.TrueForAll(point => point.U.Dot(edge.U) < 0.5 * point.Distance * edge.Distance)) };
    }

    public FormPoint Describe(DesignPoint point) => new(Mode.Text, point.Beta, Mode.Function.PointByName(point.U));

    public IEnumerable<string> Doubts()
    {
        if (Jump is not null)
            yield return $"'{Prose.Excerpt(Mode.Text)}' also turns at a jump, a pole or a corner near β = {Prose.Number(Jump.Beta)}, which is not counted; use auto.";
        if (Points.Count < 2) yield break;
        yield return $"'{Prose.Excerpt(Mode.Text)}' has {(Points.Count > 5 ? "many" : Points.Count)} design points that matter (β = {Prose.List(Points.Select(point => Prose.Number(point.Beta)), most: 5)}), and only the nearest is counted; use auto.";
    }
}
