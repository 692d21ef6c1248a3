using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>Moves each age's median down to the score at which its law has a density that was regressed on age.</summary>
internal static class DensityProcedure
{
    public static (ImmutableArray<AgeScores> Years, ExponentialTrend Densities) Revise(ImmutableArray<AgeScores> years, ExponentialTrend? given,
        List<string> warnings)
    {
        // The characteristic density is the density at the median times exp(−½).
        StraightLine? fitted = StraightLine.Fit(years, year => year.Age, year => year.Distribution?.LogDensity(Math.Exp(year.Distribution.MuLog)) - 0.5);
        ExponentialTrend densities = given ?? ExponentialTrend.Of(fitted)
            ?? throw new AnalysisException("the density procedure needs two ages whose scores differ among themselves; "
                + "pool ages with 'age_step', or use procedure: direct");
        var unreached = new List<AgeScores>();
        ImmutableArray<AgeScores> revised = [.. years.Select(year =>
        {
            if (year.Distribution is not { SigmaLog: var sigma } law) return year;

            // In ln x the log density is a parabola about the mode.
            double logMode = law.MuLog - sigma * sigma, depth = law.LogDensity(Math.Exp(logMode)) - (Math.Log(densities.A) - densities.B * year.Age);
            if (depth < 0) unreached.Add(year);
            double logMedian = logMode - sigma * Math.Sqrt(2 * Math.Max(0, depth));
            return year with { Distribution = Lognormal.FromLogMoments(logMedian, sigma) };
        })];
        if (unreached.Count > 0)
        {
            warnings.Add($"At {FitChecks.Ages(unreached)} the regressed density is above the peak of the law, so no score has it and the mode was taken. "
                + "The density procedure does not suit these data; use procedure: direct.");
        }
        warnings.Add("The density procedure puts each median below the observed scores, so its pf is higher than the inspections show. "
            + "Compare with procedure: direct.");
        return (revised, densities);
    }
}
