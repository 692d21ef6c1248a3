namespace Surety.Imprecise;

/// <summary>
/// The posteriors of many random priors: for each of 1001 probability levels, the 0 % to 100 % points of their quantiles. Immutable.
/// </summary>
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
        Require.That(rows.Count == Levels && rows.All(row => row.Count == Confidences),
            nameof(rows), $"the table must have {Levels} rows of {Confidences} values");
        double[] values = [.. rows.SelectMany(row => row).Select(value => Require.NotNegative(value))];
        for (int i = 0; i < values.Length; i++)
            if ((i % Confidences > 0 && values[i] < values[i - 1]) || (i >= Confidences && values[i] < values[i - Confidences]))
                throw new ArgumentException($"the table's values fall at row {i / Confidences + 1}, column {i % Confidences + 1}, and must not",
                    nameof(rows));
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

/// <summary>
/// A band of an update table, which also knows how the value is spread inside each focal element. It keeps only a digest of the
/// table, as a plant has hundreds.
/// </summary>
internal sealed class TableBox(UpdateTable table, int column)
    : FocalBox(Column(table, column, 0), Column(table, UpdateTable.Confidences - 1 - column, 1), [.. Enumerable.Repeat(1.0, UpdateTable.Levels - 1)])
{
    private static readonly int[] s_percents = [0, 1, 2, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 98, 99, 100];

    private readonly float[] _digest = Digest(table);
    private readonly double[] _means = [.. Enumerable.Range(0, UpdateTable.Levels).Select(level => MeanOf(table.Row(level)))];

    public override double Inside(double level, double? confidence)
    {
        int row = (int)Math.Round(level * (UpdateTable.Levels - 1)), above = 1;
        if (100 * confidence is not { } percent) return _means[row];
        while (s_percents[above] < percent) above++;
        int at = row * s_percents.Length + above;
        return double.Lerp(_digest[at - 1], _digest[at], (percent - s_percents[above - 1]) / (s_percents[above] - s_percents[above - 1]));
    }

    private static float[] Digest(UpdateTable table) =>
        [.. Enumerable.Range(0, UpdateTable.Levels * s_percents.Length)
            .Select(at => (float)table[at / s_percents.Length, s_percents[at % s_percents.Length]])];

    private static double MeanOf(ReadOnlySpan<double> row)
    {
        double sum = -(row[0] + row[^1]) / 2;
        foreach (double value in row) sum += value;
        return sum / (row.Length - 1);
    }

    private static double[] Column(UpdateTable table, int column, int first) =>
        [.. Enumerable.Range(first, UpdateTable.Levels - 1).Select(level => table[level, column])];
}
