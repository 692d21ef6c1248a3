namespace Surety.Simulators;

/// <summary>Keeps count of the points that a stretch of work asks for, and of what casts doubt on them.</summary>
internal sealed class RunLedger(Recipe recipe)
{
    private readonly HashSet<string> _used = [], _ran = [], _failed = [];
    private readonly RoundingWatch[] _fields = [.. recipe.Placeholders.Where(field => field.Format is not null).Select(field => new RoundingWatch(field, recipe.Inputs.IndexOf(field.Name)))];
    private string? _firstFailure, _firstRetry, _undefined;
    private long _retries;

    /// <exception cref="AnalysisException">A value does not fit its field.</exception>
    public void See(double[] point)
    {
        if (Array.FindIndex(point, value => !double.IsFinite(value)) is >= 0 and var input) _undefined ??= recipe.Inputs[input];
        else foreach (RoundingWatch field in _fields) field.See(point);
    }

    public void Ran(string key) => _ran.Add(key);

    public void Retried(string failure) => (_retries, _firstRetry) = (_retries + 1, _firstRetry ?? failure);

    public double[]? Use(string key, RunRecord run)
    {
        _used.Add(key);
        if (run.Outputs is null && _failed.Add(key)) _firstFailure ??= run.Failure;
        return run.Outputs;
    }

    public SimulatorTally Tally()
    {
        long reused = _used.Count(key => !_ran.Contains(key));
        List<string> warnings = [.. _fields.Select(field => field.Doubt).OfType<string>().Distinct()];
        if (_failed.Count > 0)
            warnings.Add($"{Prose.Count(_failed.Count)} of {Prose.Count(_used.Count)} runs gave no result; a condition counts as failed there, and a quantity as undefined. For example, {_firstFailure}.");
        if (_retries > 0) warnings.Add($"{Prose.Count(_retries)} attempt(s) failed and were made again. For example, {_firstRetry}.");
        if (_undefined is not null)
            warnings.Add($"The simulator was not run where its input {_undefined} has no finite value; {(recipe.Simulator.OnFailure == FailurePolicy.Fail ? "a condition counts as failed" : "its outputs are undefined")} there.");
        return new(_ran.Count, reused, _failed.Count, [.. warnings]);
    }
}
