namespace Surety.Imprecise;

/// <summary>The posteriors of many random priors: for each of 1001 probability levels, the 0 % to 100 % points of their quantiles. Immutable.</summary>
public sealed class UpdateTable
{
    /// <summary>The rows: probability levels 0, 0.001, … 1.</summary>
    public const int Levels = 1001;

    /// <summary>The columns: confidence levels 0, 0.01, … 1.</summary>
    public const int Confidences = 101;

    private readonly double[] _values;

    internal UpdateTable(double[] values) => _values = values;

    /// <summary>The value that the quantile at a level stays under in a share of the curves.</summary>
    public double this[int level, int confidence] => Row(level)[confidence];

    /// <summary>A table from its rows. Its values must not fall along a row or down a column.</summary>
    public static UpdateTable FromRows(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        Require.That(rows.Count == Levels && rows.All(row => row.Count == Confidences), nameof(rows), $"the table must have {Levels} rows of {Confidences} values");
        double[] values = [.. rows.SelectMany(row => row).Select(value => Require.NotNegative(value))];
        for (int i = 0; i < values.Length; i++)
            if ((i % Confidences > 0 && values[i] < values[i - 1]) || (i >= Confidences && values[i] < values[i - Confidences]))
                throw new ArgumentException($"the table's values fall at row {i / Confidences + 1}, column {i % Confidences + 1}, and must not", nameof(rows));
        return new(values);
    }

    /// <summary>The box between two columns: those of 5 % and 95 % for a confidence of 0.9. Between columns it rounds outward.</summary>
    public ProbabilityBox Box(double confidence = 0.9) => new TableBox(this, (int)Math.Floor(50 * (1 - Require.Probability(confidence)) + 1e-9))
    {
        Description = $"{Prose.Percent(confidence, 3)} band of sampled posteriors",
        IsEstimated = true,
    };

    internal ReadOnlySpan<double> Row(int level) => _values.AsSpan(level * Confidences, Confidences);
}

/// <summary>A band of an update table, which also knows how the value is spread inside each focal element.</summary>
internal sealed class TableBox(UpdateTable table, int column)
    : FocalBox(Column(table, column, 0), Column(table, UpdateTable.Confidences - 1 - column, 1), [.. Enumerable.Repeat(1.0, UpdateTable.Levels - 1)])
{
    private double[] Means => field ??= [.. Enumerable.Range(0, UpdateTable.Levels).Select(level => table.Row(level).ToArray() is var row ? (row.Sum() - (row[0] + row[^1]) / 2) / (row.Length - 1) : 0)];

    public override double Inside(double level, double? confidence)
    {
        if (confidence is not { } share) return Means[RowOf(level)];
        ReadOnlySpan<double> row = table.Row(RowOf(level));
        double place = share * (row.Length - 1);
        int below = Math.Min((int)place, row.Length - 2);
        return double.Lerp(row[below], row[below + 1], place - below);
    }

    private static int RowOf(double level) => (int)Math.Round(level * (UpdateTable.Levels - 1));

    private static double[] Column(UpdateTable table, int column, int first) => [.. Enumerable.Range(first, UpdateTable.Levels - 1).Select(level => table[level, column])];
}
