namespace Surety.Reliability;

/// <summary>The derating rules of one kind of part. Temperatures are in °C.</summary>
public sealed record PartKind
{
    /// <summary>The lowest temperature there is.</summary>
    internal const double AbsoluteZero = -273.15;

    /// <param name="name">What the kind is called.</param>
    /// <param name="curve">The share of its rating that a part can bear, at rising temperatures.</param>
    /// <param name="limit">The share of that curve that the design may use: above 0, and at most 1.</param>
    public PartKind(string name, IEnumerable<(double Temperature, double Share)> curve, double limit)
    {
        Name = name;
        Curve = Checked([.. curve]);
        Limit = Require.Positive(Require.Probability(limit), nameof(limit));
    }

    /// <summary>What the kind is called.</summary>
    public string Name { get; }

    /// <summary>The share of its rating that a part can bear, at rising temperatures.</summary>
    public ImmutableArray<(double Temperature, double Share)> Curve { get; }

    /// <summary>The share of the curve that the design may use.</summary>
    public double Limit { get; }

    /// <summary>The highest junction temperature that passes; null for no such rule.</summary>
    public double? MaxJunction { get; init => field = value is { } maxJunction ? Require.Finite(maxJunction) : null; }

    /// <summary>The failure rate of one part at its working point; null if it is not known.</summary>
    public Func<Part, double>? FailureRate { get; init; }

    /// <summary>The curve at a temperature: flat before its first point, straight between points, and zero past the last.</summary>
    public double Share(double temperature)
    {
        if (Require.Finite(temperature) <= Curve[0].Temperature) return Curve[0].Share;
        for (int i = 1; i < Curve.Length; i++)
        {
            var (before, after) = (Curve[i - 1], Curve[i]);
            if (temperature > after.Temperature) continue;
            double weight = (after.Temperature - temperature) / (after.Temperature - before.Temperature);
            return after.Share + weight * (before.Share - after.Share);
        }
        return 0;
    }

    internal static ImmutableArray<(double Temperature, double Share)> Checked(ImmutableArray<(double Temperature, double Share)> curve)
    {
        Require.That(curve.Length >= 2, nameof(curve), "a curve needs two or more points, such as [[25, 1], [175, 0]]");
        for (int i = 0; i < curve.Length; i++)
        {
            var (temperature, share) = curve[i];
            Require.Above(temperature, AbsoluteZero, "absolute zero");
            Require.That(share is >= 0 and <= 1, nameof(curve),
                $"a share of the rating must be from 0 to 1, but is {Prose.Number(share, 6)}; "
                    + "write each point as [temperature, share], and a percentage as 50%");
            Require.That(i == 0 || temperature > curve[i - 1].Temperature, nameof(curve), "the temperatures of a curve must rise; put its points in order");
        }
        return curve;
    }
}
