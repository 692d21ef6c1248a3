namespace Surety.FaultTrees;

/// <summary>How much one basic event matters to a top event. The ratios are NaN when the top event cannot occur.</summary>
/// <param name="Event">The event's name.</param>
/// <param name="Probability">The event's probability.</param>
/// <param name="Top">The probability of the top event.</param>
/// <param name="TopWithout">The same if the event never occurs.</param>
/// <param name="TopWith">The same if the event has occurred.</param>
/// <param name="Birnbaum">The slope of the top event's probability in the event's; negative where the event protects.</param>
public sealed record EventImportance(string Event, double Probability, double Top, double TopWithout, double TopWith, double Birnbaum)
{
    /// <summary>Birnbaum · p / P.</summary>
    public double Criticality => Top == 0 ? double.NaN : Birnbaum * Probability / Top;

    /// <summary>1 − P(top | no event) / P: the share of the risk that goes with the event. Computed exactly, it equals the criticality.</summary>
    public double FussellVesely => Criticality;

    /// <summary>Risk achievement worth: P(top | event) / P.</summary>
    public double Raw => Top == 0 ? double.NaN : TopWith / Top;

    /// <summary>Risk reduction worth: P / P(top | no event). It is infinite for an event without which the top event cannot occur.</summary>
    public double Rrw => Top == 0 ? double.NaN : Top / TopWithout;
}
