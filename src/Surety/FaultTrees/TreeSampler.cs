using Surety.Formulas;
using Surety.Reliability;

namespace Surety.FaultTrees;

/// <summary>Samples a sum of compiled trees, each times some formulas, over the uncertainty of a model. Events that share a variable share its draw.</summary>
internal static class TreeSampler
{
    /// <summary>The distribution of the sum; null, with a warning, if nothing in it is uncertain.</summary>
    public static QuantityResult? Run(RandomModel model, IEnumerable<(CompiledTree Tree, IEnumerable<string> Factors)> terms,
        SamplingOptions options, string name, List<string> warnings,
        IProgress<AnalysisProgress>? progress, CancellationToken cancellationToken)
    {
        var compiler = new Compiler(model.Definitions);
        TapeBuilder builder = compiler.Builder;
        int Number(string formula) => builder.Number(compiler.Compile(Formula.Parse(formula)));
        var functions = new List<Clamped>();
        var floor = new Floor();
        int Factor(string formula) => Number(formula) is var place && builder.ConstantAt(place) is null ? builder.Call(floor, [place]) : place;
        int sum = builder.Constant(0);
        foreach (var (tree, factors) in terms)
        {
            functions.Add(new(tree));
            int[] arguments = [.. tree.Top.Events.Select(basic => Number(basic.ProbabilityName!))];
            int first = arguments.Length == 0 ? builder.Constant(tree.Probability([])) : builder.Call(functions[^1], arguments);
            sum = builder.Apply(Op.Add, sum, factors.Aggregate(first, (product, factor) => builder.Apply(Op.Multiply, product, Factor(factor))));
        }
        ModelFunction function = model.Bind(builder.Extract(sum));
        if (function.Dimension == 0)
        {
            warnings.Add($"Nothing that {name} depends on is uncertain, so it was not sampled; give an event's probability or rate a distribution.");
            return null;
        }

        QuantityResult result = MonteCarlo.Run(new Quantity(function, name), options, progress, cancellationToken);
        warnings.AddRange(result.Warnings.Where(warning => result.UndefinedSamples > 0 || !warning.Contains("divisor", StringComparison.Ordinal))
            .DefaultIfEmpty(result.Warnings.IsEmpty ? null
            : $"A few extreme draws dominate the variance of {name}, so its mean is unsteady; take more samples.").OfType<string>());
        if (functions.Max(clamped => clamped.Strays) is > 0 and var strays)
        {
            warnings.Add($"In {Prose.Count(strays)} of {Prose.Count(result.Evaluations)} draws for {name}, "
                + "an event's probability fell outside [0, 1] and was taken as the nearer end; "
                + "truncate its distribution, or use a beta law.");
        }
        if (floor.IsReached)
        {
            warnings.Add($"In some draws for {name}, a frequency or a branch's factor fell below 0 and was taken as 0, which raises the totals; "
                + "truncate its distribution, or use a beta law for a probability and a gamma or lognormal law for a frequency.");
        }
        return result;
    }

    private sealed class Floor : ExternalFunction
    {
        public bool IsReached { get; private set; }

        public override void Evaluate(double[][] arguments, Span<double> results)
        {
            for (int i = 0; i < results.Length; i++)
            {
                if (arguments[0][i] < 0) IsReached = true;
                results[i] = Math.Max(0, arguments[0][i]);
            }
        }
    }

    private sealed class Clamped(CompiledTree tree) : ExternalFunction
    {
        private long _strays;

        public long Strays => _strays;

        public override void Evaluate(double[][] arguments, Span<double> results)
        {
            var strays = new bool[results.Length];
            tree.Evaluate(arguments, results, strays);
            for (int i = 0; i < strays.Length; i++)
                if (strays[i] && !double.IsNaN(results[i])) Interlocked.Increment(ref _strays);
        }
    }
}
