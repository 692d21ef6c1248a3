using Surety.Distributions;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>A variable fitted to a column of data: {distribution: lognormal, data: tests.csv, column: strength}.</summary>
internal sealed class FittedVariable : VariableKind
{
    // The test of fit refits many samples, which for a long column would hold up every run.
    private const int MostTested = 2000;

    private static readonly Role s_value = new("value", CellKind.Number, Need.Required, "values", "數值", "值", "数值") { MayPool = true };

    private static readonly Key<DataSource> s_data = DataSource.Shape(s_value, Role.Site)
        .Required("data", "the observations: a file or a list");
    private static readonly Key<string?> s_column = Shapes.Text.Optional("column", "the header of the column, or a formula of columns");

    private static readonly Key<DistributionFamily> s_family = FitShapes.Family(Enum.GetValues<DistributionFamily>())
        .Required("distribution", "the law to fit");

    private static readonly Key<FitMethod?> s_fit = Shapes.Choice("fit", FitShapes.Methods)
        .Optional("fit", "how to fit it; moments by default, and l_moments for gev");

    private static Key[] Keys => [s_family, s_data, s_column, s_fit, DataSource.Where, .. CommonKeys];

    public override bool Fits(YamlMap variable) => variable[s_data.Name] is not null;

    public override Figures Schema() => Fields.Schema(Keys);

    public override IEnumerable<string> Uses(YamlMap variable, Scope scope) =>
        ConstantsIn([variable[s_data.Name], variable[s_column.Name], variable[DataSource.Where.Name]], scope);

    public override void Define(Declared declared, Scope scope)
    {
        Fields keys = Fields.Read((YamlMap)declared.Entry.Value, Keys, scope);
        DataSource source = keys.Get(s_data);
        if (keys.Has(s_column) && source.FileName is null)
            throw keys.Fault(s_column, "'column' belongs with a file; for a list of values, remove it");
        string constants = string.Join(' ', Uses(keys.Map, scope).Select(name => scope.Number(new YamlScalar(keys.Map.At, name))));
        var (law, origin) = scope.Source.Latest(keys.Map, constants,
            () => Fit(keys, keys.Has(s_column) ? source.With(s_value, (YamlScalar)keys.Map[s_column.Name]!) : source));
        scope.Builder.Variable(declared.Name, law, keys.Get(EachYear));
        AnalysisLinks.Of(scope).Origins[declared.Name] = origin;
    }

    private static Tuple<Distribution, VariableOrigin> Fit(Fields keys, DataSource source)
    {
        DataTable table = source.Read(keys.Get(DataSource.Where));
        IReadOnlyList<double> values = table.Numbers(s_value);
        DistributionFamily family = keys.Get(s_family);
        FitMethod method = keys.Get(s_fit) ?? FitShapes.Usual(family);
        if (DistributionFit.IsPositive(family) && Enumerable.Range(0, values.Count).FirstOrDefault(row => values[row] <= 0, -1) is >= 0 and var bad)
        {
            throw table.At(bad).Fault($"{DistributionFit.Name(family)} takes only values above zero, and this is {Prose.Number(values[bad], 6)}; "
                + "correct it, or choose another distribution");
        }
        try
        {
            FitAssessment? tested = values.Count <= MostTested ? FitAssessment.Run(family, method, values, samples: 199) : null;
            string test = tested is null ? $"With more than {Prose.Count(MostTested)} values, the fit is not tested."
                : $"Anderson-Darling p = {Prose.Number(tested.AndersonDarling.PValue, 2)}.";
            List<string> warnings = [.. table.Warnings, .. tested?.Doubts() ?? []];
            if (table.Has(Role.Site) && table.Texts(Role.Site).Where(site => site is not "").Distinct().ToList() is { Count: > 1 } sites)
            {
                warnings.Add($"Its values are pooled from {Prose.List(sites.Select(site => $"'{Prose.Excerpt(site, 30)}'"), most: 5)}; "
                    + "to take one station, write data: {file: …, site: …}.");
            }
            if (values.Count < 30)
                warnings.Add($"Its law is fitted to only {values.Count} values, and the error of that fit is not counted in the result.");
            return Tuple.Create(tested?.Distribution ?? DistributionFit.Run(family, method, values),
                new VariableOrigin($"{table.Description} Fitted by {FitShapes.Words(method)}. {test}", warnings));
        }
        catch (Exception refused) when (refused is AnalysisException or ArgumentException)
        {
            throw keys.Fault(s_data, (refused as ArgumentException)?.Reason() ?? refused.Message);
        }
    }
}
