namespace Surety.Reliability;

/// <summary>One line of a parts list, at its working point.</summary>
/// <param name="Name">What the part is called.</param>
/// <param name="Kind">The rules that it is held to.</param>
/// <param name="Rated">Its rating, such as a power or a voltage; above zero.</param>
/// <param name="Applied">What it bears, in the same unit.</param>
/// <param name="Temperature">The temperature that its kind's curve is drawn against, in °C.</param>
public sealed record Part(string Name, PartKind Kind, double Rated, double Applied, double Temperature)
{
    /// <summary>Its rating.</summary>
    public double Rated { get; init => field = Require.Positive(value, nameof(Rated)); } = Require.Positive(Rated);

    /// <summary>What it bears.</summary>
    public double Applied { get; init => field = Require.NotNegative(value, nameof(Applied)); } = Require.NotNegative(Applied);

    /// <summary>Its ambient or case temperature, in °C.</summary>
    public double Temperature { get; init => field = Possible(value); } = Possible(Temperature);

    /// <summary>How many such parts there are.</summary>
    public int Quantity { get; init => field = (int)Require.NotNegative(value, nameof(Quantity)); } = 1;

    /// <summary>The junction's rise in temperature for each unit of <see cref="Applied"/>, which is then a power; null if it is not known.</summary>
    public double? ThermalResistance { get; init => field = value is { } thermalResistance ? Require.NotNegative(thermalResistance) : null; }

    /// <summary>Applied over rated.</summary>
    public double StressRatio => Applied / Rated;

    /// <summary>In °C; null without a thermal resistance.</summary>
    public double? JunctionTemperature => Temperature + ThermalResistance * Applied;

    private static double Possible(double temperature) => Require.Above(temperature, PartKind.AbsoluteZero, "absolute zero");
}
