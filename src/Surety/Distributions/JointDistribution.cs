using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>
/// Several variables and the map to them from independent standard normal space: u → correlated normal scores z = L·u →
/// values x. Dependent laws take their parents' values in turn (Rosenblatt's transformation).
/// </summary>
internal sealed class JointDistribution
{
    private static readonly Normal s_standard = Normal.FromMeanSd(0, 1);

    // The Cholesky factor by sparse rows; an uncorrelated variable's row is null.
    private readonly (int Column, double Weight)[]?[] _factor;

    /// <param name="marginals">The variables, parents first.</param>
    /// <param name="copula">The copula correlations that are not zero, each with First before Second.</param>
    public JointDistribution(ImmutableArray<Marginal> marginals, ImmutableArray<(int First, int Second, double Rho)> copula)
    {
        (Marginals, Copula) = (marginals, copula);
        HasDependentLaws = marginals.Any(m => m.LawGiven is not null);
        _factor = new (int, double)[]?[marginals.Length];
        foreach (int[] group in CorrelatedGroups())
        {
            double[][] lower = Matrices.Cholesky(CopulaOf(group), out int failed) ?? throw new ArgumentException(
                $"the correlations among {Prose.List(group.Take(failed + 1).Select(i => marginals[i].Name), most: 8)} contradict one another (the copula matrix is not positive definite); weaken one, and remember that a pair left out counts as uncorrelated",
                marginals[group[failed]].Name);
            for (int i = 0; i < group.Length; i++)
                _factor[group[i]] = [.. Enumerable.Range(0, i + 1).Where(j => lower[i][j] != 0).Select(j => (group[j], lower[i][j]))];
        }
    }

    public ImmutableArray<Marginal> Marginals { get; }

    public ImmutableArray<(int First, int Second, double Rho)> Copula { get; }

    public int Dimension => Marginals.Length;

    public bool HasDependentLaws { get; }

    public bool IsIndependent => Copula.IsEmpty && !HasDependentLaws;

    /// <summary>The sets of variables that correlations tie together, each ascending.</summary>
    public IEnumerable<int[]> CorrelatedGroups()
    {
        int[] leader = [.. Enumerable.Range(0, Dimension)];
        foreach (var (first, second, _) in Copula) leader[Leader(second)] = Leader(first);
        return Enumerable.Range(0, Dimension).GroupBy(Leader).Select(group => group.ToArray()).Where(group => group.Length > 1);

        int Leader(int i)
        {
            while (leader[i] != i) i = leader[i] = leader[leader[i]];
            return i;
        }
    }

    /// <summary>Some variables and all that their laws depend on, ascending.</summary>
    public int[] WithParents(IEnumerable<int> variables)
    {
        var needed = new SortedSet<int>(variables);
        for (int i = Dimension - 1; i >= 0 && HasDependentLaws; i--)
            if (needed.Contains(i)) needed.UnionWith(Marginals[i].Parents);
        return [.. needed];
    }

    /// <summary>The same law, with each discrete variable laid out by <see cref="Discrete.WithRareValuesOutermost"/>.</summary>
    public JointDistribution WithRareValuesOutermost() => !Marginals.Any(marginal => marginal.Law is Discrete) ? this
        : new([.. Marginals.Select(marginal => marginal.Law is Discrete law ? marginal with { Law = law.WithRareValuesOutermost() } : marginal)], Copula);

    /// <summary>The law of some of the variables, which must be ascending and include their parents.</summary>
    public JointDistribution Select(int[] kept)
    {
        return new(
            [.. kept.Select(i => Marginals[i] with { Parents = [.. Marginals[i].Parents.Select(Place)] })],
            [.. Copula.Select(pair => (First: Place(pair.First), Second: Place(pair.Second), pair.Rho)).Where(pair => pair.First >= 0 && pair.Second >= 0)]);

        int Place(int i) => Array.BinarySearch(kept, i);
    }

    /// <summary>The weights that make a variable's normal score from u.</summary>
    public (int Column, double Weight)[] FactorRow(int variable) => _factor[variable] ?? [(variable, 1)];

