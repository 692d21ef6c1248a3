using Surety.Floods;
using Surety.Formulas;

namespace Surety.Studies;

/// <summary>A levee's rating as a study gives it: a formula of Q, a flow-stage table, or the name of a rating analysis.</summary>
/// <param name="Given">The curve, unless an analysis is to fit it.</param>
/// <param name="Reference">That analysis.</param>
/// <param name="Table">The table, or that analysis's gaugings.</param>
internal sealed record RatingSource(Rating? Given, AnalysisReference? Reference, DataTable? Table)
{
    private static readonly Shape<DataSource> s_table = DataSource.Shape(RatingMethod.Flow, RatingMethod.Stage, Role.Site);

    public static Shape<RatingSource> Shape { get; } = new(Read, s_table.Schema);

    // Null stands for the scatter of a rating analysis.
    public static Key<double?> Scatter { get; } = Shapes
        .Either(node => (node as YamlScalar)?.Text.ToLowerInvariant() is "fitted", Shapes.Choice<double?>("scatter", ("fitted", null)),
            Shapes.Number.Where(sd => sd is >= 0 and <= 1, "from 0 to 1, such as 3%").Select(sd => (double?)sd))
        .Default("rating_scatter", "the sd of ln stage about the rating, or 'fitted' for that of the rating analysis", 0);

    /// <summary>The unit in the header of its flows, if any.</summary>
    public string? FlowUnit => Table?.Unit(RatingMethod.Flow);

    public string? StageUnit => Table?.Unit(RatingMethod.Stage);

    /// <summary>The doubts about the table or the fit. A curve that runs slightly low can halve a levee's risk.</summary>
    public IEnumerable<string> Warnings(RunContext run) => Reference is null ? Table?.Warnings ?? []
        : Reference.Result<RatingFit>(run).Warnings.Select(warning => $"Rating '{Reference.Name}': {warning}");

    /// <summary>Something of the library's from two columns of a table.</summary>
    public static T FromTable<T>(DataSource source, Func<IEnumerable<(double, double)>, T> create)
    {
        DataTable table = source.Read();
        try
        {
            return create(table.Numbers(source.Roles[0]).Zip(table.Numbers(source.Roles[1])));
        }
        catch (ArgumentException refused)
        {
            throw source.Node.Fault(refused.Reason());
        }
    }

    public void Check(Fields keys)
    {
        if (Reference is null && keys.Get(Scatter) is null)
            throw keys.Fault(Scatter, "only a rating analysis has a fitted scatter; give a number, such as 3%");
    }

    /// <summary>The rating, with the scatter that stands beside it in these keys.</summary>
    public Rating Resolve(Fields keys, RunContext run)
    {
        RatingFit? fit = Reference?.Result<RatingFit>(run);
        double scatter = keys.Get(Scatter) ?? fit!.ResidualSd;
        return scatter <= 1 ? (Given ?? fit!.Rating) with { Scatter = scatter }
            : throw new AnalysisException($"the scatter of '{Reference!.Name}' is over 100 %; check its gaugings");
    }

    private static RatingSource Read(YamlNode node, Scope scope)
    {
        // A file's name may also read as a formula, or as the name of an analysis.
        bool isFile = node is YamlScalar path
            && Path.GetExtension(path.Text).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".dat" or ".rdb" or ".xlsx" or ".xls";
        bool isWord = node is YamlScalar word && scope.Source.TryParse(word) is { Terms: [{ Kind: TermKind.Name, Name: not Rating.Flow }] };
        if ((isWord && !isFile) || AnalysisReference.IsName(node, scope))
        {
            AnalysisReference reference = AnalysisReference.To("rating").Read(node, scope);
            return new(null, reference, RatingMethod.Data(reference.Analysis.Keys));
        }
        if (node is not YamlScalar text || isFile)
        {
            DataSource source = s_table.Read(node, scope);
            return new(FromTable(source, Rating.FromTable), null, source.Read());
        }
        if (!scope.Function(node, Rating.Flow).Inputs.Any())
            throw node.Fault($"the stage must depend on the flow; write it as a formula of {Rating.Flow}");

        // The library's rating knows no name but the flow, so the constants are written out, from the last to the first.
        string formula = text.Text;
        foreach (Term term in scope.Formula(node, Rating.Flow).Names.OrderByDescending(term => term.Start))
        {
            if (Lexer.Plain(term.Name) == Rating.Flow) continue;
            double value = scope.Number(new YamlScalar(text.PlaceOf(term.Start), term.Name));
            formula = formula[..term.Start] + Rating.Literal(value) + formula[term.End..];
        }
        return new(Rating.Parse(formula), null, null);
    }
}
