namespace Surety;

/// <summary>The input was valid, but the method cannot give a result that deserves trust. The message says what to try.</summary>
/// <param name="message">What went wrong and what to do about it.</param>
public sealed class AnalysisException(string message) : Exception(message);
