using Surety.Floods;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>What the parts of a levee analysis share.</summary>
internal sealed record LeveeCase(Fields Keys, RunContext Run, Levee Levee, Rating? Rating, LeveeUnits Units)
{
    /// <summary>An answer speaks of no more crests than this; the tables hold them all.</summary>
    public const int MostInAnswer = 4;

    public IReadOnlyList<(string Name, double Level)> Crests => Keys.Get(LeveeKeys.Crests);

    public IReadOnlyList<double> Covs => Keys.Get(LeveeKeys.CrestCov);

    public ServiceLifePlan? Life => Keys.Get(ServiceLifePlan.Key);

    /// <summary>The lengths of service life that were asked for.</summary>
    public IReadOnlyList<double> Lives => Life?.Years ?? [];

    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    public static string Years(double years) => years == 1 ? "1 year" : $"{Prose.Number(years, 6)} years";

    /// <summary>A crest with the first of the listed coefficients of variation, unless another is given.</summary>
    public LeveeSection Section(double crest, double? cov = null) => new(Rating!, crest, cov ?? Covs[0]);

    public double OverLife(double pf, double years) => Life is null ? pf : ServiceLife.Pf(pf, years, Life.Rate);

    public string Label(string crest, double cov) => Covs.Count == 1 ? crest : $"{crest}, cov {Prose.Number(cov)}";

    /// <summary>A cell for the column of crest covs, which is blank, and so left out, when the crest is exact throughout.</summary>
    public Cell CovCell(double cov) => Covs is [0] ? Cell.Blank : cov;

    /// <summary>A level to the centimetre, when its unit is the metre.</summary>
    public string Level(double level) => Cell.Fixed(level, 2).Text + (Units.Stage is null ? "" : " " + Units.Stage);
}
