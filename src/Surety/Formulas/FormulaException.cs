namespace Surety.Formulas;

/// <summary>A formula cannot be read, or uses a name or a function wrongly.</summary>
public sealed class FormulaException : FormatException
{
    internal FormulaException(string message, string text, int offset) : base(message) => (Text, Offset) = (text, offset);

    /// <summary>The formula that holds the fault.</summary>
    public string Text { get; }

    /// <summary>Where the fault starts in <see cref="Text"/>, counted from zero.</summary>
    public int Offset { get; }
}
