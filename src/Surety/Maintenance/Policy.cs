using Surety.Numerics;

namespace Surety.Maintenance;

/// <summary>A way to repair.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Cost">What it costs each time.</param>
/// <param name="Restores">The score that it brings a bridge back to.</param>
public sealed record RepairMethod(string Name, double Cost, double Restores);

/// <summary>When a bridge is looked at and repaired. A failed bridge is rebuilt under every policy.</summary>
/// <param name="Threshold">An inspection that finds a score below this leads to a repair; null for a fixed schedule without inspections.</param>
/// <param name="Every">The years between inspections, or between scheduled repairs; null for acting only on failure.</param>
/// <param name="Repair">The repair; null for acting only on failure.</param>
public sealed record Policy(double? Threshold, int? Every, RepairMethod? Repair)
{
    /// <summary>The policy in words.</summary>
    public override string ToString() => Repair is null ? "repair only on failure" : Threshold is { } threshold
        ? $"inspect {HowOften}, and apply {Repair.Name} below {Prose.Number(threshold, 6)}" : $"apply {Repair.Name} {HowOften}, without inspecting";

    private string HowOften => Every == 1 ? "every year" : $"every {Every} years";
}

/// <summary>The policies to compare, and what things cost.</summary>
public sealed record PolicyOptions
{
    /// <summary>The most combinations of threshold, interval and repair.</summary>
    public const int MaxPolicies = 5000;

    /// <summary>The most repair methods.</summary>
    public const int MaxRepairs = 20;

    /// <summary>The years over which costs are summed.</summary>
    public required int Horizon { get; init => field = (int)Require.Within(value, 2, ConditionCurve.MaxAge, nameof(Horizon)); }

    /// <summary>A cost in year t counts 1 / (1 + rate)^t.</summary>
    public required double DiscountRate { get; init => field = Require.Within(value, 0, 0.5, nameof(DiscountRate)); }

    /// <summary>The repair thresholds to try.</summary>
    public required ImmutableArray<double> Thresholds { get; init => field = [.. value.Distinct()]; }

    /// <summary>The years between inspections to try.</summary>
    public required ImmutableArray<int> InspectionIntervals { get; init => field = [.. value.Distinct()]; }

    /// <summary>The repairs to try.</summary>
    public required ImmutableArray<RepairMethod> Repairs { get; init; }

    /// <summary>Below this score a bridge has failed.</summary>
    public required double FailureScore { get; init => field = Require.Positive(value, nameof(FailureScore)); }

    /// <summary>The consequences of a failure together with the rebuilding, after which the bridge is new.</summary>
    public required double FailureCost { get; init => field = Require.NotNegative(value, nameof(FailureCost)); }

    /// <summary>The cost of one inspection.</summary>
    public double InspectionCost { get; init => field = Require.NotNegative(value, nameof(InspectionCost)); }

    /// <summary>The probability that an inspection puts a bridge on the wrong side of the threshold.</summary>
    public double InspectionError { get; init => field = Require.Probability(value, nameof(InspectionError)); }

    /// <summary>The least probability of not failing that every single year must have; no floor when null.</summary>
    public double? MinReliability { get; init => field = value is { } minReliability ? Require.Probability(minReliability) : null; }

    /// <summary>The score at the start; that of a new bridge when null.</summary>
    public double? CurrentScore { get; init; }

    /// <summary>The lives to simulate. Every policy meets the same ones.</summary>
    public long Samples { get; init => field = (long)Require.Within(value, 100, 1e9, nameof(Samples)); } = 10_000;

    /// <summary>The same seed gives the same figures.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; all processors when null. It never changes a figure.</summary>
    public int? Threads { get; init => field = value is { } threads ? (int)Require.Positive(threads) : null; }

