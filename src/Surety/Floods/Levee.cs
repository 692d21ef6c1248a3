using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Floods;

/// <summary>The yearly risk of one levee section.</summary>
/// <param name="Pf">The probability of overtopping in a year, over the whole flood law and the scatter of crest and rating.</param>
/// <param name="PlainPf">The plain estimate 1/T: the probability of the flood that just reaches the mean crest.</param>
/// <param name="Capacity">That flood; infinite when none reaches the crest.</param>
/// <param name="Warnings">Reasons to doubt it.</param>
public sealed record AnnualRisk(double Pf, double PlainPf, double Capacity, ImmutableArray<string> Warnings)
{
    /// <summary>The probability when the sampling error of the fitted flood law is counted in; null without a record.</summary>
    public double? PfWithSampling { get; init; }
}

/// <summary>The yearly risk along a river.</summary>
/// <param name="Pf">The probability that at least one reach is overtopped.</param>
/// <param name="Reaches">The risk of each by itself; its capacity is a flood at the head of the river.</param>
public sealed record RiverRisk(double Pf, ImmutableArray<AnnualRisk> Reaches)
{
    /// <summary>The place of the reach with the greatest risk.</summary>
    public int Governing => Reaches.Index().MaxBy(reach => reach.Item.Pf).Index;

    /// <inheritdoc cref="AnnualRisk.PfWithSampling"/>
    public double? PfWithSampling { get; init; }
}

/// <summary>The risk that the annual flood overtops levees, by integration over its law.</summary>
public sealed class Levee
{
    // Floods rarer than this many standard deviations (1e-19 a year) are ignored.
    private const double Farthest = 9;

    private readonly Lazy<Func<double, double>>? _predictive;

    /// <summary>Under a flood law that is taken as known.</summary>
    public Levee(Distribution flood) => Flood = flood;

    /// <summary>Under a law fitted to a record, whose sampling error is then reported too.</summary>
    public Levee(FrequencyResult record) : this(record.Distribution) => (Record, _predictive) = (record, new(record.Predictive));

    /// <summary>The law of the annual peak flow.</summary>
    public Distribution Flood { get; }

    /// <summary>The analysis that the law came from, if any.</summary>
    public FrequencyResult? Record { get; }

    /// <summary>The probability that a section is overtopped in a year.</summary>
    /// <exception cref="AnalysisException">The rating has no value at a high flow.</exception>
    public double Pf(LeveeSection section) => AnyOf([new(section)], Flood.FromStandardNormal, 0);

    /// <summary>The same beside the plain estimate, and with the record's sampling error.</summary>
    public AnnualRisk Annual(LeveeSection section) => Risk([new(section)]);

    /// <summary>
    /// The risk of reaches listed from upstream to downstream. They share the flood; their crests and ratings err independently.
    /// </summary>
    public RiverRisk Annual(IReadOnlyList<Reach> reaches)
    {
        Require.That(reaches.Count > 0, nameof(reaches), "give at least one reach");
        Reach[] all = [.. reaches];
        return new(AnyOf(all, Flood.FromStandardNormal, 0), [.. all.Select((_, i) => Risk(all[..(i + 1)]))])
        {
            PfWithSampling = _predictive is null ? null : AnyOf(all, _predictive.Value, 0),
        };
    }

    /// <summary>The section with its crest at a central safety factor times the stage of the flood of a return period.</summary>
    public LeveeSection WithSafetyFactor(LeveeSection section, double returnPeriod, double factor)
    {
        double stage = section.Rating.Stage(Flood.InverseSurvival(1 / Require.Above(returnPeriod, 1, "one year")));
        return stage is > 0 and < 1e100 ? section with { Crest = Require.Positive(factor) * stage }
            : throw new AnalysisException("a safety factor needs a finite stage above zero, "
                + $"and that of the {Prose.Number(returnPeriod, 6)}-year flood is {Prose.Number(stage)}; check the rating and its datum");
    }

    // The flow at the last of some reaches. A law such as Gumbel's reaches below zero, where a river is merely dry.
    private static double Routed(ReadOnlySpan<Reach> reaches, double flow)
    {
        flow = Math.Max(flow, 1e-100);
        foreach (Reach reach in reaches) flow = reach.Routing?.Outflow(flow) ?? flow;
        return Math.Max(flow, 1e-100);
    }

    // The standard normal values of the floods at which the stage passes the last reach's mean crest.
    private static IEnumerable<double> Crossings(Reach[] reaches, Func<double, double> flood)
    {
        LeveeSection section = reaches[^1].Section;
        double Excess(double u) =>
            section.Rating.Stage(Routed(reaches, flood(u))) - section.Crest is (> 0 or < 0) and var excess ? excess : -1e-300;
        double before = Excess(-Farthest);
        for (double u = -Farthest; u < Farthest; u += 0.25)
        {
            double after = Excess(u + 0.25);
            if (before < 0 != after < 0) yield return Roots.Find(Excess, u, before, u + 0.25, after, 1e-13);
            before = after;
        }
    }

