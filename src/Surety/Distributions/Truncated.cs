using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>A law given that its value lies between two ends.</summary>
internal sealed class Truncated : Distribution
{
    // A slice this much smaller than the tail that it adjoins would lose its digits as a difference of probabilities.
    private const double LogThinSlice = -7;

    private readonly Distribution _whole;
    private readonly Tails _atLower, _atUpper;
    private readonly double _logKept;
    private readonly Lazy<(double Mean, double Sd)> _moments;

    public Truncated(Distribution whole, double lower, double upper)
    {
        Require.That(lower < upper, "truncate", "truncate must be [lower, upper], with the lower end below the upper");
        _whole = whole;
        Support = new(Math.Max(lower, whole.Support.Lower), Math.Min(upper, whole.Support.Upper));
        (_atLower, _atUpper) = (whole.TailsAt(Support.Lower), whole.TailsAt(Support.Upper));
        _logKept = Support.Lower < Support.Upper ? LogMass(Support.Lower, _atLower, Support.Upper, _atUpper) : double.NaN;
        Require.That(double.IsFinite(_logKept), "truncate", $"truncate keeps no probability of {whole}; move its ends to where the law has values");
        _moments = new(Integrate);
    }

    public override double Mean => _moments.Value.Mean;

    public override double Sd => _moments.Value.Sd;

    public override Interval Support { get; }

    internal override double TailIndex => double.IsFinite(Support.Upper) ? double.PositiveInfinity : _whole.TailIndex;

    public override string ToString() => $"{_whole}, truncated to [{Prose.Number(Support.Lower, 5)}, {Prose.Number(Support.Upper, 5)}]";

    private protected override double LogDensityInside(double x) => _whole.LogDensity(x) - _logKept;

    private protected override Tails TailsInside(double x)
    {
        Tails here = _whole.TailsAt(x);
        double below = LogMass(Support.Lower, _atLower, x, here) - _logKept;
        return below < -Elementary.Ln2 ? Tails.FromLogCdf(below) : Tails.FromLogSurvival(LogMass(x, here, Support.Upper, _atUpper) - _logKept);
    }

    private protected override double Invert(Tails level)
    {
        bool low = level.InLowerHalf;
        double slice = (low ? level.LogCdf : level.LogSurvival) + _logKept;
        if (!IsThin(slice, low ? _atLower : _atUpper))
            return _whole.At(low ? _atLower.Plus(slice) : _atUpper.Mirrored.Plus(slice).Mirrored);

        // The density hardly changes across a thin slice, so its width follows from the mean density in a few steps.
        double end = low ? Support.Lower : Support.Upper, x = end;
        for (int i = 0; i < 5; i++) x = end + (low ? 1 : -1) * Math.Exp(slice - LogMeanDensity(end, x));
        return x;
    }

    private static bool IsThin(double logSlice, Tails beside) => logSlice < Math.Min(beside.LogCdf, beside.LogSurvival) + LogThinSlice;

    private double LogMass(double from, Tails atFrom, double to, Tails atTo)
    {
        double mass = Tails.LogMass(atFrom, atTo);
        return IsThin(mass, atFrom) ? LogMeanDensity(from, to) + Math.Log(to - from) : mass;
    }

    // Simpson's rule.
    private double LogMeanDensity(double from, double to)
    {
        double middle = _whole.LogDensity((from + to) / 2);
        return middle + Math.Log((Math.Exp(_whole.LogDensity(from) - middle) + 4 + Math.Exp(_whole.LogDensity(to) - middle)) / 6);
    }

    private (double Mean, double Sd) Integrate()
    {
        double median = FromStandardNormal(0);
        double mean = TailIndex <= 1 ? double.PositiveInfinity : median + Quadrature.NormalMean(u => FromStandardNormal(u) - median);
        return (mean, TailIndex <= 2 ? double.PositiveInfinity : Math.Sqrt(Quadrature.NormalMean(u => Math.Pow(FromStandardNormal(u) - mean, 2))));
    }
}
