using Surety.Maintenance;
using static Surety.Studies.InspectionColumns;

namespace Surety.Studies;

/// <summary>One table of raw, binned or summarised scores, read row by row in the library's terms.</summary>
internal sealed class InspectionTable
{
    public InspectionTable(DataSource source, YamlNode? where)
    {
        Rows = source.Read(where);
        FaultException Lacks(string what, string example, string otherwise) => source.Fault("columns", source.FileName is { } file
            ? $"no column of '{file}' was recognised as the {what} among {Prose.List(Rows.Headers.Select(name => $"'{name}'"), most: 12)}; "
                + $"name it with data: {{file: …, columns: {{{example}}}}}, or give {otherwise}"
            : $"the rows have no '{what}'; add it to each, or give {otherwise}");

        if (!Has(Age) && !Has(Built, Inspected)) throw Lacks("age", "age: HEADER", "both 'built' and 'inspected'");
        IsSummarised = !Has(Score) && !Has(From, To);
        if (IsSummarised && !Has(MuLog, SigmaLog) && !Has(Mean, Sd))
            throw Lacks("score", "score: HEADER", "'from', 'to' and 'count', or 'mean' and 'sd', or 'mu_log' and 'sigma_log'");
        if (!Has(Score) && Has(From, To) && !Has(Count) && !Has(N)) throw Lacks("count", "count: HEADER", "a 'score' in place of 'from' and 'to'");
    }

    public DataTable Rows { get; }

    /// <summary>Whether a row holds the moments of one age rather than scores.</summary>
    public bool IsSummarised { get; }

    public bool Has(params Role[] roles) => Array.TrueForAll(roles, Rows.Has);

    public string GroupOf(int row) => Rows.Has(Group) ? Rows.Texts(Group)[row] : "";

    /// <summary>The highest score that a row states: its score, the top of its class, or its mean.</summary>
    public double Highest(int row) =>
        Value(Score, row) ?? (IsSummarised ? Summary(row).Mean : Math.Max(Rows.Numbers(From)[row], Rows.Numbers(To)[row]));

    public Inspection Inspection(int row, Spellings ids)
    {
        double score = Value(Score, row) ?? (Rows.Numbers(From)[row] + Rows.Numbers(To)[row]) / 2;

        // Rows whose id is a missing mark are not one bridge.
        string? id = Rows.Has(Id) && !CellText.IsMissing(Rows.Texts(Id)[row]) ? ids.Of(Rows.Texts(Id)[row]) : null;
        return new(AgeAt(row), score, id, CountAt(row) ?? 1, Value(Inspected, row));
    }

    public AgeScores Summary(int row)
    {
        long? count = CountAt(row);
        if (count == 0) throw Rows.At(row).Fault("this age has a count of 0; remove the row");
        return Has(MuLog, SigmaLog)
            ? AgeScores.FromLogMoments(AgeAt(row), Rows.Numbers(MuLog)[row], Rows.Numbers(SigmaLog)[row], count)
            : AgeScores.FromMeanSd(AgeAt(row), Rows.Numbers(Mean)[row], Rows.Numbers(Sd)[row], count);
    }

    private double? Value(Role role, int row) => Rows.Has(role) ? Rows.Numbers(role)[row] : null;

    private long? CountAt(int row) => (long?)(Value(Count, row) ?? Value(N, row));

    private double AgeAt(int row)
    {
        if (Value(Age, row) is { } given) return given;
        double built = Rows.Numbers(Built)[row], inspected = Rows.Numbers(Inspected)[row];

        // A bare year stands for its middle, and so may seem to come after a date in its own year.
        static double Moment(double time) => double.IsInteger(time) ? time + 0.5 : time;
        double age = Moment(inspected) - Moment(built);
        if (Math.Floor(built) == Math.Floor(inspected) && (double.IsInteger(built) || double.IsInteger(inspected))) return Math.Max(0, age);
        if (age is >= 0 and <= OldestAge) return age;
        string remedy = Math.Min(built, inspected) is > 0 and < 200
            ? "if these are Republic of China years, write them as 民國85年 or put 民國 in the header" : "correct the dates, or leave the row out with 'where'";
        throw Rows.At(row).Fault($"a bridge built in {Prose.Number(Math.Floor(built), 6)} and inspected in {Prose.Number(Math.Floor(inspected), 6)} "
            + $"would be {Prose.Number(age, 4)} years old; {remedy}");
    }
}