    // The chance that any reach from the first counted one on is overtopped. A slight scatter makes a near step, so panels crowd around
    // each crossing.
    private static double AnyOf(Reach[] reaches, Func<double, double> flood, int first)
    {
        double Given(double u)
        {
            double flow = flood(u), any = 0;
            for (int i = first; i < reaches.Length; i++)
            {
                double p = reaches[i].Section.Overtopping(Routed(reaches.AsSpan(..(i + 1)), flow));
                if (double.IsNaN(p) && u is > 0 and < 7)
                {
                    throw new AnalysisException($"the rating has no value at a flow of {Prose.Number(flow, 4)}; "
                        + "check its formula for a root or logarithm of a negative number");
                }

                // Where a formula fails, a low flow is harmless and an extreme one is not.
                any += (1 - any) * (double.IsNaN(p) ? u > 0 ? 1 : 0 : p);
            }
            return any * StandardNormal.Density(u);
        }
        IEnumerable<double> steps = Enumerable.Range(first, reaches.Length - first).SelectMany(i => Crossings(reaches[..(i + 1)], flood))
            .SelectMany(u => (double[])[u - 0.1, u - 0.01, u, u + 0.01, u + 0.1]);
        return Math.Min(1, Quadrature.Integrate(Given,
            [.. steps.Concat([-Farthest, -4, -2, 0, 1.5, 3, 4.5, 6, Farthest]).Distinct().Order()], 1e-7, maxSplits: 100).Value);
    }

    // The risk of the last of some reaches.
    private AnnualRisk Risk(Reach[] reaches)
    {
        int last = reaches.Length - 1;
        LeveeSection section = reaches[last].Section;
        double pf = AnyOf(reaches, Flood.FromStandardNormal, last);
        double plain = AnyOf([.. reaches[..last], reaches[last] with { Section = new(section.Rating with { Scatter = 0 }, section.Crest) }],
            Flood.FromStandardNormal, last);
        double[] crossings = [.. Crossings(reaches, Flood.FromStandardNormal)];
        double capacity = crossings.Length > 0 ? Flood.FromStandardNormal(crossings[0]) : plain > 0.5 ? 0 : double.PositiveInfinity;

        var risk = new AnnualRisk(pf, plain, capacity, [])
        {
            PfWithSampling = _predictive is null ? null : AnyOf(reaches, _predictive.Value, last),
        };
        return risk with { Warnings = [.. Doubts(reaches, risk, crossings.Length)] };
    }

    private IEnumerable<string> Doubts(Reach[] reaches, AnnualRisk risk, int crossings)
    {
        var (section, routing) = reaches[^1];
        double Stage(double period) => section.Rating.Stage(Routed(reaches, Flood.InverseSurvival(1 / period)));
        if (risk.Capacity > 0)
            foreach (string beyond in section.Rating.Beyond(Routed(reaches, risk.Capacity), "The crest is reached at")) yield return beyond;
        if (risk.PlainPf > 0.5)
        {
            yield return "The crest is overtopped in most years; check that it, the rating and the flood share their units and datum.";
        }
        else if (crossings == 0)
        {
            yield return "Under this law, not even a flood of 1e-19 a year reaches the crest. That does not make overtopping impossible: "
                + "check the units and the datum, and whether the law has an upper end.";
        }
        if (Stage(1e4) < Stage(100) || crossings > 1)
            yield return "The stage falls as the flow rises in part of the rating, which understates the risk; check its formula.";

        // A share of an elevation above the sea can be many times the depth of the river.
        double error = Math.Max(section.CrestSd, section.Rating.Scatter * (Stage(100) - section.Rating.Datum));
        double rise = Stage(100) - Stage(2);
        if (rise > 0 && error > 0.5 * rise)
        {
            yield return $"The crest's cov or the rating's scatter makes an sd of {Prose.Number(error)}, while the stage rises by only "
                + $"{Prose.Number(rise)} from the 2-year to the 100-year flood; "
                + "both are shares of the level above the datum, so check them.";
        }
        if (routing is not null && double.IsFinite(risk.Capacity) && Routed(reaches.AsSpan(..^1), risk.Capacity) > routing.GreatestInflow)
        {
            yield return "The crest is reached only beyond the routing table, "
                + $"which ends at an inflow of {Prose.Number(routing.GreatestInflow, 4)}; "
                + "the excess was taken to pass undiminished. Extend the table.";
        }
        if ((Record?.Bulletin17C?.Years ?? Record?.Count) is { } years
            && risk.PlainPf > 0 && risk.PlainPf * years * PeakScreen.FarFactor < 1)
        {
            yield return $"The crest is reached by the {Prose.Number(1 / risk.PlainPf)}-year flood, "
                + $"a far extrapolation from {years} years of record; with the sampling error, "
                + $"the yearly risk is {Prose.Number(risk.PfWithSampling!.Value, 2)} in place of {Prose.Number(risk.Pf, 2)}.";
        }
    }
}
