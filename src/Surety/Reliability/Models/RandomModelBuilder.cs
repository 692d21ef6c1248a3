using Surety.Distributions;
using Surety.Formulas;

namespace Surety.Reliability;

/// <summary>Collects the parts of a <see cref="RandomModel"/>. Names are case-sensitive and may use any script.</summary>
public sealed class RandomModelBuilder
{
    /// <summary>The most variables in one model.</summary>
    public const int MaxVariables = 5000;

    private readonly List<Marginal> _marginals = [];
    private readonly Dictionary<string, int> _places = [];
    private readonly Dictionary<string, Definition> _definitions = [];
    private readonly OrderedDictionary<(int First, int Second), double> _copula = [];

    /// <summary>The names defined so far.</summary>
    internal IReadOnlyDictionary<string, Definition> Definitions => _definitions;

    /// <summary>Adds a random variable.</summary>
    /// <param name="name">Its name in formulas.</param>
    /// <param name="distribution">Its distribution.</param>
    /// <param name="eachYear">Whether it takes a new, independent value each year, as an annual maximum load does. Only an analysis over time reads this.</param>
    public RandomModelBuilder Variable(string name, Distribution distribution, bool eachYear = false) => Add(new Marginal(name, distribution) { EachYear = eachYear });

    /// <summary>Adds a variable whose law depends on the values of variables that were added before it.</summary>
    /// <param name="name">Its name in formulas.</param>
    /// <param name="parents">The variables that its law depends on.</param>
    /// <param name="distribution">The law for given values of the parents. Where it throws <see cref="ArgumentException"/>, the sample counts as undefined.</param>
    /// <param name="eachYear">Whether it takes a new value each year; it does in any case when a parent does.</param>
    public RandomModelBuilder DependentVariable(string name, IReadOnlyList<string> parents, Func<VariableValues, Distribution> distribution, bool eachYear = false)
    {
        ImmutableArray<int> places = [.. parents.Select(PlaceOf)];
        foreach (Marginal parent in places.Select(place => _marginals[place]))
            Require.That(parent.Law is not UnknownLaw, nameof(parents), $"'{parent.Name}' has no single distribution, so a law cannot depend on it; write the parameter as an interval, such as mean: [9, 11]");
        var columns = VariableValues.Index(parents);
        Distribution Given(double[] values) => distribution(new VariableValues(columns, values));
        return Add(new Marginal(name, Given([.. places.Select(place => _marginals[place].Law.Quantile(0.5))]))
        {
            Parents = places,
            LawGiven = Given,
            EachYear = eachYear || places.Any(place => _marginals[place].EachYear),
        });
    }

    /// <summary>Adds a named number.</summary>
    public RandomModelBuilder Constant(string name, double value) => Define(name, new Definition.Constant(Require.Finite(value)));

    /// <summary>Adds a named formula or condition. It may use names that are added later.</summary>
    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public RandomModelBuilder Formula(string name, string formula) => Define(name, new Definition.Named(Formulas.Formula.Parse(formula)));

    /// <summary>Sets the ordinary (Pearson) correlation of two variables that have been added; their laws must be able to reach it.</summary>
    public RandomModelBuilder Pearson(string first, string second, double pearson) =>
        Correlate(first, second, pearson, nameof(pearson), (a, b) => Nataf.FromPearson(a, b, pearson));

    /// <summary>Sets the rank (Spearman) correlation of two variables that have been added.</summary>
    public RandomModelBuilder Spearman(string first, string second, double spearman) =>
        Correlate(first, second, spearman, nameof(spearman), (_, _) => Nataf.FromSpearman(spearman));

    /// <summary>The model. Correlated variables are joined by a Gaussian copula (the Nataf model).</summary>
    /// <exception cref="ArgumentException">The correlations contradict one another.</exception>
    public RandomModel Build() =>
        new(new JointDistribution([.. _marginals], [.. _copula.Where(pair => pair.Value != 0).Select(pair => (pair.Key.First, pair.Key.Second, pair.Value))]), new(_definitions));

    internal static string BadName(string name) =>
        $"'{Prose.Excerpt(name)}' cannot be used in a formula; a name starts with a letter, goes on with letters, digits or '_', and is not 'and', 'or' or 'not'";

    internal string NameAt(int place) => _marginals[place].Name;

    internal Marginal MarginalOf(string name) => _marginals[PlaceOf(name)];

    internal RandomModelBuilder Uncorrelated()
    {
        _copula.Clear();
        return this;
    }

    internal RandomModelBuilder Define(string name, Definition definition)
    {
        if (!Lexer.IsName(name)) throw new ArgumentException(BadName(name), nameof(name));
        return _definitions.TryAdd(name, definition) ? this : throw new ArgumentException($"'{name}' is already defined; choose another name", nameof(name));
    }

    private RandomModelBuilder Add(Marginal marginal)
    {
        Require.That(_marginals.Count < MaxVariables, "name", $"a model may have at most {Prose.Count(MaxVariables)} variables");
        Define(marginal.Name, marginal.IsFixed ? new Definition.Constant(marginal.Law.Mean) : new Definition.Input(_marginals.Count));
        _places[marginal.Name] = _marginals.Count;
        _marginals.Add(marginal);
        return this;
    }

    private int PlaceOf(string name) => _places.TryGetValue(name, out int place) ? place
        : throw new ArgumentException($"'{Prose.Excerpt(name)}' is not a variable; {Prose.Suggest(name, _places.Keys)}", nameof(name));

    private RandomModelBuilder Correlate(string first, string second, double value, string kind, Func<Distribution, Distribution, double> copula)
    {
        int i = PlaceOf(first), j = PlaceOf(second);
        Require.That(i != j, nameof(second), "a correlation is between two different variables");
        Require.That(Math.Abs(value) < 1, kind, $"{kind} must lie strictly between -1 and 1, but is {Prose.Number(value, 6)}; for variables that move together exactly, write one as a formula of the other");
        foreach (Marginal marginal in (Marginal[])[_marginals[i], _marginals[j]])
        {
            Require.That(marginal.Law is not UnknownLaw, kind, $"'{marginal.Name}' has no single distribution, and a correlation needs one; remove it, and use dependence: unknown");
            Require.That(marginal.Law is not Discrete, kind, $"'{marginal.Name}' takes only listed values, and a correlation needs continuous laws; remove it, or give a continuous law");
            Require.That(marginal.LawGiven is null, kind, $"the law of '{marginal.Name}' already depends on another variable; express the dependence in one way only");
        }
        Require.That(_marginals[i].EachYear == _marginals[j].EachYear, kind,
            $"only one of '{first}' and '{second}' is drawn each year, so they cannot be correlated; let a parameter of the yearly one depend on the other instead");
        Require.That(_copula.TryAdd((Math.Min(i, j), Math.Max(i, j)), copula(_marginals[i].Law, _marginals[j].Law)), kind,
            $"the correlation of '{first}' and '{second}' is given twice; keep one");
        return this;
    }
}