    /// <summary>Checks the values against one another; the exception's parameter is the property at fault.</summary>
    internal void Check(double maxScore)
    {
        string range = $"above failure_score ({Prose.Number(FailureScore, 6)}), and at most the top of the scale ({Prose.Number(maxScore, 6)})";
        bool Fits(double score) => score > FailureScore && score <= maxScore;
        Require.That(!Thresholds.IsEmpty && Thresholds.All(Fits), nameof(Thresholds), $"every threshold must be {range}");
        Require.That(!InspectionIntervals.IsEmpty && InspectionIntervals.All(years => years >= 1 && years < Horizon), nameof(InspectionIntervals),
            $"every interval must be from 1 to {Horizon - 1} years, within the horizon");
        Require.That(Repairs.Length is > 0 and <= MaxRepairs, nameof(Repairs), $"give from 1 to {MaxRepairs} repairs");
        foreach (RepairMethod repair in Repairs)
        {
            Require.That(repair.Cost >= 0 && double.IsFinite(repair.Cost), nameof(Repairs), $"'{repair.Name}' must cost zero or more");
            Require.That(Fits(repair.Restores), nameof(Repairs), $"'{repair.Name}' must restore a score {range}");
        }
        Require.That(CurrentScore is not { } score || Fits(score) || score == FailureScore, nameof(CurrentScore), $"current_score must be at or {range}");
        Require.That((long)Thresholds.Length * InspectionIntervals.Length * Repairs.Length <= MaxPolicies, nameof(Thresholds),
            $"there are more than {Prose.Count(MaxPolicies)} policies; shorten the lists");
    }
}

/// <summary>An amount found by simulation.</summary>
/// <param name="Value">Its mean over the lives.</param>
/// <param name="StandardError">The standard error of that mean.</param>
public readonly record struct SimulatedAmount(double Value, double StandardError);

/// <summary>What one policy costs and risks.</summary>
public sealed record PolicyOutcome
{
    /// <summary>The policy.</summary>
    public required Policy Policy { get; init; }

    /// <summary>The present cost of inspections, repairs and failures.</summary>
    public required SimulatedAmount Cost { get; init; }

    /// <summary>The mean number of repairs in a life.</summary>
    public required double Repairs { get; init; }

    /// <summary>The mean number of failures in a life.</summary>
    public required double Failures { get; init; }

    /// <summary>The probability of failing in the worst year.</summary>
    public required double WorstPf { get; init; }

    /// <summary>Its 95 % interval.</summary>
    public required Interval WorstPfInterval { get; init; }

    /// <summary>The reliability index of the worst year; null when no life failed, or all did.</summary>
    public double? LowestBeta => WorstPf is > 0 and < 1 ? -StandardNormal.Quantile(WorstPf) : null;

    /// <summary>Whether every year keeps the least reliability.</summary>
    public required bool MeetsFloor { get; init; }

    /// <summary>The mean present cost up to each year, from year zero.</summary>
    public required ImmutableArray<double> CumulativeCost { get; init; }

    /// <summary>The saw-tooth of one typical life, the same for every policy. A year with a repair appears twice, before it and after.</summary>
    public required ImmutableArray<(int Year, double Score)> Condition { get; init; }
}

/// <summary>Maintenance policies, compared on the same simulated lives.</summary>
public sealed record PolicySearchResult
{
    /// <summary>The policies with inspections: those that meet the floor, cheapest first, and then the others, safest first.</summary>
    public required ImmutableArray<PolicyOutcome> Policies { get; init; }

    /// <summary>The cheapest that meets the floor; null if none does, and the first of <see cref="Policies"/> is then the nearest.</summary>
    public PolicyOutcome? Best => Policies[0].MeetsFloor ? Policies[0] : null;

    /// <summary>Repairing only on failure.</summary>
    public required PolicyOutcome OnFailure { get; init; }

    /// <summary>The cheapest way to meet the floor without inspections; the nearest, if none does.</summary>
    public required PolicyOutcome FixedSchedule { get; init; }

    /// <summary>What the best policy saves over repairing only on failure; null without a best policy.</summary>
    public SimulatedAmount? Saving { get; init; }

    /// <summary>What the best policy saves over the fixed schedule; null unless both meet the floor.</summary>
    public SimulatedAmount? ValueOfInspection { get; init; }

    /// <summary>Reasons for doubt.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];
}
