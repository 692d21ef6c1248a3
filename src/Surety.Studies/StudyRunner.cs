using Surety.Reports;

namespace Surety.Studies;

/// <summary>Runs a study's analyses in order. One that fails, or an interruption, leaves the others' results standing.</summary>
internal static class StudyRunner
{
    /// <summary>Deep conditions and many-mode systems recurse, though within stated limits.</summary>
    private const int StackSize = 64 << 20;

    /// <param name="study">The study.</param>
    /// <param name="only">The analyses to run, besides those that they use; all when empty.</param>
    /// <param name="run">The seed, threads and cancellation.</param>
    /// <param name="progress">Gives the progress display of each analysis, by name, as it starts.</param>
    public static Report Run(Study study, IReadOnlyCollection<string> only, RunContext run, Func<string, IProgress<AnalysisProgress>?>? progress = null)
    {
        var sections = new List<Section>();
        var asked = study.Analyses.Where(entry => only.Count == 0 || only.Contains(entry.Name)).ToList();
        HashSet<string> used = [.. asked.SelectMany(entry => entry.Value.References).Select(reference => reference.Name)];
        foreach (var (name, analysis) in study.Analyses.Where(entry => only.Count == 0 || only.Contains(entry.Name) || used.Contains(entry.Name)))
        {
            Method method = analysis.Method;
            var section = new Section { Name = name, Method = method.Name, MethodTitle = method.Title, About = method.About, Question = analysis.Question };
            sections.Add(run.CancellationToken.IsCancellationRequested ? section with { Error = "interrupted before it started" }
                : Interruptible(() => Complete(section, used.Contains(name) ? analysis.RunOnce : analysis.Run, run with { Progress = progress?.Invoke(name) }), run.CancellationToken) ?? section with { Error = "interrupted" });
        }
        return new(study.Title, run.Seed, sections)
        {
            Description = study.Description,
            Inputs = () => ModelReader.Describe(study.Scope),
            StudyText = study.Scope.Source.Text,
            Files = study.Scope.Source.Files.Describe,
        };
    }

    // The work runs on its own thread, so that an interruption need not wait for it to notice.
    private static Section? Interruptible(Func<Section?> work, CancellationToken cancellationToken)
    {
        Section? result = null;
        var worker = new Thread(() => result = work(), StackSize) { IsBackground = true };
        worker.Start();
        while (!worker.Join(50))
            if (cancellationToken.IsCancellationRequested) return null;
        return result;
    }

    private static Section? Complete(Section section, Func<RunContext, Outcome> analyse, RunContext run)
    {
        try
        {
            Outcome outcome = analyse(run);
            return section with
            {
                Answer = outcome.Answer,
                Error = outcome.Error,
                How = outcome.How,
                Warnings = [.. outcome.Warnings.Distinct()],
                Figures = outcome.Figures,
                Summary = outcome.Summary,
                Tables = outcome.Tables,
                Plots = outcome.Plots,
            };
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (Exception failure)
        {
            return section with { Error = failure is AnalysisException or FaultException ? failure.Message : Bug.Describe(failure) };
        }
    }
}

/// <summary>How a fault of Surety's own is told: in one line, with the stack trace only on request.</summary>
internal static class Bug
{
    public static string Describe(Exception failure) => Environment.GetEnvironmentVariable("SURETY_DEBUG") is { Length: > 0 } ? failure.ToString()
        : failure is OutOfMemoryException ? "there is not enough memory; make the analysis smaller"
        : $"an internal error stopped it ({failure.GetType().Name}: {failure.Message.TrimEnd('.')}); please report this with the study";
}
