namespace Surety.FaultTrees;

/// <summary>
/// Logic as a decision diagram: its exact probability is then a fast function of its events' probabilities. Immutable, and safe on any
/// thread.
/// </summary>
public sealed class CompiledTree
{
    /// <summary>The memory that compiling may take unless told otherwise, in megabytes.</summary>
    public const int DefaultMemory = 1800;

    private readonly Lazy<BlockProgram> _program;

    internal CompiledTree(Logic top, Compilation compilation)
    {
        (Top, Diagram) = (top, compilation.Diagram);
        _program = new(() => new BlockProgram(Diagram));
    }

    /// <summary>The logic that was compiled.</summary>
    public Logic Top { get; }

    /// <summary>The names of the basic events, in the order in which their probabilities are given.</summary>
    public IReadOnlyList<string> Events => field ??= [.. Top.Events.Select(basic => basic.Name!)];

    /// <summary>Whether no event is negated, so that the probability rises with that of every event.</summary>
    public bool IsCoherent => Diagram.IsCoherent;

    internal Diagram Diagram { get; }

    /// <summary>Compiles logic.</summary>
    /// <param name="top">The logic.</param>
    /// <param name="memory">The memory budget in megabytes; the work that is spent is limited in proportion.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AnalysisException">The diagram does not fit the budget.</exception>
    public static CompiledTree Of(Logic top, int memory = DefaultMemory, CancellationToken cancellationToken = default) =>
        new Compilation(top, new Budget(memory, cancellationToken)) is { IsExact: true } compilation ? new(top, compilation) : throw new AnalysisException(
            $"the tree of {Prose.Excerpt(top.ToString())} is too large to solve exactly in {Prose.Count(memory)} MB; "
                + "a fault_tree analysis gives bounds on its probability");

    /// <summary>The exact probability of the top event, for one probability for each of <see cref="Events"/>.</summary>
    public double Probability(ReadOnlySpan<double> probabilities) => Diagram.Probability(Checked(probabilities));

    /// <summary>The importance of each of <see cref="Events"/>, all in one pass.</summary>
    public IReadOnlyList<EventImportance> Importance(ReadOnlySpan<double> probabilities)
    {
        var pass = new Conditionals<One>(Diagram);
        Checked(probabilities);
        for (int i = 0; i < probabilities.Length; i++) pass.Set(i, new(probabilities[i]));
        double top = pass.Run().Value;
        var measures = new EventImportance[probabilities.Length];
        for (int i = 0; i < measures.Length; i++) measures[i] = new(Events[i], probabilities[i],
            top, pass.Without(i).Value, pass.With(i).Value, pass.Birnbaum(i).Value);
        return measures;
    }

    /// <summary>
    /// The probability for each of the first samples of the columns, one column for each event, in vector code. A
    /// probability outside [0, 1] is taken as the nearer end, and its sample is marked in <paramref name="strays"/> if that is given.
    /// </summary>
    internal void Evaluate(double[][] columns, Span<double> results, Span<bool> strays = default) => _program.Value.Run(columns, results, strays);

    private ReadOnlySpan<double> Checked(ReadOnlySpan<double> probabilities)
    {
        if (probabilities.Length != Diagram.Events)
            throw new ArgumentException($"give one probability for each of the {Diagram.Events} events", nameof(probabilities));
        foreach (double probability in probabilities) Require.Probability(probability);
        return probabilities;
    }
}
