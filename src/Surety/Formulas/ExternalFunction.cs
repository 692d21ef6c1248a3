namespace Surety.Formulas;

/// <summary>A function that is not written as a formula, such as C# code. It stands in a tape like any operation, without derivatives.</summary>
internal abstract class ExternalFunction
{
    /// <summary>Computes one result for each of the first samples of the argument columns. Several threads may call at once.</summary>
    public abstract void Evaluate(double[][] arguments, Span<double> results);
}
