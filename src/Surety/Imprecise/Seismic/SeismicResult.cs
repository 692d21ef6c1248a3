using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>What one band of intensities adds to the mean frequency.</summary>
/// <param name="Intensities">The band; the last has no upper end.</param>
/// <param name="Frequency">Its part of the frequency.</param>
public sealed record SeismicContribution(Interval Intensities, Interval Frequency);

/// <summary>The mean seismic risk. An interval in it has width only when an input's mean is not known.</summary>
public sealed record SeismicResult
{
    /// <summary>The mean annual frequency of the top event; null when the hazard has no mean curve.</summary>
    public required Interval? Frequency { get; init; }

    /// <summary>The fragilities that take part, by name.</summary>
    public required IReadOnlyDictionary<string, Fragility> Fragilities { get; init; }

    /// <summary>The plant's mean fragility curve: the probability of the top event at ascending intensities.</summary>
    public required IReadOnlyList<(double Intensity, Interval Probability)> PlantFragility { get; init; }

    /// <summary>Where the upper bound of that curve first reaches 1 %; null if that is not within the hazard's intensities.</summary>
    public required double? PlantHclpf { get; init; }

    /// <summary>The same for 50 %.</summary>
    public required double? PlantMedian { get; init; }

    /// <summary>The mean frequency by the bands between the hazard's intensities; empty when the hazard has no mean curve.</summary>
    public required IReadOnlyList<SeismicContribution> Contributions { get; init; }

    /// <inheritdoc cref="FailureEstimate.Warnings"/>
    public ImmutableArray<string> Warnings { get; init; } = [];
}
