using Surety.FaultTrees;
using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>A part of a bridge.</summary>
/// <param name="Name">Its name in the logic.</param>
/// <param name="Curve">How it decays.</param>
/// <param name="Threshold">The score below which it has failed.</param>
public sealed record BridgeComponent(string Name, ConditionCurve Curve, double Threshold);

/// <summary>What to ask of <see cref="BridgeSystem"/>.</summary>
public sealed record BridgeSystemOptions
{
    /// <summary>The last age.</summary>
    public int Horizon { get; init => field = (int)Require.Within(value, 1, ConditionCurve.MaxAge, nameof(Horizon)); } = 100;

    /// <summary>The floor under 1 − pf.</summary>
    public double MinReliability { get; init => field = Require.Within(value, 1e-15, 1 - 1e-15, nameof(MinReliability)); } = 0.9;
}

/// <summary>The unrepaired bridge at one age.</summary>
/// <param name="Age">The age in years.</param>
/// <param name="Pf">The probability that it has failed, if its components decay independently.</param>
/// <param name="DependentPf">The same if they decay in step, each at the same quantile of its curve.</param>
/// <param name="ComponentPfs">That of each component, in the order given.</param>
/// <param name="Governing">
/// The component without whose failures the risk would be least, together with those of the same curve and threshold; empty where pf is zero.
/// </param>
public sealed record BridgeAge(int Age, double Pf, double DependentPf, ImmutableArray<double> ComponentPfs, ImmutableArray<string> Governing)
{
    /// <summary>The reliability index −Φ⁻¹(pf).</summary>
    public double Beta => -StandardNormal.Quantile(Pf);
}

/// <summary>The reliability of a whole bridge over time.</summary>
public sealed record BridgeSystemResult
{
    /// <summary>Each whole age from zero to the horizon.</summary>
    public required ImmutableArray<BridgeAge> Years { get; init; }

    /// <summary>The age at which reliability is down to the floor, even beyond the horizon; null if not within <see cref="ConditionCurve.MaxAge"/>.</summary>
    public double? FloorAge { get; init; }

    /// <summary>The same if the components decay in step.</summary>
    public double? DependentFloorAge { get; init; }

    /// <summary>Reasons for doubt.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

/// <summary>Joins the curves of components by series, parallel and k-of-n gates.</summary>
public static class BridgeSystem
{
    /// <summary>The exact probability of the logic at each age.</summary>
    /// <param name="components">The components.</param>
    /// <param name="failure">When the bridge has failed: 'or' is series, 'and' parallel. By default, when any component has.</param>
    /// <param name="options">The horizon and the floor.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AnalysisException">A curve does not fall, or gives no probability at its threshold.</exception>
    public static BridgeSystemResult Run(IReadOnlyList<BridgeComponent> components, Logic? failure = null,
        BridgeSystemOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        failure ??= Logic.Or(components.Select(component => Logic.Event(component.Name)));
        Check([.. components.Select(component => component.Name)], failure);
        foreach (var (name, curve, threshold) in components)
        {
            if (!curve.Decays) throw new AnalysisException($"the scores of '{name}' do not fall with age, so no date can be derived from them");
            if (double.IsNaN(curve.Pf(0, Require.Positive(threshold))))
                throw new AnalysisException($"no '{name}' was seen below {Prose.Number(threshold, 6)}, so its chain gives no pf; raise the threshold");
        }

        var bridge = new Structure(components, CompiledTree.Of(failure, cancellationToken: cancellationToken));
        var years = new List<BridgeAge>();
        for (int age = 0; age <= options.Horizon; age++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double[] pfs = bridge.ComponentPfs(age);
            years.Add(new(age, bridge.Pf(pfs), bridge.DependentPf(pfs), [.. pfs], bridge.Governing(pfs, age == 0 ? [] : years[^1].Governing)));
        }
        double? FloorAge(Func<double[], double> pf) => ConditionCurve.FirstReaching(age => pf(bridge.ComponentPfs(age)), 1 - options.MinReliability);
        double? independent = FloorAge(bridge.Pf), dependent = FloorAge(bridge.DependentPf);
        return new()
        {
            Years = [.. years],
            FloorAge = independent,
            DependentFloorAge = dependent,
            Warnings = dependent < 0.9 * (independent ?? double.PositiveInfinity)
                ? [$"The redundancy counts only if the components decay independently. If they decay in step, as parts of one bridge often do, "
                    + $"the floor is reached at age {Prose.Number(dependent.Value)}."] : [],
        };
    }

