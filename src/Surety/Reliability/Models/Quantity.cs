using Surety.Formulas;

namespace Surety.Reliability;

/// <summary>A number that depends on a model's variables: what moments, percentiles and sensitivities are asked of.</summary>
public sealed class Quantity
{
    private readonly string _text;

    internal Quantity(ModelFunction function, string text) => (Function, _text) = (function, text);

    internal ModelFunction Function { get; }

    /// <summary>A formula over the model's names. Its derivatives are exact.</summary>
    /// <exception cref="FormulaException">The formula cannot be read, or uses an unknown name.</exception>
    public static Quantity Parse(RandomModel model, string formula) => Of(model, Formula.Parse(formula));

    /// <summary>Any C# code; several threads may call it at once. Derivatives are taken by finite differences.</summary>
    public static Quantity From(RandomModel model, Func<VariableValues, double> code) => new(model.Bind(code), "the C# function");

    /// <summary>The formula's text.</summary>
    public override string ToString() => _text;

    internal static Quantity Of(RandomModel model, Formula formula) =>
        new(model.Bind(new Compiler(model.Definitions).CompileNumber(formula)), formula.Text.Trim());
}
