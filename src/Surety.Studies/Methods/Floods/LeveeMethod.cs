using Surety.Floods;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class LeveeMethod() : Method("levee", "Levee overtopping",
    "The risk that the stage of the annual flood exceeds a crest: in a year, under a design flood and over a service life. "
    + "It does not cover seepage, scour, waves or a breach below the crest.")
{
    // Each answers one question, or gives null if that is not asked.
    private static readonly Func<LeveeCase, Outcome?>[] s_parts =
        [LeveeAnnual.Run, LeveeConditional.Run, LeveeReaches.Run, LeveeSafetyFactors.Run, LeveeCosts.Run];

    public override bool UsesVariables => false;

    public override IReadOnlyList<Key> Keys => LeveeKeys.All;

    public override void Check(Fields keys)
    {
        Key[] questions = [LeveeKeys.Crests, LeveeKeys.SafetyFactor, LeveeKeys.Economics];
        Needs(keys, LeveeKeys.Rating, [.. questions, RatingSource.Scatter, LeveeKeys.CrestCov]);
        Needs(keys, LeveeKeys.ReturnPeriods, LeveeKeys.Synthetic);
        Needs(keys, LeveeKeys.Crests, LeveeKeys.DesignFloods, LeveeKeys.Methods);
        bool asksWithoutRating = keys.Has(LeveeKeys.Reaches) || keys.Has(LeveeKeys.ReturnPeriods);
        if (!questions.Any(keys.Has) && (keys.Has(LeveeKeys.Rating) || !asksWithoutRating))
        {
            throw keys.Fault(LeveeKeys.Rating, "there is no crest to assess; give 'rating' with 'crests' (such as {present: 12.85}), "
                + "'safety_factor' or 'economics', or give 'reaches' with a rating in each");
        }
        if (keys.Has(LeveeKeys.Methods) || keys.Has(LeveeKeys.ReturnPeriods)) keys.OneOf(LeveeKeys.ReturnPeriods, LeveeKeys.DesignFloods);
        bool hasLength = keys.Get(LeveeKeys.Flood).Reference is not null || keys.Get(LeveeKeys.Synthetic)?.Has(LeveeKeys.Length) == true;
        if (keys.Has(LeveeKeys.ReturnPeriods) && !hasLength)
        {
            throw keys.Fault(LeveeKeys.ReturnPeriods,
                "a design flood's scatter depends on the length of the record behind the flood law; add it, as in synthetic: {length: 43}");
        }
        keys.Get(LeveeKeys.Rating)?.Check(keys);
        foreach (var (_, reach) in keys.Get(LeveeKeys.Reaches)) reach.Get(LeveeKeys.ReachRating).Check(reach);
        _ = LeveeUnits.Of(keys);
    }

    public override Outcome Run(Fields keys, RunContext run)
    {
        var (law, reference) = keys.Get(LeveeKeys.Flood);
        Levee levee = law is null ? new(reference!.Result<FrequencyResult>(run)) : new(law);
        RatingSource? source = keys.Get(LeveeKeys.Rating);
        var study = new LeveeCase(keys, run, levee, source?.Resolve(keys, run), LeveeUnits.Of(keys));
        Outcome[] parts = [.. s_parts.Select(part => part(study)).OfType<Outcome>()];
        string answer = string.Join(' ', parts.Select(part => part.Answer).Where(sentence => sentence is not ""));
        return new(answer, parts.Aggregate(new Figures(), (all, part) => all.With(part.Figures)))
        {
            How = string.Join(' ', Basis(study, source).Concat(parts.Select(part => part.How).OfType<string>())),
            Warnings = [.. source?.Warnings(run) ?? [], .. Doubts(study), .. parts.SelectMany(part => part.Warnings)],
            Summary = [.. parts.SelectMany(part => part.Summary)],
            Tables = [.. parts.SelectMany(part => part.Tables)],
            Plots = () => parts.SelectMany(part => part.Plots()),
            Error = parts.Select(part => part.Error).FirstOrDefault(error => error is not null),
        };
    }

    private static void Needs(Fields keys, Key needed, params Key[] users)
    {
        if (!keys.Has(needed) && Array.Find(users, keys.Has) is { } user)
            throw keys.Fault(user, $"'{user.Name}' needs '{needed.Name}'; add it: {needed.Description}");
    }

    private static IEnumerable<string> Basis(LeveeCase study, RatingSource? source)
    {
        yield return $"The annual flood is {study.Levee.Flood}.";
        if (study.Rating is null) yield break;
        yield return study.Rating.Scatter > 0 ? $"The rating has a scatter of {Prose.Percent(study.Rating.Scatter)}."
            : $"The rating is taken as exact{(source!.Reference is null ? "" : "; rating_scatter: fitted counts its scatter in")}.";
        if (study.Covs is not [0]) yield return $"Where no crest cov is named, it is {Prose.Number(study.Covs[0])}.";
        if (study.Life is not null && (study.Rating.Scatter > 0 || study.Covs.Max() > 0))
            yield return "Over a service life, the errors of crest and rating are drawn afresh each year, which errs on the safe side.";
    }

    private static IEnumerable<string> Doubts(LeveeCase study)
    {
        if (study.Life?.Rate is { } rate && rate != 1)
        {
            yield return $"service_life takes {Prose.Number(rate)} floods a year, which is right only if the flood law is that of one "
                + "such event; for a law of annual peaks, remove 'rate'.";
        }
    }
}