    /// <summary>z = L·u.</summary>
    public double[] Scores(double[] u)
    {
        double[] z = [.. u];
        for (int i = 0; i < z.Length; i++)
        {
            if (_factor[i] is not { } row) continue;
            z[i] = 0;
            foreach (var (column, weight) in row) z[i] += weight * u[column];
        }
        return z;
    }

    /// <summary>Turns a gradient with respect to the scores into one with respect to u: Lᵀ·g.</summary>
    public double[] PullBack(double[] byScore)
    {
        var byU = new double[byScore.Length];
        for (int i = 0; i < byU.Length; i++)
        {
            if (_factor[i] is not { } row) byU[i] = byScore[i];
            else foreach (var (column, weight) in row) byU[column] += weight * byScore[i];
        }
        return byU;
    }

    /// <summary>The inverse of <see cref="PullBack"/>.</summary>
    public double[] PushForward(double[] byU)
    {
        double[] byScore = [.. byU];
        for (int i = byScore.Length - 1; i >= 0; i--)
        {
            if (_factor[i] is not { } row) continue;
            byScore[i] /= row[^1].Weight;
            foreach (var (column, weight) in row.AsSpan(..^1)) byScore[column] -= weight * byScore[i];
        }
        return byScore;
    }

    public double[] FromStandard(double[] u) => FromScores(Scores(u));

    public double[] FromScores(double[] z)
    {
        var x = new double[z.Length];
        for (int i = 0; i < x.Length; i++) x[i] = Marginals[i].At(z[i], Marginals[i].Parents.IsEmpty ? [] : ParentValues(i, x));
        return x;
    }

    /// <summary>Turns columns of independent standard normal values into the variables' values, in place.</summary>
    public void FromNormals(double[][] columns, int count) => Transform(columns, count, uniform: false);

    /// <summary>Turns columns of independent probabilities into the variables' values, in place.</summary>
    public void FromUniforms(double[][] columns, int count) => Transform(columns, count, uniform: true);

    private void Transform(double[][] columns, int count, bool uniform)
    {
        int length = Block.Padded(count);
        for (int i = 0; uniform && i < Dimension; i++)
            if (!IsAlone(i)) s_standard.FromUniforms(columns[i].AsSpan(0, length));

        // Last row first, so that each row still finds the unmixed columns before it.
        for (int i = Dimension - 1; i >= 0; i--)
        {
            if (_factor[i] is not { Length: > 1 } row) continue;
            Block.Scale(columns[i].AsSpan(0, length), 0, row[^1].Weight);
            foreach (var (column, weight) in row.AsSpan(..^1)) Block.AddScaled(columns[i].AsSpan(0, length), columns[column], weight);
        }

        for (int i = 0; i < Dimension; i++)
        {
            Span<double> values = columns[i].AsSpan(0, length);
            if (uniform && IsAlone(i)) Marginals[i].Law.FromUniforms(values);
            else if (Marginals[i].LawGiven is null) Marginals[i].Law.FromNormals(values);
            else TransformDependent(Marginals[i], columns, values[..count]);
        }
    }

    private static void TransformDependent(Marginal marginal, double[][] columns, Span<double> values)
    {
        var parents = new double[marginal.Parents.Length];
        for (int sample = 0; sample < values.Length; sample++)
        {
            for (int k = 0; k < parents.Length; k++) parents[k] = columns[marginal.Parents[k]][sample];
            values[sample] = marginal.At(values[sample], parents);
        }
    }

    private double[] ParentValues(int variable, double[] x) => [.. Marginals[variable].Parents.Select(parent => x[parent])];

    private bool IsAlone(int variable) => _factor[variable] is null && Marginals[variable].LawGiven is null;

    private double[][] CopulaOf(int[] group)
    {
        double[][] matrix = Matrices.Diagonal(group.Length, 1);
        foreach (var (first, second, rho) in Copula)
        {
            int i = Array.BinarySearch(group, first), j = Array.BinarySearch(group, second);
            if (i >= 0) matrix[i][j] = matrix[j][i] = rho;
        }
        return matrix;
    }
}
