using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>
/// The exact mean and variance of a polynomial in standardised variables. The polynomial is rewritten in functions that
/// are orthonormal under the variables' own laws; its variance is then the sum of the squared coefficients.
/// </summary>
/// <param name="joint">The variables.</param>
/// <param name="tied">The groups of correlated variables; all others are independent.</param>
internal sealed class PolynomialMoments(JointDistribution joint, List<int[]> tied)
{
    private const int MaxTied = 3;

    private readonly Dictionary<string, double> _moments = new() { [""] = 1 };
    private readonly int[] _groupOf = [.. Enumerable.Range(0, joint.Dimension).Select(i => tied.Find(group => group.Contains(i))?[0] ?? i)];
    private readonly HashSet<(int, int)> _correlated = [.. joint.Copula.Select(pair => (Math.Min(pair.First, pair.Second), Math.Max(pair.First, pair.Second)))];

    public (double Mean, double Variance) Of(Polynomial polynomial)
    {
        var factors = polynomial.Terms.Keys.ToDictionary(monomial => monomial, monomial => monomial.GroupBy(c => _groupOf[c]).Select(part => string.Concat(part)).ToArray());
        var expansions = new Dictionary<string, List<(string Function, double Weight)>>();
        foreach (var group in factors.Values.SelectMany(parts => parts).Distinct().GroupBy(part => _groupOf[part[0]]))
            Orthonormalise(["", .. group.OrderBy(part => part.Length).ThenBy(part => part, StringComparer.Ordinal)], expansions);

        var rewritten = new Dictionary<string, double>();
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            List<(string Function, double Weight)> products = [("", coefficient)];
            foreach (string part in factors[monomial])
                products = [.. products.SelectMany(left => expansions[part].Select(right => (left.Function + right.Function, left.Weight * right.Weight)))];
            foreach (var (function, weight) in products) rewritten[function] = rewritten.GetValueOrDefault(function) + weight;
        }
        return (rewritten.GetValueOrDefault(""), rewritten.Where(term => term.Key != "").Sum(term => term.Value * term.Value));
    }

    // Gram-Schmidt, as a Cholesky factor of the monomials' joint moments. Each new function is named after its monomial.
    // A discrete law runs out of independent functions, which leaves a zero on the diagonal.
    private void Orthonormalise(string[] monomials, Dictionary<string, List<(string, double)>> expansions)
    {
        double[][] rows = Matrices.Diagonal(monomials.Length, 0);
        for (int i = 0; i < monomials.Length; i++)
        {
            double[] row = rows[i];
            for (int j = 0; j <= i; j++)
            {
                double moment = Moment(Polynomial.Product(monomials[i], monomials[j])), rest = moment - row.Dot(rows[j]);
                row[j] = j == i ? (rest > 1e-13 * moment ? Math.Sqrt(rest) : 0) : rows[j][j] > 0 ? rest / rows[j][j] : 0;
            }
            expansions[monomials[i]] = [.. Enumerable.Range(0, i + 1).Where(j => row[j] != 0).Select(j => (monomials[j], row[j]))];
        }
    }

    private double Moment(string monomial)
    {
        if (_moments.TryGetValue(monomial, out double known)) return known;
        int[] variables = [.. monomial.Distinct().Select(c => (int)c)], powers = [.. variables.Select(i => monomial.Count(c => c == i))];
        foreach (var (i, power) in variables.Zip(powers))
        {
            if (power >= joint.Marginals[i].Law.TailIndex)
                throw new AnalysisException($"this order needs moment {power} of {joint.Marginals[i].Name}, which does not exist for so heavy a tail; lower the order, or truncate the law");
        }

        // Most pairs in a large group are tied only through others, and so are independent of each other.
        if (variables is [var first, var second] && !_correlated.Contains((first, second))) return Moment(monomial[..powers[0]]) * Moment(monomial[powers[0]..]);
        return _moments[monomial] = variables.Length == 1 ? joint.Marginals[variables[0]].Law.StandardMoment(powers[0]) : JointMoment(joint.Select(variables), powers);
    }

    // The trapezoid rule over the copula, one variable inside the other.
    private static double JointMoment(JointDistribution part, int[] powers)
    {
        if (part.Dimension > MaxTied)
            throw new AnalysisException($"this order needs joint moments of more than {MaxTied} correlated variables that are not all normal; use order 1, or a sampling method");
        const double Step = 0.25;
        const int Reach = 48;
        var u = new double[part.Dimension];
        var laws = part.Marginals.Select(marginal => (marginal.Law.Table, marginal.Law.Mean, marginal.Law.Sd)).ToArray();
        return Inner(0);

        double Inner(int i)
        {
            if (i == u.Length) return 1;
            double sum = 0;
            var row = part.FactorRow(i);
            for (int k = -Reach; k <= Reach; k++)
            {
                u[i] = k * Step;
                double score = 0;
                foreach (var (column, weight) in row) score += weight * u[column];
                sum += Step * StandardNormal.Density(u[i]) * Math.Pow((laws[i].Table.At(score) - laws[i].Mean) / laws[i].Sd, powers[i]) * Inner(i + 1);
            }
            return sum;
        }
    }
}
