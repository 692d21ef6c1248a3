using System.Globalization;

namespace Surety.Simulators;

/// <summary>
/// The shared folder through which a batch of runs goes to the nodes and back. Run N has its inputs in N.in and its command
/// in N.sh. A task takes a run by making the link N.claim, works in a copy of the inputs, and renames N.done into place.
/// </summary>
internal sealed class SlurmBatch
{
    public const string Prefix = "slurm-";

    private const string Manifest = "points-1.txt";

    // Only a POSIX shell and coreutils are needed. A task goes on taking runs for 20 seconds, so short ones share a task and
    // long ones get one each. A requeued task keeps its job id, and takes up the run that it held. Slurm ends a task by
    // signalling all its processes; the pause lets that reach the script before it can record the run as failed.
    private const string Script = """
        #!/bin/sh
        exec 2>>tasks.log
        read -r count limit < settings || exit 1
        began=$(date +%s) next=0
        while [ "$next" -lt "$count" ] && [ ! -e stop ]; do
          run=$(( (next + ${SLURM_ARRAY_TASK_ID:-0}) % count )) next=$((next + 1))
          [ -e "$run.done" ] && continue
          if [ -L "$run.claim" ]; then
            [ "${SLURM_RESTART_COUNT:-0}" -gt 0 ] && [ "$(readlink "$run.claim")" = "task-$SLURM_JOB_ID" ] || continue
          else
            ln -s "task-$SLURM_JOB_ID" "$run.claim" 2>/dev/null || continue
          fi
          work=$run.$SLURM_JOB_ID.${SLURM_RESTART_COUNT:-0} started=$(date +%s)
          cp -R "$run.in" "$work" || exit 1
          (cd "$work" && exec timeout -k 2 "$limit" /bin/sh "../$run.sh" >surety-stdout.txt 2>surety-stderr.txt) &
          group=$!
          wait "$group"
          code=$? now=$(date +%s)
          kill -s KILL -- "-$group" 2>/dev/null
          [ "$code" -eq 0 ] || sleep 1
          echo "$code $((now - started)) $work" >"$work.new" && mv "$work.new" "$run.done" || exit 1
          [ $((now - began)) -lt 20 ] || break
        done
        exit 0

        """;

    private readonly IReadOnlyList<double[]> _points;
    private readonly double _limit;

    private SlurmBatch(string folder, IReadOnlyList<double[]> points)
    {
        (Folder, _points, Open) = (folder, points, [.. Enumerable.Range(0, points.Count)]);
        _limit = RunJournal.Numbers(File.ReadAllText(At("settings")).Trim())[1];
    }

    public string Folder { get; }

    public string JobName => "surety-" + Path.GetFileName(Folder)[Prefix.Length..];

    public string ScriptPath => At("task.sh");

    /// <summary>The runs whose results have not been taken.</summary>
    public SortedSet<int> Open { get; }

    /// <summary>Those of them that a task has started.</summary>
    public List<int> Claimed => Marked(".claim");

    public static SlurmBatch Create(Recipe recipe, string store, IReadOnlyList<double[]> points, CancellationToken cancellationToken)
    {
        string folder = RunFolder.Fresh(store, Prefix);
        foreach (var (run, point) in points.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            recipe.Stage(Path.Combine(folder, $"{run}.in"), point);
            string command = string.Join(' ', recipe.Arguments(point).Prepend(recipe.Program).Select(Programs.Quote));
            File.WriteAllText(Path.Combine(folder, $"{run}.sh"), $"exec {command} <{Programs.Quote(recipe.StandardInput ?? "/dev/null")}\n");
        }
        File.WriteAllText(Path.Combine(folder, "task.sh"), Script.ReplaceLineEndings("\n"));
        File.WriteAllText(Path.Combine(folder, "settings"), RunJournal.Key([points.Count, recipe.Simulator.Timeout?.TotalSeconds ?? 0]) + "\n");
        RunFolder.WriteWhole(Path.Combine(folder, Manifest), string.Concat(points.Select(point => RunJournal.Key(point) + "\n")));
        return new(folder, points);
    }

    /// <summary>A batch that an earlier process made; null if it never got as far as submitting, or had finished with it.</summary>
    public static SlurmBatch? Reopen(string folder) => File.Exists(Path.Combine(folder, Manifest))
        ? new(folder, [.. File.ReadLines(Path.Combine(folder, Manifest)).Select(line => RunJournal.Numbers(line))]) : null;

    /// <summary>The runs that have ended since the last look. One whose folder has gone was taken by an earlier process.</summary>
    public IEnumerable<RunEnd> Collect()
    {
        foreach (int run in Marked(".done"))
        {
            if (File.ReadAllText(At($"{run}.done")).Split(' ', StringSplitOptions.TrimEntries) is not [var exit, var time, var work]) continue;
            Open.Remove(run);
            int code = int.Parse(exit, CultureInfo.InvariantCulture), seconds = int.Parse(time, CultureInfo.InvariantCulture);
            if (Directory.Exists(At(work))) yield return new(_points[run], At(work), code, TimedOut: _limit > 0 && code is 124 or 137 && seconds + 1 > _limit, seconds);
        }
    }

    /// <summary>Lets another task take a run whose own has gone.</summary>
    public void Release(int run) => File.Delete(At($"{run}.claim"));

    /// <summary>Tells the tasks to take no more runs.</summary>
    public void Stop() => File.WriteAllText(At("stop"), "");

    public string? Log(Func<byte[], string> decode) => RunFolder.Tail(At("tasks.log"), decode);

    public void Remove()
    {
        File.Delete(At(Manifest));
        RunFolder.Remove(Folder);
    }

    private string At(string name) => Path.Combine(Folder, name);

    // One listing of the folder is cheaper on a network file system than asking for each file, and is not answered from a stale cache.
    private List<int> Marked(string ending) => [.. Directory.EnumerateFileSystemEntries(Folder, "*" + ending)
        .Select(path => int.TryParse(Path.GetFileNameWithoutExtension(path), CultureInfo.InvariantCulture, out int run) ? run : -1).Where(Open.Contains).Order()];
}
