using Surety.Numerics;

namespace Surety.Distributions;

/// <summary>The beta law between two ends, 0 and 1 unless given.</summary>
public sealed class Beta : Distribution
{
    private Beta(double alpha, double beta, double min, double max)
    {
        (AlphaShape, BetaShape) = (Require.Positive(alpha), Require.Positive(beta));
        Support = new(Require.Finite(min), Require.Above(max, min, "min"));
    }

    /// <summary>The shape α, which governs the lower end.</summary>
    public double AlphaShape { get; }

    /// <summary>The shape β, which governs the upper end.</summary>
    public double BetaShape { get; }

    /// <inheritdoc/>
    public override double Mean => Support.Lower + Width * AlphaShape / (AlphaShape + BetaShape);

    /// <inheritdoc/>
    public override double Sd => Width / (AlphaShape + BetaShape) * Math.Sqrt(AlphaShape * BetaShape / (AlphaShape + BetaShape + 1));

    /// <inheritdoc/>
    public override Interval Support { get; }

    private double Width => Support.Upper - Support.Lower;

    /// <summary>From two positive shapes.</summary>
    public static Beta FromShapes(double alpha, double beta, double min = 0, double max = 1) => new(alpha, beta, min, max);

    /// <summary>From a mean between the ends, and a standard deviation below √((mean − min)·(max − mean)).</summary>
    public static Beta FromMeanSd(double mean, double sd, double min = 0, double max = 1)
    {
        double width = Require.Above(max, Require.Finite(min), "min") - min;
        Require.That(mean > min && mean < max, nameof(mean), $"mean must lie between min and max ({Prose.Number(min, 6)} and {Prose.Number(max, 6)}), but is {Prose.Number(mean, 6)}");
        double room = (mean - min) * (max - mean), total = room / (Require.Positive(sd) * sd) - 1;
        Require.That(total > 0, nameof(sd), $"sd must be below {Prose.Number(Math.Sqrt(room), 6)} for a beta law with this mean and these ends, but is {Prose.Number(sd, 6)}");
        return new(total * (mean - min) / width, total * (max - mean) / width, min, max);
    }

    /// <inheritdoc/>
    public override string ToString() => Describe("beta", ("alpha", AlphaShape), ("beta", BetaShape), ("min", Support.Lower), ("max", Support.Upper));

    private protected override double LogDensityInside(double x)
    {
        double below = (x - Support.Lower) / Width, above = (Support.Upper - x) / Width;
        if (below == 0) return PowerLog(AlphaShape - 1, 0) + Math.Log(BetaShape / Width);
        if (above == 0) return PowerLog(BetaShape - 1, 0) + Math.Log(AlphaShape / Width);
        return IncompleteBeta.LogKernel(AlphaShape, BetaShape, below, above) - Math.Log(below * above * Width);
    }

    private protected override Tails TailsInside(double x) =>
        IncompleteBeta.TailsAt(AlphaShape, BetaShape, (x - Support.Lower) / Width, (Support.Upper - x) / Width);

    private protected override double Invert(Tails level)
    {
        var (below, above) = IncompleteBeta.At(AlphaShape, BetaShape, level);
        return below < above ? Support.Lower + Width * below : Support.Upper - Width * above;
    }
}