    /// <summary>Checks that the logic uses every component and nothing else, and that no failure can make the bridge safer.</summary>
    internal static void Check(IReadOnlyList<string> names, Logic failure)
    {
        Require.That(names.Count > 0 && names.Distinct().Count() == names.Count, "components", "give at least one component, and each name once");
        Require.That(failure.Parts().TrueForAll(part => part.Connective is not (Connective.Not or Connective.Xor or Connective.Constant)),
            nameof(failure), "join components only with or (series), and (parallel) and atleast(k, …)");
        string[] used = [.. failure.Events.Select(basic => basic.Name!)];
        if (used.Except(names).FirstOrDefault() is { } unknown)
            throw new ArgumentException($"there is no component '{Prose.Excerpt(unknown)}'; {Prose.Suggest(unknown, names)}", nameof(failure));
        if (names.Except(used).FirstOrDefault() is { } idle)
            throw new ArgumentException($"the component '{Prose.Excerpt(idle)}' has no part in the failure; add it here, or remove it", nameof(failure));
    }

    private sealed class Structure(IReadOnlyList<BridgeComponent> components, CompiledTree tree)
    {
        private readonly int[] _componentOfEvent = [.. tree.Events.Select(name => components.Index().First(pair => pair.Item.Name == name).Index)];

        // Like components, such as the girders of one span, count together: singly, each would seem to matter less than they do.
        private readonly int[][] _kinds =
            [.. components.Index().GroupBy(pair => (pair.Item.Curve, pair.Item.Threshold), pair => pair.Index).Select(kind => kind.ToArray())];

        public double[] ComponentPfs(double age)
        {
            double[] pfs = new double[components.Count];
            foreach (int[] kind in _kinds)
            {
                double pf = components[kind[0]].Curve.Pf(age, components[kind[0]].Threshold);
                foreach (int component in kind) pfs[component] = pf;
            }
            return pfs;
        }

        public double Pf(double[] pfs) => Math.Min(1, tree.Probability(Array.ConvertAll(_componentOfEvent, component => pfs[component])));

        // In step, components fail in the order of their probabilities, and the bridge fails with the one that completes a cut set.
        public double DependentPf(double[] pfs) =>
            pfs.Distinct().OrderDescending().First(level => Pf(Array.ConvertAll(pfs, pf => pf >= level ? 1.0 : 0)) > 0.5);

        public ImmutableArray<string> Governing(double[] pfs, ImmutableArray<string> before)
        {
            if (Pf(pfs) == 0) return [];
            double[] without = Array.ConvertAll(_kinds, kind => Pf([.. pfs.Select((pf, component) => kind.Contains(component) ? 0 : pf)]));
            double least = without.Min();
            int[][] tied = [.. _kinds.Where((_, kind) => without[kind] <= least * (1 + 1e-12))];

            // In parallel, the bridge lasts as long as its best component. Other ties come when everything has failed, and change nothing.
            int[] governing = least == 0 ? tied.MinBy(kind => pfs[kind[0]])!
                : Array.Find(tied, kind => before.Contains(components[kind[0]].Name)) ?? tied.MaxBy(kind => pfs[kind[0]])!;
            return [.. governing.Select(component => components[component].Name)];
        }
    }
}
