using System.Globalization;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Floods;

/// <summary>The water level (stage) that goes with each flow at one section of a river.</summary>
public sealed record Rating
{
    /// <summary>The name of the flow in a rating's formula.</summary>
    public const string Flow = "Q";

    /// <summary>The most rows in a table of flows.</summary>
    public const int MaxRows = 2000;

    private readonly Func<double, double> _stage;

    private Rating(string formula, Func<double, double> stage) => (Formula, _stage) = (formula, stage);

    /// <summary>The stage as a formula of Q.</summary>
    public string Formula { get; }

    /// <summary>The standard deviation of ln(stage − <see cref="Datum"/>) about the curve; zero takes the curve as exact.</summary>
    public double Scatter { get; init => field = Require.Within(value, 0, 1, nameof(Scatter)); }

    /// <summary>The level from which the scatter is measured: the stage of zero flow where that is known, and otherwise zero.</summary>
    public double Datum { get; init => field = Require.Finite(value, nameof(Datum)); }

    /// <summary>The flows that the curve rests on, if known.</summary>
    public Interval? Measured { get; init; }

    /// <summary>From a formula of Q, such as <c>1.27 * Q^0.28</c>.</summary>
    /// <exception cref="FormulaException">The text is no formula, or uses another name.</exception>
    public static Rating Parse(string formula)
    {
        Tape tape = new Compiler(new Dictionary<string, Definition> { [Flow] = new Definition.Input(0) })
            .CompileNumber(Formulas.Formula.Parse(formula));
        Require.That(tape.Inputs.Any(), nameof(formula), $"the stage must depend on the flow, {Flow}");
        return new(formula, flow => tape.Evaluate([flow]));
    }

    /// <summary>
    /// Straight lines between two or more rows, and beyond them. The flows must differ, and the stage must not fall as they rise.
    /// </summary>
    public static Rating FromTable(IEnumerable<(double Flow, double Stage)> rows)
    {
        Polyline line = Table(rows, "stage");
        IEnumerable<string> bends = Enumerable.Range(1, line.X.Length - 2)
            .Select(i => $" + {Literal(line.Slope(i) - line.Slope(i - 1))} * max({Flow} - {Literal(line.X[i])}, 0)");
        return new($"{Literal(line.Y[0])} + {Literal(line.Slope(0))} * ({Flow} - {Literal(line.X[0])}){string.Concat(bends)}", line.At)
        {
            Measured = new(line.X[0], line.X[^1]),
            Datum = line.X[0] == 0 ? line.Y[0] : 0,
        };
    }

    /// <summary>The stage on the curve at a flow.</summary>
    public double Stage(double flow) => _stage(flow);

    internal static string Literal(double value) => $"({value.ToString("R", CultureInfo.InvariantCulture)})";

    internal static Polyline Table(IEnumerable<(double Flow, double Value)> rows, string what)
    {
        (double Flow, double Value)[] sorted =
            [.. rows.Select(row => (Require.NotNegative(row.Flow), Require.Finite(row.Value, what))).Distinct().Order()];
        Require.That(sorted.Length is >= 2 and <= MaxRows, nameof(rows),
            $"the table needs from 2 to {Prose.Count(MaxRows)} different rows, and has {Prose.Count(sorted.Length)}");
        for (int i = 1; i < sorted.Length; i++)
        {
            Require.That(sorted[i].Flow > sorted[i - 1].Flow && sorted[i].Value >= sorted[i - 1].Value, nameof(rows),
                $"each flow must have one {what}, which must not fall as the flow rises; "
                    + "mend the row of "
                    + $"{Prose.Number(sorted[i].Flow, 6)}{(what == "stage" ? ", or fit a curve with a rating analysis" : "")}");
        }
        return new(Array.ConvertAll(sorted, row => row.Flow), Array.ConvertAll(sorted, row => row.Value));
    }

    /// <summary>A warning if a flow lies outside those that the curve rests on.</summary>
    internal IEnumerable<string> Beyond(double flow, string use) =>
        Measured is not { } range || range.Contains(flow) || !double.IsFinite(flow) ? []
        : [$"{use} a flow of {Prose.Number(flow, 4)}, "
            + $"beyond the rating's measurements ({Prose.Number(range.Lower, 4)} to {Prose.Number(range.Upper, 4)}); "
            + "check that the curve still holds there, with a hydraulic model or flood marks."];
}
