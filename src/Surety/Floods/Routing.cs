using Surety.Numerics;

namespace Surety.Floods;

/// <summary>How a reservoir or a spill changes a peak flow: straight lines between the rows of an inflow-outflow table.</summary>
public sealed class Routing
{
    private readonly Polyline _line;

    private Routing(Polyline line) => _line = line;

    /// <summary>The greatest inflow in the table. Any excess over it is taken to pass undiminished.</summary>
    public double GreatestInflow => _line.X[^1];

    /// <summary>
    /// From two or more rows whose outflow does not fall as the inflow rises. The table starts at zero flow, whether or not it says so.
    /// </summary>
    public static Routing FromTable(IEnumerable<(double Inflow, double Outflow)> rows)
    {
        Polyline line = Rating.Table(rows.Select(row => (row.Inflow, Require.NotNegative(row.Outflow))), "outflow");
        return new(line.X[0] == 0 ? line : new([0, .. line.X], [0, .. line.Y]));
    }

    /// <summary>The peak that leaves.</summary>
    public double Outflow(double inflow) => inflow > GreatestInflow ? _line.Y[^1] + inflow - GreatestInflow : _line.At(inflow);
}
