using Surety.Reports;
using Surety.Simulators;

namespace Surety.Studies;

/// <summary>
/// A study's simulators across all the readings of its model. They can be run only inside <see cref="During"/>, so
/// neither checking a study nor drawing its plots can start a command.
/// </summary>
internal sealed class SimulatorSession
{
    // One batch at a time, so that the limit on jobs holds across simulators.
    private readonly Lock _turn = new();
    private Dictionary<string, SimulatorRunner>? _runners;
    private Action? _announce;
    private bool _isOver, _isInterrupted;

    /// <summary>The simulators, once they have been read; null in a study without any.</summary>
    public IReadOnlyList<(string Name, DeclaredSimulator Value)>? Simulators { get; set; }

    public static SimulatorSession Of(Scope scope) => scope.Source.Once(typeof(SimulatorSession), () => new SimulatorSession());

    /// <summary>The folder beside a study that holds its journals and failed runs.</summary>
    public static string FolderOf(Study study) => Path.ChangeExtension(study.Scope.Source.Path, ".runs");

    /// <summary>Allows runs while a report is computed, and adds to each of its sections what they cost and any doubt about them.</summary>
    /// <param name="study">The study.</param>
    /// <param name="options">How to run, and whom to tell.</param>
    /// <param name="compute">Computes the report, and calls its argument with the name of each analysis as that starts.</param>
    public Report During(Study study, SimulatorOptions options, Func<Action<string>, Report> compute)
    {
        Dictionary<string, SimulatorRunner> runners = _runners = (Simulators ?? []).ToDictionary(simulator => simulator.Name,
            simulator => new SimulatorRunner(simulator.Value.Recipe.Simulator, options with { Notify = text => options.Notify?.Invoke($"simulator {simulator.Name}: {text}") }));
        if (runners.Count == 0) return compute(_ => { });
        var plans = study.Analyses.ToDictionary(entry => entry.Name, entry => RunPlan.Of(entry.Value));
        var tallies = new Dictionary<string, (string Name, SimulatorTally Tally)[]>();
        string? current = null;
        Report report;
        try
        {
            report = compute(name =>
            {
                Settle();
                current = name;
                _announce = () => options.Notify?.Invoke($"{name}: expects {plans[name]?.Expected ?? "a number of simulator runs that cannot be foreseen, perhaps very many"}");
            });
        }
        finally
        {
            // After an interruption this waits until the processes have ended, or the jobs have been cancelled.
            lock (_turn) _isOver = true;
        }
        Settle();
        return report with { Sections = [.. report.Sections.Select(section => tallies.TryGetValue(section.Name, out var used) ? Annotated(section, used, plans[section.Name]) : section)] };

        void Settle()
        {
            if (current is not null) tallies[current] = [.. runners.Select(runner => (runner.Key, runner.Value.TakeTally()))];
        }
    }

    /// <exception cref="FaultException">The study is still being read.</exception>
    public double[]?[] Run(string simulator, double[][] points, Position output)
    {
        lock (_turn)
        {
            if (_isOver) return new double[]?[points.Length];
            if (_runners is null)
                throw output.Fault("a simulator's output can be used in formulas and conditions, but not in a distribution or where a value is needed beforehand; move that use into a formula");

            // After a signal the process lives on for a moment, in which the next analysis must not start runs that would outlive it.
            if (_isInterrupted) throw new OperationCanceledException();
            Interlocked.Exchange(ref _announce, null)?.Invoke();
            try
            {
                return _runners[simulator].Evaluate(points);
            }
            catch (OperationCanceledException)
            {
                _isInterrupted = true;
                throw;
            }
        }
    }

    private static Section Annotated(Section section, (string Name, SimulatorTally Tally)[] used, RunPlan? plan)
    {
        long made = used.Sum(one => one.Tally.New), reused = used.Sum(one => one.Tally.Reused);
        string[] warnings = [.. used.SelectMany(one => one.Tally.Warnings.Select(warning => $"Simulator {one.Name}: {warning}"))];
        return made + reused + warnings.Length == 0 ? section : section with
        {
            How = $"{section.How} Simulator runs: {Prose.Count(made)} new and {Prose.Count(reused)} from the journal.".TrimStart(),
            Warnings = [.. section.Warnings, .. plan?.Caveat is { } caveat && section.Error is null ? [caveat] : Array.Empty<string>(), .. warnings],
            Figures = section.Figures.With(new() { ["simulator_runs"] = new Figures { ["new"] = made, ["reused"] = reused, ["failed"] = used.Sum(one => one.Tally.Failed) } }),
        };
    }
}
