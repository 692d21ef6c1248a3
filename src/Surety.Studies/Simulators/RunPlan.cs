using Surety.Reliability;

namespace Surety.Studies;

/// <summary>What an analysis is going to ask of a simulator.</summary>
/// <param name="Expected">How many runs to expect, in words.</param>
/// <param name="Caveat">What is left undone to save runs.</param>
internal sealed record RunPlan(string Expected, string? Caveat = null)
{
    /// <summary>Refuses the analyses whose default size is meant for formulas.</summary>
    /// <exception cref="FaultException">Holds a fault for each.</exception>
    public static void Check(Study study)
    {
        if (SimulatorSession.Of(study.Scope).Simulators is null) return;
        var faults = new FaultList();
        foreach (var (_, analysis) in study.Analyses) faults.Try(() => Of(analysis));
        faults.ThrowIfAny();
    }

    /// <summary>The plan; null for an analysis that asks nothing of a simulator.</summary>
    public static RunPlan? Of(Analysis analysis)
    {
        RunPlan? plan = Once(analysis);
        return plan is not null && analysis.IsSweep ? plan with { Expected = $"{plan.Expected}, at each point of the sweep" } : plan;
    }

    private static RunPlan? Once(Analysis analysis)
    {
        Fields keys = analysis.Keys;
        if (analysis.Method.Keys.OfType<Key<Analysis>>().FirstOrDefault(keys.Has) is { } inner)
            return Of(keys.Get(inner)) is { } each ? each with { Expected = $"{each.Expected}, for each of some 12 to 40 values" } : null;
        if ((keys.Map["failure"] ?? keys.Map["of"]) is not { } formula) return null;
        ModelFunction? function = null;
        if (!new FaultList().Try(() => function = keys.Scope.Bind(formula, Quantity.Of, overTime: true).Function) || !function!.IsCostly) return null;

        long variables = function.Dimension, slope = 2 * variables + 1, curvature = variables * (variables + 1);
        bool counted = !keys.Has(CommonKeys.TargetCov);
        return analysis.Method switch
        {
            KrigingMethod or AutoMethod when KrigingMethod.Options(keys) is var options =>
                new($"at most {Runs(options.MaxEvaluations)}, {options.Batch} at a time after the first {options.FirstBatch(function.Dimension)}"),
            DesignPointMethod when DesignPointMethod.CrossChecks(keys) => new("1,000 to 10,000 simulator runs, nearly all for the cross-check"),
            DesignPointMethod => new($"about {Runs(4 * slope + (analysis.Method is SormMethod ? slope + curvature : 0), 15 * slope + curvature)} for each comparison",
                "To save simulator runs, this answer was not checked for other design points or a curved surface, and either can make it far off. Confirm it with kriging, or set cross_check: true."),
            BoundsMethod => new($"up to {Runs(2 * variables + 3)} for each draw; 'samples' limits the draws"),
            MfosmMethod or MomentsMethod => new(Runs(slope, slope + curvature)),
            ExactMethod => new($"{(variables < 2 ? "thousands" : "hundreds of thousands, or millions,")} of simulator runs; kriging needs far fewer"),
            DirectSamplingMethod when counted => new(Runs(Samples(keys))),
            SobolMethod => new(Runs(Samples(keys) * (variables + 2))),
            SubsetMethod when counted => new($"{Runs(Samples(keys))} for each factor of ten in pf, and some 1,000 more for a check"),
            LifetimeMethod => new("10,000 simulator runs or more for each year; kriging with a sweep over the years needs far fewer, but gives only each year's own pf"),
            ImportanceMethod when counted => new($"{Runs(Samples(keys))}, and 5,000 to 10,000 more to find the failure regions"),
            DirectSamplingMethod when keys.Get(CommonKeys.Samples) is { } most => new($"at most {Runs(most)}"),
            _ => new("thousands of simulator runs or more; kriging needs far fewer"),
        };
    }

    private static long Samples(Fields keys) => keys.Get(CommonKeys.Samples)
        ?? throw keys.Map.Fault("each sample here is a run of a simulator, and the default number is meant for formulas; give 'samples', or use kriging for a failure probability");

    private static string Runs(long count) => $"{Prose.Count(count)} simulator runs";

    private static string Runs(long least, long most) => $"{Prose.Count(least)} to {Runs(most)}";
}
