namespace Surety.Reliability;

/// <summary>How one part stands against its rules.</summary>
/// <param name="Part">The part.</param>
/// <param name="Allowed">The highest stress ratio that passes at its temperature: the kind's limit times its curve.</param>
/// <param name="FailureRate">That of one such part; null if its kind has no formula.</param>
public sealed record PartCheck(Part Part, double Allowed, double? FailureRate)
{
    // A part that is sized exactly to its limit must not fail by rounding.
    private const double Slack = 1e-12;

    /// <summary>Whether its stress ratio is above the allowed one, or its temperature is past the end of the curve.</summary>
    public bool IsOverstressed => Part.StressRatio > Allowed * (1 + Slack) || IsPastCurve;

    /// <summary>Whether its junction is hotter than its kind allows.</summary>
    public bool IsOverheated => Part.JunctionTemperature - Part.Kind.MaxJunction > 1000 * Slack;

    /// <summary>Whether it keeps both rules.</summary>
    public bool Passes => !IsOverstressed && !IsOverheated;

    /// <summary>The smallest rating whose stress ratio would pass; null if none would. It does not cool a junction.</summary>
    public double? SmallestRating => Allowed > 0 ? Part.Applied / Allowed : null;

    internal bool IsPastCurve => Part.Temperature > Part.Kind.Curve[^1].Temperature;
}

/// <summary>The check of a parts list.</summary>
/// <param name="Parts">Each part, in the order given.</param>
/// <param name="FailureRate">The sum over all the parts, as if any failure stopped the whole; null if one's rate is not known.</param>
/// <param name="Warnings">What makes the result doubtful, and what to do.</param>
public sealed record DeratingResult(IReadOnlyList<PartCheck> Parts, double? FailureRate, ImmutableArray<string> Warnings)
{
    /// <summary>Whether every part passes.</summary>
    public bool Passes => Parts.All(check => check.Passes);

    /// <summary>The mean time between failures, 1 / <see cref="FailureRate"/>; null if that is zero or not known.</summary>
    public double? Mtbf => FailureRate > 0 ? 1 / FailureRate : null;
}

/// <summary>Checks that parts work well inside their ratings, and adds up their failure rates.</summary>
public static class Derating
{
    /// <summary>Checks one or more parts.</summary>
    /// <exception cref="AnalysisException">A part's failure rate is negative or not finite.</exception>
    public static DeratingResult Run(IEnumerable<Part> parts)
    {
        List<PartCheck> checks = [.. parts.Select(part => new PartCheck(part, part.Kind.Limit * part.Kind.Share(part.Temperature), Rate(part)))];
        Require.That(checks.Count > 0, nameof(parts), "give at least one part");
        bool rated = checks.TrueForAll(check => check.FailureRate is not null);
        double? total = rated ? checks.Sum(check => check.Part.Quantity * check.FailureRate) : null;

        List<string> warnings = [];
        void Warn(Predicate<PartCheck> test, Func<string, string> words)
        {
            if (checks.FindAll(test) is { Count: > 0 } found)
                warnings.Add(words(Prose.List(found.Select(check => Prose.Excerpt(check.Part.Name, 40)), most: 6)));
        }
        Warn(check => check.IsPastCurve,
            names => $"The derating curve ends below the temperature of {names}, so no load is allowed there; cool the part, or extend its kind's curve.");
        Warn(check => check.Part is { Kind.MaxJunction: not null, ThermalResistance: null },
            names => $"The junction temperature of {names} was not checked against max_junction; give a thermal_resistance.");
        Warn(check => check.FailureRate is not null && check.Part.StressRatio > check.Part.Kind.Share(check.Part.Temperature) * (1 + 1e-12),
            names => $"The load on {names} is above the derating curve itself, where a failure-rate formula seldom holds; the true rate may be far higher.");
        if (checks.Exists(check => check.FailureRate is not null))
            Warn(check => check.FailureRate is null,
                names => $"There is no failure rate for {names}, and so none for the whole; give every kind a failure_rate.");
        return new(checks, total, [.. warnings]);
    }

    private static double? Rate(Part part)
    {
        double? rate = part.Kind.FailureRate?.Invoke(part);
        return rate is null or (>= 0 and < double.PositiveInfinity) ? rate : throw new AnalysisException(
            $"the failure rate of '{Prose.Excerpt(part.Name)}' is {Prose.Number(rate.Value, 6)} at T = {Prose.Number(part.Temperature, 6)} and "
            + $"S = {Prose.Number(part.StressRatio, 6)}, but must be a finite number, zero or more; check its kind's formula and the part's units");
    }
}
