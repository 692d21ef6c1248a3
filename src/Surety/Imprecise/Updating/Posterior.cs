using Surety.Distributions;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>
/// A law updated by Bayes' rule where there is no closed form. It is integrated over the prior's normal scores, from each end for its
/// own tail.
/// </summary>
internal sealed class Posterior : Distribution
{
    private readonly Distribution _prior;
    private readonly Evidence _evidence;
    private readonly double[] _edges, _below, _above;
    private readonly double _logScale;

    private Posterior(Distribution prior, Evidence evidence)
    {
        (_prior, _evidence) = (prior, evidence);
        Support = new(Math.Max(0, prior.Support.Lower), Math.Min(evidence.Domain.Upper, prior.Support.Upper));
        double top = Math.Min(Support.Upper,
            Math.Max(prior.FromStandardNormal(8), evidence.Mode + 50 * Math.Sqrt(evidence.Failures + 1.0) / evidence.Exposure));
        _edges = [.. Enumerable.Range(-148, 297).Select(i => i / 4.0)
            .Concat(evidence.Grid(Support with { Upper = Math.Max(top, Support.Lower) }, 60).Select(prior.ToStandardNormal))
            .Where(u => Math.Abs(u) <= 37).Distinct().Order()];
        _logScale = _edges.Max(LogWeight);
        Require.That(double.IsFinite(_logScale) && Math.Abs(_edges.MaxBy(LogWeight)) < 35,
            nameof(evidence), evidence.Impossible(new(prior.FromStandardNormal(-8), prior.FromStandardNormal(8))));

        double[] mass = [.. _edges.Zip(_edges.Skip(1), Mass)];
        (_below, _above) = ([0, .. FocalBox.Cumulative(mass)], [.. FocalBox.Cumulative([.. mass.Reverse()]).Reverse(), 0]);
        double Expected(Func<double, double> f) =>
            Quadrature.Integrate(u => Weight(u) is > 0 and var weight ? weight * f(prior.FromStandardNormal(u)) : 0, _edges, 1e-9).Value / Total;
        double mean = Mean = Expected(x => x);
        Sd = Math.Sqrt(Expected(x => (x - mean) * (x - mean)));
    }

    public override double Mean { get; }

    public override double Sd { get; }

    public override Interval Support { get; }

    private double Total => _below[^1];

    public static Distribution Of(Distribution prior, Evidence evidence)
    {
        double failures = evidence.Failures, exposure = evidence.Exposure;
        if (prior is Discrete { Values: var values })
        {
            double[] logs = [.. values.Select(x => prior.LogDensity(x) + evidence.LogLikelihood(x))];
            double peak = logs.Max(), total = logs.Sum(log => Math.Exp(log - peak));
            Require.That(double.IsFinite(peak), nameof(evidence), evidence.Impossible(prior.Support));
            return Discrete.FromProbabilities(values, Array.ConvertAll(logs, log => Math.Exp(log - peak) / total));
        }

        Require.That(prior.Support.Upper > 0 && prior.Support.Lower < evidence.Domain.Upper, nameof(evidence), evidence.Impossible(prior.Support));
        return (prior, evidence.IsPerDemand) switch
        {
            (Beta { Support: (0, 1) } beta, true) => Beta.FromShapes(beta.AlphaShape + failures, beta.BetaShape + exposure - failures),
            (Gamma gamma, false) => Gamma.FromShapeRate(gamma.Shape + failures, 1 / gamma.Scale + exposure),
            _ => new Posterior(prior, evidence),
        };
    }

    public override string ToString() => $"{_prior}, updated by {_evidence}";

    private protected override double LogDensityInside(double x) => _prior.LogDensity(x) + _evidence.LogLikelihood(x) - _logScale - Math.Log(Total);

    private protected override Tails TailsInside(double x)
    {
        double u = Math.Clamp(_prior.ToStandardNormal(x), _edges[0], _edges[^1]);
        int found = Array.BinarySearch(_edges, u), panel = Math.Min(found < 0 ? ~found - 1 : found, _edges.Length - 2);
        return Tails.FromBoth((_below[panel] + Mass(_edges[panel], u)) / Total, (_above[panel + 1] + Mass(u, _edges[panel + 1])) / Total);
    }

    private protected override double Invert(Tails level)
    {
        bool low = level.InLowerHalf;
        double target = Total * Math.Exp(low ? level.LogCdf : level.LogSurvival);
        int panel = Math.Clamp(low ? Array.FindLastIndex(_below, sum => sum <= target)
            : Array.FindLastIndex(_above, sum => sum > target), 0, _edges.Length - 2);
        double from = _edges[panel], to = _edges[panel + 1];
        double Excess(double u) => low ? _below[panel] + Mass(from, u) - target : target - _above[panel + 1] - Mass(u, to);
        return _prior.FromStandardNormal(Excess(from) >= 0 ? from : Excess(to) <= 0 ? to : Roots.Find(Excess, from, to, 1e-14));
    }

    private double LogWeight(double u) => StandardNormal.LogDensity(u) + _evidence.LogLikelihood(_prior.Table.At(u));

    private double Weight(double u) => Math.Exp(LogWeight(u) - _logScale);

    private double Mass(double from, double to) => Quadrature.Panel(Weight, from, to).Value;
}
