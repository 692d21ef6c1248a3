using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A function of a model's variables, with the joint law of just those that it needs. Every method works on this.</summary>
/// <param name="Model">The whole model.</param>
/// <param name="Kept">The places in the model of the variables that take part, ascending.</param>
/// <param name="Joint">Their law.</param>
/// <param name="Tape">The function, with its inputs numbered as in <paramref name="Joint"/>.</param>
internal sealed record ModelFunction(RandomModel Model, int[] Kept, JointDistribution Joint, Tape Tape)
{
    public int Dimension => Kept.Length;

    public IEnumerable<string> Names => Joint.Marginals.Select(marginal => marginal.Name);

    /// <summary>Whether it runs an outside program.</summary>
    public bool IsCostly => !Tape.HasDerivatives && Array.Exists(Tape.Nodes, node => node.External is { IsCostly: true });

    /// <summary>The threads to sample it on. A costly function spreads out its own runs, and further threads would go on asking after one has failed.</summary>
    public int? Threads(int? wanted) => IsCostly ? 1 : wanted;

    /// <summary>Why no precise method can take it, if one of its variables has no single law.</summary>
    public string? Refusal => Joint.Marginals.Select(marginal => (marginal.Law as UnknownLaw)?.Refusal).FirstOrDefault(refusal => refusal is not null);

    /// <summary>Another tape over the model's inputs, in this function's space; it must need no further variable.</summary>
    public ModelFunction Sibling(Tape tape) => this with { Tape = tape.WithInputs(index => Array.BinarySearch(Kept, index)) };

    /// <summary>The same function in the space of just the variables that it needs.</summary>
    public ModelFunction Narrowed()
    {
        int[] needed = Joint.WithParents(Tape.Inputs);
        return new(Model, Array.ConvertAll(needed, i => Kept[i]), Joint.Select(needed), Tape.WithInputs(index => Array.BinarySearch(needed, index)));
    }

    /// <summary>One figure for every variable of the model; those that play no part get zero.</summary>
    public IReadOnlyDictionary<string, double> ByName(double[] figures) => Named(Spread(figures));

    /// <summary>The values of all the model's variables at a point of this function's space; the others are at their conditional medians.</summary>
    public IReadOnlyDictionary<string, double> PointByName(double[] u)
    {
        int[] known = [.. Enumerable.Range(0, Model.Joint.Dimension).Where(i => Model.Joint.Marginals[i].Law is not UnknownLaw)];
        JointDistribution whole = known.Length == Model.Joint.Dimension ? Model.Joint : Model.Joint.Select(known);
        double[] scores = Spread(Joint.PushForward(u)), x = whole.FromStandard(whole.PullBack(Array.ConvertAll(known, i => scores[i])));
        return new OrderedDictionary<string, double>(whole.Marginals.Select((marginal, i) => KeyValuePair.Create(marginal.Name, x[i])));
    }

    /// <summary>The part of the formula that is undefined at these values of the variables.</summary>
    public string Blame(double[] x) => Array.FindIndex(x, double.IsNaN) is >= 0 and var variable
        ? $"the law of {Joint.Marginals[variable].Name}"
        : Tape.Culprit(x).Source?.Invoke() ?? "the formula";

    /// <summary>Warnings that hold for any failure probability computed from this function.</summary>
    public IEnumerable<string> Caveats() => Joint.Marginals.Where(marginal => marginal.Law is Discrete { IsObserved: true }).Select(marginal =>
        $"{marginal.Name} is empirical, so it never goes beyond its observations ({Prose.Number(marginal.Law.Support.Lower, 5)} to {Prose.Number(marginal.Law.Support.Upper, 5)}) and rare failures are understated; fit a law if its tail matters.");

    /// <summary>Refuses variables that a method built on slopes cannot handle.</summary>
    public void RequireContinuous(string method)
    {
        if (Dimension == 0) throw new AnalysisException($"the formula uses no random variable, so {method} has nothing to work on; check its names");
        if (Joint.Marginals.FirstOrDefault(marginal => marginal.Law is Discrete) is { } listed)
            throw new AnalysisException($"{method} needs continuous variables, and {listed.Name} takes only listed values; use auto or monte_carlo");
    }

    private double[] Spread(double[] figures)
    {
        var all = new double[Model.Joint.Dimension];
        for (int i = 0; i < Kept.Length; i++) all[Kept[i]] = figures[i];
        return all;
    }

    private OrderedDictionary<string, double> Named(double[] all)
    {
        var named = new OrderedDictionary<string, double>();
        for (int i = 0; i < all.Length; i++) named[Model.Joint.Marginals[i].Name] = all[i];
        return named;
    }
}

/// <summary>A function's evaluator with the columns that it reads, for one thread.</summary>
internal sealed class BlockWorker
{
    private readonly BlockEvaluator _evaluator;

    public BlockWorker(ModelFunction function)
    {
        Function = function;
        Columns = Block.Columns(function.Dimension);
        _evaluator = new BlockEvaluator(function.Tape, Columns);
    }

    public ModelFunction Function { get; }

    /// <summary>One column for each variable. They hold the variables' values after an evaluation.</summary>
    public double[][] Columns { get; }

    /// <summary>Evaluates columns of independent standard normal values.</summary>
    public Span<double> FromNormals(int count)
    {
        Pad(count);
        Function.Joint.FromNormals(Columns, count);
        return _evaluator.Evaluate(count);
    }

    /// <summary>Evaluates columns of independent probabilities.</summary>
    public Span<double> FromUniforms(int count)
    {
        Pad(count);
        Function.Joint.FromUniforms(Columns, count);
        return _evaluator.Evaluate(count);
    }

    /// <summary>Evaluates columns that hold the variables' own values.</summary>
    public Span<double> FromValues(int count) => _evaluator.Evaluate(count);

    /// <summary>The part of the formula that made one of the last samples undefined.</summary>
    public string Blame(int sample) => Function.Blame(Array.ConvertAll(Columns, column => column[sample]));

    private void Pad(int count)
    {
        if (count % Block.Lanes == 0) return;
        foreach (double[] column in Columns) column.AsSpan(count..Block.Padded(count)).Fill(0.5);
    }
}
