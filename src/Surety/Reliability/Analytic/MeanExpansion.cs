using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A function's Taylor expansion about the means, in standardised variables t = (x − mean) / sd.</summary>
internal sealed class MeanExpansion
{
    private readonly ModelFunction _function;
    private readonly Probe _standardised;

    public MeanExpansion(ModelFunction function, Meter meter)
    {
        _function = function;
        foreach (Marginal marginal in function.Joint.Marginals)
        {
            if (marginal.LawGiven is not null)
                throw new AnalysisException($"the law of {marginal.Name} depends on another variable, so its mean and sd are not known in advance; use form or a sampling method");
            if (!double.IsFinite(marginal.Law.Sd))
                throw new AnalysisException($"{marginal.Name} has so heavy a tail that its sd does not exist; truncate it, or use form or a sampling method");
        }
        Means = [.. function.Joint.Marginals.Select(marginal => marginal.Law.Mean)];
        Sds = [.. function.Joint.Marginals.Select(marginal => marginal.Law.Sd)];
        _standardised = new Probe(function with { Joint = new([.. function.Names.Select((name, i) => new Marginal(name, Normal.FromMeanSd(Means[i], Sds[i])))], []) }, meter);
        (Value, double[]? slopes) = _standardised.Look(new double[Means.Length]);
        if (!double.IsFinite(Value)) throw new AnalysisException($"{function.Blame(Means)} is undefined at the means of the variables; check the formula, or use a sampling method");
        Slopes = slopes ?? _standardised.Gradient(new double[Means.Length]);
        if (!Slopes.IsFinite()) throw new AnalysisException("the formula has no finite slope at the means of the variables; use a sampling method");

        Shares = [.. Slopes.Select(slope => slope * slope)];
        foreach (var (i, j, rho) in function.Joint.Copula)
        {
            double covariance = Slopes[i] * Slopes[j] * Nataf.Pearson(function.Joint.Marginals[i].Law, function.Joint.Marginals[j].Law, rho);
            Shares[i] += covariance;
            Shares[j] += covariance;
        }
    }

    public double[] Means { get; }

    public double[] Sds { get; }

    public double Value { get; }

    /// <summary>The change of the value per standard deviation of each variable.</summary>
    public double[] Slopes { get; }

    /// <summary>Each variable's part of the first-order variance; a covariance is split evenly between its pair.</summary>
    public double[] Shares { get; }

    public double FirstOrderVariance => Math.Max(0, Shares.Sum());

    /// <summary>The exact mean and variance of the Taylor polynomial of a degree.</summary>
    public (double Mean, double Variance) MomentsOfOrder(int order)
    {
        if (order == 1) return (Value, FirstOrderVariance);

        // Correlated normals are linear in independent ones, which spares their joint moments (Isserlis' theorem).
        JointDistribution joint = _function.Joint;
        var tied = joint.CorrelatedGroups().Where(group => group.Any(i => joint.Marginals[i].Law is not Normal)).ToList();
        Polynomial[] standardised = [.. Means.Select((_, i) => (tied.Exists(group => group.Contains(i)) ? [(i, 1)] : joint.FactorRow(i))
            .Aggregate(new Polynomial(order), (sum, part) => sum.With(Polynomial.Monomial(part.Column), part.Weight)))];
        Polynomial series = _function.Tape.HasDerivatives
            ? _function.Tape.Taylor([.. standardised.Select((t, i) => t.Times(Sds[i]).With("", Means[i]))], order, _standardised.Meter.CancellationToken)
            : Quadratic(standardised, order);
        if (!series.Terms.Values.All(double.IsFinite))
            throw new AnalysisException($"the formula has no finite derivatives of order {order} at the means; lower the order, or use a sampling method");
        return new PolynomialMoments(joint, tied).Of(series);
    }

    private Polynomial Quadratic(Polynomial[] t, int order)
    {
        if (order > 2) throw new AnalysisException("finite differences are too rough beyond order 2; write the model as a formula, or use a sampling method");
        double[][] hessian = _standardised.Hessian(new double[t.Length]);
        Polynomial sum = new Polynomial(2).With("", Value);
        for (int i = 0; i < t.Length; i++)
            sum = sum.Plus(t[i].Times(t.Index().Aggregate(new Polynomial(2).With("", Slopes[i]), (row, other) => row.Plus(other.Item, hessian[i][other.Index] / 2))));
        return sum;
    }
}
