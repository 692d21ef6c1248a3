using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>What a run brings to each analysis.</summary>
internal sealed record RunContext(long Seed, int? Threads, IProgress<AnalysisProgress>? Progress, CancellationToken CancellationToken);

/// <summary>What a method found, in the terms that every writer understands.</summary>
/// <param name="Answer">The answer in a plain sentence.</param>
/// <param name="Figures">The named results.</param>
internal sealed record Outcome(string Answer, Figures Figures)
{
    /// <inheritdoc cref="Section.How"/>
    public string? How { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The few figures that stand for it in a comparison or in a row of a sweep; a sweep plots the first.</summary>
    public IReadOnlyList<(string Column, Cell Cell)> Summary { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <inheritdoc cref="Section.Plots"/>
    public Func<IEnumerable<Plot>> Plots { get; init; } = () => [];

    /// <summary>The failure probability, for service_life, design and optimize to build on.</summary>
    public FailureEstimate? Estimate { get; init; }

    /// <summary>The library's result, for another analysis to use through an <see cref="AnalysisReference"/>.</summary>
    public object? Result { get; init; }

    /// <summary>Why a part of it has no result.</summary>
    public string? Error { get; init; }

    /// <summary>This outcome with further figures, and with tables and plots before its own.</summary>
    public Outcome With(Figures figures, IEnumerable<Table>? tables = null, Func<IEnumerable<Plot>>? plots = null) =>
        this with { Figures = Figures.With(figures), Tables = [.. tables ?? [], .. Tables], Plots = () => (plots?.Invoke() ?? []).Concat(Plots()) };
}

/// <summary>
/// The one declaration of a method: its keys, its call into the library, and the description of its result. To add a
/// method, derive from this and add a row to <see cref="MethodCatalog"/>.
/// </summary>
/// <param name="name">Its key in a study.</param>
/// <param name="title">Its name in a report.</param>
/// <param name="about">Two lines on the method and its limits.</param>
internal abstract class Method(string name, string title, string about)
{
    public string Name => name;

    public string Title => title;

    public string About => about;

    public virtual IReadOnlyList<string> Aliases => [];

    /// <summary>Its own keys; method and sweep are added for it.</summary>
    public abstract IReadOnlyList<Key> Keys { get; }

    /// <summary>False if a name in its keys is never one of the study's variables, though a column or a local name may be spelt like one.</summary>
    public virtual bool UsesVariables => true;

    /// <summary>What it is asked, in the user's words.</summary>
    public virtual string? Question(Fields keys) => null;

    /// <summary>Whether its outcome has an <see cref="Outcome.Estimate"/>.</summary>
    public virtual bool GivesPf(Fields keys) => false;

    /// <summary>Checks what no single key can; throws <see cref="FaultException"/>. It must not compute.</summary>
    public virtual void Check(Fields keys) { }

    /// <exception cref="AnalysisException">There is no result.</exception>
    public abstract Outcome Run(Fields keys, RunContext run);
}
