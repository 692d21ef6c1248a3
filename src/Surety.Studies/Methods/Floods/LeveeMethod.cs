using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class LeveeMethod() : Method("levee", "Levee overtopping",
    "The risk that the stage of the annual flood exceeds a crest: in a year, under a design flood and over a service life. It does not cover seepage, scour, waves or a breach below the crest.")
{
    public override bool UsesVariables => false;

    public override IReadOnlyList<Key> Keys => LeveeKeys.All;

    public override void Check(Fields keys)
    {
        void Needs(Key needed, params Key[] users)
        {
            if (!keys.Has(needed) && Array.Find(users, keys.Has) is { } user) throw keys.Fault(user, $"'{user.Name}' needs '{needed.Name}'; add it: {needed.Description}");
        }
        Key[] questions = [LeveeKeys.Crests, LeveeKeys.SafetyFactor, LeveeKeys.Economics];
        Needs(LeveeKeys.Rating, [.. questions, RatingSource.Scatter, LeveeKeys.CrestCov]);
        Needs(LeveeKeys.ReturnPeriods, LeveeKeys.Synthetic);
        Needs(LeveeKeys.Crests, LeveeKeys.DesignFloods, LeveeKeys.Methods);
        if (!questions.Any(keys.Has) && (keys.Has(LeveeKeys.Rating) || !keys.Has(LeveeKeys.Reaches) && !keys.Has(LeveeKeys.ReturnPeriods)))
            throw keys.Fault(LeveeKeys.Rating, "there is no crest to assess; give 'rating' with 'crests' (such as {present: 12.85}), 'safety_factor' or 'economics', or give 'reaches' with a rating in each");
        if (keys.Has(LeveeKeys.Methods) || keys.Has(LeveeKeys.ReturnPeriods)) keys.OneOf(LeveeKeys.ReturnPeriods, LeveeKeys.DesignFloods);
        if (keys.Has(LeveeKeys.ReturnPeriods) && keys.Get(LeveeKeys.Flood).Reference is null && keys.Get(LeveeKeys.Synthetic)?.Get(LeveeKeys.Length) is null)
            throw keys.Fault(LeveeKeys.ReturnPeriods, "a design flood's scatter depends on the length of the record behind the flood law; add it, as in synthetic: {length: 43}");
        keys.Get(LeveeKeys.Rating)?.Check(keys);
        foreach (var (_, reach) in keys.Get(LeveeKeys.Reaches)) reach.Get(LeveeKeys.ReachRating).Check(reach);
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        var (law, reference) = keys.Get(LeveeKeys.Flood);
        Levee levee = law is null ? new(reference!.Result<FrequencyResult>(run)) : new(law);
        RatingSource? source = keys.Get(LeveeKeys.Rating);
        var study = new LeveeCase(keys, run, levee, source?.Resolve(keys, run));
        Outcome[] parts = [.. ((Func<LeveeCase, Outcome?>[])[LeveeAnnual.Crests, LeveeReaches.Run, LeveeConditional.Run, LeveeDesign.SafetyFactors, LeveeDesign.Economics]).Select(part => part(study)).OfType<Outcome>()];
        string scatter = study.Rating is null ? "" : study.Rating.Scatter > 0 ? $" The rating has a scatter of {Prose.Percent(study.Rating.Scatter)}."
            : $" The rating is taken as exact{(source!.Reference is null ? "" : "; rating_scatter: fitted counts its scatter in")}.";
        return new(string.Join(' ', parts.Select(part => part.Answer).Where(answer => answer is not "").DefaultIfEmpty("The tables give the results.")), parts.Aggregate(new Figures(), (all, part) => all.With(part.Figures)))
        {
            How = string.Join(' ', parts.Select(part => part.How).OfType<string>().Prepend($"The yearly risk is integrated over the flood law, {levee.Flood}.{scatter}")),
            Warnings = [.. source?.Warnings ?? [], .. parts.SelectMany(part => part.Warnings)],
            Summary = [.. parts.SelectMany(part => part.Summary)],
            Tables = [.. parts.SelectMany(part => part.Tables)],
            Plots = () => parts.SelectMany(part => part.Plots()),
            Error = parts.Select(part => part.Error).FirstOrDefault(error => error is not null),
        };
    }
}

/// <summary>What the parts of a levee analysis share.</summary>
internal sealed record LeveeCase(Fields Keys, RunContext Run, Levee Levee, Rating? Rating)
{
    /// <summary>More curves than this cannot be told apart in one chart.</summary>
    public const int MostCurves = 8;

    public IReadOnlyList<(string Name, double Level)> Crests => Keys.Get(LeveeKeys.Crests);

    public IReadOnlyList<double> Covs => Keys.Get(LeveeKeys.CrestCov);

    public ServiceLifePlan? Life => Keys.Get(ServiceLifePlan.Key);

    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    /// <summary>A crest with the first of the listed coefficients of variation, unless another is given.</summary>
    public LeveeSection Section(double crest, double? cov = null) => new(Rating!, crest, cov ?? Covs[0]);

    public double OverLife(double pf, double years) => Life is null ? pf : Reliability.ServiceLife.Pf(pf, years, Life.Rate);

    public string Label(string crest, double cov) => Covs.Count == 1 ? crest : $"{crest}, cov {Prose.Number(cov)}";
}
