using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>The priors that a box allows: any that puts each cell's mass inside that cell, and has the stated moments.</summary>
internal sealed record Prior(FocalElement[] Cells, double? Mean, double? Sd, ImmutableArray<string> Warnings)
{
    // The share of a posterior that a cut tail may hold.
    private const double Negligible = 1e-6;

    public Interval Support => new(Cells.Min(cell => cell.Lower), Cells.Max(cell => cell.Upper));

    /// <exception cref="ArgumentException">The box is not one of a probability or a rate, or the evidence is impossible under it.</exception>
    public static Prior Of(ProbabilityBox box, Evidence evidence)
    {
        Interval domain = evidence.Domain, support = box.Support;
        Require.That(support.Lower <= domain.Upper && support.Upper >= 0, nameof(evidence), evidence.Impossible(support));
        Prior prior;
        if (box is FactsBox { Facts: var facts })
        {
            Require.That(facts.Range.Lower >= 0 && facts.Range.Upper <= Math.Min(domain.Upper, double.MaxValue),
                nameof(evidence), evidence.IsPerDemand
                ? "failures in demands update a probability, so the prior needs a range within [0, 1]"
                : "failures in hours update a rate, so the prior needs a finite range that starts at 0 or above");
            prior = new(((FactsBox)box).Cells, facts.Mean, facts.Mean is null ? null : facts.Sd,
                facts is { Mean: null, Sd: not null }
                    ? ["The update does not use an sd that comes without a mean, so its bounds are wider than they need be."] : []);
        }
        else
        {
            // A band of lognormal laws, say, has a far tail beyond 1, which no probability can reach.
            FocalBox slices = box.Slices();
            for (int halvings = 40; halvings <= 640 && box is not FocalBox && CutShare(slices, evidence) > Negligible; halvings *= 2)
                slices = box.Cut(ProbabilityBox.DefaultLevels, halvings);
            Require.That(slices.Belief(domain) > 0.99, nameof(evidence),
                $"the prior reaches from {Prose.Number(slices.Support.Lower)} to {Prose.Number(slices.Support.Upper)}, "
                    + $"but {(evidence.IsPerDemand ? "a probability lies in [0, 1]" : "a rate is not negative")}; narrow it");
            prior = new([.. slices.Elements.Select(cell =>
                new FocalElement(Math.Clamp(cell.Lower, 0, domain.Upper), Math.Clamp(cell.Upper, 0, domain.Upper), cell.Mass))], null, null,
                slices.TailCut > 0 ? [Cut(slices, CutShare(slices, evidence))] : []);
        }

        Interval possible = prior.Mean is { } mean && (mean == prior.Support.Lower || mean == prior.Support.Upper) ? new(mean, mean) : prior.Support;
        Require.That(prior.Cells.Any(cell =>
            double.IsFinite(evidence.LogLikelihood(Math.Clamp(Math.Clamp(evidence.Mode, cell.Lower, cell.Upper), possible.Lower, possible.Upper)))),
            nameof(evidence), evidence.Impossible(possible));
        return prior;
    }

    // The most that the cut tails can hold of any posterior. A surprising record makes that far more than they hold of the prior.
    private static double CutShare(FocalBox slices, Evidence evidence)
    {
        if (slices.TailCut == 0) return 0;
        double Likelihood(double x) => Math.Exp(evidence.LogLikelihood(Math.Clamp(x, 0, evidence.Domain.Upper)));
        var (lower, upper) = slices.Support;
        double outside = slices.TailCut * Math.Max(Likelihood(Math.Min(lower, evidence.Mode)), Likelihood(Math.Max(upper, evidence.Mode))),
            inside = slices.Elements.Sum(cell => cell.Mass * Math.Min(Likelihood(cell.Lower), Likelihood(cell.Upper)));
        return outside == 0 ? 0 : outside / (outside + inside);
    }

    private static string Cut(FocalBox slices, double share) =>
        $"The prior's infinite tail was cut at {Prose.Number(slices.Support.Upper)}, "
            + $"which leaves out a probability of {Prose.Number(slices.TailCut, 1)}" + (share < 1e-3 ? "."
                : $", but up to {Prose.Percent(share)} of the posterior, so its bounds are not sure; give the prior as one law or as a range.");
}
