using System.Diagnostics;
using System.Runtime.Versioning;
using Surety.Simulators;

namespace Surety.Tests.Simulators;

public class SlurmTests(SlurmCluster cluster) : IClassFixture<SlurmCluster>
{
    private const string Sampled = "a: {method: lhs, of: g, samples: 6}";

    // Notes its job, and holds every run until the test lets it go or is over.
    private const string Held = $"""
        echo "$SLURM_JOB_ID $SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID $$" >> "$home/held.log"
        until [ -e "$home/go" ] || [ ! -d "$home" ]; do sleep 0.2; done
        {Rig.Margin}
        """;

    [Fact]
    public void Many_short_runs_share_the_tasks_of_an_array_within_the_limit_and_give_the_local_figures()
    {
        using Rig rig = cluster.Study("a: {method: lhs, of: g, samples: 20}, b: {method: lhs, of: g, samples: 3}",
            "echo \"$SLURM_JOB_ID $SLURM_ARRAY_TASK_COUNT\" >> \"$home/jobs.log\"\n" + Rig.Margin,
            "slurm: {partition: long, time: 5, memory: 20M, account: levees}");
        CliRun there = Rig.Finish(rig.Start("--executor", "slurm"));
        Assert.True(there.Exit == 0, there.Errors);
        Assert.Equal(23, rig.Calls.Length);

        // The first array is as large as the site allows. After it the runs are known to be short, so one task is asked for.
        string[][] jobs = [.. rig.Lines("jobs.log").Select(line => line.Split(' '))];
        Assert.Equal(($"{SlurmCluster.ArrayLimit}", "1"), (jobs[0][1], jobs[^1][1]));
        Assert.Equal("long 5:00 20M levees", cluster.Call("squeue", "-h", "-t", "all", "-j", jobs[^1][0], "-o", "%P %l %m %a")[0]);
        Assert.Empty(rig.Stored("slurm-*"));
        rig.Forget();
        Assert.Equal(rig.Run().Output, there.Output);
    }

    [Fact]
    public void A_lost_task_and_a_requeued_one_run_again_in_fresh_folders()
    {
        using Rig rig = cluster.Study(Sampled, "[ -e used ] && exit 9\ntouch used\n" + Held);
        Process surety = rig.Start("--executor", "slurm");
        Rig.Until(() => rig.Lines("held.log").Length == 3, "three tasks");
        string[][] tasks = [.. rig.Lines("held.log").Select(line => line.Split(' '))];
        cluster.Call("scancel", tasks[0][1]);
        cluster.Call("scontrol", "requeue", tasks[1][1]);
        Rig.Until(() => Rig.HasEnded(tasks[0][2]) && Rig.HasEnded(tasks[1][2]), "the two runs to be ended");
        rig.Workspace.Write("go", "");
        CliRun run = Rig.Finish(surety);
        Assert.True(run.Exit == 0, run.Errors);
        Assert.Contains("1 run(s) were lost", run.Errors);
        Assert.Equal(2, rig.Lines("held.log").Skip(1).Count(line => line.StartsWith(tasks[1][0] + " ", StringComparison.Ordinal)));
        Assert.Equal((8, 6), (rig.Calls.Length, rig.Calls.Distinct().Count()));
        rig.Forget();
        Assert.Equal(rig.Run().Output, run.Output);
    }

    [Fact]
    public void Ctrl_C_cancels_the_jobs()
    {
        using Rig rig = cluster.Study(Sampled, Held);
        Process surety = rig.Start("--executor", "slurm", "--jobs", "2");
        Rig.Until(() => rig.Calls.Length == 2, "two tasks");
        Rig.Signal(surety, "INT");
        Assert.Contains("interrupted", Rig.Finish(surety).Errors);
        Rig.Until(() => cluster.Call("squeue", "-h").Length == 0, "the queue to empty");
        Assert.Equal(2, rig.Calls.Length);
    }

    [Fact]
    public void A_restart_picks_up_what_finished_after_a_kill()
    {
        using Rig rig = cluster.Study(Sampled, Held);
        Process surety = rig.Start("--executor", "slurm");
        Rig.Until(() => rig.Calls.Length > 0, "a task");
        surety.Kill();
        surety.WaitForExit();
        rig.Workspace.Write("go", "");
        Rig.Until(() => rig.Calls.Length == 6, "the cluster to go on alone");
        CliRun run = Rig.Finish(rig.Start("--executor", "slurm"));
        Assert.Equal(6, run.Number("a.simulator_runs.reused"));
        Assert.Equal(6, rig.Calls.Length);
    }

    [Fact]
    public void A_node_reads_no_shell_syntax_into_an_argument_and_ends_a_run_that_times_out()
    {
        using Rig rig = cluster.Study("a: {method: lhs, of: g, samples: 2}", "printf '%s\\n' \"$3\" >&2\n(sleep 100 & echo $! >> \"$home/ids.log\")\nsleep 100", "timeout: 2");
        string study = rig.Workspace.PathOf("study.yaml");
        File.WriteAllText(study, File.ReadAllText(study).Replace("\"{{S}}\"]", "\"{{S}}\", \"'; echo $(id) `id` * #\"]"));
        CliRun run = Rig.Finish(rig.Start("--executor", "slurm"));
        Assert.Equal(1, run.Exit);
        Assert.Contains("did not end within 2 s; its error output ends \"'; echo $(id) `id` * #\"", run.Errors);
        Assert.NotEmpty(rig.Lines("ids.log"));
        Rig.Until(() => rig.Lines("ids.log").All(Rig.HasEnded), "the helpers to be ended");
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void An_array_shrinks_to_fit_a_limit_on_jobs_and_any_other_refusal_is_told_in_the_words_of_Slurm()
    {
        using Rig rig = cluster.Study(Sampled, keys: "slurm: {partition: nowhere}");

        // Limits on a user's jobs need an accounting database, so a wrapper plays that part.
        string wrapper = rig.Workspace.Write("sbatch", $"""
            #!/bin/sh
            case "$*" in *--array=0-0*) exec {Programs.Quote(Programs.Find("sbatch"))} "$@";; esac
            echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2
            exit 1
            """);
        File.SetUnixFileMode(wrapper, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        rig.Environment["PATH"] = $"{rig.Workspace.Folder}:{Environment.GetEnvironmentVariable("PATH")}";
        CliRun run = Rig.Finish(rig.Start("--executor", "slurm"));
        Assert.Equal(1, run.Exit);
        Assert.Contains("trying smaller arrays", run.Errors);
        Assert.Contains("invalid partition specified: nowhere", run.Errors);
        Assert.Empty(rig.Stored("slurm-*"));
    }
}
