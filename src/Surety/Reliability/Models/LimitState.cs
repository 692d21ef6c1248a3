using Surety.Formulas;

namespace Surety.Reliability;

/// <summary>
/// A failure condition over a model's variables: one comparison, or a system of them. Its performance function is
/// negative where it fails: a − b for <c>a &lt; b</c>, and b − a for <c>a &gt; b</c>.
/// </summary>
public sealed class LimitState
{
    private readonly Lazy<ImmutableArray<FailureMode>> _modes;
    private readonly TapeBuilder? _nodes;

    private LimitState(ModelFunction function, Formula? formula, Condition? logic, TapeBuilder? nodes)
    {
        (Function, Formula, Logic, _nodes) = (function, formula, logic, nodes);
        _modes = new(FindModes);
    }

    /// <summary>The performance function of the whole condition.</summary>
    internal ModelFunction Function { get; }

    /// <summary>The condition as written; null for C# code.</summary>
    internal Formula? Formula { get; }

    /// <summary>How the modes combine; null for C# code.</summary>
    internal Condition? Logic { get; }

    /// <summary>The distinct comparisons, in the order written.</summary>
    internal ImmutableArray<FailureMode> Modes => _modes.Value;

    internal bool IsSystem => Modes.Length > 1;

    /// <summary>For one comparison, the side that fails by being the smaller, and the other; otherwise null.</summary>
    internal (ModelFunction Capacity, ModelFunction Load)? Sides => Logic is Comparison only ? (Part(only.Lesser), Part(only.Greater)) : null;

    /// <summary>A condition such as <c>R &lt; S</c> or <c>g1 &lt; 0 or g2 &lt; 0</c>. Its derivatives are exact.</summary>
    /// <exception cref="FormulaException">The text cannot be read, uses an unknown name, or is not a condition.</exception>
    public static LimitState Parse(RandomModel model, string failure) => Of(model, Formula.Parse(failure));

    /// <summary>Any C# code whose value is below zero on failure; several threads may call it at once. Derivatives are taken by finite differences.</summary>
    public static LimitState From(RandomModel model, Func<VariableValues, double> performance) => new(model.Bind(performance), null, null, null);

    /// <summary>The condition's text.</summary>
    public override string ToString() => Formula?.Text.Trim() ?? "the C# function < 0";

    internal static LimitState Of(ModelFunction performance) => new(performance, null, null, null);

    internal static LimitState Of(RandomModel model, Formula failure)
    {
        var compiler = new Compiler(model.Definitions);
        Condition logic = compiler.CompileCondition(failure);
        return new(model.Bind(compiler.Builder.Extract(logic.Place)), failure, logic, compiler.Builder);
    }

    /// <summary>The same condition, laid out for methods that search standard normal space for rare events.</summary>
    internal LimitState WithRareValuesOutermost() =>
        Function.Joint.WithRareValuesOutermost() is var joint && joint == Function.Joint ? this : new(Function with { Joint = joint }, Formula, Logic, _nodes);

    /// <summary>Refuses a system, for a method that handles one surface only.</summary>
    internal void RequireOneMode(string method)
    {
        if (IsSystem) throw new AnalysisException($"{method} handles one comparison, and this condition joins {Modes.Length}; use auto or form, which handle systems");
    }

    private ModelFunction Part(int place) => Function.Sibling(_nodes!.Extract(place));

    private ImmutableArray<FailureMode> FindModes()
    {
        if (Logic is not Vote) return [new FailureMode(ToString(), Function, Logic?.Place ?? 0)];
        var modes = ImmutableArray.CreateBuilder<FailureMode>();
        var names = Function.Model.Definitions.Where(pair => pair.Value is Definition.Named).ToLookup(pair => ((Definition.Named)pair.Value).Formula.Text.Trim(), pair => pair.Key);
        var seen = new HashSet<int>();
        var visited = new HashSet<Condition>();
        Visit(Logic);
        return modes.ToImmutable();

        void Visit(Condition condition)
        {
            if (condition is Comparison mode && seen.Add(mode.Place)) modes.Add(new(names[mode.Text].FirstOrDefault(mode.Text), Part(mode.Place), mode.Place) { Own = Function.Model.Bind(_nodes!.Extract(mode.Place)) });
            if (condition is Vote vote && visited.Add(vote)) Array.ForEach(vote.Members, Visit);
        }
    }
}

/// <summary>One comparison of a failure condition.</summary>
/// <param name="Text">Its name if it has one, else its text.</param>
/// <param name="Function">Its performance function, in the space of the whole condition.</param>
/// <param name="Place">Matches it to the comparisons of the condition's logic.</param>
internal sealed record FailureMode(string Text, ModelFunction Function, int Place)
{
    /// <summary>The same function of just its own variables, where a search is much cheaper.</summary>
    public ModelFunction Own { get; init; } = Function;

    /// <summary>A point or direction of <see cref="Own"/>'s standard normal space in that of the whole condition; lengths and angles are kept.</summary>
    public double[] InSystem(double[] u)
    {
        double[] own = Own.Joint.PushForward(u), all = new double[Function.Dimension];
        for (int i = 0; i < own.Length; i++) all[Array.BinarySearch(Function.Kept, Own.Kept[i])] = own[i];
        return Function.Joint.PullBack(all);
    }

    public DesignPoint InSystem(DesignPoint point) => new(InSystem(point.U), InSystem(point.Alpha), point.Converged);
}
