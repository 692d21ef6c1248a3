namespace Surety.Formulas;

/// <summary>A function that is not written as a formula, such as C# code. It stands in a tape like any operation, without derivatives.</summary>
internal abstract class ExternalFunction
{
    /// <summary>Whether each point is a run of an outside program: slow, remembered, and printed to a limited number of digits.</summary>
    public virtual bool IsCostly => false;

    /// <summary>Whether a point without a result counts as failure of any condition that uses it.</summary>
    public virtual bool FailsWhereUndefined => false;

    /// <summary>Computes one result for each of the first samples of the argument columns. Several threads may call at once.</summary>
    public abstract void Evaluate(double[][] arguments, Span<double> results);
}
