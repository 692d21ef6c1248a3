using System.Runtime.InteropServices;

namespace Surety.Formulas;

/// <summary>
/// A sparse polynomial in several variables, cut off above a degree. A monomial is the string of its variables' indexes
/// in ascending order, so x₀²·x₃ is "\0\0\3" and its length is its degree.
/// </summary>
internal sealed class Polynomial(int degree)
{
    /// <summary>The most terms a polynomial may have.</summary>
    public const int MaxTerms = 200_000;

    private readonly Dictionary<string, double> _terms = [];

    public IReadOnlyDictionary<string, double> Terms => _terms;

    public double Constant => this[""];

    public double this[string monomial] => _terms.GetValueOrDefault(monomial);

    public static string Monomial(int variable) => ((char)variable).ToString();

    public static string Product(string a, string b)
    {
        Span<char> merged = stackalloc char[a.Length + b.Length];
        for (int i = 0, j = 0; i + j < merged.Length;) merged[i + j] = j == b.Length || (i < a.Length && a[i] <= b[j]) ? a[i++] : b[j++];
        return new string(merged);
    }

    /// <summary>Adds to a term of this polynomial while it is being built.</summary>
    public Polynomial With(string monomial, double coefficient)
    {
        if (coefficient != 0 && monomial.Length <= degree) CollectionsMarshal.GetValueRefOrAddDefault(_terms, monomial, out _) += coefficient;
        return _terms.Count <= MaxTerms ? this
            : throw new AnalysisException($"the Taylor polynomial of degree {degree} has more than {Prose.Count(MaxTerms)} terms; lower the order, or use a sampling method");
    }

    /// <summary>Adds weight·other to this polynomial while it is being built.</summary>
    public Polynomial With(Polynomial other, double weight)
    {
        foreach (var (monomial, coefficient) in other._terms) With(monomial, weight * coefficient);
        return this;
    }

    /// <summary>A new polynomial, this + weight·other.</summary>
    public Polynomial Plus(Polynomial other, double weight = 1) => Times(1).With(other, weight);

    public Polynomial Times(double factor) => new Polynomial(degree).With(this, factor);

    public Polynomial Times(Polynomial other)
    {
        var product = new Polynomial(degree);
        string[] ascending = [.. other._terms.Keys.OrderBy(monomial => monomial.Length)];
        foreach (var (a, coefficient) in _terms)
            for (int j = 0; j < ascending.Length && a.Length + ascending[j].Length <= degree; j++)
                product.With(Product(a, ascending[j]), coefficient * other._terms[ascending[j]]);
        return product;
    }

    /// <summary>A function of this polynomial, given the function's Taylor coefficients about the constant term.</summary>
    public Polynomial Into(double[] taylor)
    {
        Polynomial shift = Times(1), sum = new(degree);
        shift._terms.Remove("");
        for (int k = taylor.Length - 1; k >= 0; k--) sum = sum.Times(shift).With("", taylor[k]);
        return sum;
    }
}
