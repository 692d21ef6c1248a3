using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// Finds the branches that their design point describes badly. The probability of a sum of many squares lies far from it,
/// so by β the branch looks negligible; a thin slab is so small that samples about the point miss it. The slope of the
/// whole condition may lead to another branch, so each suspect gets a subset simulation of its own.
/// </summary>
internal static class BranchDescents
{
    private const int ManyVariables = 4, Trial = 250;

    // A branch below this share of the best estimate so far is not followed further.
    private const double Material = 0.005;

    // A branch is thin if it holds less than this share of its first-order probability.
    private const double Thin = 0.05;

    /// <summary>A subset simulation of each such branch, with this many samples a level.</summary>
    public static IEnumerable<SubsetRun> Run(IEnumerable<BranchSearch> branches, double roughPf, int size, RandomStream stream, Meter meter)
    {
        foreach (var (branch, point) in branches.OrderByDescending(search => search.Branch.Own.Dimension))
        {
            double floor = Material * roughPf, firstOrder = point is null ? 0 : StandardNormal.Survival(point.Distance);
            bool suspect = branch.Own.Dimension >= ManyVariables || roughPf < Thin * firstOrder;
            if (!suspect || LinearForm.InNormals(branch.Own) is not null) continue;
            if (Surprising(Trial) is not null && Surprising(size) is { } run) yield return run;

            SubsetRun? Surprising(int samples)
            {
                var descent = new SubsetRun(new Probe(branch.Function, meter), stream, samples) { Floor = floor };
                descent.Run();
                return descent.Pf > floor && (descent.Pf > 3 * firstOrder || descent.Pf < Thin * firstOrder) ? descent : null;
            }
        }
    }
}
