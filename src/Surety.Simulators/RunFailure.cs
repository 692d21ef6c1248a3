namespace Surety.Simulators;

/// <summary>A run that gave no result.</summary>
/// <param name="Text">Its point, what went wrong, the end of what it printed, and where its folder is kept.</param>
/// <param name="IsFatal">Whether the program could not be run at all, which says nothing about the point.</param>
internal sealed record RunFailure(string Text, bool IsFatal)
{
    /// <summary>Moves the run's folder to where it stays, and describes it.</summary>
    public static RunFailure Keep(RunEnd end, string reason, Recipe recipe, string store)
    {
        string kept = RunFolder.Fresh(store, "failed-");
        Directory.Move(end.Folder, kept);
        string? Ending(string file, string name) => RunFolder.Tail(Path.Combine(kept, file), recipe.Simulator.Decode) is { } tail ? $"; its {name} ends \"{tail}\"" : null;
        string point = Prose.List(recipe.Inputs.Select((name, i) => $"{name} = {Prose.Number(end.Point[i], 6)}"), most: 8);

        // Shells, setsid and timeout all give 126 and 127 for a program that they cannot start.
        return new($"the run{(point.Length > 0 ? $" at {point}" : "")} {reason}{Ending(RunFolder.Errors, "error output") ?? Ending(RunFolder.Output, "output")}; its folder is '{kept}'",
            IsFatal: end.ExitCode is 126 or 127);
    }
}
